/*
 * A stretch of a screen's text, history included. It holds on to rows rather than to row numbers,
 * so it stays on its text however that scrolls. Points above the screen have a negative `y`.
 */
#pragma once

#include "base/buffer.h"
#include "renderer/screen/screen.h"

/* `row` is only ever compared, so it may be one that has gone. */
struct mark {
	const struct row *row;
	int reuses, x;
};

struct mark mark_at(const struct screen *screen, struct grid_point point);
/* False if its row is no longer there. One that has scrolled out is at the start of the text. */
bool mark_find(const struct screen *screen, struct mark mark, struct grid_point *point);

enum selection_unit { SELECT_NOTHING, SELECT_CELLS, SELECT_WORDS, SELECT_LINES };

/* Start from `{ 0 }`. */
struct selection {
	enum selection_unit unit;
	struct mark anchor, head;
	bool is_finished;
	uint32_t hash; /* Of the text at its two ends, once it is finished. */
};

void selection_start(struct selection *selection, struct mark mark, enum selection_unit unit);

/* From now on it ends if its text is overwritten. */
void selection_finish(struct selection *selection, const struct screen *screen);

/* Its first and last cells, in whole units. If its text has gone, it ends, and this is false. */
bool selection_get(struct selection *selection, const struct screen *screen,
		   struct grid_point *first, struct grid_point *last);

/* As UTF-8. A wrapped line is whole, and other lines lose their last blanks and end with LF. */
void selection_add_text(struct selection *selection, const struct screen *screen,
			struct buffer *out);

/* Moves to the start of the next word, or with a `step` of -1 of the one before. */
void screen_step_word(const struct screen *screen, struct grid_point *point, int step);

/*
 * Moves *first to the nearest place after it, or before it, where the text starts, and sets *last.
 * Case does not matter, and the search goes round at the ends. False if it is nowhere.
 */
bool screen_find(const struct screen *screen, const char *text, int step, struct grid_point *first,
		 struct grid_point *last);
