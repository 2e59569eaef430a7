/*
 * Shows pictures with the frame's 256 colours. They borrow the entries that no text on the screen
 * uses, and a colour that gets none is a pattern of two others. Private to the renderer.
 */
#pragma once

#include "renderer/colour/histogram.h"
#include "renderer/screen/pictures.h"

/* Sixteenths of the second entry, among the first. */
struct mixture {
	uint8_t first, second, share;
	bool is_known;
};

/* Start from zeros. */
struct dither {
	uint32_t colours[PALETTE_SIZE];
	bool borrowed[PALETTE_SIZE];

	/* The rest is its own. */
	uint32_t phosphor;
	struct histogram histogram;
	struct mixture mixtures[HISTOGRAM_SLOTS];
};

/* To make a plan: begin, count each patch on the screen, and then choose. */
void dither_begin(struct dither *dither, const struct palette *palette);
void dither_count(struct dither *dither, const struct patch *patch);
/* The entries that are `taken` keep their colours. */
void dither_choose(struct dither *dither, const bool taken[PALETTE_SIZE]);

/* Turns a column of a patch into entries, at this column of the frame. */
void dither_column(struct dither *dither, const uint32_t pixels[CELL_HEIGHT], int x, uint8_t paper,
		   uint8_t *out, int stride);
