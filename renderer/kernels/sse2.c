/* SSE2, which every x86-64 processor has. */
#include "renderer/kernels/sets.h"

#ifdef __SSE2__

#include <immintrin.h>

enum { PIXEL_BYTES = 4, SSE2_PIXELS = 4 };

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
void sse2_expand(uint8_t *out, size_t pitch, const struct tile *tiles, int count)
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
void sse2_expand_narrow(uint8_t *out, size_t pitch, const struct tile *tiles, int count)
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

void sse2_repeat(uint8_t *out, const uint32_t *pixels, int count, int factor)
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

static void sse2_enlarge(uint32_t *out, const uint32_t *source, int count, const uint16_t *first,
			 const uint16_t *weights)
{
	int i = 0;

	for (; i + SSE2_PIXELS <= count; i += SSE2_PIXELS) {
		__m128i eight = load(&weights[2 * i]);
		__m128i low = sum_two_pixels(source, &first[i], _mm_unpacklo_epi16(eight, eight));
		__m128i high =
			sum_two_pixels(source, &first[i + 2], _mm_unpackhi_epi16(eight, eight));

		store(&out[i], finish_sums(low, high));
	}
	plain_resample(&out[i], source, count - i, &first[i], &weights[2 * i], 2);
}

SPECIALISED int blend_lines(uint32_t *restrict out, const uint32_t *const *lines, int count,
			    const uint16_t *weights, int taps)
{
	const __m128i zero = _mm_setzero_si128();
	const uint32_t *line[FEW_TAPS];
	__m128i weight[FEW_TAPS];
	int i = 0;

#pragma GCC unroll 4
	for (int tap = 0; tap < taps; tap++) {
		line[tap] = lines[tap];
		weight[tap] = _mm_set1_epi16((short)weights[tap]);
	}
	for (; i + SSE2_PIXELS <= count; i += SSE2_PIXELS) {
		__m128i low = zero, high = zero;

#pragma GCC unroll 4
		for (int tap = 0; tap < taps; tap++) {
			__m128i four = load(&line[tap][i]);

			low = _mm_add_epi16(
				low, _mm_mullo_epi16(_mm_unpacklo_epi8(four, zero), weight[tap]));
			high = _mm_add_epi16(
				high, _mm_mullo_epi16(_mm_unpackhi_epi8(four, zero), weight[tap]));
		}
		store(&out[i], finish_sums(low, high));
	}
	return i;
}

static void sse2_blend(uint32_t *out, const uint32_t *const *lines, int count,
		       const uint16_t *weights, int taps)
{
	plain_blend_rest(out, lines, WITH_FEW_TAPS(blend_lines, out, lines, count, weights, taps),
			 count, weights, taps);
}

/* The instruction rounds up, so the first mean has that taken off again. */
static void sse2_smooth(uint32_t *out, const uint32_t *above, const uint32_t *line,
			const uint32_t *below, int count)
{
	int i = 0;

	for (; i + SSE2_PIXELS <= count; i += SSE2_PIXELS) {
		__m128i a = load(&above[i]), b = load(&below[i]);
		__m128i odd = _mm_and_si128(_mm_xor_si128(a, b), _mm_set1_epi8(1));

		store(&out[i], _mm_avg_epu8(_mm_sub_epi8(_mm_avg_epu8(a, b), odd), load(&line[i])));
	}
	plain_smooth(&out[i], &above[i], &line[i], &below[i], count - i);
}

const struct kernels sse2_kernels = {
	.name = "sse2",
	.is_vector = true,
	.expand = sse2_expand,
	.expand_narrow = sse2_expand_narrow,
	.colour = plain_colour,
	.repeat = sse2_repeat,
	.enlarge = sse2_enlarge,
	.blend = sse2_blend,
	.smooth = sse2_smooth,
};

#endif
