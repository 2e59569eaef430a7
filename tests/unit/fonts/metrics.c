/* Where the letters of the tv and narrow designs stand in their cells. */
#include <locale.h>
#include <wctype.h>

#include "tests/unit/fonts/shape.h"

enum { MARK_TOP = 1, CAPITAL_TOP = 2, MARKED_CAPITAL_TOP = 3, SMALL_TOP = 4, LAST_ROW = 9 };

static const struct {
	const char32_t *letters;
	int top, bottom;
} zones[] = {
	{ U"ABCDEFGHIJKLMNOPRSTUVWXYZ0123456789bdfhkltБЖЯΔΩ!?&%£€", CAPITAL_TOP, LAST_ROW },
	{ U"acemnorsuvwxzıαεπωвжшя:", SMALL_TOP, LAST_ROW },
	{ U"iÀÉÎÕÜÝČĞİŐŘŠŮŽЁЙΆΈỮéñåő", MARK_TOP, LAST_ROW },
	{ U"אבםת", MARKED_CAPITAL_TOP, LAST_ROW },
	/* A tail keeps off the last row, where it would be lost in reverse video. */
	{ U"gy", SMALL_TOP, 10 },
	{ U"j()[]{}", MARK_TOP, 10 },
	{ U"Q", CAPITAL_TOP, 10 },
	{ U"pqημ", SMALL_TOP, 11 },
	{ U".", 8, LAST_ROW },
};

TEST_LOOP(letters_fill_their_zones, PENS)
{
	for (size_t i = 0; i < ARRAY_LEN(zones); i++) {
		FOR_EACH_CHARACTER(letter, zones[i].letters)
		{
			struct bitmap bitmap = shape_with(pen_at(_i), *letter);

			expect(shape_top(bitmap) == zones[i].top &&
				       shape_bottom(bitmap) == zones[i].bottom,
			       "U+%04X is in rows %d to %d", *letter, shape_top(bitmap),
			       shape_bottom(bitmap));
		}
	}
}

/* Vietnamese raises a tone above a circumflex or a breve, or the two could not be told apart. */
static bool has_raised_tone(uint32_t letter)
{
	return (letter >= U'Ấ' && letter <= U'ẫ') || (letter >= U'Ắ' && letter <= U'ẵ') ||
	       (letter >= U'Ế' && letter <= U'ễ') || (letter >= U'Ố' && letter <= U'ỗ');
}

/* The blank column is also what keeps a bold letter from fusing with the one before it. */
static void check_margins(struct pen pen, uint32_t character)
{
	struct bitmap bitmap = shape_with(pen, character);

	expect(!bitmap.rows[0] != has_raised_tone(character) && !shape_column(bitmap, 0) &&
		       !(shape_columns(bitmap) & ~designs[pen.design].columns),
	       "U+%04X has no margin", character);
}

TEST_LOOP(letters_have_background_above_and_to_the_left, PENS)
{
	int checked = 0;

	FOR_EACH_LETTER(letter)
	{
		check_margins(pen_at(_i), letter);
		checked++;
	}
	for (uint32_t sign = '!'; sign <= 0xFF; sign = sign == '~' ? 0xA1 : sign + 1)
		check_margins(pen_at(_i), sign);
	ck_assert_int_gt(checked, 650);
}

TEST_LOOP(the_underline_touches_no_letter, PENS)
{
	const struct design *design = &designs[pen_at(_i).design];
	int y = design->underline_row;

	FOR_EACH_LETTER(letter)
	{
		struct bitmap plain = shape_with(pen_at(_i), letter), lined = plain;

		design->underline(lined.rows);

		unsigned line = lined.rows[y] ^ plain.rows[y],
			 ink = plain.rows[y - 1] | plain.rows[y];

		expect(!((line | line << 1 | line >> 1) & ink), "U+%04X is touched", letter);
		expect(ink || line == design->columns, "U+%04X has a broken line", letter);
		expect(shape_distance(plain, lined) == __builtin_popcount(line),
		       "U+%04X is changed", letter);
	}
}

TEST_LOOP(capitals_are_at_least_seven_rows_tall_and_unlike_their_small_letters, PENS)
{
	locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	int marked = 0;

	ck_assert_ptr_nonnull(unicode);
	FOR_EACH_LETTER(letter)
	{
		uint32_t lower = towlower_l(letter, unicode);

		if (lower == letter || !shape_exists(DESIGN_TV, lower))
			continue;

		struct bitmap capital = shape_with(pen_at(_i), letter);
		struct bitmap small = shape_with(pen_at(_i), lower);

		/* The dots of pinyin's Ü, under a tone, take a row of the letter. */
		bool has_gap = letter == U'Ξ' || (letter >= U'Ǖ' && letter <= U'Ǜ');

		for (int y = MARKED_CAPITAL_TOP; y <= LAST_ROW; y++)
			expect(capital.rows[y] || has_gap, "U+%04X has no row %d", letter, y);
		expect(shape_distance(capital, small) >= 4, "U+%04X looks small", letter);
		marked += shape_top(capital) <= MARK_TOP;
	}
	freelocale(unicode);
	ck_assert_int_gt(marked, 140);
}

/* So the seven rows are the letter's own, and hold no part of the mark. */
TEST_LOOP(a_mark_leaves_a_capital_whole, 2)
{
	static const char32_t *const families[] = { U"ÄÀÁÃĀĂẤẶ", U"ËÈÉÊĒĚЁẾ", U"ÏÌÍÎİ",
						    U"ÖÒÓÔÕŐỐ",	 U"ÜÙÚÛŰ",    U"ĊĆČ",
						    U"ŻŹŽ",	 U"ṄÑŇ",      U"ӢЙЍ" };
	struct pen pen = { .design = DESIGN_TV + _i };

	for (size_t i = 0; i < ARRAY_LEN(families); i++) {
		struct bitmap first = shape_with(pen, families[i][0]);

		ck_assert_uint_eq(first.rows[MARKED_CAPITAL_TOP - 1], 0);
		FOR_EACH_CHARACTER(letter, families[i])
		for (int y = MARKED_CAPITAL_TOP; y <= LAST_ROW; y++)
			expect(shape_with(pen, *letter).rows[y] == first.rows[y], "U+%04X, row %d",
			       *letter, y);
	}
}

TEST_EACH(combining_marks_keep_to_their_rows, designs)
{
	FOR_EACH_CHARACTER(mark, U"\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030B\u030C")
	ck_assert_int_lt(shape_bottom(shape(_i, *mark)), designs[_i].mark_rows);
	FOR_EACH_CHARACTER(mark, U"\u0323\u0326\u0327\u0328\u0331\u0332")
	ck_assert_int_ge(shape_top(shape(_i, *mark)), designs[_i].baseline);
	ck_assert_int_eq(shape_bottom(shape(_i, 'H')), designs[_i].baseline - 1);
}
