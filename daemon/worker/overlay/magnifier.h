/*
 * Enlarges a screen by drawing only a window of its cells, which the display then fills as it would
 * any small grid. The window follows whatever moved last: the cursor, a highlight or the mouse.
 */
#pragma once

#include "renderer/screen/screen.h"

/* Start from `{ 0 }`. */
struct magnifier {
	/* The owner sets these. */
	int factor;		/* It is off below 2. */
	struct grid_size least; /* The window is no smaller. */

	struct grid_point corner; /* The cell at the window's top left. */
	struct grid *window;
	struct grid_size size; /* Of the screen, or zeros until it has been seen. */
	uint8_t *papers;       /* Of each cell, when it was last seen. */
	struct grid_point cursor;
	bool is_away; /* The user has looked around. */
};

static inline bool magnifier_is_on(const struct magnifier *magnifier)
{
	return magnifier->factor > 1;
}

/* The next screen is another, and is seen as if for the first time. */
void magnifier_release(struct magnifier *magnifier);

/* Makes *shown the window on it, until the next call. Returns 0 or -ENOMEM. */
int magnifier_apply(struct magnifier *magnifier, struct screen *shown);

/* Moves by half a window for each 1. False if it is at that edge already. */
bool magnifier_look(struct magnifier *magnifier, int down, int right);
/* Keeps a pointer that is so many parts of `span` down and across at the same place in the window.
 */
void magnifier_point(struct magnifier *magnifier, int y, int x, int span);
/* Somebody is typing: if they had looked away, it goes back to the cursor. */
void magnifier_return(struct magnifier *magnifier);
