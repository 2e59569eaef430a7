/* The control codes and the escape sequences that need only a screen, in the guide's order. */
#include "tests/unit/parser/script.h"

extern const struct dialect tellymate_dialect;

#define DLE "\020"
#define CAN "\030"
#define FILLED "abc\r\ndef\r\nghi\033Y!!" /* The cursor is on the e. */

static const struct script_case controls[] = {
	{ "a\ab", .screen = "ab" },
	{ "ab\b", .screen = "ab", .cursor = "1;2" },
	{ "a\r\n\b", .cursor = "2;1" },
	{ "\t", .cursor = "1;4" },
	{ "ab\t", .cursor = "1;4" },
	{ "abc\t", .cursor = "1;8" },
	{ "abcdef\r\tX", .screen = "abcXef" },
	{ "\033Y B\t", .cursor = "1;36" },
	{ "\033Y C\t", .cursor = "1;36" },
	{ "\033Y D\t", .cursor = "1;37" },
	{ "\033Y E\t", .cursor = "1;38" },
	{ "a\nb", .screen = "a/ b" },
	{ "a\r\nb\033Y8 \n", .screen = "b", .cursor = "25;1" },
	{ FILLED "\f", .screen = "", .cursor = "25;1" },
	{ "abc\rX", .screen = "Xbc", .cursor = "1;2" },
	{ DLE "\033" DLE "\r" DLE DLE DLE CAN DLE "A", .screen = "←♪►↑A" },
	{ "\033" CAN "A", .screen = "A" },
	{ "\033Y%" CAN "X", .cursor = "6;2" },
	{ "a" CAN "b", .screen = "ab" },
	{ "a\001\002\003\004\005\006\013\016\017\021\023\032\037b", .screen = "ab" },
	{ "\177\200\260\311\315\273\341\376", .screen = "⌂Ç░╔═╗ß■" },
};
SCRIPT_CASES(control_codes, tellymate_dialect, 38, 25, controls)

static const struct script_case interruptions[] = {
	{ "ab\033\rC", .cursor = "1;2" },
	{ "\033Y\n%\a'", .cursor = "6;8" },
	{ "\033Y%\n'", .cursor = "7;8" },
	{ "\033Y%" DLE "X'", .screen = "/////X", .cursor = "6;8" },
	{ "\033" DLE "\033B", .screen = "←", .cursor = "2;2" },
	{ "\033Y\033B", .cursor = "2;1" },
	{ "\033\033\033B", .cursor = "2;1" },
	{ "\033Y\001%\037'", .cursor = "6;8" },
	/* What is unknown takes one letter with it, or its parameters, and no more. */
	{ "\033ZA\033\377B\033[C", .screen = "ABC" },
	{ "\033x!A\033y~B\033_/C\033_AD\033^9E", .screen = "ABCDE" },
	{ "\033TzzzzzzzzzzzzzzzzzzzzA", .screen = "A" },
	{ "\033Tc010" CAN "A", .screen = "A" },
	{ "\033R\377\377A\033SzzB\033q9zC", .screen = "ABC" },
};
SCRIPT_CASES(interrupted_and_malformed_sequences, tellymate_dialect, 38, 25, interruptions)

static const struct script_case moves[] = {
	{ FILLED "\033A", .cursor = "1;2" },
	{ "a\033A", .screen = "a", .cursor = "1;2" },
	{ FILLED "\033B", .cursor = "3;2" },
	{ "a\033Y8 \033B", .screen = "a", .cursor = "25;1" },
	{ FILLED "\033C", .cursor = "2;3" },
	{ "\033v\033Y E\033C", .cursor = "1;38" },
	{ FILLED "\033D", .cursor = "2;1" },
	{ "\n\033D", .cursor = "2;1" },
	{ FILLED "\033H", .screen = "abc/def/ghi", .cursor = "1;1" },
	{ FILLED "\033I", .screen = "abc/def/ghi", .cursor = "1;2" },
	{ "a\033Ib", .screen = " b/a" },
	{ "\033Y%'", .cursor = "6;8" },
	{ "\033Y8E", .cursor = "25;38" },
	{ FILLED "\033Y9'", .cursor = "2;8" },
	{ FILLED "\033Y%F", .cursor = "6;2" },
	{ FILLED "\033Y\377\377", .cursor = "2;2" },
	{ FILLED "\033j\033H\033k\033E\033k", .cursor = "2;2" },
	{ FILLED "\033k", .cursor = "1;1" },
	{ FILLED "\033j\033z\n\033k", .cursor = "1;1" },
};
SCRIPT_CASES(cursor_moves, tellymate_dialect, 38, 25, moves)

static const struct script_case erasures[] = {
	{ FILLED "\033E", .screen = "", .cursor = "1;1" },
	{ FILLED "\033J", .screen = "abc/d", .cursor = "2;2" },
	{ FILLED "\033K", .screen = "abc/d/ghi", .cursor = "2;2" },
	{ FILLED "\033b", .screen = "/  f/ghi", .cursor = "2;2" },
	{ FILLED "\033l", .screen = "abc//ghi", .cursor = "2;1" },
	{ FILLED "\033o", .screen = "abc/  f/ghi", .cursor = "2;2" },
	{ FILLED "\033z", .screen = "", .cursor = "1;1" },
};
SCRIPT_CASES(erasing, tellymate_dialect, 38, 25, erasures)

static const struct script_case advances[] = {
	{ "abcdef", .screen = "abcf", .cursor = "1;4" },
	{ "\033vabcd", .screen = "abcd", .cursor = "2;1" },
	{ "\033vabcd\r\ne", .screen = "abcd//e" },
	{ "\033vabcdefghijkl", .screen = "efgh/ijkl", .cursor = "3;1" },
	{ "\033v\033wabcde", .screen = "abce" },
	{ "\033v\033zabcde", .screen = "abce" },
	{ "\033x8a\rb", .screen = "a/b" },
	{ "\033x8\033y8a\rb", .screen = "b" },
	{ "\033x9a\nb", .screen = "a/b" },
	{ "\033x9\033y9a\nb", .screen = "a/ b" },
	{ "\033x8\033x9a\r\nb", .screen = "a//b" },
	{ " \033x<abcd", .screen = " a/ b/ d", .cursor = "3;2" },
	{ "\033v\033Y #\033x<abcd", .screen = "   a/   b/   d" },
	{ "\033x<a\033y<bc", .screen = "a/bc" },
};
SCRIPT_CASES(overflow_and_advance, tellymate_dialect, 4, 3, advances)

TEST(nul_is_ignored_everywhere)
{
	static const char bytes[] = "\0a\033\0Y\0!\0\"\020\0\r";
	struct script *script = script_create(&tellymate_dialect, 38, 25);

	terminal_feed(script->terminal, bytes, sizeof(bytes) - 1);
	assert_screen(script, "a/  ♪");
	script_destroy(script);
}

TEST(the_bell_rings_unless_it_is_literal)
{
	struct script *script = script_create(&tellymate_dialect, 38, 25);

	script_feed(script, "\a" DLE "\a");
	ck_assert_int_eq(script->bells, 1);
	assert_screen(script, "•");
	script_destroy(script);
}

TEST(the_cursor_is_a_blinking_underline_until_changed)
{
	struct script *script = script_create(&tellymate_dialect, 38, 25);
	const struct cursor *cursor = &script->screen->cursor;

	ck_assert(cursor->visible && cursor->blinking && cursor->shape == CURSOR_UNDERSCORE);
	script_feed(script, "\033f\033x4");
	ck_assert(!cursor->visible && cursor->shape == CURSOR_BLOCK);
	script_feed(script, "\033e\033y4");
	ck_assert(cursor->visible && cursor->shape == CURSOR_UNDERSCORE);
	script_feed(script, "\033x5");
	ck_assert(!cursor->visible);
	script_feed(script, "\033y5");
	ck_assert(cursor->visible);
	script_feed(script, "\033x4\033x5\033z");
	ck_assert(cursor->visible && cursor->shape == CURSOR_UNDERSCORE);
	script_destroy(script);
}

TEST(the_display_can_be_hidden_and_inverted)
{
	struct script *script = script_create(&tellymate_dialect, 38, 25);

	script_feed(script, "\033x:a");
	ck_assert(script->screen->hidden && !script->screen->reversed);
	script_feed(script, "\033y:\033x>");
	ck_assert(!script->screen->hidden && script->screen->reversed);
	assert_screen(script, "a");
	script_feed(script, "\033y>");
	ck_assert(!script->screen->reversed);
	script_feed(script, "\033x:\033x>\033z");
	ck_assert(!script->screen->hidden && !script->screen->reversed);
	script_destroy(script);
}

TEST(the_options_stand_in_for_the_jumpers)
{
	struct script *script = script_create(&tellymate_dialect, 4, 5);

	script->options.overflow = true;
	script->options.cr_in = true;
	script_configure(script);
	script_feed(script, "abcde\r" DLE "\r\033y8\033w");
	assert_screen(script, "abcd/e/♪");

	/* Another option's change leaves what the stream chose. */
	script->options.echo = true;
	script_configure(script);
	script_feed(script, "\rvwxyz");
	assert_screen(script, "abcd/e/vwxz");

	script_feed(script, "\033zabcde\rf");
	assert_screen(script, "abcd/e/f");
	script_destroy(script);
}

TEST(lines_join_the_history_and_wrap_anew)
{
	struct script *script = script_create(&tellymate_dialect, 4, 2);

	script_feed(script, "\033v1\r\n2\r\nabcdef");
	script_resize(script, 10, 3);
	assert_screen(script, "1/2/abcdef");
	script_feed(script, "g\033j");
	assert_screen(script, "1/2/abcdefg");
	ck_assert_int_eq(terminal_resize(script->terminal, (struct grid_size){ 3, 2 }, true), 0);
	script_feed(script, "\033k");
	assert_screen(script, "");
	assert_cursor(script, "2;3");
	script_destroy(script);
}

static const struct {
	struct key key;
	const char *sent;
} keys[] = {
	{ { .text = 'a' }, "a" },
	{ { .text = 0xE9 }, "\202" },
	{ { .text = 0x20AC }, "" },
	{ { .text = 0x2190 }, "" }, /* The picture for ESC. */
	{ { .text = 'c', .modifiers = MODIFIER_CTRL }, "\003" },
	{ { .sym = KEYSYM_ENTER }, "\r" },
	{ { .sym = KEYSYM_BACKSPACE }, "\b" },
	{ { .sym = KEYSYM_UP }, "\033A" },
	{ { .sym = KEYSYM_END }, "" },
	{ { .sym = KEYSYM_RED }, "" },
};

TEST_EACH(keys_are_a_vt52s_in_code_page_437, keys)
{
	struct script *script = script_create(&tellymate_dialect, 38, 25);

	ck_assert_str_eq(script_key(script, keys[_i].key), keys[_i].sent);
	script_destroy(script);
}
