/*
 * The designs of the built-in font: the measures of each, and how its styles are made. A design
 * that is narrower than FONT_WIDTH keeps to the left of a bitmap, and its low bits are zero.
 */
#pragma once

#include "fonts/font.h"

enum design_id { DESIGN_ANTOS, DESIGN_TV, DESIGN_NARROW, DESIGN_COUNT };

enum { NARROW_WIDTH = 8 };

struct design {
	const char *name;
	int width;
	uint16_t columns; /* A row with ink from edge to edge. */
	int mark_rows;	  /* A combining mark above a letter keeps to this many rows at the top. */
	int baseline;	  /* The first row below the letters. */
	int underline_row, strikeout_row;

	/* Makes a glyph bold, italic or both. It stays within the cell. */
	void (*style)(uint16_t rows[FONT_HEIGHT], bool bold, bool italic);

	/* Draws the underline, after any other style. */
	void (*underline)(uint16_t rows[FONT_HEIGHT]);
};

extern const struct design designs[DESIGN_COUNT];

/*
 * Fits a glyph of FONT_WIDTH into NARROW_WIDTH. Each half loses one column, so that what met the
 * edges or the middle of the cell still does.
 */
struct bitmap bitmap_narrowed(struct bitmap wide);
