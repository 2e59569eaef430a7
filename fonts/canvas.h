/* A glyph of another font, with room all round it, and the ways to make it fit our cells. */
#pragma once

#include "fonts/fallback.h"

/* The pen starts on the baseline, after the margin. */
enum { CANVAS_SIDE = 32, CANVAS_BASELINE = 22, CANVAS_MARGIN = 6 };

/* The leftmost pixel is the highest bit. */
struct canvas {
	uint32_t rows[CANVAS_SIDE];
};

/* The right and the bottom are outside. All are 0 if there is no ink. */
struct extent {
	int left, top, right, bottom;
};

/* Does nothing outside the canvas. */
void canvas_set(struct canvas *canvas, int x, int y);
struct extent canvas_extent(const struct canvas *canvas);

/* Moves the mark to the right by `shift`, which is 0 or less, and away from the ink it meets. */
void canvas_add_mark(struct canvas *canvas, const struct canvas *mark, int shift);

/*
 * A glyph with an `advance` keeps its place within that; with 0, its ink is centred. Returns false
 * if it was too wide, and lost columns.
 */
bool canvas_fit(const struct canvas *canvas, int advance, const struct glyph_request *request,
		struct wide_bitmap *bitmap);
