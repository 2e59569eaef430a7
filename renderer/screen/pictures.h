/*
 * The pictures of one screen. A picture is cut into patches, one for each cell, and a cell's word
 * names its patch. It therefore moves and is erased as text is, and nothing else need know of it.
 * Equal patches are kept once, and those that no cell names are swept away now and then.
 */
#pragma once

#include "renderer/screen/screen.h"

/* With more patches than this, those that are furthest back in the history go. */
enum { PICTURES_MAX_PATCHES = 32768 };

/* A pixel is this with 0xRRGGBB, or else 0, which shows the cell's background. */
enum { PIXEL_OPAQUE = 1 << 24 };

struct patch {
	uint32_t width; /* That of a cell when it was made. Further columns are zeros. */
	uint32_t pixels[CELL_WIDTH][CELL_HEIGHT];
};

/* The word for a cell that is to show the patch, or a space if memory runs out. */
word_t pictures_add(struct screen *screen, const struct patch *patch);

/* NULL unless the word is a picture's and its patch is still kept. Good until the next change. */
const struct patch *pictures_find(const struct screen *screen, word_t word);

/* Frees the patches that no cell names. */
void pictures_sweep(struct screen *screen);
void pictures_destroy(struct pictures *pictures);

/* Call before the grids are saved. It asks for a whole snapshot when that would be the cheaper. */
void pictures_plan_snapshot(const struct screen *screen, struct snapshot *snapshot);
/* Call after the grids. In a partial snapshot it saves only what the last whole one lacks. */
void pictures_snapshot(struct screen *screen, struct snapshot *snapshot);
