/* NEON, in the instructions that 32-bit and 64-bit ARM share. */
#include "renderer/kernels/sets.h"

#ifdef HAVE_NEON_KERNELS

#ifdef NEON_IS_OPTIONAL
/* Not "+simd", which gives way to any -mfpu that the compiler has been given. */
#pragma GCC target("arch=armv7-a,fpu=neon")
#endif

#include <arm_neon.h>
#include <string.h>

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

static inline bool eight_colours_are_low(const uint8_t *indices)
{
	uint64_t eight;

	memcpy(&eight, indices, sizeof(eight));
	return (eight & 0x0101010101010101U * (uint8_t)-LOW_COLOURS) == 0;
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

/* `share` is the weight of the right-hand pixel, in the negative half of 16 bits. */
static uint8x8_t between(uint8x8_t lefts, uint8x8_t rights, uint8x8_t lanes, int16x8_t share)
{
	uint8x8_t left = vtbl1_u8(lefts, lanes), right = vtbl1_u8(rights, lanes);
	int16x8_t step = vqrdmulhq_s16(vreinterpretq_s16_u16(vsubl_u8(left, right)), share);

	return vadd_u8(left, vmovn_u16(vreinterpretq_u16_s16(step)));
}

/* Eight pixels come from at most eight and their neighbours, which are looked up in registers. */
static void neon_enlarge(uint32_t *out, const uint32_t *source, int count, const uint16_t *first,
			 const uint16_t *weights)
{
	int i = 0;

	for (; i + LOOKUP_PIXELS <= count; i += LOOKUP_PIXELS) {
		const uint8_t *window = (const uint8_t *)&source[first[i]];
		uint8x8x4_t lefts = vld4_u8(window), rights = vld4_u8(window + PIXEL_BYTES);
		uint8x8_t places = vmovn_u16(vld1q_u16(&first[i]));
		uint8x8_t lanes = vsub_u8(places, vdup_lane_u8(places, 0));
		int16x8_t share = vmulq_n_s16(vld2q_s16((const int16_t *)&weights[2 * i]).val[1],
					      INT16_MIN / WEIGHT_ONE);
		uint8x8x4_t pixels = { { between(lefts.val[0], rights.val[0], lanes, share),
					 between(lefts.val[1], rights.val[1], lanes, share),
					 between(lefts.val[2], rights.val[2], lanes, share),
					 vdup_n_u8(0) } };

		vst4_u8((uint8_t *)&out[i], pixels);
	}
	plain_resample(&out[i], source, count - i, &first[i], &weights[2 * i], 2);
}

static uint8x16_t load(const uint32_t *pixels)
{
	return vld1q_u8((const uint8_t *)pixels);
}

SPECIALISED int blend_lines(uint32_t *out, const uint32_t *const *lines, int count,
			    const uint16_t *weights, int taps)
{
	const uint32_t *line[FEW_TAPS];
	uint8x16_t weight[FEW_TAPS];
	int whole = count - count % VECTOR_PIXELS;

#pragma GCC unroll 4
	for (int tap = 0; tap < taps; tap++) {
		line[tap] = lines[tap];
		weight[tap] = vdupq_n_u8((uint8_t)weights[tap]);
	}
#pragma GCC unroll 2
	for (int i = 0; i < whole; i += VECTOR_PIXELS) {
		uint8x16_t four = load(&line[0][i]);
		uint16x8_t low = vmull_u8(vget_low_u8(four), vget_low_u8(weight[0]));
		uint16x8_t high = vmull_u8(vget_high_u8(four), vget_high_u8(weight[0]));

#pragma GCC unroll 4
		for (int tap = 1; tap < taps; tap++) {
			four = load(&line[tap][i]);
			low = vmlal_u8(low, vget_low_u8(four), vget_low_u8(weight[tap]));
			high = vmlal_u8(high, vget_high_u8(four), vget_high_u8(weight[tap]));
		}
		vst1q_u8((uint8_t *)&out[i], vcombine_u8(vrshrn_n_u16(low, WEIGHT_SHIFT),
							 vrshrn_n_u16(high, WEIGHT_SHIFT)));
	}
	return whole;
}

static void neon_blend(uint32_t *out, const uint32_t *const *lines, int count,
		       const uint16_t *weights, int taps)
{
	plain_blend_rest(out, lines, WITH_FEW_TAPS(blend_lines, out, lines, count, weights, taps),
			 count, weights, taps);
}

static void neon_smooth(uint32_t *out, const uint32_t *above, const uint32_t *line,
			const uint32_t *below, int count)
{
	int whole = count - count % VECTOR_PIXELS;

#pragma GCC unroll 2
	for (int i = 0; i < whole; i += VECTOR_PIXELS)
		vst1q_u8((uint8_t *)&out[i],
			 vrhaddq_u8(vhaddq_u8(load(&above[i]), load(&below[i])), load(&line[i])));
	plain_smooth(&out[whole], &above[whole], &line[whole], &below[whole], count - whole);
}

const struct kernels neon_kernels = {
	.name = "neon",
	.is_vector = true,
	.expand = neon_expand,
	.expand_narrow = neon_expand_narrow,
	.colour = neon_colour,
	.repeat = neon_repeat,
	.enlarge = neon_enlarge,
	.blend = neon_blend,
	.smooth = neon_smooth,
};

#endif
