/* Shades and patterns, and the glyphs that are two others combined. */
#include "fonts/compiler/compiler.h"

enum {
	UNICODE_ROWS_1358 = 0x1FB81,
	UNICODE_INVERSE_SHADE = 0x1FB90,
	UNICODE_CHECKERS = 0x1FB95,
	UNICODE_BARS = 0x1FB97,
	UNICODE_HATCHES = 0x1FB98,
};

/* Every row has the same amount of ink, so that the two fields of an interlaced picture match. */
static void add_shades(struct font *font)
{
	struct bitmap light = { 0 }, medium = { 0 };

	for (int y = 0; y < FONT_HEIGHT; y++) {
		for (int x = y % 2 * 2; x < cell_width; x += cell_width / 2)
			light.rows[y] |= bitmap_column(x);
		for (int x = y % 2; x < cell_width; x += 2)
			medium.rows[y] |= bitmap_column(x);
	}
	compiler_add(font, U'░', light);
	compiler_add(font, U'▒', medium);
	compiler_add(font, U'▓', bitmap_inverse(light));
	compiler_add(font, UNICODE_INVERSE_SHADE, bitmap_inverse(medium));
}

/* Each repeats a whole number of times in the cell. */
static void add_patterns(struct font *font)
{
	struct bitmap checkers = { 0 }, bars = { 0 }, hatch = { 0 };

	for (int y = 0; y < FONT_HEIGHT; y++) {
		for (int x = 0; x < cell_width; x++) {
			int column = x * 4 / cell_width, row = y * 4 / FONT_HEIGHT;
			int slant = x + cell_width - y * cell_width / FONT_HEIGHT;

			checkers.rows[y] |= (column + row) % 2 ? 0 : bitmap_column(x);
			bars.rows[y] |= row % 2 ? bitmap_column(x) : 0;
			hatch.rows[y] |= slant % (cell_width / 2) < 2 ? bitmap_column(x) : 0;
		}
	}
	compiler_add(font, UNICODE_CHECKERS, checkers);
	compiler_add(font, UNICODE_CHECKERS + 1, bitmap_inverse(checkers));
	compiler_add(font, UNICODE_BARS, bars);
	compiler_add(font, UNICODE_HATCHES, hatch);
	compiler_add(font, UNICODE_HATCHES + 1, bitmap_mirrored(hatch));
}

/* clang-format off */
static const struct {
	uint32_t codepoint, first, second;
	struct bitmap (*combine)(struct bitmap a, struct bitmap b);
} combinations[] = {
	{ 0x1FB7C, U'▏', U'▁', bitmap_either },
	{ 0x1FB7D, U'▏', U'▔', bitmap_either },
	{ 0x1FB7E, U'▕', U'▔', bitmap_either },
	{ 0x1FB7F, U'▕', U'▁', bitmap_either },
	{ 0x1FB80, U'▔', U'▁', bitmap_either },
	{ 0x1FB8C, U'▌', U'▒', bitmap_both },
	{ 0x1FB8D, U'▐', U'▒', bitmap_both },
	{ 0x1FB8E, U'▀', U'▒', bitmap_both },
	{ 0x1FB8F, U'▄', U'▒', bitmap_both },
	{ 0x1FB91, U'▀', 0x1FB90, bitmap_either },
	{ 0x1FB92, U'▄', 0x1FB90, bitmap_either },
	{ 0x1FB94, U'▐', 0x1FB90, bitmap_either },
	{ 0x1FB9A, 0x1FB6D, 0x1FB6F, bitmap_either },
	{ 0x1FB9B, 0x1FB6C, 0x1FB6E, bitmap_either },
	{ 0x1FB9C, U'◤', U'▒', bitmap_both },
	{ 0x1FB9D, U'◥', U'▒', bitmap_both },
	{ 0x1FB9E, U'◢', U'▒', bitmap_both },
	{ 0x1FB9F, U'◣', U'▒', bitmap_both },
};
/* clang-format on */

void fills_add(struct font *font)
{
	enum { ROWS_1_AND_8 = 0x1FB80, ROW_3 = 0x1FB77, ROW_5 = 0x1FB79 };

	add_shades(font);
	add_patterns(font);
	for (size_t i = 0; i < ARRAY_LEN(combinations); i++)
		compiler_add(font, combinations[i].codepoint,
			     combinations[i].combine(*font_find(font, combinations[i].first),
						     *font_find(font, combinations[i].second)));
	compiler_add(
		font, UNICODE_ROWS_1358,
		bitmap_either(*font_find(font, ROWS_1_AND_8),
			      bitmap_either(*font_find(font, ROW_3), *font_find(font, ROW_5))));
}
