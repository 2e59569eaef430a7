/*
 * The services that callers have sent, and which of them a page comes from.
 *
 * Of those that were loaded whole, only the newest is on show. Others may be added beside it.
 * Where two have the same page, the owner's wins, then the one with fewer pages, then the newer.
 */
#pragma once

#include <sys/types.h>

#include "base/snapshot.h"
#include "daemon/common/protocol_page.h"
#include "teletext/service.h"

/* The owner has this much, and all other callers share as much again. Loads under way count. */
enum { SOURCES_MAX = 100, SOURCES_MAX_BYTES = 2 * SERVICE_MAX_BYTES };

/* Whoever sends a service. Only its address matters. */
struct call;

struct origin {
	uid_t uid;
	bool is_owners; /* Root's, or that of the user who started the daemon. */
	bool lasts;	/* It is not the session's, and so outlives a logout. */
	bool is_added;
	bool is_feed;	 /* It may well be sent again with nobody there. */
	bool has_failed; /* Its last refresh did. */
	unsigned number; /* The page to start at, or PAGE_NONE. */
	uint32_t key;	 /* Tells one user's added sources apart. */
	int64_t since;	 /* When its caller started, by clock_now(). */
	time_t updated;
	char name[PAGE_NAME_MAX], title[PAGE_NAME_MAX];
};

struct page_source {
	struct page_source *next;
	struct origin origin;
	struct service *service;   /* NULL for a caller who has asked for the built-in pages. */
	const struct call *sender; /* While it is connected. */
	bool is_loading, is_live;
	int64_t order; /* Greater for one that came later. */

	int count, shown;     /* Its pages, and those of them that no other source hides. */
	unsigned first, last; /* Of those that are shown. */

	struct buffer unsaved; /* The records that have joined it since the last whole snapshot. */
};

/* Start from `{ 0 }`. */
struct source_list {
	struct page_source *all;
	struct page_source *base; /* The newest that was loaded whole, or NULL. */
	/* Those on show, winners first. */
	struct page_source *ranked[2 * SOURCES_MAX + 1];
	size_t count, added; /* All of those but the base have been added. */
	bool is_saved[2];    /* By `lasts`: the last whole snapshot lacks nothing but `unsaved`. */
};

void sources_release(struct source_list *list);

/* The one that `sender` is loading, or has sent; or NULL. */
struct page_source *sources_of_sender(const struct source_list *list, const struct call *sender,
				      bool loading);
/* The added one that has this key for that user, or NULL. */
struct page_source *sources_of_key(const struct source_list *list, uid_t uid, uint32_t key);
/* The one that a page comes from, or NULL. */
const struct page_source *sources_of_page(const struct source_list *list, unsigned number);

/* Starts an empty one, out of sight. A whole load ends any other that is under way. */
int sources_begin(struct source_list *list, const struct call *sender, const struct origin *origin,
		  struct error *error);
int sources_add(struct source_list *list, struct page_source *source, const struct page *page,
		struct error *error);

/* Puts it on show, and drops those that it replaces. */
int sources_commit(struct source_list *list, struct page_source *source, struct error *error);
/* Gives one that is loading the pages of the one that it will replace, with its own over them. */
void sources_inherit(struct source_list *list, struct page_source *source);
/* Like a whole load, but of nothing, so that the built-in pages show. */
int sources_cover(struct source_list *list, const struct origin *origin, struct error *error);
void sources_drop(struct source_list *list, struct page_source *source);

/* Saves or loads those that last, or the others. */
void sources_snapshot(struct source_list *list, bool lasts, struct snapshot *snapshot);
