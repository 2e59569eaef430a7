/* Narrows a glyph by merging two pairs of columns, where that does the least harm. */
#include "base/macros.h"
#include "fonts/design.h"

/*
 * The harm of merging the middle two of four pixels, by their pattern. Closing a gap is the worst,
 * and then thinning a stroke or a gap of two.
 */
static const uint8_t harms[16] = {
	[0x2] = 2, [0x3] = 2, [0x4] = 2,  [0x5] = 16, [0x6] = 3,
	[0x9] = 1, [0xC] = 2, [0xA] = 16, [0xB] = 16, [0xD] = 16,
};

/* A pair is named by the bit of its right column. The first of each half moves lines to ours. */
static const int left_pairs[] = { 7, 6, 5, 8 }, right_pairs[] = { 1, 2, 3, 0 };

static int harm_of_merging(const struct bitmap *bitmap, int pair)
{
	int harm = 0;

	/* The neighbouring cells count as ink, so that a margin is a gap like any other. */
	for (int y = 0; y < FONT_HEIGHT; y++)
		harm += harms[(2U << FONT_WIDTH | (unsigned)bitmap->rows[y] << 1 | 1) >> pair &
			      0xF];
	return harm;
}

static int best_pair(const struct bitmap *bitmap, const int *pairs)
{
	int best = pairs[0];

	for (size_t i = 1; i < ARRAY_LEN(left_pairs); i++)
		if (harm_of_merging(bitmap, pairs[i]) < harm_of_merging(bitmap, best))
			best = pairs[i];
	return best;
}

/* What is to the right of the pair moves one column left. */
static uint16_t merge(unsigned row, int pair)
{
	unsigned right = (2U << pair) - 1;

	return (uint16_t)((row & ~right) | (row & right) << 1);
}

/* Letters leave the last row and column clear. */
static bool is_part_of_a_picture(const struct bitmap *bitmap)
{
	unsigned ink = 0;

	for (int y = 0; y < FONT_HEIGHT; y++)
		ink |= bitmap->rows[y];
	return ink & 1 || bitmap->rows[FONT_HEIGHT - 1];
}

struct bitmap bitmap_narrowed(struct bitmap wide)
{
	/* The parts of a picture must all lose the same columns, or they would not line up. */
	bool fixed = is_part_of_a_picture(&wide);
	int left = fixed ? left_pairs[0] : best_pair(&wide, left_pairs);
	int right = fixed ? right_pairs[0] : best_pair(&wide, right_pairs);

	for (int y = 0; y < FONT_HEIGHT; y++)
		wide.rows[y] = merge(merge(wide.rows[y], right), left);
	return wide;
}
