/*
 * A service in a snapshot, as the records that a caller would send. It is saved whole once, and
 * after that only what has been added to it, until that is too much.
 */
#pragma once

#include "base/snapshot.h"
#include "teletext/service.h"

/* Start from `{ 0 }`. */
struct journal {
	bool follows_base; /* The last whole snapshot, with `added`, gives the service as it is. */
	struct buffer added;
};

/* The service is another one now. Also frees the journal. */
void journal_reset(struct journal *journal);

void journal_add(struct journal *journal, const struct service *service, const struct page *page);

void journal_save(struct journal *journal, const struct service *service,
		  struct snapshot *snapshot);

/* Returns a new service, or `base` with its changes; or NULL, and `base` may be half changed. */
struct service *journal_load(struct service *base, struct snapshot *snapshot);
