/* Widths, grapheme clusters and tabs, and the text that comes back from them. */
#include <locale.h>
#include <wchar.h>

#include "base/unicode.h"
#include "base/utf8.h"
#include "renderer/export/export.h"
#include "renderer/export/selection.h"
#include "tests/unit/parser/vt100/cases.h"

#define ON "\e[?2027h"
#define FAMILY "👨\u200d👩\u200d👧\u200d👦"
#define SCOTLAND "🏴\U000E0067\U000E0062\U000E0073\U000E0063\U000E0074\U000E007F"
#define WHOLE(text, column)                                             \
	{                                                               \
		ON text "|", .screen = text "|", .cursor = "1;" #column \
	}

static const struct script_case clusters[] = {
	{ "\e[?2027$p" ON "\e[?2027$p\ec\e[?2027$p",
	  .reply = "\e[?2027;2$y\e[?2027;1$y\e[?2027;2$y" },
	WHOLE("\u2630\U0001FAE9", 6),
	WHOLE("❤\ufe0f", 4),
	WHOLE("⌚\ufe0e", 3),
	WHOLE("a\ufe0f", 3),
	WHOLE("1\ufe0f\u20e3", 4),
	WHOLE("👍🏽", 4),
	WHOLE("☝🏽", 4),
	WHOLE("a🏽", 5),
	WHOLE(FAMILY, 4),
	WHOLE("❤👩🏻\u200d❤\ufe0f\u200d💋\u200d👨🏿", 5),
	WHOLE(SCOTLAND, 4),
	WHOLE("🇬🇧🇫🇷🇩", 7),
	WHOLE("a\u200d👩", 5),
	WHOLE("कि", 3),
	WHOLE("षक्षि", 5),
	WHOLE("स्त्री", 4),
	WHOLE("ស្ត្រ", 5),
	WHOLE("क्\u200cष", 4),
	{ ON "012345678❤\ufe0f|", .screen = "012345678/❤\ufe0f|" },
	{ ON "01234567⌚\ufe0e|", .screen = "01234567⌚\ufe0e|" },
	{ ON "ab\r\e[4h❤\ufe0f", .screen = "❤\ufe0fab" },
	{ ON "\e[?7l012345678❤\ufe0f", .screen = "012345678❤\ufe0f" },
	{ "❤\ufe0f👍🏽|", .cursor = "1;7" },
	{ "\U0001FAE9|", .screen = "\U0001FAE9|", .cursor = "1;4" },
};
VT100_CASES(clusters)

TEST(only_the_first_character_of_joined_emoji_is_drawn)
{
	struct script *script = script_after(ON "👍🏽" FAMILY);
	const struct row *row = grid_row(script->screen->grid, 0);

	ck_assert(!word_mark(row_get(row, 0), 0) && !word_mark(row_get(row, 0), 1));
	ck_assert(word_mark(row_get(row, 2), 0) == UNICODE_JOINER &&
		  !word_mark(row_get(row, 2), 1));
	script_destroy(script);
}

TEST(every_width_that_the_c_library_knows_is_its)
{
	ck_assert_ptr_nonnull(setlocale(LC_CTYPE, "C.UTF-8"));
	for (uint32_t codepoint = 0xA0; codepoint <= UNICODE_MAX; codepoint++) {
		int width = wcwidth((wchar_t)codepoint);

		if (width >= 0 && width != unicode_width(codepoint))
			ck_abort_msg("U+%04X", codepoint);
	}
}

static const struct {
	const char *bytes, *copied;
} tabs[] = {
	{ "a\tb", "a\tb" },
	{ "\tb", "\tb" },
	{ "a\t", "a" },
	{ "a\tb\e[4Gx", "a  x    b" },
	{ "a\tb\e[2Gx", "ax      b" },
	{ "abc\r\tx", "abc     x" },
	{ "a\tb\e[G\e[@", " a\tb" },
};

TEST_EACH(a_copied_tab_stays_a_tab, tabs)
{
	struct script *script = script_after(tabs[_i].bytes);
	struct selection selection;
	struct buffer copied = { 0 }, cells = { 0 };

	script_resize(script, 20, 4);
	selection_start(&selection, mark_at(script->screen, (struct grid_point){ 0, 0 }),
			SELECT_LINES);
	selection_add_text(&selection, script->screen, &copied);
	ck_assert_str_eq(buffer_text(&copied), tabs[_i].copied);
	ck_assert_ptr_null(strchr(script_screen(script), '\t'));
	ck_assert_int_eq(export_screen(script->screen, EXPORT_CELLS, &cells), 0);
	for (size_t i = 0; i < cells.size; i += sizeof(cell_t))
		ck_assert_int_ge(cells.data[i], ' ');
	buffer_free(&copied);
	buffer_free(&cells);
	script_destroy(script);
}
