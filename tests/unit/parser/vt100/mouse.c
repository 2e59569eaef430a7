/* Mouse and focus reports, pasting, and the clipboard's string. */
#include <string.h>

#include "tests/unit/parser/script.h"

extern const struct dialect vt100_dialect;

static const char *sent_by(struct script *script)
{
	return buffer_text(&script->sent);
}

enum { ALT_CTRL = MODIFIER_ALT | MODIFIER_CTRL };

/* A press, a drag, a release, a move, and the wheel. */
static const struct mouse doings[] = {
	{ MOUSE_PRESS, BUTTON_RIGHT, 1, 2, ALT_CTRL }, { MOUSE_MOVE, BUTTON_RIGHT, 1, 3, 0 },
	{ MOUSE_RELEASE, BUTTON_RIGHT, 1, 3, 0 },      { MOUSE_MOVE, BUTTON_NONE, 0, 299, 0 },
	{ MOUSE_PRESS, BUTTON_WHEEL_DOWN, 0, 0, 0 },
};

static const struct {
	const char *modes, *reports;
} reports[] = {
	{ "", "" },
	{ "\e[?9h", "\e[M\"#\"" },
	{ "\e[?1000h", "\e[M:#\"\e[M#$\"\e[Ma!!" },
	{ "\e[?1003h", "\e[M:#\"\e[MB$\"\e[M#$\"\e[MC\xff!\e[Ma!!" },
	{ "\e[?1000;1006h", "\e[<26;3;2M\e[<2;4;2m\e[<65;1;1M" },
	{ "\e[?1003;1002;1006h", "\e[<26;3;2M\e[<34;4;2M\e[<2;4;2m\e[<65;1;1M" },
	{ "\e[?1003;1006h", "\e[<26;3;2M\e[<34;4;2M\e[<2;4;2m\e[<35;300;1M\e[<65;1;1M" },
	{ "\e[?1002h\e[?1000l", "" },
	{ "\e[?1002h\ec", "" },
	{ "\e[?1049h", "\e[B\e[B\e[B" },
	{ "\e[?1049;1h", "\eOB\eOB\eOB" },
	{ "\e[?1049h\e[?1007l", "" },
};

TEST_EACH(a_program_gets_the_reports_that_it_asks_for, reports)
{
	struct script *script = script_create(&vt100_dialect, 300, 2);

	script_feed(script, reports[_i].modes);
	for (size_t i = 0; i < ARRAY_LEN(doings); i++)
		terminal_mouse(script->terminal, &doings[i]);
	ck_assert_str_eq(sent_by(script), reports[_i].reports);
	script_destroy(script);
}

TEST(focus_is_reported_only_when_asked_for)
{
	struct script *script = script_create(&vt100_dialect, 20, 2);

	terminal_signal(script->terminal, SIGNAL_FOCUS_IN);
	script_feed(script, "\e[?1004h");
	terminal_signal(script->terminal, SIGNAL_FOCUS_OUT);
	terminal_signal(script->terminal, SIGNAL_FOCUS_IN);
	ck_assert_str_eq(sent_by(script), "\e[O\e[I");
	script_destroy(script);
}

static const struct {
	const char *modes, *text, *typed;
} pastes[] = {
	{ "", "a\nb\r\nc\rd\té", "a\rb\rc\rd\té" },
	{ "\e[?2004h", "a\e[201~\003\x7f\xc2\x9b\n", "\e[200~a[201~\r\e[201~" },
	{ "", "\x9b\xff", "\uFFFD\uFFFD" },
};

TEST_EACH(a_paste_is_only_text, pastes)
{
	struct script *script = script_create(&vt100_dialect, 20, 2);

	script_feed(script, pastes[_i].modes);
	terminal_paste(script->terminal, pastes[_i].text, strlen(pastes[_i].text), false);
	ck_assert_str_eq(sent_by(script), pastes[_i].typed);
	script_destroy(script);
}
