/* A line of log text while it is being written: cells that are not yet cut into rows. */
#pragma once

#include "base/buffer.h"
#include "renderer/grid.h"

/* A longer line is shown in pieces, so that one without an end needs no more memory. */
enum { LOG_LINE_MAX = 8192 };

struct log_line {
	struct row row; /* Of the two arrays below. */
	int length;
	int column;	       /* May be past the end. */
	int finished_length;   /* Of the line before, while its cells are untouched; or -1. */
	struct log_line *next; /* For the log's screen. */
	cell_t cells[LOG_LINE_MAX];
	word_t words[LOG_LINE_MAX];
};

/* Leaves the arrays untouched, so that they cost no memory until a line is long. */
void log_line_init(struct log_line *line);

/*
 * Steps over `count` cells, which must fit, and returns the first for the caller to fill. A gap
 * before them, and what is left of a wide character that they cut, become spaces in `plain`.
 */
int log_line_take(struct log_line *line, int count, cell_t plain);

/* Blanks columns `from` up to but not including `to`. Blanking its end shortens the line. */
void log_line_erase(struct log_line *line, int from, int to, cell_t plain);

/* Removes the first `count` cells. */
void log_line_shift(struct log_line *line, int count);

/* How many of the cells from `from` on go in a row of `cols`. Wide characters stay whole. */
int log_line_fit(const struct log_line *line, int from, int cols);

/* Adds the first `limit` cells as UTF-8. */
void log_line_add_text(const struct log_line *line, int limit, struct buffer *out);
