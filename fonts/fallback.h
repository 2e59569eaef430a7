/* Where characters come from that the built-in font lacks. The programs fill it in. */
#pragma once

#include "fonts/font.h"

enum { FALLBACK_MARKS = 2 };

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

/* A character with its combining marks, of which those not used are 0, and the room for it. */
struct glyph_request {
	uint32_t codepoint, marks[FALLBACK_MARKS];
	uint8_t width, baseline;
};

struct fallback {
	/* NULL if there is no such glyph. It is good until the next call. */
	const struct wide_bitmap *(*find)(struct fallback *fallback,
					  const struct glyph_request *request);
	unsigned revision; /* Changes whenever the answers may. */
};
