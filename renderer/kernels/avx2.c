/* AVX2, for the loops where it gains on SSE2. */
#include "renderer/kernels/sets.h"

#ifdef __SSE2__

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

enum { AVX2_PIXELS = 8 };

AVX2 static __m256i load(const void *from)
{
	return _mm256_loadu_si256(from);
}

AVX2 static void store(void *to, __m256i value)
{
	_mm256_storeu_si256(to, value);
}

/* Rows `y` to `y + 7` of three tiles, each as 30 bits with the leftmost pixel at the top. */
AVX2 static inline __m256i join_rows(const struct tile *three, int y)
{
	__m256i joined = _mm256_setzero_si256();

#pragma GCC unroll 3
	for (int n = 0; n < 3; n++) {
		__m256i rows =
			_mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)&three[n].rows[y]));

		joined =
			_mm256_or_si256(joined, _mm256_slli_epi32(rows, 32 - (n + 1) * CELL_WIDTH));
	}
	return joined;
}

AVX2 static inline __m256i ten_of_each(uint8_t first, uint8_t second, uint8_t third)
{
	const __m256i tile_of_pixel =
		_mm256_setr_epi8(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2,
				 2, 2, 2, 2, 2, 2, 2, 2, 2, 2);

	return _mm256_shuffle_epi8(_mm256_set1_epi32(first | second << 8 | third << 16),
				   tile_of_pixel);
}

/* Three tiles at a time. Each store runs on into a fourth, so the last ones are left to SSE2. */
AVX2 static void avx2_expand(uint8_t *out, size_t pitch, const struct tile *tiles, int count)
{
	enum { LATER_ROWS = CELL_HEIGHT - AVX2_PIXELS };
	const __m256i own_byte =
		_mm256_setr_epi64x(0x0303030303030303, 0x0202020202020202, 0x0101010101010101, 0);
	const __m256i own_bit = _mm256_set1_epi64x(0x0102040810204080);

	for (; count > 3; count -= 3, tiles += 3, out += 3 * CELL_WIDTH) {
		__m256i ink = ten_of_each(tiles[0].ink, tiles[1].ink, tiles[2].ink);
		__m256i paper = ten_of_each(tiles[0].paper, tiles[1].paper, tiles[2].paper);
		int32_t rows[CELL_HEIGHT];

		store(rows, join_rows(tiles, 0));
		store(&rows[LATER_ROWS], join_rows(tiles, LATER_ROWS));
#pragma GCC unroll 12
		for (size_t y = 0; y < CELL_HEIGHT; y++) {
			__m256i bits = _mm256_shuffle_epi8(_mm256_set1_epi32(rows[y]), own_byte);
			__m256i is_ink =
				_mm256_cmpeq_epi8(_mm256_and_si256(bits, own_bit), own_bit);

			store(out + y * pitch, _mm256_blendv_epi8(paper, ink, is_ink));
		}
	}
	sse2_expand(out, pitch, tiles, count);
}

/* Each of the four bytes of the first 16 colours as a table, in both halves of a vector. */
AVX2 static inline void split_channels(__m256i channels[4], const uint32_t *colours)
{
	const __m256i by_channel = _mm256_broadcastsi128_si256(
		_mm_setr_epi8(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
	__m256i first = _mm256_shuffle_epi8(load(colours), by_channel);
	__m256i second = _mm256_shuffle_epi8(load(&colours[AVX2_PIXELS]), by_channel);

#pragma GCC unroll 4
	for (int n = 0; n < 4; n++) {
		__m256i lanes = _mm256_set1_epi64x((int64_t)(n + 4) << 32 | n);

		channels[n] = _mm256_blend_epi32(_mm256_permutevar8x32_epi32(first, lanes),
						 _mm256_permutevar8x32_epi32(second, lanes), 0xCC);
	}
}

/* Unpacking keeps within each half of a vector, so the indices are first dealt out in fours. */
AVX2 static inline void colour_low(uint32_t *out, __m256i indices, const __m256i channels[4])
{
	__m256i dealt =
		_mm256_permutevar8x32_epi32(indices, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
	__m256i a = _mm256_shuffle_epi8(channels[0], dealt);
	__m256i b = _mm256_shuffle_epi8(channels[1], dealt);
	__m256i c = _mm256_shuffle_epi8(channels[2], dealt);
	__m256i d = _mm256_shuffle_epi8(channels[3], dealt);
	__m256i ab = _mm256_unpacklo_epi8(a, b), cd = _mm256_unpacklo_epi8(c, d);

	store(out, _mm256_unpacklo_epi16(ab, cd));
	store(out + AVX2_PIXELS, _mm256_unpackhi_epi16(ab, cd));
	ab = _mm256_unpackhi_epi8(a, b);
	cd = _mm256_unpackhi_epi8(c, d);
	store(out + 2 * AVX2_PIXELS, _mm256_unpacklo_epi16(ab, cd));
	store(out + 3 * AVX2_PIXELS, _mm256_unpackhi_epi16(ab, cd));
}

AVX2 static inline __m256i colour_two(const uint8_t *indices, const uint32_t *colours)
{
	return _mm256_blend_epi32(_mm256_set1_epi32((int)colours[indices[0]]),
				  _mm256_set1_epi32((int)colours[indices[1]]), 0xAA);
}

AVX2 static inline __m256i colour_four(const uint8_t *indices, const uint32_t *colours)
{
	return _mm256_blend_epi32(colour_two(indices, colours), colour_two(indices + 2, colours),
				  0xCC);
}

/* Eight loads are faster than the instruction that gathers. */
AVX2 static void avx2_colour(uint32_t *out, const uint8_t *indices, int count,
			     const uint32_t *colours)
{
	enum { GROUP = sizeof(__m256i) };
	__m256i channels[4];
	int i = 0;

	split_channels(channels, colours);
	for (; i + GROUP <= count; i += GROUP) {
		__m256i group = load(&indices[i]);

		if (_mm256_testz_si256(group, _mm256_set1_epi8(-LOW_COLOURS))) {
			colour_low(&out[i], group, channels);
			continue;
		}
#pragma GCC unroll 4
		for (int at = i; at < i + GROUP; at += AVX2_PIXELS)
			store(&out[at],
			      _mm256_blend_epi32(colour_four(&indices[at], colours),
						 colour_four(&indices[at + 4], colours), 0xF0));
	}
	plain_colour(&out[i], &indices[i], count - i, colours);
}

/* Which of eight pixels each lane of the Nth vector written takes. */
AVX2 static inline __m256i lane_sources(int n, int factor)
{
	int lane = n * AVX2_PIXELS;

	return _mm256_setr_epi32(lane / factor, (lane + 1) / factor, (lane + 2) / factor,
				 (lane + 3) / factor, (lane + 4) / factor, (lane + 5) / factor,
				 (lane + 6) / factor, (lane + 7) / factor);
}

AVX2 SPECIALISED void repeat_eights(uint8_t *out, const uint32_t *pixels, int count, int factor)
{
	for (; count >= AVX2_PIXELS; count -= AVX2_PIXELS, pixels += AVX2_PIXELS) {
		__m256i eight = load(pixels);

#pragma GCC unroll 6
		for (int n = 0; n < factor; n++, out += sizeof(eight))
			store(out, _mm256_permutevar8x32_epi32(eight, lane_sources(n, factor)));
	}
	plain_repeat(out, pixels, count, factor);
}

/* The factors of the three modes on 720p and 1080p. */
AVX2 static void avx2_repeat(uint8_t *out, const uint32_t *pixels, int count, int factor)
{
	if (factor == 2)
		repeat_eights(out, pixels, count, 2);
	else if (factor == 3)
		repeat_eights(out, pixels, count, 3);
	else if (factor == 4)
		repeat_eights(out, pixels, count, 4);
	else if (factor == 6)
		repeat_eights(out, pixels, count, 6);
	else
		sse2_repeat(out, pixels, count, factor);
}

/*
 * The weighted sum of two lines, with 16 bits to a channel. The instruction multiplies unsigned
 * bytes by signed ones, so the pixels are taken from the middle of their range.
 */
AVX2 static inline void add_two_lines(__m256i sums[2], __m256i a, __m256i b,
				      const __m256i weights[2])
{
	const __m256i middle = _mm256_set1_epi8(INT8_MIN);

	a = _mm256_xor_si256(a, middle);
	b = _mm256_xor_si256(b, middle);
	sums[0] = _mm256_add_epi16(sums[0],
				   _mm256_maddubs_epi16(weights[0], _mm256_unpacklo_epi8(a, b)));
	sums[1] = _mm256_add_epi16(sums[1],
				   _mm256_maddubs_epi16(weights[1], _mm256_unpackhi_epi8(a, b)));
}

AVX2 SPECIALISED int blend_lines(uint32_t *restrict out, const uint32_t *const *lines, int count,
				 const uint16_t *weights, int taps)
{
	const __m256i start = _mm256_set1_epi16(INT16_MIN + WEIGHT_ONE / 2);
	const uint32_t *line[FEW_TAPS];
	__m256i pairs[FEW_TAPS];
	int i = 0;

#pragma GCC unroll 2
	for (int tap = 0; tap < taps; tap += 2) {
		bool is_alone = tap + 1 == taps;

		line[tap] = lines[tap];
		line[tap + 1] = lines[is_alone ? tap : tap + 1];
		pairs[tap] = pairs[tap + 1] = _mm256_set1_epi16(
			(short)(weights[tap] | (is_alone ? 0 : weights[tap + 1] << 8)));
	}
	for (; i + AVX2_PIXELS <= count; i += AVX2_PIXELS) {
		__m256i sums[2] = { start, start };

#pragma GCC unroll 2
		for (int tap = 0; tap < taps; tap += 2)
			add_two_lines(sums, load(&line[tap][i]), load(&line[tap + 1][i]),
				      &pairs[tap]);
		store(&out[i], _mm256_packus_epi16(_mm256_srli_epi16(sums[0], WEIGHT_SHIFT),
						   _mm256_srli_epi16(sums[1], WEIGHT_SHIFT)));
	}
	return i;
}

AVX2 static void avx2_blend(uint32_t *out, const uint32_t *const *lines, int count,
			    const uint16_t *weights, int taps)
{
	plain_blend_rest(out, lines, WITH_FEW_TAPS(blend_lines, out, lines, count, weights, taps),
			 count, weights, taps);
}

/* `share` is the weight of the right-hand pixel, in the negative half of 16 bits. */
AVX2 static inline __m256i between(__m256i left, __m256i right, __m256i share)
{
	return _mm256_add_epi16(left, _mm256_mulhrs_epi16(_mm256_sub_epi16(left, right), share));
}

/* Eight pixels come from at most eight and their neighbours, which are looked up in registers. */
AVX2 static void avx2_enlarge(uint32_t *out, const uint32_t *source, int count,
			      const uint16_t *first, const uint16_t *weights)
{
	const __m256i even = _mm256_set1_epi16(0xFF);
	const __m256i seconds = _mm256_broadcastsi128_si256(
		_mm_setr_epi8(2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11, 14, 15, 14, 15));
	int i = 0;

	for (; i + AVX2_PIXELS <= count; i += AVX2_PIXELS) {
		__m256i lanes = _mm256_sub_epi32(
			_mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)&first[i])),
			_mm256_set1_epi32(first[i]));
		__m256i left = _mm256_permutevar8x32_epi32(load(&source[first[i]]), lanes);
		__m256i right = _mm256_permutevar8x32_epi32(load(&source[first[i] + 1]), lanes);
		__m256i share =
			_mm256_mullo_epi16(_mm256_shuffle_epi8(load(&weights[2 * i]), seconds),
					   _mm256_set1_epi16(INT16_MIN / WEIGHT_ONE));
		__m256i low =
			between(_mm256_and_si256(left, even), _mm256_and_si256(right, even), share);
		__m256i high =
			between(_mm256_srli_epi16(left, 8), _mm256_srli_epi16(right, 8), share);

		store(&out[i], _mm256_or_si256(low, _mm256_slli_epi16(high, 8)));
	}
	plain_resample(&out[i], source, count - i, &first[i], &weights[2 * i], 2);
}

/* The instruction rounds up, so the first mean has that taken off again. */
AVX2 static void avx2_smooth(uint32_t *out, const uint32_t *above, const uint32_t *line,
			     const uint32_t *below, int count)
{
	int i = 0;

	for (; i + AVX2_PIXELS <= count; i += AVX2_PIXELS) {
		__m256i a = load(&above[i]), b = load(&below[i]);
		__m256i odd = _mm256_and_si256(_mm256_xor_si256(a, b), _mm256_set1_epi8(1));

		store(&out[i],
		      _mm256_avg_epu8(_mm256_sub_epi8(_mm256_avg_epu8(a, b), odd), load(&line[i])));
	}
	plain_smooth(&out[i], &above[i], &line[i], &below[i], count - i);
}

const struct kernels avx2_kernels = {
	.name = "avx2",
	.is_vector = true,
	.expand = avx2_expand,
	.expand_narrow = sse2_expand_narrow,
	.colour = avx2_colour,
	.repeat = avx2_repeat,
	.enlarge = avx2_enlarge,
	.blend = avx2_blend,
	.smooth = avx2_smooth,
};

#endif
