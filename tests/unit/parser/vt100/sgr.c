#include "tests/unit/parser/vt100/cases.h"

enum { PLAIN = -1 };

static const struct {
	const char *bytes;
	int fg, bg;
	cell_t styles;
} pens[] = {
	{ "\e[1;3;4;5;7;9m", PLAIN, PLAIN, CELL_STYLE_MASK },
	{ "\e[1;3;4;5;7;9;22;23;24;25;27;29m", PLAIN, PLAIN, 0 },
	{ "\e[1;31;42m\e[m", PLAIN, PLAIN, 0 },
	{ "\e[1;31;;4m", PLAIN, PLAIN, CELL_UNDERLINE },
	{ "\e[6;21m", PLAIN, PLAIN, CELL_FLASH | CELL_UNDERLINE },
	{ "\e[1;31;42m", 1, 2, CELL_BOLD },
	{ "\e[97;100m", 15, 8, 0 },
	{ "\e[31;42;39;49m", PLAIN, PLAIN, 0 },
	{ "\e[38;5;196;48;5;17;1m", 196, 17, CELL_BOLD },
	{ "\e[38:5:196;48:5:17;1m", 196, 17, CELL_BOLD },
	{ "\e[38;2;95;135;175;1m", 67, PLAIN, CELL_BOLD },
	{ "\e[38:2:95:135:175;1m", 67, PLAIN, CELL_BOLD },
	{ "\e[48:2::95:135:175;1m", PLAIN, 67, CELL_BOLD },
	{ "\e[48:2:1:95:135:175:0:0m", PLAIN, 67, 0 },
	{ "\e[31;38;5;256;1m", 1, PLAIN, CELL_BOLD },
	{ "\e[31;38;2;0;256;0;1m", 1, PLAIN, CELL_BOLD },
	{ "\e[31;38;5m\e[38;2;1;1m\e[38m\e[38:5m", 1, PLAIN, 0 },
	{ "\e[58;5;1;58;2;3;4;5;58:2::7:7:7;59m", PLAIN, PLAIN, 0 },
	{ "\e[38:0:196;48:0:17;1m", 196, 17, CELL_BOLD },
	{ "\e[31;38:0:256;38:0;38;0;5m", 1, PLAIN, 0 },
	{ "\e[4:3m", PLAIN, PLAIN, CELL_UNDERLINE },
	{ "\e[4;4:0m", PLAIN, PLAIN, 0 },
	{ "\e[>4;1m\e[?4m\e[53;999m", PLAIN, PLAIN, 0 },
	{ "\e[31;42;8m", 2, 2, 0 },
	{ "\e[31;42;7;8m", 1, 1, CELL_REVERSE },
	{ "\e[31;42;8;28m", 1, 2, 0 },
	{ "\e[31;2;22m", 1, PLAIN, 0 },
	{ "\e[1;31m\e7\e[m\e8", 1, PLAIN, CELL_BOLD },
	{ "\e[1;31m\e[!p", PLAIN, PLAIN, 0 },
};

TEST_EACH(sgr_sets_the_pen, pens)
{
	struct script *script = script_after(pens[_i].bytes);
	const struct palette *palette = &script->screen->palette;
	cell_t pen =
		cell_pen(pens[_i].fg == PLAIN ? palette->foreground : pens[_i].fg,
			 pens[_i].bg == PLAIN ? palette->background : pens[_i].bg, pens[_i].styles);

	script_feed(script, "A");
	ck_assert_uint_eq(script_cell(script, 0, 0) & ~CELL_GLYPH_MASK, pen);
	script_destroy(script);
}

TEST(faint_text_is_darker)
{
	struct script *script = script_after("\e[97mA\e[2mA");
	const uint32_t *rgb = script->screen->palette.rgb;

	ck_assert_uint_lt(rgb[cell_fg(script_cell(script, 0, 1))],
			  rgb[cell_fg(script_cell(script, 0, 0))]);
	script_destroy(script);
}

TEST(a_new_palette_reaches_the_pen_and_both_pages)
{
	struct script *script = script_after("a\e[31mb\e[?1049h");
	const struct palette *palette = &script->screen->palette;

	ck_assert_int_eq(palette_init_named(&script->theme.palette, "ant64"), 0);
	terminal_apply_theme(script->terminal);
	script_feed(script, "\e[?1049lc");
	ck_assert_int_ne(palette->entries[1], 1);
	ck_assert_int_eq(cell_fg(script_cell(script, 0, 0)), palette->foreground);
	ck_assert_int_eq(cell_fg(script_cell(script, 0, 1)), palette->entries[1]);
	ck_assert_int_eq(cell_fg(script_cell(script, 0, 2)), palette->entries[1]);
	script_destroy(script);
}

TEST(colours_can_be_set_and_a_reset_undoes_it)
{
	struct script *script = script_after("\e]4;1;#102030\a\e]P2405060");
	const struct palette *palette = &script->screen->palette;

	ck_assert_uint_eq(palette_get(palette, 1), 0x102030);
	ck_assert_uint_eq(palette_get(palette, 2), 0x405060);
	script_feed(script, "\ec");
	ck_assert_mem_eq(palette->rgb, script->theme.palette.rgb, sizeof(palette->rgb));
	script_destroy(script);
}
