/* A glyph with grey edges, and the simple things that are drawn on one. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/macros.h"

/* Each byte is the share of a pixel that ink covers. Drawing only adds ink, and is clipped. */
struct greymap {
	uint8_t *coverage;
	int width, height;
};

/* In pixels from the top left corner, so that the middle of the first pixel is at 0.5, 0.5. */
struct spot {
	float x, y;
};

/* The coverage of a pixel whose middle is this far inside an edge. */
static inline uint8_t greymap_shade(float depth)
{
	return depth >= 0.5F ? UINT8_MAX : depth <= -0.5F ? 0 : (uint8_t)(depth * 255 + 128);
}

void greymap_clear(const struct greymap *map);

/* The right and the bottom are outside. Unlike the rest, it replaces what was there. */
void greymap_fill(const struct greymap *map, int left, int top, int right, int bottom,
		  uint8_t coverage);

/* A line with round ends. `pen` is the width and height of an oval, each of a pixel or more. */
void greymap_line(const struct greymap *map, struct spot from, struct spot to, struct spot pen);

/* Fills the pixels whose middles are inside. The last corner is joined to the first. */
void greymap_polygon(const struct greymap *map, const struct spot *corners, int count);

/* Scales the whole of `from` into a rectangle, by area. Returns 0 or -ENOMEM. */
int greymap_scale(const struct greymap *map, const struct greymap *from, struct spot corner,
		  struct spot size);

/*
 * The same for a picture whose pixels are all ink or none. Where it is enlarged, its steps are
 * rounded off, and what met its edges still does.
 */
int greymap_scale_smoothly(const struct greymap *map, const struct greymap *from,
			   struct spot corner, struct spot size);

/* Widens every stroke to the right, by that many pixels. */
void greymap_embolden(const struct greymap *map, float pixels);

/* Moves the top row right by `pixels`, the bottom row left by as many, and the rest between. */
void greymap_slant(const struct greymap *map, float pixels);
