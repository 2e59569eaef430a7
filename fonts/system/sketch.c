#include "fonts/system/sketch.h"

#include <string.h>

#include "base/macros.h"

#define LEFTMOST 0x80000000U

enum { X_HEIGHT = 6, MOST_MARK_SHIFT = 6 };

void sketch_set(struct sketch *sketch, int x, int y)
{
	if (x >= 0 && x < SKETCH_SIDE && y >= 0 && y < SKETCH_SIDE)
		sketch->rows[y] |= LEFTMOST >> x;
}

struct extent sketch_extent(const struct sketch *sketch)
{
	struct extent extent = { 0 };
	uint32_t ink = 0;

	for (int y = 0; y < SKETCH_SIDE; y++) {
		if (!sketch->rows[y])
			continue;
		extent.top = ink ? extent.top : y;
		extent.bottom = y + 1;
		ink |= sketch->rows[y];
	}
	if (ink) {
		extent.left = __builtin_clz(ink);
		extent.right = SKETCH_SIDE - __builtin_ctz(ink);
	}
	return extent;
}

static uint32_t row_at(const struct sketch *sketch, int y)
{
	return y >= 0 && y < SKETCH_SIDE ? sketch->rows[y] : 0;
}

static uint32_t shifted(uint32_t row, int right)
{
	if (right <= -SKETCH_SIDE || right >= SKETCH_SIDE)
		return 0;
	return right < 0 ? row << -right : row >> right;
}

static bool overlaps(const struct sketch *sketch, const struct sketch *mark, int right, int down)
{
	for (int y = 0; y < SKETCH_SIDE; y++)
		if (sketch->rows[y] & shifted(row_at(mark, y - down), right))
			return true;
	return false;
}

/* Fonts leave it to a shaper to stack one mark on another, as Thai needs. */
void sketch_add_mark(struct sketch *sketch, const struct sketch *mark, int shift)
{
	struct extent ink = sketch_extent(mark);
	int step = ink.top >= SKETCH_BASELINE		      ? 1
		   : ink.bottom <= SKETCH_BASELINE - X_HEIGHT ? -1
							      : 0;
	int down = 0;

	for (int i = 0; i < MOST_MARK_SHIFT && (overlaps(sketch, mark, shift, down) ||
						overlaps(sketch, mark, shift, down - step));
	     i++)
		down += step;
	for (int y = 0; y < SKETCH_SIDE; y++)
		sketch->rows[y] |= shifted(row_at(mark, y - down), shift);
}

static struct sketch transposed(const struct sketch *sketch)
{
	struct sketch turned = { 0 };

	for (int y = 0; y < SKETCH_SIDE; y++)
		for (uint32_t row = sketch->rows[y]; row; row &= row - 1)
			sketch_set(&turned, y, SKETCH_SIDE - 1 - __builtin_ctz(row));
	return turned;
}

/* Merging two rows is harmless where they are alike, and worst where it closes a gap. */
static int harm_of_merging(const struct sketch *sketch, int y)
{
	uint32_t upper = sketch->rows[y], lower = sketch->rows[y + 1];
	uint32_t closed =
		(row_at(sketch, y - 1) & ~upper & lower) | (upper & ~lower & row_at(sketch, y + 2));

	return __builtin_popcount(upper ^ lower) + 4 * __builtin_popcount(closed);
}

/* Merges rows between `*top` and `bottom` until `room` are left. The bottom stays. */
static void squeeze(struct sketch *sketch, int *top, int bottom, int room)
{
	for (; bottom - *top > room; ++*top) {
		int best = *top;

		for (int y = *top + 1; y < bottom - 1; y++)
			if (harm_of_merging(sketch, y) < harm_of_merging(sketch, best))
				best = y;
		sketch->rows[best + 1] |= sketch->rows[best];
		memmove(&sketch->rows[1], &sketch->rows[0], best * sizeof(*sketch->rows));
		sketch->rows[0] = 0;
	}
}

/* How much of a row is ink that goes on along it. */
static int stroke_in(uint32_t row)
{
	return __builtin_popcount(row & row << 1);
}

/*
 * Doubles one row of each pair: that with the longer strokes. Turned on its side, this widens an
 * ideograph by half and gives most of its stems the two pixels that ours have.
 */
static struct sketch stretched(const struct sketch *sketch, int top, int bottom)
{
	struct sketch out = { 0 };

	for (int y = top, at = 0; y < bottom; y += 2) {
		uint32_t first = sketch->rows[y], second = row_at(sketch, y + 1);

		out.rows[at++] = first;
		out.rows[at++] = stroke_in(first) > stroke_in(second) ? first : second;
		out.rows[at++] = second;
	}
	return out;
}

bool sketch_fit(const struct sketch *sketch, int advance, const struct glyph_request *request,
		struct wide_bitmap *bitmap)
{
	struct extent ink = sketch_extent(sketch);
	struct sketch work = *sketch;
	int left = ink.left, right = ink.right;

	if (advance > 0 && left >= SKETCH_MARGIN && right <= SKETCH_MARGIN + advance &&
	    advance <= MIN(request->width, SKETCH_SIDE - SKETCH_MARGIN)) {
		left = SKETCH_MARGIN;
		right = SKETCH_MARGIN + advance;
	}
	/* A letter under marks loses some height, rather than sink below its neighbours. */
	if (request->character.marks[0])
		squeeze(&work, &ink.top, MIN(ink.bottom, SKETCH_BASELINE),
			MAX(request->baseline, FONT_HEIGHT - 2));
	squeeze(&work, &ink.top, ink.bottom, FONT_HEIGHT);
	work = transposed(&work);

	bool fits = right - left <= request->width;
	int widened = (right - left + 1) / 2 * 3;

	if (advance > 0 && right - left >= advance && widened < request->width) {
		work = stretched(&work, left, right);
		left = 0;
		right = widened;
	}
	squeeze(&work, &left, right, request->width);
	work = transposed(&work);

	/* It stands on our baseline, unless that would cut off its top or its bottom. */
	int top = CLAMP(SKETCH_BASELINE - request->baseline, ink.bottom - FONT_HEIGHT, ink.top);
	int margin = (request->width - (right - left) + 1) / 2;

	for (int y = 0; y < FONT_HEIGHT; y++)
		bitmap->rows[y] = shifted(row_at(&work, top + y), margin - left);
	return fits;
}
