/* The pages view: a Teletext receiver, for the built-in service and those that callers send. */
#pragma once

#include "daemon/worker/view/pages/sources.h"
#include "daemon/worker/view/view.h"
#include "teletext/vbi.h"

/* To look at. Only the functions below may add or remove one. */
struct source_list *pages_sources(struct view *view);

/* Starts to load a service, out of sight. A new `edition` needs the sender's last to be on show. */
int pages_begin(struct view *view, const struct call *sender, const struct origin *origin,
		bool edition, struct error *error);

/* Adds to the service that `sender` is loading, or else to the one that it has on show. */
int pages_add(struct view *view, const struct call *sender, const struct page *page,
	      struct error *error);

/* Whether the whole service there is came from this same feed. */
bool pages_are_from(struct view *view, const struct origin *origin);

enum {
	COMMIT_LIVE = 1,    /* More pages are to come. */
	COMMIT_RESUMES = 2, /* An earlier worker had this sender's call. */
};

/*
 * Puts the loaded service on show. The viewer keeps its page, unless this is a whole service from
 * another sender and another feed than the last.
 */
int pages_commit(struct view *view, const struct call *sender, const struct origin *origin,
		 unsigned manner, struct error *error);

void pages_remove(struct view *view, struct page_source *source);

/* The sender has gone. An unfinished load is dropped, and what is on show stays. */
void pages_forget(struct view *view, const struct call *sender);

/* Takes options for all that is on show, in a page with PAGE_OPTIONS. */
void pages_adjust(struct view *view, const struct page *options, bool lasts);

void pages_turn(struct view *view, unsigned number);

/* Puts the built-in service in place of a whole one, and turns to the first page. */
int pages_show_builtin(struct view *view, const struct origin *origin, struct error *error);

bool pages_has(struct view *view, unsigned number);
/* Whether a live broadcast may yet bring it. */
bool pages_may_come(struct view *view, unsigned number);

/* Fills in the next frame of its broadcast. `resumes` says that the last may not have gone out. */
void pages_transmit(struct view *view, bool resumes, struct vbi_frame *frame);

/*
 * Sends whole packets of a live service, in place of its pages. Returns how many milliseconds the
 * next should wait, or a negative errno.
 */
int pages_relay(struct view *view, const struct call *sender, const void *packets, size_t size,
		struct error *error);
