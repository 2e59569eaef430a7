/* The inside of a grid, for its own files. */
#pragma once

#include <stddef.h>

#include "renderer/screen/grid.h"

/* The rows that have scrolled off the top of a grid: a ring of pointers, so nothing is copied. */
struct history {
	struct row **slots;
	int capacity;
	int count;
	int next;    /* The slot that the next row goes in. */
	bool lapped; /* Every slot has been used. */
};

/* `age` is from 1, the newest, to `count`. */
static inline struct row *history_row(const struct history *history, int age)
{
	int slot = history->next - age;

	return history->slots[slot < 0 ? slot + history->capacity : slot];
}

/* Its cells follow it in memory. Plain text has no words. */
struct backlog_row {
	struct row row;
	int cols;
	word_t storage[];
};

/*
 * The oldest rows of a history, put aside at the widths that they had. They are wrapped anew only
 * when somebody looks at them, so that a flood of resizes does not cost the whole history each.
 */
struct backlog {
	struct backlog_row **rows;
	int first, count, capacity;
	size_t room; /* The sum of least_per_row() over the rows. */
};

/* The text that a wrapped row is sure to hold: a wide character may leave a column empty. */
static inline int least_per_row(int cols)
{
	return cols - 1;
}

/* `age` is from 1, the newest, to `count`. */
static inline struct backlog_row *backlog_row(const struct backlog *backlog, int age)
{
	return backlog->rows[backlog->first + backlog->count - age];
}

/* Frees rows until at most `count` are left. */
void backlog_keep_newest(struct backlog *backlog, int count);

/* Frees everything, and leaves it empty. */
void backlog_clear(struct backlog *backlog);

/*
 * Room for every row of the screen and the history. Rows are handed out when first needed, so the
 * memory of an empty history, and the side arrays of plain text, are never resident.
 */
struct row_store {
	struct row *rows;
	cell_t *cells;
	word_t *words;
	rgb_pen_t *rgb;
	int used;
};

/* What resizing remembers, so that going to a smaller size and back changes nothing. */
struct reflow_memory {
	struct grid_size largest; /* The most columns, and the most rows, there have been. */
	int pushed;		  /* Rows of the history that resizing put there. */
	int cursor_above;	  /* How far above the screen the cursor's character went. */
	bool scrolled;		  /* Rows have joined the history since: the last two are void. */
	cell_t pen;		  /* For blanks, when the backlog is wrapped. */
};

struct grid {
	struct row **rows; /* Slides along `track`, so that a scroll need not move every pointer. */
	struct grid_size size;
	struct row **track;
	struct history history; /* After a resize it may be longer than `scrollback`. */
	struct backlog backlog; /* What is older than `history`. */
	int scrollback;
	int view_offset;
	struct row_store store;
	struct reflow_memory reflow;

	/* Since the last whole snapshot, the history has only gained so many rows. */
	bool only_grown;
	uint64_t grown_by;
};

_Static_assert(offsetof(struct grid, rows) == 0, "grid_row() relies on it");

/* The rows above the screen. */
static inline int grid_depth(const struct grid *grid)
{
	return grid->history.count + grid->backlog.count;
}

/* A row of the live screen, or of the history if `y` is negative. */
static inline struct row *grid_line(const struct grid *grid, int y)
{
	if (y < -grid->history.count)
		return &backlog_row(&grid->backlog, -y - grid->history.count)->row;
	return y >= 0 ? grid->rows[y] : history_row(&grid->history, -y);
}

/* How many cells that row has. */
static inline int grid_line_cols(const struct grid *grid, int y)
{
	if (y < -grid->history.count)
		return backlog_row(&grid->backlog, -y - grid->history.count)->cols;
	return grid->size.cols;
}

/* Like grid_create(), with `lines` blank rows in the history already. */
struct grid *grid_create_with_history(struct grid_size size, int scrollback, int lines, cell_t pen);

/* Copies the rows from `first` down to a grid of the same size. None may be in the backlog. */
void grid_copy_lines(struct grid *to, const struct grid *from, int first);
