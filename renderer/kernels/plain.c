/* For processors without a vector unit, and for the ends of lines on those with one. */
#include <string.h>
#ifdef __ARM_FEATURE_SIMD32
#include <arm_acle.h>
#endif

#include "renderer/kernels/sets.h"

/* Four pixels of a glyph, the leftmost in the highest bit, as bytes of all ones or zeros. */
static const uint32_t nibble_masks[] = {
	0x00000000, 0xFF000000, 0x00FF0000, 0xFFFF0000, 0x0000FF00, 0xFF00FF00,
	0x00FFFF00, 0xFFFFFF00, 0x000000FF, 0xFF0000FF, 0x00FF00FF, 0xFFFF00FF,
	0x0000FFFF, 0xFF00FFFF, 0x00FFFFFF, 0xFFFFFFFF,
};

/* Pixels `x` to `x + 3` of a row. */
static void expand_four(uint8_t *out, int x, unsigned row, uint32_t paper, uint32_t difference)
{
	uint32_t pixels = paper ^ (nibble_masks[row >> (CELL_WIDTH - 4 - x) & 0xF] & difference);

	memcpy(out + x, &pixels, sizeof(pixels));
}

SPECIALISED void expand_tiles(uint8_t *out, size_t pitch, const struct tile *tiles, int count,
			      int width)
{
	for (int i = 0; i < count; i++) {
		uint32_t paper = tiles[i].paper * 0x01010101U;
		uint32_t difference = paper ^ tiles[i].ink * 0x01010101U;
		uint8_t *line = out + i * width;

		for (int y = 0; y < CELL_HEIGHT; y++, line += pitch) {
			unsigned row = tiles[i].rows[y];

			expand_four(line, 0, row, paper, difference);
			expand_four(line, 4, row, paper, difference);
			if (width > 8)
				expand_four(line, width - 4, row, paper, difference);
		}
	}
}

void plain_expand(uint8_t *out, size_t pitch, const struct tile *tiles, int count)
{
	expand_tiles(out, pitch, tiles, count, CELL_WIDTH);
}

void plain_expand_narrow(uint8_t *out, size_t pitch, const struct tile *tiles, int count)
{
	expand_tiles(out, pitch, tiles, count, NARROW_CELL_WIDTH);
}

void plain_colour(uint32_t *out, const uint8_t *indices, int count, const uint32_t *colours)
{
#pragma GCC unroll 4
	for (int i = 0; i < count; i++)
		out[i] = colours[indices[i]];
}

SPECIALISED void repeat_each(uint8_t *out, const uint32_t *pixels, int count, int factor)
{
#pragma GCC unroll 4
	for (int i = 0; i < count; i++) {
		uint32_t pixel = pixels[i];

#pragma GCC unroll 4
		for (int copy = 0; copy < factor; copy++, out += sizeof(pixel))
			memcpy(out, &pixel, sizeof(pixel));
	}
}

void plain_repeat(uint8_t *out, const uint32_t *pixels, int count, int factor)
{
	if (factor == 1)
		memcpy(out, pixels, (size_t)count * sizeof(*pixels));
	else if (factor == 2)
		repeat_each(out, pixels, count, 2);
	else if (factor == 3)
		repeat_each(out, pixels, count, 3);
	else
		repeat_each(out, pixels, count, factor);
}

/* The four channels of a pixel, two to a word, with room for each to be multiplied by a weight. */
struct sum {
	uint32_t even, odd;
};

#define EVEN_BYTES 0x00FF00FFU
#define ROUNDING (0x00010001U * WEIGHT_ONE / 2)

static void sum_add(struct sum *sum, uint32_t pixel, uint32_t weight)
{
	sum->even += (pixel & EVEN_BYTES) * weight;
	sum->odd += (pixel >> 8 & EVEN_BYTES) * weight;
}

static uint32_t sum_pixel(struct sum sum)
{
	return ((sum.even + ROUNDING) >> WEIGHT_SHIFT & EVEN_BYTES) |
	       ((sum.odd + ROUNDING) & ~EVEN_BYTES);
}

void plain_resample(uint32_t *out, const uint32_t *source, int count, const uint16_t *first,
		    const uint16_t *weights, int taps)
{
	for (int i = 0; i < count; i++) {
		struct sum sum = { 0, 0 };

		for (int tap = 0; tap < taps; tap++)
			sum_add(&sum, source[first[i] + tap], *weights++);
		out[i] = sum_pixel(sum);
	}
}

static void plain_enlarge(uint32_t *out, const uint32_t *source, int count, const uint16_t *first,
			  const uint16_t *weights)
{
	plain_resample(out, source, count, first, weights, 2);
}

void plain_blend_rest(uint32_t *out, const uint32_t *const *lines, int from, int count,
		      const uint16_t *weights, int taps)
{
	for (int i = from; i < count; i++) {
		struct sum sum = { 0, 0 };

		for (int tap = 0; tap < taps; tap++)
			sum_add(&sum, lines[tap][i], weights[tap]);
		out[i] = sum_pixel(sum);
	}
}

/* In text, most pixels are the same in neighbouring lines, and need no arithmetic. */
SPECIALISED int blend_lines(uint32_t *restrict out, const uint32_t *const *lines, int count,
			    const uint16_t *weights, int taps)
{
#pragma GCC unroll 4
	for (int i = 0; i < count; i++) {
		uint32_t pixel = lines[0][i], differs = 0;

#pragma GCC unroll 4
		for (int tap = 1; tap < taps; tap++)
			differs |= pixel ^ lines[tap][i];
		if (differs) {
			struct sum sum = { 0, 0 };

#pragma GCC unroll 4
			for (int tap = 0; tap < taps; tap++)
				sum_add(&sum, lines[tap][i], weights[tap]);
			pixel = sum_pixel(sum);
		}
		out[i] = pixel;
	}
	return count;
}

static void plain_blend(uint32_t *out, const uint32_t *const *lines, int count,
			const uint16_t *weights, int taps)
{
	plain_blend_rest(out, lines, WITH_FEW_TAPS(blend_lines, out, lines, count, weights, taps),
			 count, weights, taps);
}

/* Of each byte, rounded down. ARMv6 has an instruction for it. */
static uint32_t mean_of_bytes(uint32_t a, uint32_t b)
{
#ifdef __ARM_FEATURE_SIMD32
	return __uhadd8(a, b);
#else
	return (a & b) + ((a ^ b) >> 1 & 0x7F7F7F7F);
#endif
}

/* Rounding the first mean down and the second up is exact. */
void plain_smooth(uint32_t *out, const uint32_t *above, const uint32_t *line, const uint32_t *below,
		  int count)
{
#pragma GCC unroll 4
	for (int i = 0; i < count; i++)
		out[i] = ~mean_of_bytes(~mean_of_bytes(above[i], below[i]), ~line[i]);
}

const struct kernels plain_kernels = {
	.name = "plain",
	.expand = plain_expand,
	.expand_narrow = plain_expand_narrow,
	.colour = plain_colour,
	.repeat = plain_repeat,
	.enlarge = plain_enlarge,
	.blend = plain_blend,
	.smooth = plain_smooth,
};
