#include "fonts/compiler/bitmap.h"

int cell_width;

void bitmap_fill(struct bitmap *bitmap, int left, int top, int right, int bottom)
{
	for (int y = top; y < bottom; y++)
		for (int x = left; x < right; x++)
			bitmap->rows[y] |= bitmap_column(x);
}

struct bitmap bitmap_inverse(struct bitmap bitmap)
{
	for (int y = 0; y < FONT_HEIGHT; y++)
		bitmap.rows[y] ^= ((1U << cell_width) - 1) << (FONT_WIDTH - cell_width);
	return bitmap;
}

struct bitmap bitmap_either(struct bitmap a, struct bitmap b)
{
	for (int y = 0; y < FONT_HEIGHT; y++)
		a.rows[y] |= b.rows[y];
	return a;
}

struct bitmap bitmap_both(struct bitmap a, struct bitmap b)
{
	return bitmap_inverse(bitmap_either(bitmap_inverse(a), bitmap_inverse(b)));
}

struct bitmap bitmap_mirrored(struct bitmap bitmap)
{
	struct bitmap mirror = { 0 };

	for (int y = 0; y < FONT_HEIGHT; y++)
		for (int x = 0; x < cell_width; x++)
			if (bitmap.rows[y] & bitmap_column(x))
				mirror.rows[y] |= bitmap_column(cell_width - 1 - x);
	return mirror;
}
