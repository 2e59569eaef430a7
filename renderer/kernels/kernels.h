/*
 * The inner loops of drawing and scaling, once in plain C and once for each kind of vector unit.
 * Every set gives the same bytes. Pixels here have 32 bits, and nothing need be aligned.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "renderer/draw/tile.h"

/* Weights are fractions of this, and those of one pixel add up to it. */
enum { WEIGHT_SHIFT = 8, WEIGHT_ONE = 1 << WEIGHT_SHIFT };

/* enlarge() may read this many pixels past the last that it needs. */
enum { ENLARGE_OVERREAD = 8 };

/* Most text uses only the first 16 colours, which are few enough to look up in registers. */
enum { LOW_COLOURS = 16 };

struct kernels {
	const char *name;
	bool is_vector; /* Working on every pixel is then faster than looking for short cuts. */

	/* Draws `count` tiles, at least one, side by side as palette indices. */
	void (*expand)(uint8_t *out, size_t pitch, const struct tile *tiles, int count);
	/* The same in cells of NARROW_CELL_WIDTH. */
	void (*expand_narrow)(uint8_t *out, size_t pitch, const struct tile *tiles, int count);

	/* Looks up `count` palette indices. */
	void (*colour)(uint32_t *out, const uint8_t *indices, int count, const uint32_t *colours);

	/* Writes each of `count` pixels `factor` times. `out` may be a surface. */
	void (*repeat)(uint8_t *out, const uint32_t *pixels, int count, int factor);

	/*
	 * Pixel N of `count` is the weighted sum of the two at `source[first[N]]`. From one to the
	 * next, `first` grows by 0 or 1. Their top bytes are zero.
	 */
	void (*enlarge)(uint32_t *out, const uint32_t *source, int count, const uint16_t *first,
			const uint16_t *weights);

	/*
	 * Each of `count` pixels is the weighted sum of those at its place in `taps` lines, of
	 * which none has all the weight. `out` may be a surface, here and below.
	 */
	void (*blend)(uint32_t *out, const uint32_t *const *lines, int count,
		      const uint16_t *weights, int taps);

	/* The same for weights of 1:2:1, which need no multiplying. */
	void (*smooth)(uint32_t *out, const uint32_t *above, const uint32_t *line,
		       const uint32_t *below, int count);
};

/* The sets that this processor can run, fastest first and plain C last; NULL past that. */
const struct kernels *kernels_at(int index);
/* One of those, or NULL. */
const struct kernels *kernels_named(const char *name);

/* As enlarge(), for any number of taps and any steps. */
void plain_resample(uint32_t *out, const uint32_t *source, int count, const uint16_t *first,
		    const uint16_t *weights, int taps);

/* Two channels are multiplied at a time, each with a byte of room above it. */
static inline uint32_t blend_two(uint32_t a, uint32_t a_weight, uint32_t b, uint32_t b_weight)
{
	const uint32_t even = 0x00FF00FF, half = 0x00010001 * WEIGHT_ONE / 2;
	uint32_t low = (a & even) * a_weight + (b & even) * b_weight + half;
	uint32_t high = (a >> 8 & even) * a_weight + (b >> 8 & even) * b_weight + half;

	return (low >> WEIGHT_SHIFT & even) | (high & ~even);
}
