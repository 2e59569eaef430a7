/* Row sizes, font banks and redefined characters. */
#include <stdio.h>

#include "base/cp437.h"
#include "tests/unit/parser/script.h"

extern const struct dialect tellymate_dialect;

#define STICK_MAN "\033Tc01038107c1010284400"

enum { SLICES = 9, BANK_SIZE = 256 * SLICES, SECTION_SIZE = 384 };

static struct script *create(void)
{
	static const struct terminal_port port;
	struct script *script = script_create_on_port(&tellymate_dialect, 38, 25, &port);

	script_feed(script, "\033~~~~");
	return script;
}

static const struct row *row_of(const struct script *script, int y)
{
	return grid_shown_row(script->screen->grid, y);
}

static const uint16_t *glyph_at(const struct script *script, int y, int x)
{
	return glyphs_by_word(script->screen->glyphs, row_get(row_of(script, y), x));
}

static const char *picture_at(struct script *script, int y, int x)
{
	buffer_truncate(&script->text, 0);
	for (int line = 0; line < CELL_HEIGHT; line++) {
		for (int bit = GLYPH_LEFT_PIXEL; bit; bit >>= 1)
			buffer_add_byte(&script->text,
					glyph_at(script, y, x)[line] & bit ? '#' : '.');
		buffer_add_byte(&script->text, '\n');
	}
	return buffer_text(&script->text);
}

static bool is_built_in(const struct script *script, int y, int x, uint8_t character)
{
	return !memcmp(glyph_at(script, y, x),
		       glyphs_by_word(script->theme.glyphs, cp437_codepoint(character)),
		       CELL_HEIGHT * sizeof(uint16_t));
}

static uint8_t read_slice(struct script *script, int bank, int character, int slice)
{
	char bytes[32];

	snprintf(bytes, sizeof(bytes), "\033Y%c%c\033S%02x", ' ' + slice, ' ' + bank, character);
	script_ask(script, bytes);
	ck_assert_uint_eq(script->replies.size, 1);
	return (uint8_t)script->replies.data[0];
}

static void program(struct script *script, int bank, const uint8_t data[BANK_SIZE])
{
	struct buffer stream = { 0 };

	for (int at = 0; at < BANK_SIZE; at++) {
		if (at % 16 == 0)
			buffer_add_text(&stream, at % SECTION_SIZE ? "\r\n" : "\033E");
		buffer_printf(&stream, "%02x", data[at]);
		if ((at + 1) % SECTION_SIZE == 0)
			buffer_printf(&stream, "\033R%c%c", ' ' + bank, ' ' + at / SECTION_SIZE);
	}
	script_feed(script, buffer_text(&stream));
	script_feed(script, "\033E");
	buffer_free(&stream);
}

/* Character N of the bank is N in every slice. */
static void program_stripes(struct script *script, int bank)
{
	uint8_t data[BANK_SIZE];

	for (int at = 0; at < BANK_SIZE; at++)
		data[at] = (uint8_t)at;
	program(script, bank, data);
}

static const char stick_man[] = "...##.....\n"
				"..####....\n"
				"..####....\n"
				"...##.....\n"
				".######...\n"
				"...##.....\n"
				"...##.....\n"
				"...##.....\n"
				"..#..#....\n"
				".#....#...\n"
				".#....#...\n"
				"..........\n";

TEST(the_stick_man_is_drawn_even_in_cells_written_before)
{
	struct script *script = create();

	script_feed(script, "\300" STICK_MAN "\300");
	ck_assert_str_eq(picture_at(script, 0, 0), stick_man);
	ck_assert_str_eq(picture_at(script, 0, 1), stick_man);
	assert_screen(script, "└└");
	ck_assert_uint_eq(read_slice(script, 0, 0xC0, 3), 0x7C);
	ck_assert_uint_ne(read_slice(script, 1, 0xC0, 3), 0x7C);
	script_destroy(script);
}

TEST(definitions_outlast_a_new_theme_but_not_a_reset)
{
	struct script *script = create();

	script_feed(script, STICK_MAN "\300\033_6");
	glyphs_set_face(script->theme.glyphs, FACE_LIGHT);
	terminal_apply_theme(script->terminal);
	ck_assert_str_eq(picture_at(script, 0, 0), stick_man);
	script_feed(script, "\033z\300");
	ck_assert(is_built_in(script, 0, 0, 0xC0));
	script_destroy(script);
}

TEST(only_the_top_characters_can_be_redefined)
{
	struct script *script = create();

	script_feed(script, "\033Tbf1038107c1010284400\277");
	ck_assert(is_built_in(script, 0, 0, 0xBF));
	script_destroy(script);
}

TEST(a_cancelled_definition_keeps_the_slices_that_came)
{
	struct script *script = create();

	script_feed(script, STICK_MAN "\033TC0FFzz5\030");
	ck_assert_uint_eq(read_slice(script, 0, 0xC0, 0), 0xFF);
	ck_assert_uint_eq(read_slice(script, 0, 0xC0, 1), 0x38);
	ck_assert_uint_eq(read_slice(script, 0, 0xC0, 2), 0x10);
	script_destroy(script);
}

TEST(graphics_join_each_other_and_the_built_in_ones)
{
	struct script *script = create();

	script_feed(script, "\033Tf0ffffffffffffffffff\360\033Tf1f0f0f0f0f0f0f0f0f0\361"
			    "\033Tf200000000ff00000000\362");
	ck_assert(is_built_in(script, 0, 0, 0xDB));
	ck_assert(is_built_in(script, 0, 1, 0xDD));
	ck_assert(is_built_in(script, 0, 2, 0xC4));
	script_destroy(script);
}

TEST(built_in_definitions_are_read_from_our_font)
{
	struct script *script = create();
	const uint16_t *letter = glyphs_find(script->theme.glyphs, DESIGN_ANTOS, 'N').bitmap->rows;

	for (int slice = 0; slice < SLICES; slice++) {
		ck_assert_uint_eq(read_slice(script, 0, 'N', slice), letter[slice] >> 2);
		ck_assert_uint_eq(read_slice(script, 10, 0xDB, slice), 0xFF);
		ck_assert_uint_eq(read_slice(script, 0, 0xC4, slice), slice == 4 ? 0xFF : 0);
	}
	ck_assert_uint_ne(read_slice(script, 0, 'g', 8), 0);
	ck_assert_uint_eq(read_slice(script, 11, 0xDB, 0), 0);
	ck_assert_uint_eq(read_slice(script, 0, 0xDB, SLICES), 0);
	script_destroy(script);
}

TEST_LOOP(every_bank_can_be_programmed_and_keeps_it_after_a_reset, 11)
{
	struct script *script = create();
	uint8_t data[BANK_SIZE];

	for (int at = 0; at < BANK_SIZE; at++)
		data[at] = (uint8_t)(at * 7 + at / 256 + _i);
	program(script, _i, data);
	script_feed(script, "\033z\033~~~~");
	for (int at = 0; at < BANK_SIZE; at += 5)
		ck_assert_uint_eq(read_slice(script, _i, at % 256, at / 256), data[at]);
	ck_assert_uint_eq(read_slice(script, (_i + 1) % 11, 0xDB, 1), 0xFF);
	script_destroy(script);
}

TEST(a_bank_written_back_unchanged_keeps_the_built_in_look)
{
	struct script *script = create();
	uint8_t data[BANK_SIZE];

	for (int at = 0; at < BANK_SIZE; at++)
		data[at] = read_slice(script, 0, at % 256, at / 256);
	program(script, 0, data);
	script_feed(script, "g");
	ck_assert(is_built_in(script, 0, 0, 'g'));
	script_destroy(script);
}

TEST(programming_bank_0_changes_what_is_on_the_screen)
{
	struct script *script = create();

	script_feed(script, "\033Y8 A\033Y$\"80\033R  ");
	ck_assert_uint_eq(glyph_at(script, 24, 0)[0], GLYPH_LEFT_PIXEL);
	script_destroy(script);
}

TEST(a_row_shows_its_bank_wherever_it_goes)
{
	struct script *script = create();

	program_stripes(script, 3);
	script_feed(script, "\200\r\n\200\033_9\200 \033Y\" \033_7A");
	ck_assert(is_built_in(script, 0, 0, 0x80));
	ck_assert(is_built_in(script, 2, 0, 'A'));
	script_feed(script, "\033H\033I");
	script_resize(script, 10, 25);
	script_resize(script, 64, 30);
	assert_screen(script, "/Ç/ÇÇ/A");
	script_feed(script, "\033Y\"_\200\033Y\" \033o");
	ck_assert_uint_eq(glyph_at(script, 2, 1)[5], GLYPH_LEFT_PIXEL);
	ck_assert_uint_eq(glyph_at(script, 2, 63)[5], GLYPH_LEFT_PIXEL);
	ck_assert_uint_ne(glyph_at(script, 2, 2)[5], 0); /* This bank's space has ink... */
	ck_assert_uint_eq(glyph_at(script, 2, 3)[5], 0); /* ...but an erased cell has none. */
	script_feed(script, "\033_6");
	ck_assert(is_built_in(script, 2, 1, 0x80));
	script_destroy(script);
}

static const struct {
	bool wide;
	uint8_t half;
} sizes[] = { { false, 0 },	     { true, 0 },
	      { false, ESCAPE_TOP }, { false, ESCAPE_BOTTOM },
	      { true, ESCAPE_TOP },  { true, ESCAPE_BOTTOM } };

TEST_EACH(row_sizes, sizes)
{
	struct script *script = create();

	script_feed(script, "\033_5ab\033_");
	script_feed(script, (char[]){ (char)('0' + _i), 0 });
	script_feed(script, "\033_7");
	ck_assert(row_of(script, 0)->wide == sizes[_i].wide);
	ck_assert_uint_eq(row_of(script, 0)->half, sizes[_i].half);
	assert_screen(script, "ab");
	script_destroy(script);
}

static const struct {
	const char *bytes;
	bool resets;
} clearings[] = {
	{ "\033E", true },	{ "\f", true },	      { "\033l", true },   { "\033z", true },
	{ "\033H\033J", true }, { "\r\033J", true },  { "\n\033b", true }, { "\033J", false },
	{ "\033b", false },	{ "\r\033K", false }, { "\033o", false },
};

TEST_EACH(clearing_a_whole_row_resets_its_size_and_bank, clearings)
{
	struct script *script = create();

	program_stripes(script, 1);
	script_feed(script, "\n\033_4\033_7ab");
	script_feed(script, clearings[_i].bytes);
	script_feed(script, "\033Y! A");
	ck_assert(row_of(script, 1)->wide != clearings[_i].resets);
	ck_assert(is_built_in(script, 1, 0, 'A') == clearings[_i].resets);
	script_destroy(script);
}
