/* What keeps the letters of the tv and narrow designs readable in every weight and style. */
#include "tests/unit/fonts/shape.h"

enum { LETTERS_MAX = 1024 };

TEST_EACH(upright_strokes_are_two_pixels_wide, designs)
{
	FOR_EACH_CHARACTER(letter, U"ABCDEFGHIJKLNOPRSTUVXYZabcdefghijklnopqrstuvxyz123456789")
	{
		for (int y = 0; y < FONT_HEIGHT; y++) {
			unsigned row = shape(_i, *letter).rows[y];

			expect(!(row & ~(row << 1) & ~(row >> 1)), "%c, row %d", *letter, y);
		}
	}
}

/* Inks the blank area that has this pixel, and says whether it is enclosed. */
static bool flood(struct bitmap *bitmap, int x, int y)
{
	if (x < 0 || x >= FONT_WIDTH || y < 0 || y >= FONT_HEIGHT)
		return false;
	if (shape_has_ink(*bitmap, x, y))
		return true;
	bitmap->rows[y] |= bitmap_column(x);

	int closed_sides = flood(bitmap, x - 1, y) + flood(bitmap, x + 1, y) +
			   flood(bitmap, x, y - 1) + flood(bitmap, x, y + 1);

	return closed_sides == 4;
}

static int counters_in(struct bitmap bitmap)
{
	int counters = 0;

	for (int y = 0; y < FONT_HEIGHT; y++)
		for (int x = 0; x < FONT_WIDTH; x++)
			counters += !shape_has_ink(bitmap, x, y) && flood(&bitmap, x, y);
	return counters;
}

TEST_LOOP(styles_close_no_gap_and_lose_no_ink, PENS)
{
	struct pen pen = pen_at(_i), plain = { .design = pen.design, .weight = pen.weight };

	FOR_EACH_LETTER(letter)
	{
		struct bitmap before = shape_with(plain, letter), after = shape_with(pen, letter);

		for (int y = 0; y < FONT_HEIGHT; y++)
			expect(row_strokes(after.rows[y]) == row_strokes(before.rows[y]) &&
				       __builtin_popcount(after.rows[y]) >=
					       __builtin_popcount(before.rows[y]),
			       "U+%04X, row %d", letter, y);
	}
}

TEST_LOOP(closed_letters_have_their_counters, PENS)
{
	FOR_EACH_CHARACTER(letter, U"abdegopqADOPQR469αδρσбяЯםס")
	expect(counters_in(shape_with(pen_at(_i), *letter)) >= 1, "U+%04X", *letter);
	FOR_EACH_CHARACTER(letter, U"B8вФфθ")
	expect(counters_in(shape_with(pen_at(_i), *letter)) >= 2, "U+%04X", *letter);
}

TEST_LOOP(three_strokes_stay_three, PENS)
{
	FOR_EACH_CHARACTER(letter, U"mwMW@шШщЩыЫюЮжЖωψש")
	{
		struct bitmap bitmap = shape_with(pen_at(_i), *letter);
		int most = 0;

		for (int y = 0; y < FONT_HEIGHT; y++)
			most = MAX(most, row_strokes(bitmap.rows[y]));
		expect(most == 3, "U+%04X has %d strokes", *letter, most);
	}
}

TEST_LOOP(each_style_shows, PENS)
{
	struct pen pen = pen_at(_i), not_bold = pen, upright = pen;

	not_bold.bold = upright.italic = false;
	/* The narrow M, N, W, m and w fill their cells already. */
	FOR_EACH_CHARACTER(letter, U"ABCDEFGHIJKLOPQRSTUVXYZabcdefghijklnopqrstuvxyz0123456789")
	{
		struct bitmap bitmap = shape_with(pen, *letter);

		expect(!pen.bold || shape_distance(bitmap, shape_with(not_bold, *letter)) > 0,
		       "%c is not bold", *letter);
		expect(!pen.italic || shape_distance(bitmap, shape_with(upright, *letter)) > 0,
		       "%c is not italic", *letter);
	}
}

/* Unicode has these twice, for the sake of their other case. */
static bool is_a_twin(uint32_t letter)
{
	return letter == U'Ɖ' || letter == U'ǝ' || letter == U'Ӏ';
}

TEST_LOOP(no_two_letters_of_an_alphabet_are_the_same, PENS)
{
	static struct {
		uint32_t letter;
		enum alphabet alphabet;
		struct bitmap bitmap;
	} seen[LETTERS_MAX];
	int count = 0;

	FOR_EACH_LETTER(letter)
	{
		if (is_a_twin(letter))
			continue;
		expect(count < LETTERS_MAX, "too many letters");
		seen[count].letter = letter;
		seen[count].alphabet = alphabet_of(letter);
		seen[count].bitmap = shape_with(pen_at(_i), letter);
		for (int i = 0; i < count; i++)
			expect(seen[i].alphabet != seen[count].alphabet ||
				       shape_distance(seen[i].bitmap, seen[count].bitmap) > 0,
			       "U+%04X looks like U+%04X", letter, seen[i].letter);
		count++;
	}
}

static const struct {
	const char32_t *characters;
	int pixels;
} confusable[] = {
	{ U"0O", 8 },	   { U"08B", 3 },      { U"1lI|", 4 },	   { U"gy", 8 },
	{ U"gq9", 4 },	   { U"5S", 4 },       { U"2Z", 4 },	   { U"nm", 4 },
	{ U"uv", 4 },	   { U"UV", 4 },       { U"3З", 4 },	   { U"6б", 4 },
	{ U"HMNW", 4 },	   { U"èéêëēěėẽ", 2 }, { U"ÈÉÊËĒĚĖẼ", 2 }, { U"òóôõöőō", 2 },
	{ U"ÙÚÛÜŮŰŪ", 2 }, { U".,", 2 },       { U":;", 2 },
};

TEST_LOOP(easily_confused_characters_differ, PENS)
{
	for (size_t i = 0; i < ARRAY_LEN(confusable); i++) {
		FOR_EACH_CHARACTER(a, confusable[i].characters)
		FOR_EACH_CHARACTER(b, a + 1)
		expect(shape_distance(shape_with(pen_at(_i), *a), shape_with(pen_at(_i), *b)) >=
			       confusable[i].pixels,
		       "U+%04X is too like U+%04X", *a, *b);
	}
}

TEST_EACH(the_light_weight_thins_letters_and_leaves_graphics, designs)
{
	struct pen light = { .design = _i, .weight = WEIGHT_LIGHT };

	ck_assert_int_eq(__builtin_popcount(shape_with(light, 'H').rows[7]), 2);
	ck_assert_int_gt(shape_distance(shape_with(light, U'Ж'), shape(_i, U'Ж')), 0);
	FOR_EACH_CHARACTER(graphic, U"┼█▒●⚠―")
	ck_assert_int_eq(shape_distance(shape_with(light, *graphic), shape(_i, *graphic)), 0);
}

TEST(a_bold_stem_keeps_off_the_right_edge)
{
	FOR_EACH_CHARACTER(letter, U"ABHMNOUWmw69")
	expect(!shape_column(shape_with((struct pen){ .design = DESIGN_TV, .bold = true }, *letter),
			     FONT_WIDTH - 1),
	       "%c meets the edge", *letter);
}
