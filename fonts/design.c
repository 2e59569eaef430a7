#include "fonts/design.h"

#include "base/macros.h"

enum { WIDE_COLUMNS = 0x3FF, NARROW_COLUMNS = 0x3FC, MIDDLE_COLUMNS = 0x078 };
enum { BOLD_STROKE = 3, LEAST_GAP = 2, STEM_ROWS = 5 };
enum { ANTOS_ITALIC_ROWS = 6, ANTOS_UNDERLINE = 8 };
enum { ITALIC_ROWS = 7, UNDERLINE = FONT_HEIGHT - 1 };

static void style_antos(uint16_t rows[FONT_HEIGHT], bool bold, bool italic)
{
	for (int y = 0; italic && y < ANTOS_ITALIC_ROWS; y++)
		rows[y] >>= 1;
	for (int y = 0; bold && y < FONT_HEIGHT; y++)
		rows[y] |= rows[y] >> 1;
}

static void underline_antos(uint16_t rows[FONT_HEIGHT])
{
	rows[ANTOS_UNDERLINE] = WIDE_COLUMNS;
}

/* Whether any of the rows before `end` has ink in the last of the columns. */
static bool reaches_edge(const uint16_t rows[FONT_HEIGHT], int end, unsigned columns)
{
	unsigned ink = 0;

	for (int y = 0; y < end; y++)
		ink |= rows[y];
	return ink & ~(columns << 1);
}

/* A glyph that has no room to lean stays upright: without its last column, M would read as N. */
static void slant(uint16_t rows[FONT_HEIGHT], unsigned columns)
{
	if (reaches_edge(rows, ITALIC_ROWS, columns))
		return;

	/* Where a stroke holds on to the row below only by a corner, that pixel also stays. */
	unsigned above = rows[ITALIC_ROWS - 1], below = rows[ITALIC_ROWS];
	unsigned links = above & below >> 1 & ~(below | above >> 1 | above >> 2);

	for (int y = 0; y < ITALIC_ROWS; y++)
		rows[y] >>= 1;
	rows[ITALIC_ROWS - 1] |= links;
}

/*
 * A stroke grows to the right where that leaves a gap of two pixels, which is the least that
 * composite video shows. A stroke of one pixel needs the weight more, and may leave a gap of one.
 */
static uint16_t thickened(uint16_t row, uint16_t room)
{
	uint16_t crowded = row << 1 | (row << 2 & row >> 2);

	return row | (row >> 1 & ~crowded & room);
}

/* The pixels of a row that are in a run of at least `length`. */
static unsigned long_runs(unsigned row, int length)
{
	for (int i = 1; i < length; i++)
		row &= row << 1;
	for (int i = 1; i < length; i++)
		row |= row >> 1;
	return row;
}

/* Takes out a middle column, if there is one that no stroke and no gap would miss. */
static void squeeze(uint16_t rows[FONT_HEIGHT])
{
	unsigned spare = MIDDLE_COLUMNS;

	for (int y = 0; y < FONT_HEIGHT; y++)
		spare &= long_runs(rows[y], BOLD_STROKE + 1) | long_runs(~rows[y], LEAST_GAP + 1);
	if (!spare)
		return;

	unsigned column = spare & -spare, right = column - 1;

	for (int y = 0; y < FONT_HEIGHT; y++)
		rows[y] = (rows[y] & ~(column | right)) | (rows[y] & right) << 1;
}

static int ink_in_column(const uint16_t rows[FONT_HEIGHT], int x)
{
	int count = 0;

	for (int y = 0; y < FONT_HEIGHT; y++)
		count += (rows[y] & bitmap_column(x)) != 0;
	return count;
}

static void style_tv(uint16_t rows[FONT_HEIGHT], bool bold, bool italic)
{
	if (italic)
		slant(rows, WIDE_COLUMNS);
	if (!bold)
		return;

	/* Where one row has met the edge, no other grows into it: that would square off a curve. */
	bool full = reaches_edge(rows, FONT_HEIGHT, WIDE_COLUMNS);

	for (int y = 0; y < FONT_HEIGHT; y++)
		rows[y] = thickened(rows[y], WIDE_COLUMNS << full);
	if (italic || full || !reaches_edge(rows, FONT_HEIGHT, WIDE_COLUMNS))
		return;

	/* A stem against the edge crowds the next letter, and is lost in reverse video. */
	squeeze(rows);
	if (ink_in_column(rows, FONT_WIDTH - 1) >= STEM_ROWS)
		for (int y = 0; y < FONT_HEIGHT; y++)
			rows[y] &= WIDE_COLUMNS << 1;
}

/* Every italic letter meets the edge here, so its foot grows all the same. */
static void style_narrow(uint16_t rows[FONT_HEIGHT], bool bold, bool italic)
{
	if (italic)
		slant(rows, NARROW_COLUMNS);
	if (!bold)
		return;

	uint16_t room = NARROW_COLUMNS << reaches_edge(rows, FONT_HEIGHT, NARROW_COLUMNS);

	for (int y = 0; y < FONT_HEIGHT; y++)
		rows[y] = thickened(rows[y], italic && y >= ITALIC_ROWS ? NARROW_COLUMNS : room);
}

/* The line stops short of a descender on both sides. */
static void underline(uint16_t rows[FONT_HEIGHT], unsigned columns)
{
	unsigned near = rows[UNDERLINE - 1] | rows[UNDERLINE];

	rows[UNDERLINE] |= columns & ~(near | near << 1 | near >> 1);
}

static void underline_tv(uint16_t rows[FONT_HEIGHT])
{
	underline(rows, WIDE_COLUMNS);
}

static void underline_narrow(uint16_t rows[FONT_HEIGHT])
{
	underline(rows, NARROW_COLUMNS);
}

const struct design designs[DESIGN_COUNT] = {
	[DESIGN_ANTOS] = { .name = "antos",
			   .width = FONT_WIDTH,
			   .columns = WIDE_COLUMNS,
			   .mark_rows = 2,
			   .baseline = 8,
			   .underline_row = ANTOS_UNDERLINE,
			   .strikeout_row = 5,
			   .style = style_antos,
			   .underline = underline_antos },
	[DESIGN_TV] = { .name = "tv",
			.width = FONT_WIDTH,
			.columns = WIDE_COLUMNS,
			.mark_rows = 3,
			.baseline = 10,
			.underline_row = UNDERLINE,
			.strikeout_row = 6,
			.style = style_tv,
			.underline = underline_tv },
	[DESIGN_NARROW] = { .name = "narrow",
			    .width = NARROW_WIDTH,
			    .columns = NARROW_COLUMNS,
			    .mark_rows = 3,
			    .baseline = 10,
			    .underline_row = UNDERLINE,
			    .strikeout_row = 6,
			    .style = style_narrow,
			    .underline = underline_narrow },
};

/* A glyph is narrowed by merging two pairs of columns, where that does the least harm. */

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
