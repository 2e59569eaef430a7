/* NEON, in the instructions that 32-bit and 64-bit ARM share. */
#include "renderer/kernels/sets.h"

#ifdef HAVE_NEON_KERNELS

#ifdef NEON_IS_OPTIONAL
#pragma GCC target("arch=armv7-a+simd")
#endif

#include <arm_neon.h>

enum { PIXEL_BYTES = 4, VECTOR_PIXELS = 4, LOOKUP_PIXELS = 8 };

/* As bytes, which need no alignment. */
static void store(uint8_t *out, uint32x4_t pixels)
{
	vst1q_u8(out, vreinterpretq_u8_u32(pixels));
}

/* Each store runs on into the next tile, so the last tile is left to plain C. */
static void neon_expand(uint8_t *out, size_t pitch, const struct tile *tiles, int count)
{
	static const uint8_t own_bits[16] = { 128, 64, 32, 16, 8, 4, 2, 1, 2, 1 };
	uint8x16_t own_bit = vld1q_u8(own_bits);

	for (; count > 1; count--, tiles++, out += CELL_WIDTH) {
		uint8x16_t ink = vld1q_dup_u8(&tiles->ink), paper = vld1q_dup_u8(&tiles->paper);
		uint8_t *line = out;

		for (int y = 0; y < CELL_HEIGHT; y++, line += pitch) {
			uint16x8_t row = vld1q_dup_u16(&tiles->rows[y]);
			uint8x16_t bits =
				vcombine_u8(vshrn_n_u16(row, CELL_WIDTH - 8), vmovn_u16(row));

			vst1q_u8(line, vbslq_u8(vtstq_u8(bits, own_bit), ink, paper));
		}
	}
	plain_expand(out, pitch, tiles, count);
}

/* A narrow tile's row, as one byte, eight times. */
static uint8x8_t narrow_row(const struct tile *tile, int y)
{
	return vshrn_n_u16(vld1q_dup_u16(&tile->rows[y]), CELL_WIDTH - NARROW_CELL_WIDTH);
}

/* Two narrow tiles exactly fill a vector. */
static void neon_expand_narrow(uint8_t *out, size_t pitch, const struct tile *tiles, int count)
{
	uint8x16_t own_bit = vreinterpretq_u8_u64(vdupq_n_u64(0x0102040810204080));

	for (; count >= 2; count -= 2, tiles += 2, out += 2 * NARROW_CELL_WIDTH) {
		uint8x16_t ink =
			vcombine_u8(vld1_dup_u8(&tiles[0].ink), vld1_dup_u8(&tiles[1].ink));
		uint8x16_t paper =
			vcombine_u8(vld1_dup_u8(&tiles[0].paper), vld1_dup_u8(&tiles[1].paper));
		uint8_t *line = out;

		for (int y = 0; y < CELL_HEIGHT; y++, line += pitch) {
			uint8x16_t bits =
				vcombine_u8(narrow_row(&tiles[0], y), narrow_row(&tiles[1], y));

			vst1q_u8(line, vbslq_u8(vtstq_u8(bits, own_bit), ink, paper));
		}
	}
	plain_expand_narrow(out, pitch, tiles, count);
}

static uint8x8_t look_up(uint8x16_t table, uint8x8_t indices)
{
#ifdef __aarch64__
	return vqtbl1_u8(table, indices);
#else
	return vtbl2_u8((uint8x8x2_t){ { vget_low_u8(table), vget_high_u8(table) } }, indices);
#endif
}

static void neon_colour(uint32_t *out, const uint8_t *indices, int count, const uint32_t *colours)
{
	uint8x16x4_t channels = vld4q_u8((const uint8_t *)colours);
	int i = 0;

	for (; i + LOOKUP_PIXELS <= count; i += LOOKUP_PIXELS) {
		if (!eight_colours_are_low(&indices[i])) {
#pragma GCC unroll 8
			for (int n = 0; n < LOOKUP_PIXELS; n++)
				out[i + n] = colours[indices[i + n]];
			continue;
		}

		uint8x8_t index = vld1_u8(&indices[i]);
		uint8x8x4_t pixels = {
			{ look_up(channels.val[0], index), look_up(channels.val[1], index),
			  look_up(channels.val[2], index), look_up(channels.val[3], index) }
		};

		vst4_u8((uint8_t *)&out[i], pixels);
	}
	plain_colour(&out[i], &indices[i], count - i, colours);
}

static void repeat_many_times(uint8_t *out, const uint32_t *pixels, int count, int factor)
{
	for (int i = 0; i < count; i++, out += factor * PIXEL_BYTES) {
		uint32x4_t copies = vld1q_dup_u32(&pixels[i]);

		for (int at = 0; at < factor - VECTOR_PIXELS; at += VECTOR_PIXELS)
			store(out + at * PIXEL_BYTES, copies);
		store(out + (factor - VECTOR_PIXELS) * PIXEL_BYTES, copies);
	}
}

/* An interleaving store of the same vector two or three times repeats each of its pixels. */
static void neon_repeat(uint8_t *out, const uint32_t *pixels, int count, int factor)
{
	if (factor >= VECTOR_PIXELS) {
		repeat_many_times(out, pixels, count, factor);
		return;
	}
	for (; factor > 1 && count >= VECTOR_PIXELS;
	     count -= VECTOR_PIXELS, pixels += VECTOR_PIXELS) {
		uint32x4_t four = vld1q_u32(pixels);

		if (factor == 2)
			vst2q_u32((void *)out, ((uint32x4x2_t){ { four, four } }));
		else
			vst3q_u32((void *)out, ((uint32x4x3_t){ { four, four, four } }));
		out += (size_t)factor * sizeof(four);
	}
	plain_repeat(out, pixels, count, factor);
}

/* One pixel, with 16 bits to a channel. */
static uint16x4_t sum_two_taps(const uint32_t *taps, const uint16_t *weights)
{
	uint16x8_t two = vmovl_u8(vld1_u8((const uint8_t *)taps));

	return vmla_u16(vmul_u16(vget_low_u16(two), vld1_dup_u16(&weights[0])), vget_high_u16(two),
			vld1_dup_u16(&weights[1]));
}

/* Enlarging never takes more than two taps. */
static void neon_resample(uint32_t *out, const uint32_t *source, int count, const uint16_t *first,
			  const uint16_t *weights, int taps)
{
	int i = 0;

	for (; taps == 2 && i + 2 <= count; i += 2) {
		uint16x4_t left = sum_two_taps(&source[first[i]], &weights[i * taps]);
		uint16x4_t right = sum_two_taps(&source[first[i + 1]], &weights[(i + 1) * taps]);

		vst1_u8((uint8_t *)&out[i], vrshrn_n_u16(vcombine_u16(left, right), WEIGHT_SHIFT));
	}
	plain_resample(&out[i], source, count - i, &first[i], &weights[i * taps], taps);
}

SPECIALISED void blend_lines(uint32_t *restrict out, const uint32_t *const *lines, int count,
			     const uint16_t *weights, int taps)
{
	for (int i = 0; i < count; i += VECTOR_PIXELS) {
		uint16x8_t low = vdupq_n_u16(0), high = low;

#pragma GCC unroll 3
		for (int tap = 0; tap < taps; tap++) {
			uint8x16_t four = vld1q_u8((const uint8_t *)&lines[tap][i]);
			uint16x8_t weight = vld1q_dup_u16(&weights[tap]);

			low = vmlaq_u16(low, vmovl_u8(vget_low_u8(four)), weight);
			high = vmlaq_u16(high, vmovl_u8(vget_high_u8(four)), weight);
		}
		vst1q_u8((uint8_t *)&out[i], vcombine_u8(vrshrn_n_u16(low, WEIGHT_SHIFT),
							 vrshrn_n_u16(high, WEIGHT_SHIFT)));
	}
}

static void neon_blend(uint32_t *out, const uint32_t *const *lines, int count,
		       const uint16_t *weights, int taps)
{
	if (taps == FILTER_TAPS)
		blend_lines(out, lines, count, weights, FILTER_TAPS);
	else
		blend_lines(out, lines, count, weights, taps);
}

const struct kernels neon_kernels = {
	"neon",	     neon_expand,   neon_expand_narrow, neon_colour,
	neon_repeat, neon_resample, neon_blend,
};

#endif
