/*
 * Our own face at any size. A character is the centre lines of its strokes, which are fitted to
 * the pixels and drawn with an oval pen. The sheets in this folder have them.
 */
#pragma once

#include <stddef.h>

#include "fonts/font.h"
#include "fonts/greymap.h"

/* The sheets' measures. Each is where the middle of a stroke runs. */
enum { STROKE_LEFT = 0, STROKE_RIGHT = 8, STROKE_MARK_BOTTOM = 10, STROKE_TOP = 14 };
enum { STROKE_DESCENDER = -4, STROKE_X_HEIGHT = 8, STROKE_CAPITAL = 12, STROKE_ASCENDER = 13 };

/* A point is in these parts of a unit. */
enum { STROKE_STEPS = 8 };
enum { POINT_STARTS = 1, POINT_PULLS = 2, POINT_THIN = 4, POINT_FILLED = 8, POINT_SQUARE = 16 };

struct stroke_point {
	int8_t x, y;
	uint8_t flags;
};

/* Added to a code point, for the form that it has on a Teletext page. */
enum { STROKE_TELETEXT = 1 << 21 };

struct stroke_glyph {
	uint32_t codepoint;
	uint16_t first, count;
};

/* What the build makes of the sheets. The glyphs are in order of code point. */
extern const struct stroke_point stroke_points[];
extern const struct stroke_glyph stroke_glyphs[];
extern const size_t stroke_glyph_count;

struct stroke_style {
	bool light, bold, italic, teletext;
	float pixel_aspect;
};

/* Where letters lie in a box, as edges between pixels. */
struct stroke_metrics {
	struct spot pen;
	float pixel_aspect;
	int left, right;
	int ascender, capital, x_height, baseline, descender;
};

struct stroke_metrics strokes_measure(int width, int height, const struct stroke_style *style);

/* Whether it is in the sheets, or is made of a letter and marks that are. */
bool strokes_have(uint32_t codepoint);

/* Draws a character, and those of its marks that there are strokes for. False if it has none. */
bool strokes_draw(const struct greymap *map, const struct character *character,
		  const struct stroke_style *style);
