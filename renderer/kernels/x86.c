/* SSE2, which every x86-64 processor has, and AVX2 for the two loops where it pays. */
#include "renderer/kernels/sets.h"

#ifdef __SSE2__

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

enum { PIXEL_BYTES = 4, SSE2_PIXELS = 4, AVX2_PIXELS = 8 };

static __m128i load(const void *from)
{
	return _mm_loadu_si128(from);
}

static void store(void *to, __m128i value)
{
	_mm_storeu_si128(to, value);
}

/* `bits` has the byte with the first eight pixels eight times, then that with the next. */
static void expand_row(uint8_t *out, __m128i bits, __m128i ink, __m128i difference)
{
	const __m128i own_bit = _mm_set1_epi64x(0x0102040810204080);
	__m128i is_paper = _mm_cmpeq_epi8(_mm_and_si128(bits, own_bit), _mm_setzero_si128());

	store(out, _mm_xor_si128(ink, _mm_and_si128(is_paper, difference)));
}

static inline void expand_four_rows(uint8_t *out, size_t pitch, const uint16_t *rows, __m128i ink,
				    __m128i difference)
{
	__m128i words = _mm_slli_epi16(_mm_loadl_epi64((const void *)rows), 16 - CELL_WIDTH);
	__m128i doubled = _mm_unpacklo_epi8(words, words);
	__m128i upper = _mm_unpacklo_epi16(doubled, doubled);
	__m128i lower = _mm_unpackhi_epi16(doubled, doubled);

	expand_row(out, _mm_shuffle_epi32(upper, _MM_SHUFFLE(0, 0, 1, 1)), ink, difference);
	expand_row(out + pitch, _mm_shuffle_epi32(upper, _MM_SHUFFLE(2, 2, 3, 3)), ink, difference);
	expand_row(out + 2 * pitch, _mm_shuffle_epi32(lower, _MM_SHUFFLE(0, 0, 1, 1)), ink,
		   difference);
	expand_row(out + 3 * pitch, _mm_shuffle_epi32(lower, _MM_SHUFFLE(2, 2, 3, 3)), ink,
		   difference);
}

/* Each store runs on into the next tile, so the last tile is left to plain C. */
static void sse2_expand(uint8_t *out, size_t pitch, const struct tile *tiles, int count)
{
	for (; count > 1; count--, tiles++, out += CELL_WIDTH) {
		__m128i ink = _mm_set1_epi8((char)tiles->ink);
		__m128i difference = _mm_set1_epi8((char)(tiles->ink ^ tiles->paper));

#pragma GCC unroll 3
		for (int y = 0; y < CELL_HEIGHT; y += 4)
			expand_four_rows(out + (size_t)y * pitch, pitch, &tiles->rows[y], ink,
					 difference);
	}
	plain_expand(out, pitch, tiles, count);
}

/* Rows `y` to `y + 3` of two tiles. */
static inline void expand_four_narrow_rows(uint8_t *out, size_t pitch, const struct tile *pair,
					   int y, __m128i ink, __m128i difference)
{
	__m128i words = _mm_unpacklo_epi16(_mm_loadl_epi64((const void *)&pair[0].rows[y]),
					   _mm_loadl_epi64((const void *)&pair[1].rows[y]));
	__m128i doubled = _mm_mullo_epi16(_mm_srli_epi16(words, CELL_WIDTH - NARROW_CELL_WIDTH),
					  _mm_set1_epi16(0x0101));
	__m128i upper = _mm_unpacklo_epi16(doubled, doubled);
	__m128i lower = _mm_unpackhi_epi16(doubled, doubled);

	expand_row(out, _mm_unpacklo_epi32(upper, upper), ink, difference);
	expand_row(out + pitch, _mm_unpackhi_epi32(upper, upper), ink, difference);
	expand_row(out + 2 * pitch, _mm_unpacklo_epi32(lower, lower), ink, difference);
	expand_row(out + 3 * pitch, _mm_unpackhi_epi32(lower, lower), ink, difference);
}

static __m128i eight_of_each(uint8_t first, uint8_t second)
{
	return _mm_unpacklo_epi64(_mm_set1_epi8((char)first), _mm_set1_epi8((char)second));
}

/* Two narrow tiles exactly fill a vector. */
static void sse2_expand_narrow(uint8_t *out, size_t pitch, const struct tile *tiles, int count)
{
	for (; count >= 2; count -= 2, tiles += 2, out += 2 * NARROW_CELL_WIDTH) {
		__m128i ink = eight_of_each(tiles[0].ink, tiles[1].ink);
		__m128i difference =
			_mm_xor_si128(ink, eight_of_each(tiles[0].paper, tiles[1].paper));

#pragma GCC unroll 3
		for (int y = 0; y < CELL_HEIGHT; y += 4)
			expand_four_narrow_rows(out + (size_t)y * pitch, pitch, tiles, y, ink,
						difference);
	}
	plain_expand_narrow(out, pitch, tiles, count);
}

static void repeat_many_times(uint8_t *out, const uint32_t *pixels, int count, int factor)
{
	for (int i = 0; i < count; i++, out += factor * PIXEL_BYTES) {
		__m128i copies = _mm_set1_epi32((int)pixels[i]);

		for (int at = 0; at < factor - SSE2_PIXELS; at += SSE2_PIXELS)
			store(out + at * PIXEL_BYTES, copies);
		store(out + (factor - SSE2_PIXELS) * PIXEL_BYTES, copies);
	}
}

static void sse2_repeat(uint8_t *out, const uint32_t *pixels, int count, int factor)
{
	if (factor >= SSE2_PIXELS) {
		repeat_many_times(out, pixels, count, factor);
		return;
	}
	for (; factor > 1 && count >= SSE2_PIXELS; count -= SSE2_PIXELS, pixels += SSE2_PIXELS) {
		__m128i four = load(pixels);

		if (factor == 2) {
			store(out, _mm_unpacklo_epi32(four, four));
			store(out + sizeof(four), _mm_unpackhi_epi32(four, four));
		} else {
			store(out, _mm_shuffle_epi32(four, _MM_SHUFFLE(1, 0, 0, 0)));
			store(out + sizeof(four), _mm_shuffle_epi32(four, _MM_SHUFFLE(2, 2, 1, 1)));
			store(out + 2 * sizeof(four),
			      _mm_shuffle_epi32(four, _MM_SHUFFLE(3, 3, 3, 2)));
		}
		out += (size_t)factor * sizeof(four);
	}
	plain_repeat(out, pixels, count, factor);
}

/* Two sums of two pixels each, with 16 bits to a channel, as four pixels. */
static __m128i finish_sums(__m128i low, __m128i high)
{
	const __m128i half = _mm_set1_epi16(WEIGHT_ONE / 2);

	return _mm_packus_epi16(_mm_srli_epi16(_mm_add_epi16(low, half), WEIGHT_SHIFT),
				_mm_srli_epi16(_mm_add_epi16(high, half), WEIGHT_SHIFT));
}

static __m128i weigh_two_taps(const uint32_t *taps, __m128i weights)
{
	__m128i two = _mm_loadl_epi64((const void *)taps);

	return _mm_mullo_epi16(_mm_unpacklo_epi8(two, _mm_setzero_si128()), weights);
}

/* `weights` has the four of two pixels, each twice. */
static __m128i sum_two_pixels(const uint32_t *source, const uint16_t *first, __m128i weights)
{
	__m128i left = weigh_two_taps(&source[first[0]], _mm_unpacklo_epi32(weights, weights));
	__m128i right = weigh_two_taps(&source[first[1]], _mm_unpackhi_epi32(weights, weights));

	return _mm_add_epi16(_mm_unpacklo_epi64(left, right), _mm_unpackhi_epi64(left, right));
}

/* Enlarging never takes more than two taps. */
static void sse2_resample(uint32_t *out, const uint32_t *source, int count, const uint16_t *first,
			  const uint16_t *weights, int taps)
{
	int i = 0;

	for (; taps == 2 && i + SSE2_PIXELS <= count; i += SSE2_PIXELS) {
		__m128i eight = load(&weights[i * taps]);
		__m128i low = sum_two_pixels(source, &first[i], _mm_unpacklo_epi16(eight, eight));
		__m128i high =
			sum_two_pixels(source, &first[i + 2], _mm_unpackhi_epi16(eight, eight));

		store(&out[i], finish_sums(low, high));
	}
	plain_resample(&out[i], source, count - i, &first[i], &weights[i * taps], taps);
}

static void add_four_pixels(__m128i sums[2], const uint32_t *pixels, __m128i weight)
{
	__m128i four = load(pixels), zero = _mm_setzero_si128();

	sums[0] = _mm_add_epi16(sums[0], _mm_mullo_epi16(_mm_unpacklo_epi8(four, zero), weight));
	sums[1] = _mm_add_epi16(sums[1], _mm_mullo_epi16(_mm_unpackhi_epi8(four, zero), weight));
}

SPECIALISED void blend_lines(uint32_t *restrict out, const uint32_t *const *lines, int count,
			     const uint16_t *weights, int taps)
{
	for (int i = 0; i < count; i += BLEND_GROUP) {
		__m128i left[2] = { 0 }, right[2] = { 0 };

#pragma GCC unroll 3
		for (int tap = 0; tap < taps; tap++) {
			__m128i weight = _mm_set1_epi16((short)weights[tap]);

			add_four_pixels(left, &lines[tap][i], weight);
			add_four_pixels(right, &lines[tap][i + SSE2_PIXELS], weight);
		}
		store(&out[i], finish_sums(left[0], left[1]));
		store(&out[i + SSE2_PIXELS], finish_sums(right[0], right[1]));
	}
}

static void sse2_blend(uint32_t *out, const uint32_t *const *lines, int count,
		       const uint16_t *weights, int taps)
{
	if (taps == FILTER_TAPS)
		blend_lines(out, lines, count, weights, FILTER_TAPS);
	else
		blend_lines(out, lines, count, weights, taps);
}

AVX2 static void avx2_colour(uint32_t *out, const uint8_t *indices, int count,
			     const uint32_t *colours)
{
	__m256 first_eight = _mm256_loadu_ps((const void *)colours);
	__m256 second_eight = _mm256_loadu_ps((const void *)&colours[AVX2_PIXELS]);
	int i = 0;

	for (; i + AVX2_PIXELS <= count; i += AVX2_PIXELS) {
		__m256i index = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)&indices[i]));
		__m256 pixels;

		if (eight_colours_are_low(&indices[i]))
			pixels =
				_mm256_blendv_ps(_mm256_permutevar8x32_ps(first_eight, index),
						 _mm256_permutevar8x32_ps(second_eight, index),
						 _mm256_castsi256_ps(_mm256_slli_epi32(index, 28)));
		else
			pixels = _mm256_i32gather_ps((const void *)colours, index, PIXEL_BYTES);
		_mm256_storeu_ps((void *)&out[i], pixels);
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
		__m256i eight = _mm256_loadu_si256((const void *)pixels);

#pragma GCC unroll 6
		for (int n = 0; n < factor; n++, out += sizeof(eight))
			_mm256_storeu_si256((void *)out, _mm256_permutevar8x32_epi32(
								 eight, lane_sources(n, factor)));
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

const struct kernels sse2_kernels = {
	"sse2",	     sse2_expand,   sse2_expand_narrow, plain_colour,
	sse2_repeat, sse2_resample, sse2_blend,
};

const struct kernels avx2_kernels = {
	"avx2",	     sse2_expand,   sse2_expand_narrow, avx2_colour,
	avx2_repeat, sse2_resample, sse2_blend,
};

#endif
