#include "daemon/worker/view/pages/sources.h"

#include <errno.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/memory.h"
#include "teletext/record.h"

enum { LARGE_SERVICE = 100 };

/* What is unsaved is written out again every second, so it may be only a part of the whole. */
enum { UNSAVED_MAX = 128 << 10, UNSAVED_PER_SUBPAGE = RECORD_MIN / 16 };

static bool has_page(const struct page_source *source, unsigned number)
{
	return source->service && service_count(source->service, number) > 0;
}

struct page_source *sources_of_sender(const struct source_list *list, const struct call *sender,
				      bool loading)
{
	struct page_source *source = list->all;

	while (source && (source->sender != sender || source->is_loading != loading))
		source = source->next;
	return source;
}

struct page_source *sources_of_key(const struct source_list *list, uid_t uid, uint32_t key)
{
	for (size_t i = 0; i < list->count; i++) {
		const struct origin *origin = &list->ranked[i]->origin;

		if (origin->is_added && origin->uid == uid && origin->key == key)
			return list->ranked[i];
	}
	return NULL;
}

const struct page_source *sources_of_page(const struct source_list *list, unsigned number)
{
	for (size_t i = 0; i < list->count; i++)
		if (has_page(list->ranked[i], number))
			return list->ranked[i];
	return NULL;
}

static bool wins(const struct page_source *source, const struct page_source *other)
{
	if (source->origin.is_owners != other->origin.is_owners)
		return source->origin.is_owners;
	return source->count != other->count ? source->count < other->count
					     : source->order > other->order;
}

static void count_shown(struct source_list *list)
{
	for (unsigned number = PAGE_FIRST; list->count > 0 && number <= PAGE_LAST; number++) {
		struct page_source *source = (struct page_source *)sources_of_page(list, number);

		if (!source)
			continue;
		/* A page that can be keyed is the better way in. */
		if (source->shown++ == 0 ||
		    (page_number_is_decimal(number) && !page_number_is_decimal(source->first)))
			source->first = number;
		if (source->shown == 1 || page_number_is_decimal(number))
			source->last = number;
	}
}

static void insert(struct source_list *list, struct page_source *source)
{
	size_t at = list->count++;

	for (; at > 0 && wins(source, list->ranked[at - 1]); at--)
		list->ranked[at] = list->ranked[at - 1];
	list->ranked[at] = source;
}

static void rank(struct source_list *list)
{
	list->base = NULL;
	list->count = 0;
	for (struct page_source *source = list->all; source; source = source->next) {
		source->shown = 0;
		source->count = source->service ? service_page_count(source->service) : 0;
		if (source->is_loading)
			continue;
		if (source->origin.is_added && list->count + 1 < ARRAY_LEN(list->ranked))
			insert(list, source);
		else if (!source->origin.is_added &&
			 (!list->base || source->order > list->base->order))
			list->base = source;
	}
	list->added = list->count;
	if (list->base && list->base->service)
		insert(list, list->base);
	count_shown(list);
}

/* A service is many small blocks, which the C library would otherwise keep from the system. */
static void destroy(struct source_list *list, struct page_source *source)
{
	bool large = source->service && service_size(source->service) > LARGE_SERVICE;
	struct page_source **place = &list->all;

	while (*place != source)
		place = &(*place)->next;
	*place = source->next;
	list->is_saved[source->origin.lasts] &= source->is_loading;
	service_destroy(source->service);
	buffer_free(&source->unsaved);
	free(source);
	if (large)
		memory_trim();
}

void sources_drop(struct source_list *list, struct page_source *source)
{
	destroy(list, source);
	rank(list);
}

void sources_release(struct source_list *list)
{
	while (list->all)
		destroy(list, list->all);
	rank(list);
}

/* It goes last, so that a snapshot and the changes to it have their sources in one order. */
static struct page_source *create(struct source_list *list)
{
	struct page_source **place = &list->all;

	while (*place)
		place = &(*place)->next;
	*place = calloc(1, sizeof(**place));
	return *place;
}

int sources_begin(struct source_list *list, const struct call *sender, const struct origin *origin,
		  struct error *error)
{
	for (struct page_source *other = list->all, *next; other; other = next) {
		next = other->next;
		if (other->is_loading &&
		    (other->sender == sender || (!origin->is_added && !other->origin.is_added)))
			destroy(list, other);
	}

	struct service *service = service_create();
	struct page_source *source = service ? create(list) : NULL;

	if (!source) {
		service_destroy(service);
		return error_set(error, -ENOMEM, "the daemon has no memory for pages");
	}
	*source = (struct page_source){
		.origin = *origin, .service = service, .sender = sender, .is_loading = true
	};
	return 0;
}

int sources_add(struct source_list *list, struct page_source *source, const struct page *page,
		struct error *error)
{
	bool had_page = has_page(source, page->number);
	size_t bytes = 0;

	for (const struct page_source *other = list->all; other; other = other->next)
		if (other->service && other->origin.is_owners == source->origin.is_owners)
			bytes += service_bytes(other->service);
	if (bytes > SOURCES_MAX_BYTES)
		return error_set(error, -EFBIG,
				 "the sources of pages pass their limit of %d MiB together; "
				 "remove one with `tvcon page --remove`",
				 SOURCES_MAX_BYTES >> 20);

	int result = service_add(source->service, page, error);

	if (result < 0 || source->is_loading)
		return result;

	bool *is_saved = &list->is_saved[source->origin.lasts];

	if (*is_saved)
		record_add(&source->unsaved, page);
	*is_saved &= !source->unsaved.failed &&
		     source->unsaved.size <=
			     UNSAVED_MAX + UNSAVED_PER_SUBPAGE * service_size(source->service);
	if (had_page != has_page(source, page->number))
		rank(list);
	return 0;
}

/* A whole load only hides one that its caller could not remove, or that will outlast it. */
static bool replaces(const struct origin *newer, const struct origin *older)
{
	if (newer->is_added || older->is_added)
		return newer->is_added && older->is_added && newer->uid == older->uid &&
		       newer->key == older->key;
	return newer->is_owners >= older->is_owners && newer->lasts >= older->lasts;
}

int sources_commit(struct source_list *list, struct page_source *source, struct error *error)
{
	int result = source->service ? service_place_strays(source->service, error) : 0;
	int others = 0;

	for (size_t i = 0; i < list->count; i++)
		others += list->ranked[i]->origin.is_added &&
			  list->ranked[i]->origin.is_owners == source->origin.is_owners &&
			  !replaces(&source->origin, &list->ranked[i]->origin);
	if (source->origin.is_added && others >= SOURCES_MAX)
		return error_set(error, -ENOSPC,
				 "there are %d added sources of pages, which is the limit; "
				 "remove one with `tvcon page --remove`",
				 others);
	if (result < 0)
		return result;
	source->order = clock_now();
	for (struct page_source *other = list->all, *next; other; other = next) {
		next = other->next;
		if (other->is_loading)
			continue;
		source->order = MAX(source->order, other->order + 1);
		if (replaces(&source->origin, &other->origin))
			destroy(list, other);
	}
	source->is_loading = false;
	list->is_saved[source->origin.lasts] = false;
	rank(list);
	return 0;
}

void sources_inherit(struct source_list *list, struct page_source *source)
{
	for (struct page_source *other = list->all; other; other = other->next) {
		if (other->is_loading || !other->service ||
		    other->origin.since != source->origin.since ||
		    other->origin.uid != source->origin.uid ||
		    !replaces(&source->origin, &other->origin))
			continue;

		struct service *older = other->service;

		for (size_t i = 0; i < service_size(source->service); i++) {
			struct page page;

			service_get_nth(source->service, i, &page);
			service_add(older, &page, NULL);
		}
		other->service = source->service;
		source->service = older;
		return;
	}
}

int sources_cover(struct source_list *list, const struct origin *origin, struct error *error)
{
	struct page_source *source = create(list);

	if (!source)
		return error_set(error, -ENOMEM, "the daemon has no memory for pages");
	*source = (struct page_source){ .origin = *origin, .is_loading = true };
	return sources_commit(list, source, error);
}

static void snapshot_origin(struct page_source *source, struct snapshot *snapshot)
{
	struct origin *origin = &source->origin;

	snapshot_raw(snapshot, source->order);
	snapshot_check(snapshot, source->order < INT64_MAX / 2);
	snapshot_raw(snapshot, origin->uid);
	snapshot_bool(snapshot, &origin->is_owners);
	snapshot_bool(snapshot, &origin->is_added);
	snapshot_bool(snapshot, &origin->is_feed);
	snapshot_bool(snapshot, &origin->has_failed);
	origin->number =
		(unsigned)snapshot_value(snapshot, (int)origin->number, PAGE_NONE, PAGE_LAST);
	snapshot_check(snapshot, !origin->number || page_number_is_valid(origin->number));
	snapshot_raw(snapshot, origin->key);
	snapshot_raw(snapshot, origin->since);
	snapshot_raw(snapshot, origin->updated);
	snapshot_text(snapshot, origin->name, sizeof(origin->name));
	snapshot_text(snapshot, origin->title, sizeof(origin->title));
}

/* Records go in pieces, each after its size. One of no size ends them. */
static void put_piece(void *snapshot, const void *records, size_t size)
{
	snapshot_value(snapshot, (int)size, 0, SERVICE_MAX_BYTES);
	if (size > 0)
		snapshot_bytes(snapshot, (void *)records, size);
}

static void save(struct page_source *source, struct snapshot *snapshot)
{
	snapshot_bool(snapshot, &(bool){ true });
	snapshot_origin(source, snapshot);
	if (!snapshot->is_partial)
		buffer_free(&source->unsaved);
	if (!snapshot->is_partial && source->service)
		service_write(source->service, put_piece, snapshot);
	else if (source->unsaved.size > 0)
		put_piece(snapshot, source->unsaved.data, source->unsaved.size);
	put_piece(snapshot, NULL, 0);
}

static void load(struct page_source *source, struct snapshot *snapshot)
{
	snapshot_origin(source, snapshot);
	for (int size; (size = snapshot_value(snapshot, 0, 0, SERVICE_MAX_BYTES)) > 0;) {
		if (!source->service)
			source->service = service_create();
		if (snapshot_check(snapshot, source->service &&
						     size <= snapshot->end - snapshot->at &&
						     service_read(source->service, snapshot->at,
								  (size_t)size, NULL) == size))
			snapshot->at += size;
	}
	snapshot_check(snapshot, source->service ? service_place_strays(source->service, NULL) == 0
						 : !source->origin.is_added);
}

static struct page_source *next_in_part(struct page_source *source, bool lasts)
{
	while (source && (source->is_loading || source->origin.lasts != lasts))
		source = source->next;
	return source;
}

static void drop_part(struct source_list *list, bool lasts)
{
	for (struct page_source *source; (source = next_in_part(list->all, lasts));)
		destroy(list, source);
}

static void load_part(struct source_list *list, bool lasts, struct snapshot *snapshot)
{
	struct page_source *source = NULL;
	bool partial = false;

	snapshot_bool(snapshot, &partial);
	if (!partial)
		drop_part(list, lasts);
	for (size_t count = 0;; count++) {
		bool more = false;

		snapshot_bool(snapshot, &more);
		if (!more)
			break;
		source = partial ? next_in_part(source ? source->next : list->all, lasts)
				 : create(list);
		if (!source || count > 2 * ARRAY_LEN(list->ranked)) {
			snapshot->failed = true;
			break;
		}
		source->origin.lasts = lasts;
		load(source, snapshot);
	}
	if (snapshot->failed)
		drop_part(list, lasts);
	rank(list);
}

void sources_snapshot(struct source_list *list, bool lasts, struct snapshot *snapshot)
{
	if (snapshot->loading) {
		load_part(list, lasts, snapshot);
		return;
	}
	snapshot->is_partial = snapshot->has_base && list->is_saved[lasts];
	snapshot_bool(snapshot, &snapshot->is_partial);
	for (struct page_source *source = list->all; (source = next_in_part(source, lasts));
	     source = source->next)
		save(source, snapshot);
	snapshot_bool(snapshot, &(bool){ false });
	list->is_saved[lasts] = true;
}
