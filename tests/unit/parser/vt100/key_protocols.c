/* modifyOtherKeys and the kitty keyboard protocol. */
#include <linux/input-event-codes.h>

#include "tests/unit/parser/vt100/cases.h"

enum { SHIFT = MODIFIER_SHIFT, ALT = MODIFIER_ALT, CTRL = MODIFIER_CTRL };

/* As a US keyboard gives them. */
#define NAMED(name, mods, ...)                                                    \
	{                                                                         \
		name, .modifiers = (mods), .held = (mods), .code = 1, __VA_ARGS__ \
	}
#define LETTER(letter, mods) NAMED(KEYSYM_TEXT, mods, .text = (letter), .number = (letter))
#define SHIFTED_A(mods)                                                                        \
	{                                                                                      \
		.text = 'A', .modifiers = (mods) ? (mods) | SHIFT : 0, .held = (mods) | SHIFT, \
		.code = 1, .number = 'a', .shifted = 'A', .base = 'a'                          \
	}
#define LEFT_SHIFT                                                                  \
	{                                                                           \
		KEYSYM_OTHER, .held = SHIFT, .code = KEY_LEFTSHIFT, .number = 57441 \
	}

static const struct {
	const char *modes;
	struct key key;
	const char *pressed, *repeated, *released; /* The last two may be left out. */
} keys[] = {
	{ "\e[>4;2m", NAMED(KEYSYM_ENTER, SHIFT), .pressed = "\e[27;2;13~" },
	{ "\e[>4;2m", NAMED(KEYSYM_ENTER, 0), .pressed = "\r" },
	{ "\e[>4;2m", LETTER('i', CTRL), .pressed = "\e[27;5;105~" },
	{ "\e[>4;2m", LETTER('x', ALT), .pressed = "\e[27;3;120~" },
	{ "\e[>4;2m", SHIFTED_A(CTRL), .pressed = "\e[27;6;65~" },
	{ "\e[>4;2m", SHIFTED_A(0), .pressed = "A" },
	{ "\e[>4;2m", NAMED(KEYSYM_TAB, SHIFT), .pressed = "\e[Z" },
	{ "\e[>4;2m", NAMED(KEYSYM_UP, CTRL), .pressed = "\e[1;5A" },
	{ "\e[>4;1m", LETTER('1', CTRL), .pressed = "\e[27;5;49~" },
	{ "\e[>4;1m", NAMED(KEYSYM_ENTER, CTRL), .pressed = "\e[27;5;13~" },
	{ "\e[>4;1m", LETTER('c', CTRL), .pressed = "\3" },
	{ "\e[>4;1m", LETTER('x', ALT), .pressed = "\ex" },
	{ "\e[>4;2m\e[>4m", LETTER('i', CTRL), .pressed = "\t" },
	{ "\e[>4;2m\e[>4n", LETTER('i', CTRL), .pressed = "\t" },
	{ "\e[>4;2m\e[>m", LETTER('i', CTRL), .pressed = "\t" },

	{ "", LEFT_SHIFT, "", "", "" },
	{ "\e[>1u", LETTER('a', 0), "a", "a", "" },
	{ "\e[>1u", SHIFTED_A(0), .pressed = "A" },
	{ "\e[>1u", SHIFTED_A(CTRL), .pressed = "\e[97;6u" },
	{ "\e[>1u\e[>4;2m", LETTER('i', CTRL), "\e[105;5u", "\e[105;5u", "" },
	{ "\e[>1u", NAMED(KEYSYM_ESCAPE, 0), .pressed = "\e[27u" },
	{ "\e[>1u", NAMED(KEYSYM_ENTER, SHIFT), .pressed = "\e[13;2u" },
	{ "\e[>1u", NAMED(KEYSYM_TAB, SHIFT), .pressed = "\e[9;2u" },
	{ "\e[>1u", { KEYSYM_ENTER, .code = 1, .held = MODIFIER_NUM_LOCK }, .pressed = "\r" },
	{ "\e[>1u\e[?1h", NAMED(KEYSYM_UP, 0), .pressed = "\e[A" },
	{ "\e[>1u", { KEYSYM_UP, .code = 1, .held = MODIFIER_NUM_LOCK }, .pressed = "\e[1;129A" },
	{ "\e[>1u", NAMED(KEYSYM_F1, 0), .pressed = "\e[P" },
	{ "\e[>1u", NAMED(KEYSYM_F1 + 2, 0), .pressed = "\e[13~" },
	{ "\e[>1u", NAMED(KEYSYM_F24, 0), .pressed = "\e[57387u" },
	{ "\e[>1u", NAMED(KEYSYM_ENTER, 0, .keypad = true), .pressed = "\e[57414u" },
	{ "\e[>1u", NAMED(KEYSYM_DELETE, 0, .keypad = true), .pressed = "\e[57426u" },
	{ "\e[>1u\e=", NAMED(KEYSYM_TEXT, 0, .text = '+', .keypad = true), .pressed = "+" },
	{ "\e[>2u", LETTER('a', CTRL), "\1", "\e[97;5:2u", "\e[97;1:3u" },
	{ "\e[>3u", LETTER('a', 0), "a", "a", "\e[97;1:3u" },
	{ "\e[>3u", NAMED(KEYSYM_LEFT, 0), "\e[D", "\e[1;1:2D", "\e[1;1:3D" },
	{ "\e[>3u", NAMED(KEYSYM_BACKSPACE, 0), "\x7f", "\x7f", "" },
	{ "\e[>3u", LEFT_SHIFT, "", "", "" },
	{ "\e[>5u", SHIFTED_A(CTRL), .pressed = "\e[97:65;6u" },
	{ "\e[>5u", NAMED(KEYSYM_TEXT, CTRL, .text = 'c', .number = 0x441, .base = 'c'),
	  .pressed = "\e[1089::99;5u" },
	{ "\e[>8u", NAMED(KEYSYM_ENTER, 0), "\e[13u", "\e[13u", "" },
	{ "\e[>8u", NAMED(KEYSYM_TEXT, 0, .text = '7', .keypad = true), .pressed = "\e[57406u" },
	{ "\e[>10u", LEFT_SHIFT, "\e[57441;2u", NULL, "\e[57441;1:3u" },
	{ "\e[>24u", LETTER('a', 0), .pressed = "\e[97;;97u" },
	{ "\e[>31u", SHIFTED_A(0), "\e[97:65;2;65u", "\e[97:65;2:2;65u", "\e[97;1:3u" },
	{ "\e[>31u", LETTER('a', CTRL), .pressed = "\e[97;5u" },
	/* A composed letter, or one from the on-screen keyboard, is never held. */
	{ "\e[>26u", { .text = 0xC9 }, .pressed = "\e[233;2;201u\e[233;2:3u" },
};

static struct key release_of(int code)
{
	return (struct key){ KEYSYM_OTHER, .release = true, .code = (uint16_t)code };
}

TEST_EACH(a_key_is_reported_as_asked, keys)
{
	struct script *script = script_after(keys[_i].modes);
	struct key key = keys[_i].key;

	ck_assert_str_eq(script_key(script, key), keys[_i].pressed);
	key.repeat = true;
	if (keys[_i].repeated)
		ck_assert_str_eq(script_key(script, key), keys[_i].repeated);
	if (keys[_i].released)
		ck_assert_str_eq(script_key(script, release_of(key.code)), keys[_i].released);
	script_destroy(script);
}

static const struct script_case queries[] = {
	{ "\e[?4m\e[>4;2m\e[?4m", .reply = "\e[>4;0m\e[>4;2m" },
	{ "\e[?u\e[>255u\e[?u", .reply = "\e[?0u\e[?31u" },
	{ "\e[>1u\e[>3u\e[<u\e[?u\e[<9u\e[?u", .reply = "\e[?1u\e[?0u" },
	{ "\e[=5u\e[=2;2u\e[?u\e[=4;3u\e[?u\e[=8u\e[?u", .reply = "\e[?7u\e[?3u\e[?8u" },
	{ "\e[>1u\e[?1049h\e[?u\e[>11u\e[?1049l\e[?u\e[?1049h\e[?u",
	  .reply = "\e[?0u\e[?1u\e[?0u" },
	{ "\e[?1049h\e[>4;2m\e[?1049l\e[?4m", .reply = "\e[>4;0m" },
	{ "\e[>4;2m\e[?1049h\e[>4m\e[?1049l\e[?4m", .reply = "\e[>4;0m" },
	{ "\e[>1u\e[>4;2m\ec\e[?u\e[?4m", .reply = "\e[?0u\e[>4;0m" },
};
VT100_CASES(queries)

TEST(losing_the_focus_releases_each_key_once)
{
	struct script *script = script_after("\e[>10u\e[?1004h");

	script_key(script, (struct key)LEFT_SHIFT);
	script_key(script, (struct key)NAMED(KEYSYM_UP, SHIFT));
	buffer_truncate(&script->sent, 0);
	terminal_signal(script->terminal, SIGNAL_FOCUS_OUT);
	ck_assert_str_eq(buffer_text(&script->sent), "\e[1;1:3A\e[57441;1:3u\e[O");
	ck_assert_str_eq(script_key(script, release_of(KEY_LEFTSHIFT)), "");
	script_destroy(script);
}

TEST(a_paste_stays_text)
{
	struct script *script = script_after("\e[>31u");

	terminal_paste(script->terminal, "A\t\n", 3, false);
	ck_assert_str_eq(buffer_text(&script->sent), "A\t\r");
	script_destroy(script);
}

TEST(shift_does_not_leave_the_history)
{
	struct script *script = script_after("\e[>10u\n\n\n\n\n");

	grid_scroll_view(script->screen->grid, 1);
	script_key(script, (struct key)LEFT_SHIFT);
	ck_assert_int_eq(grid_view_offset(script->screen->grid), 1);
	script_destroy(script);
}

TEST(three_interrupts_give_the_keyboard_back_to_the_shell)
{
	struct script *script = script_after("\e[>8u");
	struct key interrupt = LETTER('c', CTRL);

	ck_assert_str_eq(script_key(script, interrupt), "\e[99;5u");
	ck_assert_str_eq(script_key(script, interrupt), "\e[99;5u");
	ck_assert_str_eq(script_key(script, interrupt), "\3");
	ck_assert_str_eq(script_key(script, (struct key)LETTER('r', 0)), "r");
	script_destroy(script);
}
