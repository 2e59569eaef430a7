/*
 * A stamp is a tile's ink at the output's resolution: drawn, turned and filtered once, and then
 * kept. It has no colours, so one serves them all. Private to the scaler.
 */
#pragma once

#include "renderer/draw/frame.h"
#include "renderer/draw/tile.h"
#include "renderer/layout/layout.h"

/* A pixel of a stamp is so many parts ink, in the signal's values, and the rest paper. */
enum { STAMP_SHIFT = 5, STAMP_INK = 1 << STAMP_SHIFT };

/*
 * With the flicker filter, a quarter of a cell's first and last lines must come from the cells
 * above and below. So after a stamp's own lines come these two, which are what it gives to them.
 */
enum { STAMP_GIVES_UP, STAMP_GIVES_DOWN, STAMP_EXTRA_LINES };

struct stamp {
	const uint8_t *levels; /* Lines of the cell's width, as the raster is scanned. */
	uint16_t from, to;     /* Its own lines outside these have no ink. */
};

struct stamps;

/* For a typeset layout, with room for at least `least` stamps. NULL if memory runs out. */
struct stamps *stamps_create(const struct raster *raster, const struct layout *layout, int least);
void stamps_destroy(struct stamps *stamps);

/*
 * Sees to it that `count` more can be made for this frame. Returns false if that took forgetting
 * those found before.
 */
bool stamps_reserve(struct stamps *stamps, const struct frame *frame, int count);

struct stamp stamps_find(struct stamps *stamps, const struct frame *frame, const struct tile *tile);
