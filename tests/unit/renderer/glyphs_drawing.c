#include "renderer/glyph/glyphs.h"
#include "tests/unit/harness.h"

#define BYTES(text) text, sizeof(text) - 1
#define TIMES_3(row) row row row

struct file {
	const char *data;
	size_t size;
	const char *message;
};

#define FILE_OF(text, refusal)       \
	{                            \
		BYTES(text), refusal \
	}
#define GOOD(text) FILE_OF(text, NULL)

static const struct file spellings[] = {
	GOOD("#.#\n...\n.#.\n"),
	GOOD("\n; A note\n  X-X\r\n\r\n  ---\r\n  -X"),
	GOOD("# . #\n. . .\n. # .\n"),
	GOOD("# #\n\n #\n\n\n"),
	GOOD("# A note\n101\n000\n010\n"),
	GOOD("\xEF\xBB\xBF█·█\n···\n·█·\n"),
	GOOD("\xFF\xFE#\0.\0#\0\n\0.\0\n\0.\0#\0"),
	GOOD("P1\n# A note\n3 3\n1 0 1\n0 0 0\n0 1 0\n"),
	GOOD("P1 3 3 101000010"),
	GOOD("P4\n# A note\n3 3\n\xBF\x00\x40"),
	GOOD("P4\r\n10 3\r\n\xA0\x00\x00\x00\x40\x00"),
	GOOD("glyph 600\n#.#.......\n..........\n.#........\n" TIMES_3(TIMES_3("..........\n"))),
};

TEST_EACH(every_spelling_gives_the_same_glyph, spellings)
{
	const uint16_t expected[CELL_HEIGHT] = { 0x280, 0, 0x100 };
	uint16_t rows[CELL_HEIGHT];
	struct error error;

	ck_assert_msg(glyph_parse(spellings[_i].data, spellings[_i].size, rows, &error) == 0, "%s",
		      error.text);
	ck_assert_mem_eq(rows, expected, sizeof(rows));
}

static const struct file faulty[] = {
	FILE_OF("", "there is no drawing"),
	FILE_OF("#.\n#?\n", "line 2: '?' is not a pixel"),
	FILE_OF("\n#..........\n", "line 2: the row is wider than 10 pixels"),
	FILE_OF("#\n" TIMES_3("#\n#\n#\n#\n"), "line 13: a glyph has at most 12 rows"),
	FILE_OF("P1\n\nten twelve", "line 3: expected the PBM's width and height"),
	FILE_OF("P1\n16 16\n", "line 2: the picture is 16x16"),
	FILE_OF("P1\n2 2\n10\n1\n", "line 4: pixel 4 of 4 is missing"),
	FILE_OF("P1\n2 2\n12\n", "line 3: pixel 2 of 4 is neither 0 nor 1"),
	FILE_OF("P1\n1 1\n1\n1\n", "line 4: there are more pixels than 1x1"),
	FILE_OF("P4\n8 2\n\xFF", "the PBM ends within its pixels"),
	FILE_OF("P2\n1 1\n255\n0\n", "save the picture as a one-bit PBM"),
	FILE_OF("\x89PNG\r\n\x1A\n\0\0\0\rIHDR", "save the picture as a one-bit PBM"),
};

TEST_EACH(a_faulty_glyph_is_refused_with_its_cause, faulty)
{
	uint16_t rows[CELL_HEIGHT] = { 7 };
	struct error error;

	ck_assert_int_lt(glyph_parse(faulty[_i].data, faulty[_i].size, rows, &error), 0);
	assert_contains(error.text, faulty[_i].message);
	ck_assert_uint_eq(rows[0], 7);
}
