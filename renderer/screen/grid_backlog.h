/*
 * The oldest rows of a history, put aside at the widths that they had. They are wrapped anew only
 * when somebody looks at them, so that a flood of resizes does not cost the whole history each.
 */
#pragma once

#include <stddef.h>

#include "renderer/screen/grid.h"

/* Its cells follow it in memory. Plain text has no words. */
struct backlog_row {
	struct row row;
	int cols;
	word_t storage[];
};

/* Start from `{ 0 }`. */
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

/* Adds a copy of a row as the newest. Returns 0 or -ENOMEM. */
int backlog_add(struct backlog *backlog, const struct row *row, int cols);

/* Each frees rows until at most `count` are left. */
void backlog_keep_oldest(struct backlog *backlog, int count);
void backlog_keep_newest(struct backlog *backlog, int count);

/* Frees everything, and leaves it empty. */
void backlog_clear(struct backlog *backlog);
