/* Where characters come from that the built-in font lacks. The programs fill it in. */
#pragma once

#include "fonts/font.h"
#include "fonts/greymap.h"

/* A glyph of one cell or two. The leftmost pixel is the highest bit. */
struct wide_bitmap {
	uint32_t rows[FONT_HEIGHT];
};

enum { WIDE_BITS = 32 };

/* The row of a `struct bitmap` that starts at column `x`. */
static inline uint16_t wide_bitmap_row(const struct wide_bitmap *bitmap, int y, int x)
{
	return (uint16_t)(bitmap->rows[y] << x >> (WIDE_BITS - FONT_WIDTH));
}

/* For a bitmap of the logical frame. */
struct glyph_request {
	struct character character;
	uint8_t width, baseline;
};

/* For a glyph at an output's own resolution. The measures are those of the letters beside it. */
struct greymap_request {
	struct character character;
	bool is_wide;
	int baseline, capital_height;
	float pixel_aspect;
};

struct fallback {
	/* NULL if there is no such glyph. It is good until the next call. */
	const struct wide_bitmap *(*find)(struct fallback *fallback,
					  const struct glyph_request *request);
	/* Draws on a blank map. Returns false, and leaves it so, if there is no such glyph. */
	bool (*draw)(struct fallback *fallback, const struct greymap_request *request,
		     const struct greymap *map);
	unsigned revision; /* Changes whenever the answers may. */
};
