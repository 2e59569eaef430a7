/* Glyphs made of rectangles: mosaics, block elements and braille. */
#include "fonts/compiler/compiler.h"
#include "fonts/mosaic.h"

enum { HALF_HEIGHT = FONT_HEIGHT / 2, THIRD_HEIGHT = FONT_HEIGHT / 3 };
enum { UNICODE_BRAILLE = 0x2800, BRAILLE_PATTERNS = 256 };
enum { UNICODE_COLUMN_2 = 0x1FB70, UNICODE_ROW_2 = 0x1FB76 };
enum { UNICODE_UPPER_BLOCKS = 0x1FB82, UNICODE_RIGHT_BLOCKS = 0x1FB87 };

/* Two columns of blocks, a bit for each in reading order, with `gap` clear pixels around them. */
static struct bitmap draw_pattern(unsigned pattern, int height, int gap)
{
	struct bitmap bitmap = { 0 };

	for (int block = 0; pattern >> block; block++) {
		int left = block % 2 * cell_width / 2, top = block / 2 * height;

		if (pattern >> block & 1)
			bitmap_fill(&bitmap, left + gap, top, left + cell_width / 2,
				    top + height - gap);
	}
	return bitmap;
}

static void add_mosaics(struct font *font)
{
	static const char quadrants[] = { 4, 8, 1, 13, 9, 7, 11, 2, 6, 14 };

	for (unsigned pattern = 1; pattern < MOSAIC_PATTERNS; pattern++)
		for (int gap = 0; gap <= 1; gap++)
			compiler_add(font, mosaic_codepoint(pattern, gap),
				     draw_pattern(pattern, THIRD_HEIGHT, gap));
	for (size_t i = 0; i < ARRAY_LEN(quadrants); i++)
		compiler_add(font, U'▖' + i, draw_pattern(quadrants[i], HALF_HEIGHT, 0));
}

/* Halves round towards the middle, so that opposite bars are equally thick. */
static int eighths(int count, int length)
{
	return (count * length + (count < 4 ? 4 : 3)) / 8;
}

/* A rectangle measured in eighths of the cell. */
static void add_eighths(struct font *font, uint32_t codepoint, int left, int top, int right,
			int bottom)
{
	struct bitmap bitmap = { 0 };

	bitmap_fill(&bitmap, eighths(left, cell_width), eighths(top, FONT_HEIGHT),
		    eighths(right, cell_width), eighths(bottom, FONT_HEIGHT));
	compiler_add(font, codepoint, bitmap);
}

static void add_bars(struct font *font)
{
	static const char odd_sizes[] = { 2, 3, 5, 6, 7 };

	for (int size = 1; size < 8; size++) {
		add_eighths(font, U'▁' + size - 1, 0, 8 - size, 8, 8);
		if (size != 4) /* The left half is a mosaic. */
			add_eighths(font, U'▏' - size + 1, 0, 0, size, 8);
	}
	add_eighths(font, U'▀', 0, 0, 8, 4);
	add_eighths(font, U'▔', 0, 0, 8, 1);
	add_eighths(font, U'▕', 7, 0, 8, 8);
	for (int i = 0; i < 6; i++) {
		add_eighths(font, UNICODE_COLUMN_2 + i, i + 1, 0, i + 2, 8);
		add_eighths(font, UNICODE_ROW_2 + i, 0, i + 1, 8, i + 2);
	}
	for (size_t i = 0; i < ARRAY_LEN(odd_sizes); i++) {
		add_eighths(font, UNICODE_UPPER_BLOCKS + i, 0, 0, 8, odd_sizes[i]);
		add_eighths(font, UNICODE_RIGHT_BLOCKS + i, 8 - odd_sizes[i], 0, 8, 8);
	}
}

/* The dots keep their pitch from cell to cell, for programs that plot with them. */
static void add_braille(struct font *font)
{
	static const struct {
		int column, row;
	} dots[] = {
		{ 0, 0 }, { 0, 1 }, { 0, 2 }, { 1, 0 }, { 1, 1 }, { 1, 2 }, { 0, 3 }, { 1, 3 }
	};

	for (unsigned pattern = 0; pattern < BRAILLE_PATTERNS; pattern++) {
		struct bitmap bitmap = { 0 };

		for (size_t dot = 0; dot < ARRAY_LEN(dots); dot++) {
			int left = 1 + dots[dot].column * cell_width / 2;
			int top = dots[dot].row * FONT_HEIGHT / 4;

			if (pattern >> dot & 1)
				bitmap_fill(&bitmap, left, top, left + 2, top + 2);
		}
		compiler_add(font, UNICODE_BRAILLE + pattern, bitmap);
	}
}

void blocks_add(struct font *font)
{
	add_mosaics(font);
	add_bars(font);
	add_braille(font);
}
