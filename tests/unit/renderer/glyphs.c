#include "renderer/glyph/glyphs.h"

#include "base/utf8.h"
#include "tests/unit/harness.h"

#define TIMES_3(row) row row row
#define SOLID TIMES_3(TIMES_3("##########\n") "##########\n")

static const uint16_t dot[CELL_HEIGHT] = { 1 }, bar[CELL_HEIGHT] = { 0x3FF };

#define assert_rows(a, b) ck_assert_mem_eq(a, b, sizeof(dot))

static int load(struct glyphs *glyphs, const char *text)
{
	return glyphs_load_font(glyphs, text, strlen(text), NULL);
}

TEST(indices_and_code_points_are_one_to_one)
{
	int indexed = 0;

	for (unsigned index = GLYPH_ESCAPES; index < GLYPH_COUNT; index++) {
		ck_assert_uint_eq(glyph_index(glyph_codepoint(index)), index);
		ck_assert_uint_eq(glyph_index(CODEPOINT_GLYPH_BASE + index), index);
	}
	for (uint32_t codepoint = 0; codepoint < CODEPOINT_GLYPH_BASE; codepoint++) {
		unsigned index = glyph_index(codepoint);

		if (index && glyph_codepoint(index) != codepoint)
			ck_abort_msg("U+%04X comes back as U+%04X", codepoint,
				     glyph_codepoint(index));
		indexed += index != 0;
	}
	ck_assert_int_gt(indexed, 400);
	ck_assert_uint_eq(glyph_index(CODEPOINT_GLYPH_BASE + 31), 0);
	ck_assert_uint_eq(glyph_index(CODEPOINT_GLYPH_BASE + GLYPH_COUNT), 0);
}

TEST(what_has_no_glyph_shows_the_box)
{
	struct glyphs *glyphs = glyphs_create();
	const uint16_t *box = glyphs_by_word(glyphs, UNICODE_REPLACEMENT);

	ck_assert(!glyphs_has(glyphs, U'漢') && !glyphs_has(glyphs, 0x100200));
	assert_rows(glyphs_by_word(glyphs, U'漢'), box);
	assert_rows(glyphs_by_word(glyphs, UNICODE_MAX), box);
	assert_rows(glyphs_by_word(glyphs, glyph_codepoint(GLYPH_USER)), box);
	assert_rows(glyphs_by_word(glyphs, U'Ａ'), glyphs_by_word(glyphs, 'A'));
	glyphs_destroy(glyphs);
}

TEST(user_glyphs_are_defined_within_their_range)
{
	struct glyphs *glyphs = glyphs_create();

	ck_assert_int_eq(glyphs_define(glyphs, 1023, dot), 0);
	ck_assert_int_eq(glyphs_define(glyphs, 1023, (uint16_t[CELL_HEIGHT]){ 0xFFFF }), 0);
	ck_assert_int_lt(glyphs_define(glyphs, 511, dot), 0);
	ck_assert_int_lt(glyphs_define(glyphs, 1024, dot), 0);
	assert_rows(glyphs_by_word(glyphs, glyph_codepoint(1023)), bar);
	assert_rows(glyphs_by_word(glyphs, 0x1003FF), bar);
	glyphs_destroy(glyphs);
}

TEST(a_soft_glyph_is_its_character_until_it_is_defined)
{
	struct glyphs *glyphs = glyphs_create();

	ck_assert_int_eq(glyphs_define_soft(glyphs, 7, dot), 0);
	ck_assert_int_lt(glyphs_define_soft(glyphs, GLYPH_SOFT_COUNT, dot), 0);
	assert_rows(glyphs_by_word(glyphs, word_make_soft('A', 7)), dot);
	assert_rows(glyphs_by_word(glyphs, word_make_soft('A', 8)), glyphs_by_word(glyphs, 'A'));
	glyphs_destroy(glyphs);
}

TEST(a_font_replaces_and_adds_glyphs_in_either_face)
{
	struct glyphs *glyphs = glyphs_create();
	uint16_t bold_c = glyphs_by_word(glyphs, 'C')[3];

	ck_assert_int_eq(load(glyphs, "glyph A\n" SOLID "make 66 = A\nmake 漢 = A\nmake Ж = A"), 0);
	glyphs_set_face(glyphs, FACE_LIGHT);
	for (const uint32_t *each = (uint32_t[]){ 'A', 'B', U'漢', U'Ж', 0 }; *each; each++)
		ck_assert_uint_eq(glyphs_by_word(glyphs, *each)[11], GLYPH_ROW_MASK);
	ck_assert_uint_ne(glyphs_by_word(glyphs, 'C')[3], bold_c);
	glyphs_destroy(glyphs);
}

TEST(a_faulty_font_changes_nothing)
{
	struct glyphs *glyphs = glyphs_create();

	glyphs_define(glyphs, 512, dot);

	unsigned revision = glyphs_revision(glyphs);

	ck_assert_int_lt(load(glyphs, "glyph 512\n" SOLID "glyph B\n##"), 0);
	ck_assert_int_lt(load(glyphs, "; Nothing\n"), 0);
	assert_rows(glyphs_by_word(glyphs, glyph_codepoint(512)), dot);
	ck_assert_uint_eq(glyphs_revision(glyphs), revision);
	glyphs_destroy(glyphs);
}

TEST(revisions_differ_when_glyphs_do_and_assigning_copies_all)
{
	struct glyphs *one = glyphs_create(), *other = glyphs_create();

	glyphs_define(one, 512, dot);
	glyphs_define(other, 512, bar);
	ck_assert_uint_ne(glyphs_revision(one), glyphs_revision(other));
	glyphs_define(other, 513, bar);
	ck_assert_int_eq(glyphs_assign(other, one), 0);
	ck_assert_uint_eq(glyphs_revision(one), glyphs_revision(other));
	glyphs_set_face(one, FACE_LIGHT);
	ck_assert_uint_ne(glyphs_revision(one), glyphs_revision(other));
	glyphs_destroy(one);
	assert_rows(glyphs_by_word(other, glyph_codepoint(512)), dot);
	ck_assert(!glyphs_has(other, 0x100201));
	glyphs_destroy(other);
}

static word_t marked(uint32_t letter, word_t first, word_t second)
{
	return letter | first << WORD_FIELD_BITS | second << 2 * WORD_FIELD_BITS;
}

TEST(marks_are_drawn_where_there_is_room)
{
	enum { ACUTE = 0x301, GRAVE = 0x300, CEDILLA = 0x327, UNKNOWN = 0x35F };
	struct glyphs *glyphs = glyphs_create();
	uint16_t rows[CELL_HEIGHT];

	glyphs_set_look(glyphs, LOOK_ANTOS);
	glyphs_draw(glyphs, DESIGN_ANTOS, marked(U'а', ACUTE, GRAVE), 0, rows);
	assert_rows(rows, glyphs_by_word(glyphs, U'á'));
	glyphs_draw(glyphs, DESIGN_ANTOS, marked(U'с', UNKNOWN, CEDILLA), 0, rows);
	assert_rows(rows, glyphs_by_word(glyphs, U'ç'));
	glyphs_draw(glyphs, DESIGN_ANTOS, marked(U'О', ACUTE, 0), 0, rows);
	assert_rows(rows, glyphs_by_word(glyphs, U'Ó'));
	glyphs_draw(glyphs, DESIGN_ANTOS, marked('&', ACUTE, 0), 0, rows);
	assert_rows(rows, glyphs_by_word(glyphs, '&'));
	glyphs_destroy(glyphs);
}
