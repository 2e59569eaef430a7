/*
 * A rectangle of cells, and the lines that have scrolled off its top. It knows nothing of
 * pixels or of what changed: the frame finds that by comparing. Rows and columns count from 0.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/macros.h"
#include "base/snapshot.h"
#include "renderer/cell.h"
#include "settings/mode.h"

/* A row with `wide` set shows only the first half of its cells, each twice as wide. */
struct row {
	cell_t *cells;
	word_t *words;	/* Meaningful only where the cell is an escape. */
	rgb_pen_t *rgb; /* Meaningful only in the first `rgb_cols` columns. */
	uint16_t rgb_cols;
	bool wide;
	uint8_t half;	 /* 0, or ESCAPE_TOP or ESCAPE_BOTTOM in a double-height row. */
	bool wrapped;	 /* The line goes on in the next row. */
	bool prompt;	 /* A shell has marked it as the first of the latest prompt. */
	uint16_t padded; /* Cells at the end that are no text, as where a wide one did not fit. */
	uint16_t reuses; /* Counts the times that it has scrolled out and come back blank. */
};

static inline bool cell_has_escape(cell_t cell, unsigned bit)
{
	return (cell & ((CELL_GLYPH_MASK & ~(GLYPH_ESCAPES - 1)) | bit)) == bit;
}

/* The columns that a row shows, in a grid of `cols`. */
static inline int row_cols(const struct row *row, int cols)
{
	return row->wide ? cols / 2 : cols;
}

struct grid;

/* Every cell is a space in `pen`. NULL if memory runs out. */
struct grid *grid_create(struct grid_size size, int scrollback, cell_t pen);
void grid_destroy(struct grid *grid);

/* Gives `grid` the content of `replacement`, which is destroyed. */
void grid_replace(struct grid *grid, struct grid *replacement);

struct grid_size grid_size(const struct grid *grid);

/*
 * A row of the live screen. The pointer is good until the grid or its view next moves. It is inline
 * for the dialects' innermost loops, and knows only that a grid starts with its list of rows.
 */
static inline struct row *grid_row(struct grid *grid, int y)
{
	return (*(struct row ***)(void *)grid)[y];
}

/* The row that is on show at `y`, which is an older one while the view is scrolled back. */
const struct row *grid_shown_row(const struct grid *grid, int y);

/* The rows above the screen that can be reached, and a row of those or of the live screen. */
int grid_history_size(const struct grid *grid);
const struct row *grid_any_row(const struct grid *grid, int y);

/* Moves the view `lines` back into the history (forward if negative), as far as there is any. */
void grid_scroll_view(struct grid *grid, int lines);
int grid_view_offset(const struct grid *grid);

static inline rgb_pen_t row_rgb(const struct row *row, int x)
{
	return x < row->rgb_cols ? row->rgb[x] : 0;
}

/*
 * Gives columns `from` up to but not including `to` these 24-bit colours, or with 0 none. Whoever
 * writes `cells` directly must call this; row_put() and row_erase() leave none.
 */
static inline void row_set_rgb(struct row *row, int from, int to, rgb_pen_t pen)
{
	if (!pen && to >= row->rgb_cols) {
		row->rgb_cols = (uint16_t)MIN(row->rgb_cols, from);
		return;
	}
	for (int x = row->rgb_cols; x < from; x++)
		row->rgb[x] = 0;
	for (int x = from; x < to; x++)
		row->rgb[x] = pen;
	row->rgb_cols = (uint16_t)MAX(row->rgb_cols, to);
}

/* Stores one character in one cell, as a plain glyph where that can hold it. */
void row_put(struct row *row, int x, word_t character, cell_t pen, unsigned escape_bits);

/* The character in a cell, whichever way it is stored. */
word_t row_get(const struct row *row, int x);

/* Fills columns `from` up to but not including `to` with spaces. */
void row_erase(struct row *row, int from, int to, cell_t pen);

/* Whether any of `count` cells is an escape. */
bool row_has_words(const struct row *row, int from, int count);

/* Copies `count` cells with their words and 24-bit colours. The two stretches may overlap. */
void row_copy(struct row *to, int to_x, const struct row *from, int from_x, int count);

/* Writes UTF-8 text from column `x`, cut off at the edge. Returns the column after it. */
int grid_print(struct grid *grid, int y, int x, const char *text, cell_t pen);

/* Makes rows `from` up to but not including `to` blank and of normal size. */
void grid_erase_rows(struct grid *grid, int from, int to, cell_t pen);

/*
 * Scrolls rows `top` to `bottom` inclusive up by `lines` (down if negative). Rows that leave the
 * top of the grid join the history.
 */
void grid_scroll(struct grid *grid, int top, int bottom, int lines, cell_t pen);
/* The same for one line up, without the loops. */
void grid_scroll_up(struct grid *grid, int top, int bottom, cell_t pen);

/* Wraps the rows that a lazy resize put off. -ENOMEM leaves the grid as it was. */
int grid_reflow_backlog(struct grid *grid);

void grid_clear_history(struct grid *grid);

/* Keeps the newest lines if there are too many. -ENOMEM leaves the grid as it was. */
int grid_set_scrollback(struct grid *grid, int scrollback);

/* Replaces every cell, those of the history too, with what `change` makes of it. */
void grid_map_cells(struct grid *grid, cell_t (*change)(cell_t cell, const void *user),
		    const void *user);

/* Visits the word of every escape, from the bottom row up. Returns how many rows there are. */
int grid_visit_words(const struct grid *grid, void (*visit)(word_t word, void *user), void *user);

struct grid_point {
	int y, x;
};

/*
 * Changes the size, wrapping long lines anew and losing no text: what no longer fits joins the
 * history, which grows if it must, and comes back when there is room again. `cursor`, which may
 * be NULL, follows the character it was on. -ENOMEM leaves the grid as it was.
 */
int grid_resize(struct grid *grid, struct grid_size size, struct grid_point *cursor, cell_t pen);

struct resizing {
	struct grid_size size;
	struct grid_point *cursor;
	/* May be NULL. It follows its character too, but keeps no blank and stays on the screen. */
	struct grid_point *mark;
	cell_t pen;
	/*
	 * Takes a time that does not depend on the history, whose older rows are wrapped when the
	 * view is next moved back. A line of over 16,384 cells may be left with one short row.
	 */
	bool lazily;
};

/* grid_resize() with more choices. */
int grid_resize_as(struct grid *grid, const struct resizing *how);

/*
 * Saves or loads the rows and the history, but not the size, which the caller makes the same first.
 * At most one grid of a snapshot is `primary`, and only that one may save just its newer history.
 */
void grid_snapshot(struct grid *grid, struct snapshot *snapshot, bool primary);
void row_snapshot(struct row *row, int cols, struct snapshot *snapshot);
void grid_snapshot_size(struct grid_size *size, struct snapshot *snapshot);
void grid_snapshot_point(struct grid_point *point, struct grid_size size,
			 struct snapshot *snapshot);
