/* Characters at an output's own resolution. */
#include <stdlib.h>

#include "fonts/scalable/strokes.h"
#include "renderer/glyph/glyphs.h"
#include "tests/unit/fonts/shape.h"

enum { MOST_WIDTH = 64, MOST_HEIGHT = 86, HALF = UINT8_MAX / 2 };

/* Those of composite, small panels and HDMI, and some odd ones. */
static const struct size {
	int width, height;
	float aspect;
} sizes[] = {
	{ 10, 14, 0.89F }, { 10, 17, 1.07F }, { 10, 18, 0.89F }, { 10, 21, 1.07F },
	{ 8, 14, 0.89F },  { 8, 17, 1.07F },  { 16, 17, 0.89F }, { 16, 20, 1.07F },
	{ 6, 12, 1 },	   { 7, 13, 1 },      { 13, 23, 1 },	 { 32, 43, 1 },
	{ 27, 41, 1 },	   { 64, 86, 1 },
};

struct picture {
	int width, height;
	uint8_t pixels[MOST_WIDTH * MOST_HEIGHT];
};

static struct picture draw_with(const struct glyphs *glyphs, struct size size, word_t word,
				cell_t styles)
{
	struct glyph_box box = { size.width,  size.height, size.width,
				 size.height, size.aspect, .design = DESIGN_TV };
	struct picture picture = { .width = size.width, .height = size.height };

	expect(glyphs_render(glyphs, word, styles, &box, picture.pixels) == 0, "no memory");
	return picture;
}

static struct picture draw_styled(struct size size, word_t word, cell_t styles)
{
	struct glyphs *glyphs = glyphs_create();
	struct picture picture = draw_with(glyphs, size, word, styles);

	glyphs_destroy(glyphs);
	return picture;
}

static struct picture draw(struct size size, word_t word)
{
	return draw_styled(size, word, 0);
}

static int at(const struct picture *picture, int x, int y)
{
	return picture->pixels[y * picture->width + x];
}

/* In whole pixels. */
static double distance(struct picture a, struct picture b)
{
	int sum = 0;

	for (int i = 0; i < a.width * a.height; i++)
		sum += abs(a.pixels[i] - b.pixels[i]);
	return (double)sum / UINT8_MAX;
}

static double ink(struct picture picture)
{
	return distance(picture, (struct picture){ 0 });
}

/* The first row with ink, and the one after the last. */
static int top_of(struct picture picture)
{
	int i = 0;

	while (i < picture.width * picture.height && picture.pixels[i] < HALF)
		i++;
	return i / picture.width;
}

static int bottom_of(struct picture picture)
{
	int i = picture.width * picture.height - 1;

	while (i > 0 && picture.pixels[i] < HALF)
		i--;
	return i / picture.width + 1;
}

TEST_EACH(small_letters_are_tall_and_lines_stay_apart, sizes)
{
	struct size size = sizes[_i];
	int baseline = bottom_of(draw(size, 'x')), x_top = top_of(draw(size, 'x'));

	ck_assert_int_ge(2 * (baseline - x_top), size.height - 2);
	ck_assert_int_lt(top_of(draw(size, 'H')), x_top);
	ck_assert_int_lt(bottom_of(draw(size, 'g')), size.height + top_of(draw(size, 'h')));
	FOR_EACH_CHARACTER(letter, U"acemnorsuvwxzвгжнαπ")
	{
		struct picture picture = draw(size, *letter);

		expect(top_of(picture) == x_top && bottom_of(picture) == baseline,
		       "U+%04X is out of line", *letter);
	}
}

TEST_EACH(look_alikes_are_apart, sizes)
{
	static const char32_t pairs[] = U"0O8B1l1IlIl|5S2Z.,:;mnaeöÖšŠéèÉÈ";
	struct size size = sizes[_i];

	for (const char32_t *pair = pairs; *pair; pair += 2) {
		struct picture first = draw(size, pair[0]);

		expect(distance(first, draw(size, pair[1])) >= ink(first) / 14,
		       "U+%04X is too like U+%04X", pair[0], pair[1]);
	}
}

TEST_EACH(styles_show, sizes)
{
	struct size size = sizes[_i];
	struct picture plain = draw(size, 'h'), line = draw_styled(size, ' ', CELL_UNDERLINE);
	struct picture struck = draw_styled(size, ' ', CELL_STRIKEOUT);

	ck_assert_double_gt(ink(draw_styled(size, 'h', CELL_BOLD)), 1.15 * ink(plain));
	ck_assert_double_gt(distance(draw_styled(size, 'h', CELL_ITALIC), plain), ink(plain) / 4);
	ck_assert_int_gt(top_of(line), bottom_of(plain));
	ck_assert_int_gt(top_of(struck), top_of(draw(size, 'x')));
	ck_assert_int_lt(bottom_of(struck), bottom_of(plain));
	for (int x = 0; x < size.width; x++)
		ck_assert_int_eq(at(&line, x, top_of(line)), UINT8_MAX);
}

TEST(every_letter_of_the_bitmaps_has_strokes)
{
	FOR_EACH_LETTER(letter)
	{
		expect(strokes_have(letter), "U+%04X has none", letter);
	}
}

TEST(a_combining_mark_is_drawn_as_in_a_composed_letter)
{
	word_t with_acute = 'e' | (word_t)0x301 << WORD_FIELD_BITS;

	ck_assert_double_eq(distance(draw(sizes[0], with_acute), draw(sizes[0], U'é')), 0);
	ck_assert_double_gt(distance(draw(sizes[0], 'e'), draw(sizes[0], U'é')), 1);
}

TEST(what_no_font_has_shows_its_base_letter_or_a_box)
{
	ck_assert_double_eq(distance(draw(sizes[0], U'ƀ'), draw(sizes[0], 'b')), 0);
	ck_assert_double_eq(distance(draw(sizes[0], U'ก'), draw(sizes[0], U'�')), 0);
	ck_assert_double_gt(ink(draw(sizes[0], U'�')), 10);
}

/* The sanitizers do the checking here, as each map is exactly as large as its box. */
TEST_LOOP(every_character_keeps_within_the_smallest_boxes, 4)
{
	struct glyphs *glyphs = glyphs_create();
	struct glyph_box box = { 1 + _i, 1 + 2 * _i, 1 + _i, 1 + 2 * _i, 1, .design = DESIGN_TV };
	uint8_t *pixels = malloc((size_t)box.width * (size_t)box.height);

	for (uint32_t codepoint = ' '; codepoint < BUILTIN_CODEPOINT_LIMIT; codepoint++)
		if (builtin_number(codepoint))
			expect(glyphs_render(glyphs, codepoint, CELL_STYLE_MASK, &box, pixels) == 0,
			       "U+%04X", codepoint);
	free(pixels);
	glyphs_destroy(glyphs);
}

static bool meets(struct picture first, struct picture second, bool is_beside)
{
	for (int i = 0; i < (is_beside ? first.height : first.width); i++)
		if (is_beside ? at(&first, first.width - 1, i) != at(&second, 0, i)
			      : at(&first, i, first.height - 1) != at(&second, i, 0))
			return false;
	return true;
}

/* Every glyph in these meets its neighbours, in any style, and the outside is blank. */
TEST_EACH(lines_meet_at_every_size, sizes)
{
	enum { ROWS = 5 };
	static const char32_t *const rows[ROWS] = {
		U"                          ",	U" ┌┬╮╔═╦╗┏━┳┓╒╤╕╓╥╖┍┯┑┎┰┒╭╮ ",
		U" ├┼┤╠═╬╣┣━╋┫╞╪╡╟╫╢┝┿┥┠╂┨││ ", U" ╰┴╯╚═╩╝┗━┻┛╘╧╛╙╨╜┕┷┙┖┸┚└┘ ",
		U"                          ",
	};
	struct size size = sizes[_i];

	for (int y = 1; y < ROWS; y++) {
		for (int x = 1; rows[0][x]; x++) {
			struct picture here =
				draw_styled(size, rows[y][x], CELL_BOLD | CELL_ITALIC);

			expect(rows[y][x] == ' ' || ink(here) > 0, "U+%04X is blank", rows[y][x]);
			expect(meets(draw(size, rows[y][x - 1]), here, true) &&
				       meets(draw(size, rows[y - 1][x]), here, false),
			       "a gap above or left of row %d, column %d", y, x);
		}
	}
}

static void assert_fill_the_cell(struct size size, uint32_t first, uint32_t second)
{
	struct picture a = draw(size, first), b = draw(size, second);

	for (int i = 0; i < size.width * size.height; i++)
		expect(a.pixels[i] + b.pixels[i] == UINT8_MAX, "U+%04X and U+%04X", first, second);
}

TEST_EACH(opposite_blocks_fill_the_cell_exactly, sizes)
{
	enum { SMOOTH_MOSAICS = 0x1FB3C, SLOPES = 22 };

	for (unsigned pattern = 0; pattern < 64; pattern++)
		assert_fill_the_cell(sizes[_i], glyph_mosaic_codepoint(pattern, false),
				     glyph_mosaic_codepoint(63 - pattern, false));
	for (uint32_t wedge = SMOOTH_MOSAICS; wedge < SMOOTH_MOSAICS + SLOPES; wedge++)
		assert_fill_the_cell(sizes[_i], wedge, wedge + SLOPES);
	for (const char32_t *pair = U"▀▄▌▐▘▟▚▞▔▇▉▕◢◤◣◥"; *pair; pair += 2)
		assert_fill_the_cell(sizes[_i], pair[0], pair[1]);
}

static int runs(const struct picture *picture, int x, int y, int right, int down)
{
	int count = 0;

	for (bool was_ink = false; x < picture->width && y < picture->height;
	     x += right, y += down) {
		count += !was_ink && at(picture, x, y);
		was_ink = at(picture, x, y);
	}
	return count;
}

TEST_EACH(separated_mosaics_and_braille_have_gaps_all_round, sizes)
{
	struct size size = sizes[_i];
	struct picture mosaic = draw(size, glyph_mosaic_codepoint(63, true)),
		       dots = draw(size, U'⣿');

	ck_assert_int_eq(runs(&mosaic, 0, 0, 1, 0), 2);
	ck_assert_int_eq(runs(&mosaic, size.width - 1, 0, 0, 1), 3);
	ck_assert_int_eq(at(&mosaic, 0, 0) + at(&mosaic, size.width - 1, size.height - 1), 0);
	ck_assert_int_eq(runs(&dots, 0, top_of(dots), 1, 0), 2);
	ck_assert_int_eq(runs(&dots, (size.width / 2 - 1) / 2, 0, 0, 1), 4);
}

TEST_EACH(powerline_separators_meet_the_block_beside_them, sizes)
{
	struct size size = sizes[_i];

	FOR_EACH_CHARACTER(separator, U"\uE0B0\uE0B4")
	{
		struct picture right = draw(size, *separator), left = draw(size, *separator + 2);

		for (int y = 1; y < size.height - 1; y++)
			expect(at(&right, 0, y) == UINT8_MAX &&
				       at(&left, size.width - 1, y) == UINT8_MAX,
			       "row %d of U+%04X", y, *separator);
	}
}

TEST(a_user_glyph_has_its_steps_rounded_and_its_corners_kept)
{
	const uint16_t rows[CELL_HEIGHT] = { 0, 0x100, 0x080, 0x040, 0, 0, 0, 0x00F, 0x00F };
	struct glyphs *glyphs = glyphs_create();

	ck_assert_int_eq(glyphs_define(glyphs, GLYPH_USER, rows), 0);

	struct picture picture =
		draw_with(glyphs, (struct size){ 60, 72, 1 }, glyph_codepoint(GLYPH_USER), 0);

	ck_assert_int_eq(at(&picture, 12, 11), UINT8_MAX); /* Between two steps. */
	ck_assert_int_eq(at(&picture, 17, 12), 0);	   /* The tip of one. */
	ck_assert_int_eq(at(&picture, 36, 42), UINT8_MAX);
	ck_assert_int_eq(at(&picture, 59, 53), UINT8_MAX);
	glyphs_destroy(glyphs);
}
