/* Fonts that FreeType reads, whether outlines or bitmaps, drawn to fit a box. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include "base/error.h"
#include "fonts/fallback.h"

/* FreeType's measures are in these parts of a pixel. */
enum { SUBPIXELS = 64 };

/* Start from `{ 0 }`. */
struct freetype {
	FT_Library library;
	FT_Face face;
	struct spot em; /* The size that outlines were last drawn at. */
};

/* The data must last until it is closed, which it must be even if this fails. */
int freetype_open(struct freetype *font, const void *data, size_t size, struct error *error);
void freetype_close(struct freetype *font);

struct placement {
	struct spot size; /* Of an outline's em in pixels, or how much a bitmap is enlarged. */
	float baseline;
	bool rounds_bitmaps;
};

/*
 * Draws a character and those of its marks that the font has, in the middle of the map. What would
 * be cut off is squeezed or moved in. Returns 0, -ENOMEM, or -EINVAL if a glyph is damaged.
 */
int freetype_draw(struct freetype *font, const struct character *character,
		  const struct placement *placement, const struct greymap *map);
