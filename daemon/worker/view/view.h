/*
 * A view is one screen and whatever writes to it. To add one, write a `struct view_type` and name
 * it in list.c.
 */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "daemon/worker/stage/stage.h"
#include "parser/key.h"

/* The first member of each view's own struct. */
struct view {
	const struct view_type *type;
	struct stage *stage;
	struct screen *screen;	 /* The view may point it elsewhere at any time. */
	struct channel *channel; /* For a view that is a terminal: see channel.h. */
};

/* Only the name and the first two functions are required. */
struct view_type {
	const char *name;
	bool scrolls;	/* The stage gives it scrollback keys. */
	bool transient; /* A menu: left out when cycling through the views. */

	/* Fills in all of `struct view`. NULL if memory runs out. */
	struct view *(*create)(struct stage *stage);
	void (*destroy)(struct view *view);

	/* False, with the reason, while it cannot be shown. */
	bool (*available)(struct view *view, struct error *error);
	void (*shown)(struct view *view, bool shown);
	/*
	 * Returns whether it used the key. A remote's Back, OK, Left and Right, if unused, move
	 * between the views.
	 */
	bool (*key)(struct view *view, const struct key *key);
	/* The stage's settings are no longer `before`. */
	void (*configure)(struct view *view, const struct settings *before);
	/* The stage's theme has changed. */
	void (*apply_theme)(struct view *view);
	/* For `tvcon mode`. Keeps the text unless `clear`. Returns 0 or -ENOMEM. */
	int (*resize)(struct view *view, struct grid_size size, bool clear);
	/* True while it shows what `kernel.dmesg_restrict` keeps from ordinary users. */
	bool (*shows_kernel_log)(struct view *view);
};

/* The console first, which is what others fall back on. Ends with NULL. */
extern const struct view_type *const view_types[];
