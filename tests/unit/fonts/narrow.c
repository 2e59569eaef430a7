#include "fonts/mosaic.h"
#include "tests/unit/fonts/shape.h"

static struct bitmap narrowed(uint32_t codepoint)
{
	return bitmap_narrowed(shape(DESIGN_ANTOS, codepoint));
}

TEST(narrowed_lines_and_mosaics_are_the_narrow_designs_own)
{
	FOR_EACH_CHARACTER(line, U"─│┌┐└┘├┤┬┴┼═║╔╗╚╝╠╣╦╩╬━┃┛╵╴╜")
	expect(shape_distance(narrowed(*line), shape(DESIGN_NARROW, *line)) == 0, "U+%04X", *line);
	for (unsigned pattern = 0; pattern < MOSAIC_PATTERNS; pattern++) {
		uint32_t mosaic = mosaic_codepoint(pattern, false);

		expect(shape_distance(narrowed(mosaic), shape(DESIGN_NARROW, mosaic)) == 0,
		       "U+%04X", mosaic);
	}
}

TEST(narrowed_letters_keep_their_strokes_apart)
{
	FOR_EACH_CHARACTER(letter, U"ABCDEFGHIJKLOPRSTUVXYZabcdefghijklmnopqrstuvxyz123456789")
	{
		struct bitmap wide = shape(DESIGN_ANTOS, *letter), narrow = narrowed(*letter);

		for (int y = 0; y < FONT_HEIGHT; y++)
			expect(row_strokes(narrow.rows[y]) == row_strokes(wide.rows[y]),
			       "%c, row %d", *letter, y);
		expect(!shape_column(narrow, NARROW_WIDTH - 1), "%c meets the next letter",
		       *letter);
	}
}

TEST(the_parts_of_a_narrowed_picture_still_meet)
{
	for (unsigned row = 1; row < 1 << FONT_WIDTH; row++) {
		struct bitmap upper = { { [3] = 0x155, [FONT_HEIGHT - 1] = row } },
			      lower = { { row, 0x2AB } };
		struct bitmap narrow = bitmap_narrowed(upper);
		unsigned edge = narrow.rows[FONT_HEIGHT - 1];

		expect(edge && edge == bitmap_narrowed(lower).rows[0] && !(edge & 3) &&
			       shape_column(narrow, 0) == shape_column(upper, 0) &&
			       shape_column(narrow, NARROW_WIDTH - 1) ==
				       shape_column(upper, FONT_WIDTH - 1),
		       "row %03X", row);
	}
}
