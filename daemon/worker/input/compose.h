/* Dead keys and the Compose key. The table is large, so it is loaded when one is first pressed. */
#pragma once

#include <stdbool.h>
#include <xkbcommon/xkbcommon-compose.h>

enum { COMPOSE_TEXT_MAX = 32 };

/* Start from `{ 0 }`. */
struct compose {
	struct xkb_compose_state *state;
	bool loaded;	      /* Or tried in vain. */
	xkb_keysym_t pending; /* The last key of an unfinished sequence, or 0. */
};

void compose_release(struct compose *compose);

/*
 * Takes a key that is not a modifier, and returns whether it used it up. Either way, `text` gets
 * what is to be typed first: the result of a sequence, or an accent that did not combine.
 */
bool compose_feed(struct compose *compose, xkb_keysym_t sym, char text[COMPOSE_TEXT_MAX]);

void compose_cancel(struct compose *compose);
