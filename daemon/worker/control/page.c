#include "daemon/common/protocol_page.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/worker/control/command.h"
#include "daemon/worker/view/pages/pages.h"
#include "teletext/record.h"

enum progress { NOTHING_YET, ADJUSTING, LOADING, SHOWN, LIVE };

struct upload {
	struct view *view;
	unsigned number;
	enum progress progress;
	bool on_show, background, feed, has_packets;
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
	upload->number = number;
	call->state = upload;
	return 0;
}

static int out_of_order(struct call *call)
{
	return error_set(&call->error, -EBADMSG, "those are not pages as tvcon sends them");
}

static void warn_if_missing(struct call *call)
{
	struct upload *upload = call->state;

	if (upload->number != PAGE_NONE && !pages_has(upload->view, upload->number))
		call_warn(call, "page %03X is not in this service", upload->number);
}

static void show(struct call *call)
{
	struct upload *upload = call->state;
	struct error reason;

	if (!view_is_shown(upload->view) && !stage_may_switch(call->stage, &reason))
		call_warn(call, "the pages are not shown: %s", reason.text);
	view_show(upload->view);
}

/* A feed that comes back, as from a script or a unit, must not take the screen each time. */
static int commit(struct call *call, bool live)
{
	struct upload *upload = call->state;
	const struct origin origin = { call->uid, upload->number,
				       live || upload->feed || !call->at_console };
	bool returns = pages_are_from(upload->view, &origin), first = !upload->on_show;
	int result = pages_commit(upload->view, call, &origin, live, &call->error);

	upload->progress = live ? LIVE : SHOWN;
	upload->on_show = true;
	if (result < 0 || !first)
		return result;
	if (!upload->background && !returns)
		show(call);
	else if (!upload->background && !view_is_shown(upload->view))
		call_warn(call,
			  "these pages replace your earlier ones; `tvcon view pages` shows them");
	if (!live)
		warn_if_missing(call);
	return 0;
}

static int page_item(struct call *call, const char *name)
{
	struct upload *upload = call->state;
	bool live = strcmp(name, PAGE_ITEM_LIVE) == 0;

	if (upload->unread.size > 0)
		return out_of_order(call);
	upload->has_packets = strcmp(name, PAGE_ITEM_PACKETS) == 0;
	if (upload->progress == LIVE &&
	    (upload->has_packets || strcmp(name, PAGE_ITEM_SUBPAGES) == 0))
		return 0;
	if (strcmp(name, PAGE_ITEM_BACKGROUND) == 0 && upload->progress == NOTHING_YET) {
		upload->background = true;
		return 0;
	}
	if (strcmp(name, PAGE_ITEM_FEED) == 0 && upload->progress == NOTHING_YET) {
		upload->feed = true;
		return 0;
	}
	if (strcmp(name, PAGE_ITEM_ADJUST) == 0 && upload->progress == NOTHING_YET) {
		upload->progress = ADJUSTING;
		return 0;
	}
	if (strcmp(name, PAGE_ITEM_SERVICE) == 0 && upload->progress != LIVE) {
		upload->progress = LOADING;
		return pages_begin(upload->view, call, upload->on_show, &call->error);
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
			pages_adjust(upload->view, &page);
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
	if (upload->progress > ADJUSTING || upload->background)
		return 0;
	if (upload->progress == NOTHING_YET || upload->number != PAGE_NONE)
		pages_turn(upload->view, upload->number);
	show(call);
	warn_if_missing(call);
	return 0;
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
