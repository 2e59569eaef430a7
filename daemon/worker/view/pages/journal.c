#include "daemon/worker/view/pages/journal.h"

#include "teletext/record.h"

/* What was added is saved again every second, so it may be only so much, and a part of the whole.
 */
enum { ADDED_MAX = 128 << 10, ADDED_PER_SUBPAGE = RECORD_MIN / 16 };

void journal_reset(struct journal *journal)
{
	buffer_free(&journal->added);
	journal->follows_base = false;
}

void journal_add(struct journal *journal, const struct service *service, const struct page *page)
{
	if (journal->follows_base)
		record_add(&journal->added, page);
	if (journal->added.failed ||
	    journal->added.size > ADDED_MAX + ADDED_PER_SUBPAGE * service_size(service))
		journal_reset(journal);
}

/* Records go in pieces, each after its size. One of no size ends them. */
static void put_piece(void *snapshot, const void *records, size_t size)
{
	snapshot_value(snapshot, (int)size, 0, SERVICE_MAX_BYTES);
	if (size > 0)
		snapshot_bytes(snapshot, (void *)records, size);
}

void journal_save(struct journal *journal, const struct service *service, struct snapshot *snapshot)
{
	snapshot->is_partial = snapshot->has_base && journal->follows_base;
	snapshot_bool(snapshot, &snapshot->is_partial);
	if (!snapshot->is_partial) {
		journal_reset(journal);
		service_write(service, put_piece, snapshot);
	} else if (journal->added.size > 0) {
		put_piece(snapshot, journal->added.data, journal->added.size);
	}
	put_piece(snapshot, NULL, 0);
	journal->follows_base = true;
}

struct service *journal_load(struct service *base, struct snapshot *snapshot)
{
	bool partial = false;

	snapshot_bool(snapshot, &partial);

	struct service *service = partial ? base : service_create();

	while (snapshot_check(snapshot, service)) {
		int size = snapshot_value(snapshot, 0, 0, SERVICE_MAX_BYTES);

		if (size == 0)
			break;
		if (snapshot_check(snapshot, size <= snapshot->end - snapshot->at &&
						     service_read(service, snapshot->at,
								  (size_t)size, NULL) == size))
			snapshot->at += size;
	}
	if (!snapshot->failed && snapshot_check(snapshot, service_place_strays(service, NULL) == 0))
		return service;
	if (!partial)
		service_destroy(service);
	return NULL;
}
