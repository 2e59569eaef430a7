#include "fonts/mosaic.h"
#include "tests/unit/fonts/shape.h"

/* Every glyph in these pictures meets its neighbours, and the outside is blank. */
static const char32_t *const pictures[][5] = {
	{ U"┌─┬╮", U"│╶┼┤", U"├╴╵│", U"╰──┘" },
	{ U"╔═╦╗", U"╠═╬╣", U"╚═╩╝" },
	{ U"┏━┳┓", U"┣━╋┫", U"┗━┻┛" },
	{ U"╒╤╕╓╥╖", U"╞╪╡╟╫╢", U"╘╧╛╙╨╜" },
	{ U"┍┯┑┎┰┒╭╼┓", U"┝┿┥┠╂┨╽ ╿", U"┕┷┙┖┸┚┗╾╯" },
};

static struct bitmap shape_at(enum design_id design, const char32_t *const *rows, int y, int x)
{
	return shape(design, y < 0 || x < 0 || !rows[y] || !rows[y][x] ? ' ' : rows[y][x]);
}

TEST_LOOP(lines_meet_across_cells, ARRAY_LEN(pictures) * DESIGN_COUNT)
{
	const char32_t *const *rows = pictures[_i / DESIGN_COUNT];
	enum design_id design = _i % DESIGN_COUNT;

	for (int y = 0; y == 0 || rows[y - 1]; y++) {
		for (int x = 0; x == 0 || rows[0][x - 1]; x++) {
			struct bitmap here = shape_at(design, rows, y, x),
				      above = shape_at(design, rows, y - 1, x);

			ck_assert_msg(above.rows[FONT_HEIGHT - 1] == here.rows[0] &&
					      shape_column(shape_at(design, rows, y, x - 1),
							   designs[design].width - 1) ==
						      shape_column(here, 0),
				      "a gap above or left of row %d, column %d", y, x);
		}
	}
}

TEST_EACH(every_box_has_only_the_standard_edges, designs)
{
	for (uint32_t box = U'┌'; box <= U'╿'; box++) {
		if ((box >= U'╌' && box <= U'╏') || (box >= U'╱' && box <= U'╳'))
			continue;

		struct bitmap bitmap = shape(_i, box);
		int matches = 0;

		FOR_EACH_CHARACTER(cross, U" ┼╋╬")
		{
			struct bitmap model = shape(_i, *cross);

			matches += (bitmap.rows[0] == model.rows[0]) +
				   (bitmap.rows[FONT_HEIGHT - 1] == model.rows[0]) +
				   (shape_column(bitmap, 0) == shape_column(model, 0)) +
				   (shape_column(bitmap, designs[_i].width - 1) ==
				    shape_column(model, 0));
		}
		ck_assert_msg(matches == 4, "U+%04X", box);
	}
}

TEST_EACH(mosaics_are_blocks_of_half_a_cell_by_four, designs)
{
	int half = designs[_i].width / 2;

	for (unsigned pattern = 0; pattern < 64; pattern++) {
		struct bitmap solid = shape(_i, mosaic_codepoint(pattern, false));
		struct bitmap separated = shape(_i, mosaic_codepoint(pattern, true));

		for (int i = 0; i < designs[_i].width * FONT_HEIGHT; i++) {
			int x = i % designs[_i].width, y = i / designs[_i].width;
			bool lit = pattern >> (y / 4 * 2 + x / half) & 1;

			if (shape_has_ink(solid, x, y) != lit ||
			    shape_has_ink(separated, x, y) != (lit && x % half != 0 && y % 4 != 3))
				ck_abort_msg("pattern %u at %d,%d", pattern, x, y);
		}
	}
}

TEST_EACH(opposite_blocks_fill_the_cell_between_them, designs)
{
	static const char32_t pairs[] =
		U"▀▄▌▐▘▟▝▙▖▜▗▛▚▞▔▇▉▕░▓◢◤◣◥"
		"\U0001FB3C\U0001FB52\U0001FB51\U0001FB67\U0001FB68\U0001FB6C";

	for (const char32_t *pair = pairs; *pair; pair += 2)
		ck_assert_msg(shape_distance(shape(_i, pair[0]), shape(_i, pair[1])) ==
				      designs[_i].width * FONT_HEIGHT,
			      "U+%04X and U+%04X", pair[0], pair[1]);
}

TEST_EACH(bars_grow_with_every_eighth, designs)
{
	for (int size = 1; size < 8; size++) {
		ck_assert_int_lt(shape_top(shape(_i, U'▁' + size)),
				 shape_top(shape(_i, U'▁' + size - 1)));
		ck_assert_uint_gt(shape(_i, U'▏' - size).rows[0],
				  shape(_i, U'▏' - size + 1).rows[0]);
	}
}

TEST_EACH(powerline_separators_meet_the_block_behind_them, designs)
{
	const unsigned whole_edge = (1U << FONT_HEIGHT) - 1;

	for (uint32_t separator = 0xE0B0; separator <= 0xE0B4; separator += 4) {
		ck_assert_uint_eq(shape_column(shape(_i, separator), 0), whole_edge);
		ck_assert_uint_eq(shape_column(shape(_i, separator + 2), designs[_i].width - 1),
				  whole_edge);
	}
}

TEST_EACH(braille_dots_are_in_unicodes_order, designs)
{
	ck_assert(shape_has_ink(shape(_i, U'⠄'), 1, 6));
	ck_assert(shape_has_ink(shape(_i, U'⠈'), designs[_i].width / 2 + 1, 0));
	ck_assert(shape_has_ink(shape(_i, U'⡀'), 1, 9));
	ck_assert_int_eq(shape_distance(shape(_i, U'⣿'), shape(_i, ' ')), 8 * 4);
}

TEST_EACH(an_integral_joins_its_halves, designs)
{
	ck_assert_uint_ne(shape(_i, U'⌡').rows[0], 0);
	ck_assert_uint_eq(shape(_i, U'⌠').rows[FONT_HEIGHT - 1], shape(_i, U'⌡').rows[0]);
}

TEST(the_tv_design_leaves_graphics_where_they_are)
{
	int checked = 0;

	for (uint32_t code = 0; code < FONT_INDEX_BASE + BUILTIN_INDEXED; code++) {
		bool braille = code >> 8 == 0x28, logo = code - (FONT_INDEX_BASE + 256) < 8;

		if (!(font_joins(code) || braille || logo) || !shape_exists(DESIGN_ANTOS, code))
			continue;
		expect(shape_distance(shape(DESIGN_TV, code), shape(DESIGN_ANTOS, code)) == 0,
		       "U+%04X has moved", code);
		checked++;
	}
	ck_assert_int_gt(checked, 600);
}
