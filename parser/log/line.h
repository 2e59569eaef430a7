/* A line of log text while it is being written: cells that are not yet cut into rows. */
#pragma once

#include "base/buffer.h"
#include "renderer/screen/grid.h"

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

/* Takes columns `from` up to but not including `to` out, and closes the gap. */
void log_line_remove(struct log_line *line, int from, int to);

/* The character in a column; 0 past the end, and for what is not ASCII. */
static inline int log_line_ascii(const struct log_line *line, int x)
{
	unsigned glyph = x < line->length ? cell_glyph(line->cells[x]) : 0;

	return glyph >= ' ' && glyph <= '~' ? (int)glyph : 0;
}

/*
 * How many of the cells from `from` on go in a row that has `room` for so many, when the next row
 * has `next_room`. Wide characters stay whole, and so does a word that either row can hold. A row
 * keeps the space that it breaks at, so joining the rows gives the line back.
 */
int log_line_fit(const struct log_line *line, int from, int room, int next_room);

/* Adds the first `limit` cells as UTF-8. */
void log_line_add_text(const struct log_line *line, int limit, struct buffer *out);
