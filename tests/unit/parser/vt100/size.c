#include "tests/unit/parser/vt100/cases.h"

#include <limits.h>

static const struct {
	const char *bytes;
	struct grid_size size;
} requests[] = {
	{ "\e[=1z", { 64, 30 } },
	{ "\e[=2z", { 32, 15 } },
	{ "\e[=3z", { 40, 25 } },
	{ "\e[=4z", { 80, 30 } },
	{ "\e[=5z", { 10, 4 } },
	{ "\e[=2z\e[=z", { 10, 4 } },
	{ "\e[=2z\ec", { 10, 4 } },
	{ "\e[?3h\e[8;24;80t\e[30t\e[80$|", { 10, 4 } },
	{ "\e[?40h\e[?3h", { 132, 4 } },
	{ "\e[?40h\e[?3h\e[?3h\e[?3l", { 10, 4 } },
	{ "\e[?40h\e[!p\e[?3;4l\e[4l\e>", { 10, 4 } },
	{ "\e[?40h\e[8;24;80t", { 80, 24 } },
	{ "\e[?40h\e[8;;20t\e[6*|", { 20, 6 } },
	{ "\e[?40h\e[8;9999;9999t\e[8;5;1t", { 10, 4 } },
};

TEST_EACH(a_stream_may_ask_for_a_size, requests)
{
	struct script *script = script_after("");

	script->resized = grid_size(script->screen->grid);
	script_feed(script, requests[_i].bytes);
	ck_assert(grid_size_equal(grid_size(script->screen->grid), requests[_i].size));
	ck_assert(grid_size_equal(script->resized, requests[_i].size));
	script_destroy(script);
}

static const struct script_case text_and_size[] = {
	{ "\e[=4z\e[14t\e[16t", .screen = "", .reply = "\e[4;360;640t\e[6;12;8t" },
	{ "\e[=4z\e[=1z\e[14t\e[16t", .screen = "", .reply = "\e[4;360;640t\e[6;12;10t" },
	{ "0123456789abc\e[=2zd", .screen = "0123456789abcd" },
	{ "abc\e[=2;1zd", .screen = "d" },
	{ "abc\e[!p\e[?3;4l\e[4l\e>d", .screen = "abcd" },
	{ "abc\e[?40h\e[?3hd", .screen = "d" },
	{ "01234567漢\e[=2zd", .screen = "01234567漢d" },
	{ "012345678漢\e[=2z", .screen = "012345678漢" },
	{ "0123456789abc\e[H\e[K0\e[=2z", .screen = "0/abc" },
	{ "0123456789abc\e7\r\n$\e[=2z\e8d", .screen = "0123456789abcd/$" },
	{ "0123456789\e7\r\n$\e[=2z\e8a", .screen = "0123456789a/$" },
	{ "0123456789ab\e[2;5H\e7\e[H\e[=2z\e8x", .screen = "0123456789ab  x" },
	{ "0123456789ab\e[4;2H\e7\e[H\e[=2z\e8x", .screen = "0123456789ab// x" },
	{ "1\r\n2\r\n3\r\n4\r\n5\e[=2z\e8x", .screen = "x/2/3/4/5" },
	{ "0123456789abc\r\nxyz\e[2H\e[M\e[=2z", .screen = "0123456789/xyz" },
	{ "0123456789abc\r\nxyz\e[2;3r\e[3H\n\e[=2z", .screen = "0123456789/xyz" },
	{ "0123456789\r\n1\r\n2\r\n3\e[1;8H\e[?40h\e[8;2;5t\e[H\e[2J$ \e[=2zx", .screen = "$ x" },
};
VT100_CASES(text_and_size)

TEST(a_pending_wrap_survives_a_resize)
{
	struct script *script = script_after("0123456789");

	script_resize(script, 5, 4);
	script_feed(script, "a");
	assert_screen(script, "01234/56789/a");
	script_destroy(script);
}

TEST(the_main_page_is_wrapped_anew_behind_the_alternate_one)
{
	struct script *script = script_after("0123456789ab\r\n$ \e[?1049h\e[Hvim");

	script_resize(script, 5, 6);
	assert_screen(script, "vim");
	script_feed(script, "\e[?1049lx");
	assert_screen(script, "01234/56789/ab/$ x");
	script_destroy(script);
}

TEST(a_reset_keeps_the_size_that_the_user_chose)
{
	struct script *script = script_after("");

	script_resize(script, 20, 5);
	script_feed(script, "\e[=2z\ec");
	ck_assert(grid_size_equal(script->resized, (struct grid_size){ 20, 5 }));
	script_destroy(script);
}

static int history_length(struct script *script)
{
	grid_scroll_view(script->screen->grid, INT_MAX);
	return grid_view_offset(script->screen->grid);
}

TEST(resizing_can_clear)
{
	struct script *script = script_after("a\n\n\n\nb");

	ck_assert_int_eq(terminal_resize(script->terminal, (struct grid_size){ 10, 4 }, true), 0);
	ck_assert_int_eq(history_length(script), 0);
	assert_screen(script, "");
	assert_cursor(script, "1;1");
	script_destroy(script);
}

static const struct {
	const char *bytes;
	int lines;
} histories[] = {
	{ "\e[4H\n\n", 2 },	   { "\e[1;3r\e[3H\n", 1 },
	{ "\e[2;4r\e[4H\n", 0 },   { "\e[4H\n\e[2J", 1 },
	{ "\e[4H\n\e[3J", 0 },	   { "\e[4H\n\ec", 0 },
	{ "\e[?1049h\e[4H\n", 0 }, { "\e[4H\n\e[?1049h\n\e[?1049l", 1 },
};

TEST_EACH(only_the_top_of_the_main_page_joins_the_history, histories)
{
	struct script *script = script_after(histories[_i].bytes);

	ck_assert_int_eq(history_length(script), histories[_i].lines);
	script_destroy(script);
}

TEST(the_scrollback_option_is_for_the_main_page)
{
	struct script *script = script_after("\e[4H\n\n\n\n\n\e[?1049h");

	script->options.scrollback = 3;
	script_configure(script);
	script_feed(script, "\n\n");
	ck_assert_int_eq(history_length(script), 0);
	script_feed(script, "\e[?1049l");
	ck_assert_int_eq(history_length(script), 3);
	script_destroy(script);
}

TEST(a_flood_of_mode_changes_keeps_the_history)
{
	struct script *flooded = script_after(""), *calm = script_after("");

	for (int i = 0; i < 300; i++) {
		const char *line =
			i % 3 ? "short\r\n" : "a line of 漢字 that wraps in System mode\r\n";

		script_feed(flooded, line);
		script_feed(flooded, i % 2 ? "\e[=2z\e[=3z\e[=0z" : "");
		script_feed(calm, line);
	}
	script_feed(flooded, "\e[=2z");
	script_resize(calm, 32, 15);
	script_assert_same(flooded, calm);
	script_destroy(flooded);
	script_destroy(calm);
}
