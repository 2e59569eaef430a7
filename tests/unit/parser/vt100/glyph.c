/* Glyphs that a stream draws: our own sequence, and DECDLD. */
#include "base/utf8.h"
#include "tests/unit/parser/script.h"

extern const struct dialect vt100_dialect;

#define GLYPH(text) "\033]6400;" text "\033\\"
#define DLD(text) "\033P" text "\033\\"
#define USE(name) "\033(" name
#define ALL(row)                                                           \
	{                                                                  \
		row, row, row, row, row, row, row, row, row, row, row, row \
	}

/* What the first cell shows afterwards: the rows, unless it is the glyph of `character`. */
static const struct {
	const char *bytes;
	uint16_t rows[CELL_HEIGHT];
	uint32_t character;
} cases[] = {
	{ GLYPH("512;3ff201") "\U00100200", .rows = { 0x3FF, 0x201 } },
	{ "\U001003FF" GLYPH("512;001;1023;00A, 0b0 100"), .rows = { 0x00A, 0x0B0, 0x100 } },
	{ GLYPH("512;001") GLYPH("512;400") "\U00100200", .rows = { 1 } },
	{ GLYPH("512;001") GLYPH("512;0020") "\U00100200", .rows = { 1 } },
	{ GLYPH("512;001") GLYPH("512;00g") "\U00100200", .rows = { 1 } },
	{ GLYPH("512;001") GLYPH("512;002002002002002002002002002002002002002") "\U00100200",
	  .rows = { 1 } },
	{ GLYPH("65;3ff") "A", .character = 'A' },
	{ GLYPH("512;3ff") "\033c\U00100200", .character = UNICODE_REPLACEMENT },

	{ DLD("1;1;1{ @@A/@") USE(" @") "!", .rows = { 0x200, 0x100, [6] = 0x200 } },
	{ DLD("{A@;\r\nA") USE("A") "\"", .rows = { 0, 0x200 } },
	{ DLD("0;33{ @B") "\033) @\016A", .rows = { 0x200, 0x200 } },
	{ DLD("{ @@") USE(" @") "!" DLD("{ @A"), .rows = { 0, 0x200 } },
	{ DLD("{ @@") USE(" @") " ", .character = ' ' },
	{ DLD("{ @@") USE(" @") "A", .character = UNICODE_REPLACEMENT },
	{ DLD("0;0;0;0;0;0;0;1{ @@") "\033- @\016 ", .rows = { 0x200 } },
	/* Erasing: only what is loaded, the set, and every set. */
	{ DLD("{ @@") DLD("0;2;1{ @A") USE(" @") "!", .rows = { 0x200 } },
	{ DLD("{ @@") DLD("0;2;0{ @A") USE(" @") "!", .character = UNICODE_REPLACEMENT },
	{ DLD("{ @@") DLD("{ AA") USE(" @") "!", .rows = { 0x200 } },
	{ DLD("1{ @@") USE(" @") "!" DLD("2;1;2{ AA"), .character = UNICODE_REPLACEMENT },
	/* Other matrices: full cells are stretched, and large ones shrunk. */
	{ DLD("0;1;0;6;0;2;6{ @~~~~~~") USE(" @") "!", .rows = ALL(0x3FF) },
	{ DLD("0;1;0;2{ @@@@@@@@") USE(" @") "!", .rows = { 0x3E0 } },
	{ DLD("0;1;0;15;0;0;12{ @??????????????~/??????????????~") USE(" @") "!", .rows = ALL(1) },
	{ DLD("{ @@//G") USE(" @") "!", .rows = { 0x200, [11] = 0x200 } },
	{ DLD("{ @@") DLD("0;1;0;0;2{ @A") USE(" @") "!", .rows = { 0x200 } },
	/* Parameters out of range cancel the string. */
	{ DLD("3{B@") DLD("0;96{B@") DLD("0;1;3{B@") DLD("0;1;0;17{B@") USE("B") "!",
	  .character = '!' },
};

TEST_EACH(the_cell_shows_what_was_drawn, cases)
{
	struct script *script = script_create(&vt100_dialect, 20, 6);
	const struct glyphs *glyphs = script->screen->glyphs;

	script_feed(script, cases[_i].bytes);
	ck_assert_mem_eq(
		glyphs_by_word(glyphs, glyph_codepoint(cell_glyph(script_cell(script, 0, 0)))),
		cases[_i].character ? glyphs_by_word(glyphs, cases[_i].character) : cases[_i].rows,
		sizeof(cases[_i].rows));
	script_destroy(script);
}
