#include "tests/unit/parser/vt100/cases.h"

#include "base/unicode.h"

static const struct script_case wrapping[] = {
	{ "0123456789", .screen = "0123456789", .cursor = "1;10" },
	{ "0123456789a", .screen = "0123456789/a", .cursor = "2;2" },
	{ "0123456789\r\na", .screen = "0123456789/a" },
	{ "0123456789\ba", .screen = "01234567a9" },
	{ "0123456789\e[ma", .screen = "0123456789/a" },
	{ "0123456789\e[Ca", .screen = "012345678a" },
	{ "0123456789\e[Ka", .screen = "012345678a" },
	{ "0123456789\ta", .screen = "0123456789/a" },
	{ "0123456789\e[?41h\ta", .screen = "0123456789/        a" },
	{ "\e[?7l0123456789abc", .screen = "012345678c", .cursor = "1;10" },
	{ "\e[4H0123456789a", .screen = "//0123456789/a" },
	{ MARGINS "\e[2;3Habcdefghi", .screen = "/  efgh/  i" },
	{ MARGINS "\e[2;8Habcd", .screen = "/       abc/  d" },
};
VT100_CASES(wrapping)

static const struct script_case inserting[] = {
	{ "abc\r\e[4hxy\e[4lz", .screen = "xyzbc" },
	{ "0123456789\r\e[4hx", .screen = "x012345678" },
	{ "ab\r\e[4h漢", .screen = "漢ab" },
	{ "01234567漢\r\e[4hx", .screen = "x01234567" },
};
VT100_CASES(inserting)

static const struct script_case wide_characters[] = {
	{ "漢字", .screen = "漢字", .cursor = "1;5" },
	{ "012345678漢", .screen = "012345678/漢", .cursor = "2;3" },
	{ "01234567漢a", .screen = "01234567漢/a" },
	{ "\e[?7l012345678漢", .screen = "01234567漢" },
	{ "漢字\rx", .screen = "x 字" },
	{ "漢字\e[2Gx", .screen = " x字" },
	{ "漢字\e[2G字", .screen = " 字" },
	{ "漢字\rabc", .screen = "abc" },
	{ "é漢字\e[3Gé", .screen = "é é字" },
	{ "漢字\e[2G\e[K", .screen = "" },
	{ "漢字\e[3G\e[1Kx", .screen = "  x" },
	{ "漢字a\e[2G\e[P", .screen = " 字a" },
	{ "漢a\e[2G\e[@", .screen = "   a" },
	{ "漢字a\e[2G\e[2X", .screen = "    a" },
	{ "\e[2;2H漢ab漢\e[2;3r\e[?69h\e[3;6s\e[T", .screen = "//   ab" },
};
VT100_CASES(wide_characters)

static const struct script_case combining_marks[] = {
	{ "e\u0301x", .screen = "éx", .cursor = "1;3" },
	{ "e\u0323\u0302", .screen = "\u1ec7", .cursor = "1;2" },
	{ "x\u0301\u0302\u0303y", .screen = "x\u0301\u0302\u0303y", .cursor = "1;3" },
	{ "012345678e\u0301x", .screen = "012345678é/x" },
	{ "漢\u0301x", .screen = "漢\u0301x", .cursor = "1;4" },
	{ "\u0301x", .screen = "x" },
	{ "\u1112\u1161\u11ab", .screen = "\ud55c", .cursor = "1;3" },
	{ "a\u200db", .screen = "a\u200db", .cursor = "1;3" },
};
VT100_CASES(combining_marks)

static const struct script_case repeating[] = {
	{ "a\e[3b", .screen = "aaaa" },
	{ "é\e[b漢\e[2b", .screen = "éé漢漢漢" },
	{ "漢\e[6b", .screen = "漢漢漢漢漢/漢漢" },
	{ "xy\r\e[4ha\e[2b", .screen = "aaaxy" },
	{ "\e[?7la\e[99b", .screen = "aaaaaaaaaa" },
	{ "\e[3bA", .screen = "A" },
	{ "a\r\e[3b", .screen = "a", .cursor = "1;1" },
	{ "a\e[m\e[3b", .screen = "a" },
	{ "\e(0q\e[2b", .screen = "───" },
	{ "a\e[65535b", .screen = "aaaaaaaaaa/aaaaaaaaaa/aaaaaaaaaa/aaaaaa", .cursor = "4;7" },
};
VT100_CASES(repeating)

static const struct script_case double_size[] = {
	{ "\e#6abcdefg", .screen = "abcde/fg" },
	{ "0123456789\e#6\e#5", .screen = "01234" },
	{ "\e#6\e[9Cx", .screen = "    x", .cursor = "1;5" },
	{ "\e#6\e[2;9H\e[A", .cursor = "1;5" },
	{ "\e#6\tx", .screen = "    x" },
	{ "\e#3a\e[2J\r0123456789", .screen = "0123456789" },
	{ "\e#6\e[2K0123456", .screen = "01234/56" },
	{ "\e[?69h\e#60123456", .screen = "0123456" },
	{ "\e#6\e[?69h0123456", .screen = "0123456" },
};
VT100_CASES(double_size)

TEST(double_height_rows_are_marked)
{
	struct script *script = script_after("\e#3a\r\n\e#4a\r\n\e#6a");
	const uint8_t halves[] = { ESCAPE_TOP, ESCAPE_BOTTOM, 0, 0 };

	for (int y = 0; y < 4; y++) {
		ck_assert_int_eq(grid_row(script->screen->grid, y)->half, halves[y]);
		ck_assert_int_eq(grid_row(script->screen->grid, y)->wide, y < 3);
	}
	script_destroy(script);
}

TEST(any_glyph_has_a_code_point)
{
	struct script *script = script_after("\U00100200\U00100080");

	ck_assert_uint_eq(cell_glyph(script_cell(script, 0, 0)), GLYPH_USER);
	ck_assert_uint_eq(cell_glyph(script_cell(script, 0, 1)), GLYPH_MOSAIC);
	script_destroy(script);
}

static const struct {
	uint32_t codepoint;
	int width;
} widths[] = {
	{ 0xAD, 1 },   { 0x301, 0 },  { 0x93E, 1 },  { 0x1161, 0 },  { 0x200B, 0 },
	{ 0x2500, 1 }, { 0x4E00, 2 }, { 0xFE0F, 0 }, { 0x1F600, 2 }, { 0x100200, 1 },
};

TEST_EACH(widths_are_those_of_the_c_library, widths)
{
	ck_assert_int_eq(unicode_width(widths[_i].codepoint), widths[_i].width);
}
