/*
 * The inner loops of drawing and scaling, once in plain C and once for each kind of vector unit.
 * Every set gives the same bytes. Pixels here have 32 bits, and nothing need be aligned.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "renderer/tile.h"

/* Weights are fractions of this, and those of one pixel add up to no more. */
enum { WEIGHT_SHIFT = 8, WEIGHT_ONE = 1 << WEIGHT_SHIFT };

/* blend() may read and write whole groups of this many pixels. */
enum { BLEND_GROUP = 8 };

/* Most text uses only the first 16 colours, which are few enough to look up in registers. */
enum { LOW_COLOURS = 16 };

struct kernels {
	const char *name;

	/* Draws `count` tiles, at least one, side by side as palette indices. */
	void (*expand)(uint8_t *out, size_t pitch, const struct tile *tiles, int count);
	/* The same in cells of NARROW_CELL_WIDTH. */
	void (*expand_narrow)(uint8_t *out, size_t pitch, const struct tile *tiles, int count);

	/* Looks up `count` palette indices. */
	void (*colour)(uint32_t *out, const uint8_t *indices, int count, const uint32_t *colours);

	/* Writes each of `count` pixels `factor` times. `out` may be a surface. */
	void (*repeat)(uint8_t *out, const uint32_t *pixels, int count, int factor);

	/* Pixel N of `count` is the weighted sum of `taps` pixels from `source[first[N]]` on. */
	void (*resample)(uint32_t *out, const uint32_t *source, int count, const uint16_t *first,
			 const uint16_t *weights, int taps);

	/* Each of `count` pixels is the weighted sum of those at its place in `taps` lines. */
	void (*blend)(uint32_t *out, const uint32_t *const *lines, int count,
		      const uint16_t *weights, int taps);
};

/* The sets that this processor can run, fastest first and plain C last; NULL past that. */
const struct kernels *kernels_at(int index);
/* One of those, or NULL. */
const struct kernels *kernels_named(const char *name);
