#include "daemon/common/protocol_page.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/utf8.h"
#include "daemon/worker/control/command.h"
#include "daemon/worker/view/pages/builtin.h"
#include "daemon/worker/view/pages/pages.h"
#include "teletext/record.h"

enum progress { NOTHING_YET, ADJUSTING, LOADING, SHOWN, LIVE };

struct upload {
	struct view *view;
	struct origin origin;
	enum progress progress;
	bool on_show, background, feed, resumes, has_packets;
	struct buffer unread; /* Less than a record or a packet, between messages. */
};

static int page_start(struct call *call)
{
	unsigned number = page_number_parse(call->words[1]);

	if (strcmp(call->words[0], RECORD_VERSION) != 0 &&
	    strcmp(call->words[0], RECORD_FIRST_VERSION) != 0)
		return error_set(&call->error, -EPROTO,
				 "tvcon and tvcond are of different versions: restart tvcond");
	if (*call->words[1] && number == PAGE_NONE)
		return error_set(&call->error, -EINVAL, "a page number is from 100 to 8FE");

	struct upload *upload = calloc(1, sizeof(*upload));

	if (!upload)
		return -ENOMEM;
	upload->view = stage_view(call->stage, VIEW_PAGES, NULL);
	upload->origin = (struct origin){ .uid = call->uid,
					  .is_owners = call->is_owner,
					  .lasts = !call->by_session,
					  .number = number,
					  .since = clock_now(),
					  .name = "pages" };
	call->state = upload;
	return 0;
}

static int out_of_order(struct call *call)
{
	return error_set(&call->error, -EBADMSG, "those are not pages as tvcon sends them");
}

static bool is_missing(const struct upload *upload)
{
	unsigned number = upload->origin.number;

	return number != PAGE_NONE && !pages_has(upload->view, number) &&
	       !pages_may_come(upload->view, number);
}

static void show(struct call *call)
{
	struct upload *upload = call->state;
	struct error reason;

	if (!view_is_shown(upload->view) && !stage_may_switch(call->stage, &reason))
		call_warn(call, "the pages are not shown: %s", reason.text);
	view_show(upload->view);
}

/* A whole load is all that its caller has on show. */
static void remove_added(struct call *call)
{
	struct upload *upload = call->state;

	for (struct page_source *source = pages_sources(upload->view)->all, *next; source;
	     source = next) {
		next = source->next;
		if (source->is_loading || !source->origin.is_added ||
		    source->origin.uid != call->uid || source->origin.lasts > upload->origin.lasts)
			continue;
		call_warn(call, "these pages replace '%s' too; --add would have kept it",
			  source->origin.name);
		pages_remove(upload->view, source);
	}
}

static void warn_if_hidden(struct call *call)
{
	struct upload *upload = call->state;
	const struct source_list *sources = pages_sources(upload->view);
	const struct page_source *own = sources_of_sender(sources, call, false);

	for (unsigned number = PAGE_FIRST; own->shown < own->count && number <= PAGE_LAST;
	     number++) {
		const struct page_source *winner = sources_of_page(sources, number);

		if (winner != own && service_count(own->service, number) > 0) {
			call_warn(call, "%d of these pages will not show: %03X comes from '%s'",
				  own->count - own->shown, number, winner->origin.name);
			return;
		}
	}
}

/* A feed that comes back, as from a script or a unit, must not take the screen each time. */
static int commit(struct call *call, bool live)
{
	struct upload *upload = call->state;
	struct origin origin = upload->origin;

	origin.is_feed = live || upload->feed || !call->at_console;
	if (!origin.updated)
		origin.updated = time(NULL);

	bool returns = pages_are_from(upload->view, &origin), first = !upload->on_show;
	int result = pages_commit(upload->view, call, &origin,
				  (live ? COMMIT_LIVE : 0) |
					  (first && upload->resumes ? COMMIT_RESUMES : 0),
				  &call->error);

	upload->progress = live ? LIVE : SHOWN;
	upload->on_show = true;
	if (result < 0 || !first || upload->resumes)
		return result;
	if (!origin.is_added && !returns)
		remove_added(call);
	warn_if_hidden(call);
	if (origin.is_added)
		return 0;
	if (!upload->background && !returns)
		show(call);
	else if (!upload->background && !view_is_shown(upload->view))
		call_warn(call,
			  "these pages replace your earlier ones; `tvcon view pages` shows them");
	if (is_missing(upload))
		call_warn(call, "page %03X is not in this service", origin.number);
	return 0;
}

/* It will be printed, on pages and in other people's terminals. */
static void take_name(char name[PAGE_NAME_MAX], const char *text)
{
	size_t size = 0;

	for (const char *end = text + strlen(text);
	     text < end && size + UTF8_MAX < PAGE_NAME_MAX;) {
		uint32_t codepoint = utf8_next(&text, end);

		size += utf8_encode(unicode_is_control(codepoint) ? ' ' : codepoint, name + size);
	}
	name[size] = '\0';
}

static const char *value_of(const char *item, const char *name)
{
	return strncmp(item, name, strlen(name)) == 0 ? item + strlen(name) : NULL;
}

/* False if the item is not one that describes the source. */
static bool describe(struct origin *origin, const char *item)
{
	const char *value;

	if ((value = value_of(item, PAGE_ITEM_NAME)))
		take_name(origin->name, value);
	else if ((value = value_of(item, PAGE_ITEM_TITLE)))
		take_name(origin->title, value);
	else if ((value = value_of(item, PAGE_ITEM_KEY)))
		origin->key = (uint32_t)strtoul(value, NULL, 10);
	else if ((value = value_of(item, PAGE_ITEM_SINCE)))
		origin->since = MIN(strtoll(value, NULL, 10), origin->since);
	else if ((value = value_of(item, PAGE_ITEM_UPDATED)))
		origin->updated = (time_t)strtoll(value, NULL, 10);
	return value;
}

/* What an item that may only come first turns on, or NULL. */
static bool *switch_of(struct upload *upload, const char *item)
{
	if (strcmp(item, PAGE_ITEM_BACKGROUND) == 0)
		return &upload->background;
	if (strcmp(item, PAGE_ITEM_FEED) == 0)
		return &upload->feed;
	if (strcmp(item, PAGE_ITEM_RESUME) == 0)
		return &upload->resumes;
	return strcmp(item, PAGE_ITEM_ADD) == 0 ? &upload->origin.is_added : NULL;
}

static int page_item(struct call *call, const char *name)
{
	struct upload *upload = call->state;
	bool live = strcmp(name, PAGE_ITEM_LIVE) == 0, *option = switch_of(upload, name);

	if (upload->unread.size > 0)
		return out_of_order(call);
	upload->has_packets = strcmp(name, PAGE_ITEM_PACKETS) == 0;
	if (upload->progress == LIVE &&
	    (upload->has_packets || strcmp(name, PAGE_ITEM_SUBPAGES) == 0))
		return 0;
	if (option && upload->progress == NOTHING_YET) {
		*option = true;
		return 0;
	}
	if (describe(&upload->origin, name))
		return 0;
	if (strcmp(name, PAGE_ITEM_ADJUST) == 0 && upload->progress == NOTHING_YET) {
		upload->progress = ADJUSTING;
		return 0;
	}
	if (strcmp(name, PAGE_ITEM_SERVICE) == 0 && upload->progress != LIVE) {
		upload->progress = LOADING;
		return pages_begin(upload->view, call, &upload->origin, upload->on_show,
				   &call->error);
	}
	if (upload->progress != LOADING || (!live && strcmp(name, PAGE_ITEM_SHOW) != 0))
		return out_of_order(call);
	return commit(call, live);
}

static int take_packets(struct call *call)
{
	struct upload *upload = call->state;
	size_t size = upload->unread.size - upload->unread.size % VBI_PACKET_SIZE;
	int result = pages_relay(upload->view, call, upload->unread.data, size, &call->error);

	buffer_consume(&upload->unread, size);
	call->rest_ms = MAX(result, 0);
	return MIN(result, 0);
}

static int page_data(struct call *call, const void *bytes, size_t size)
{
	struct upload *upload = call->state;
	struct buffer *unread = &upload->unread;
	size_t used = 0;
	int result = 0;

	if (upload->progress == NOTHING_YET || upload->progress == SHOWN)
		return out_of_order(call);
	buffer_add(unread, bytes, size);
	if (unread->failed)
		return -ENOMEM;
	if (upload->has_packets)
		return take_packets(call);
	while (result == 0) {
		struct page page;
		int taken =
			record_unpack((uint8_t *)unread->data + used, unread->size - used, &page);

		if (taken == 0)
			break;
		if (taken < 0 || (upload->progress == ADJUSTING && page.flags != PAGE_OPTIONS))
			return out_of_order(call);
		used += (size_t)taken;
		if (upload->progress == ADJUSTING)
			pages_adjust(upload->view, &page, upload->origin.lasts);
		else
			result = pages_add(upload->view, call, &page, &call->error);
	}
	buffer_consume(unread, used);
	return result;
}

static int page_end(struct call *call)
{
	struct upload *upload = call->state;

	if (upload->progress == LOADING || upload->unread.size > 0)
		return out_of_order(call);
	if (upload->progress > ADJUSTING)
		view_make_safe(upload->view);
	if (upload->progress > ADJUSTING || upload->background || upload->origin.is_added ||
	    upload->resumes)
		return 0;

	int result = 0;

	if (upload->origin.number != PAGE_NONE)
		pages_turn(upload->view, upload->origin.number);
	else if (upload->progress == NOTHING_YET)
		result = pages_show_builtin(upload->view, &upload->origin, &call->error);
	show(call);
	if (is_missing(upload))
		return error_set(&call->error, -ENOENT, "page %03X is not in this service",
				 upload->origin.number);
	return result;
}

static void page_release(struct call *call)
{
	struct upload *upload = call->state;

	pages_forget(upload->view, call);
	buffer_free(&upload->unread);
	free(upload);
}

const struct command page_command = {
	.name = "page",
	.access = ACCESS_GROUP,
	.min_words = 2,
	.max_words = 2,
	.start = page_start,
	.item = page_item,
	.data = page_data,
	.end = page_end,
	.release = page_release,
};

static bool is_listed(const struct page_source *source)
{
	return source->service && !source->is_loading;
}

static int list_sources(struct call *call, struct view *view, UNUSED const char *word)
{
	for (const struct page_source *source = pages_sources(view)->all; source;
	     source = source->next) {
		const struct origin *origin = &source->origin;

		if (is_listed(source))
			buffer_printf(&call->output, "%ju %x %x %d %d %jd %d %d %s\n",
				      (uintmax_t)origin->uid, source->shown ? source->first : 0,
				      source->shown ? source->last : 0, source->shown,
				      source->count, (intmax_t)origin->updated, origin->has_failed,
				      origin->is_added, origin->name);
	}
	return 0;
}

static int remove_sources(struct call *call, struct view *view, const char *word)
{
	const struct source_list *sources = pages_sources(view);
	const struct page_source *at_number = sources_of_page(sources, page_number_parse(word));
	bool all = strcmp(word, "all") == 0, by_name = false;
	int removed = 0, refused = 0;

	for (const struct page_source *source = sources->all; source; source = source->next)
		by_name |= is_listed(source) && strcmp(source->origin.name, word) == 0;
	for (struct page_source *source = sources->all, *next; source; source = next) {
		next = source->next;
		if (!is_listed(source) || !(by_name ? strcmp(source->origin.name, word) == 0
						    : all || source == at_number))
			continue;
		if (!call->is_owner && source->origin.uid != call->uid) {
			refused++;
			continue;
		}
		pages_remove(view, source);
		removed++;
	}
	view_make_safe(view);
	if (removed > 0 || all)
		return 0;
	if (refused > 0)
		return error_set(&call->error, -EPERM,
				 "permission denied: those pages are another user's; only they and "
				 "root can remove them");
	return error_set(
		&call->error, -ENOENT,
		"no source has the name or the page '%.60s': `tvcon page --list` lists them", word);
}

static struct page_source *own_source(const struct call *call, struct view *view, const char *key)
{
	return sources_of_key(pages_sources(view), call->uid, (uint32_t)strtoul(key, NULL, 10));
}

static int note_failure(struct call *call, struct view *view, const char *key)
{
	struct page_source *source = own_source(call, view, key);

	if (source)
		source->origin.has_failed = true;
	view_redraw(view);
	return 0;
}

static int drop_own(struct call *call, struct view *view, const char *key)
{
	struct page_source *source = own_source(call, view, key);

	if (source)
		pages_remove(view, source);
	return 0;
}

static int map_numbers(struct call *call, struct view *view, const char *key)
{
	const struct page_source *own = own_source(call, view, key);

	for (unsigned number = PAGE_FIRST; number <= PAGE_LAST; number++) {
		bool is_own = own && service_count(own->service, number) > 0;

		buffer_add_byte(&call->output, is_own ? PAGE_MAP_OWN
					       : pages_has(view, number) || builtin_has(number)
						       ? PAGE_MAP_TAKEN
						       : PAGE_MAP_FREE);
	}
	return 0;
}

static int sources_start(struct call *call)
{
	static const struct {
		const char *name;
		int (*run)(struct call *call, struct view *view, const char *word);
	} verbs[] = { { PAGE_SOURCES_LIST, list_sources },
		      { PAGE_SOURCES_REMOVE, remove_sources },
		      { PAGE_SOURCES_DROP, drop_own },
		      { PAGE_SOURCES_FAILED, note_failure },
		      { PAGE_SOURCES_MAP, map_numbers } };

	for (size_t i = 0; i < ARRAY_LEN(verbs); i++)
		if (strcmp(call->words[0], verbs[i].name) == 0)
			return verbs[i].run(call, stage_view(call->stage, VIEW_PAGES, NULL),
					    call->words[1]);
	return error_set(&call->error, -EINVAL, "there is no '%.60s' for sources of pages",
			 call->words[0]);
}

const struct command page_sources_command = {
	.name = PAGE_SOURCES,
	.access = ACCESS_GROUP,
	.min_words = 2,
	.max_words = 2,
	.start = sources_start,
};
