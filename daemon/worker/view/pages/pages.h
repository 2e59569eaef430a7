/* The pages view: a Teletext receiver, for the built-in service or one that a caller has sent. */
#pragma once

#include <sys/types.h>

#include "daemon/worker/view/view.h"
#include "teletext/service.h"
#include "teletext/vbi.h"

/* Whoever sends a service. Only its address matters. */
struct call;

/*
 * Starts to load a service for `sender`, out of sight. There is room for one such at a time, so
 * any other load fails from now on. A new `edition` is refused unless the sender's last is on show.
 */
int pages_begin(struct view *view, const struct call *sender, bool edition, struct error *error);

/* Adds to the service that `sender` is loading, or else to the one that it has on show. */
int pages_add(struct view *view, const struct call *sender, const struct page *page,
	      struct error *error);

/* Where a service comes from. */
struct origin {
	uid_t uid;
	unsigned number; /* The page to start at, or PAGE_NONE. */
	bool is_feed;	 /* It may well be sent again with nobody there. */
};

/* Whether the service there is came from this same feed. */
bool pages_are_from(struct view *view, const struct origin *origin);

/*
 * Gives the view the loaded service. One from the same sender or the same feed only takes the place
 * of the earlier, and the viewer keeps its page. With `live`, more pages are to come.
 */
int pages_commit(struct view *view, const struct call *sender, const struct origin *origin,
		 bool live, struct error *error);

/* The sender has gone. An unfinished load is dropped, and what is on show stays. */
void pages_forget(struct view *view, const struct call *sender);

/* Gives the service there is some options, in a page with PAGE_OPTIONS. */
void pages_adjust(struct view *view, const struct page *options);

/* Turns to that page of the service there is; or with PAGE_NONE, to the built-in service again. */
void pages_turn(struct view *view, unsigned number);

bool pages_has(struct view *view, unsigned number);

/* Fills in the next frame of its broadcast. `resumes` says that the last may not have gone out. */
void pages_transmit(struct view *view, bool resumes, struct vbi_frame *frame);

/*
 * Sends whole packets of a live service, in place of its pages. Returns how many milliseconds the
 * next should wait, or a negative errno.
 */
int pages_relay(struct view *view, const struct call *sender, const void *packets, size_t size,
		struct error *error);
