/* A glyph of another font, with room all round it, and the ways to make it fit our cells. */
#pragma once

#include "fonts/fallback.h"

/* The pen starts on the baseline, after the margin. */
enum { SKETCH_SIDE = 32, SKETCH_BASELINE = 22, SKETCH_MARGIN = 6 };

/* The leftmost pixel is the highest bit. */
struct sketch {
	uint32_t rows[SKETCH_SIDE];
};

/* The right and the bottom are outside. All are 0 if there is no ink. */
struct extent {
	int left, top, right, bottom;
};

/* Does nothing outside the sketch. */
void sketch_set(struct sketch *sketch, int x, int y);
struct extent sketch_extent(const struct sketch *sketch);

/* Moves the mark to the right by `shift`, which is 0 or less, and away from the ink it meets. */
void sketch_add_mark(struct sketch *sketch, const struct sketch *mark, int shift);

/*
 * A glyph with an `advance` keeps its place within that; with 0, its ink is centred. Returns false
 * if it was too wide, and lost columns.
 */
bool sketch_fit(const struct sketch *sketch, int advance, const struct glyph_request *request,
		struct wide_bitmap *bitmap);
