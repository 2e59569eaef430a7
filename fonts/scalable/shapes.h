/*
 * The characters that make pictures, and must meet their neighbours: lines, blocks, mosaics,
 * Braille, shades and Powerline's separators. They are computed for a cell of any size, and the
 * bitmaps of the built-in font are made of them too.
 */
#pragma once

#include "fonts/greymap.h"

struct shape_style {
	int stem, bar;	/* The thickness of an upright light line, and of a level one. */
	bool is_bitmap; /* No grey will be kept, so shades are patterns. */
};

/* Draws on a blank map. Returns false if the character is not a shape. */
bool shapes_draw(const struct greymap *map, uint32_t codepoint, const struct shape_style *style);
