/* Selecting with the mouse and with the keys, and pasting. */
#include <stdio.h>

#include "daemon/worker/input/input.h"
#include "daemon/worker/view/log/log.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/desk.h"

enum { LEFT = 1U << BUTTON_LEFT };

#define LONG_LINE "a long line that wraps in /the/middle/of/a/path here"
#define TEXT "one (two) 日本語  \r\n" LONG_LINE "\r\nlast"

static void drag(int y, int x, int to_y, int to_x, unsigned modifiers)
{
	desk_point(y, x, LEFT, modifiers);
	desk_point(to_y, to_x, LEFT, modifiers);
	desk_point(to_y, to_x, 0, modifiers);
}

static const struct {
	int y, x, to_y, to_x;
	const char *text;
} drags[] = {
	{ 0, 1, 0, 5, "ne (t" },  { 0, 5, 0, 1, "ne (t" },	   { 0, 11, 0, 12, "日本" },
	{ 0, 14, 1, 0, "語\na" }, { 1, 26, 2, 5, "/the/middle/" }, { 2, 16, 4, 9, "here\nlast\n" },
};

TEST_EACH(a_drag_copies_what_it_covers, drags)
{
	desk_start();
	desk_say(TEXT);
	drag(drags[_i].y, drags[_i].x, drags[_i].to_y, drags[_i].to_x, 0);
	ck_assert_str_eq(desk_clipboard(), drags[_i].text);
}

static const struct {
	int y, x, clicks;
	const char *text;
} clicks[] = {
	{ 0, 6, 1, "" },	{ 0, 6, 2, "two" },
	{ 0, 13, 2, "日本語" }, { 2, 3, 2, "/the/middle/of/a/path" },
	{ 2, 3, 3, LONG_LINE },
};

TEST_EACH(two_clicks_copy_a_word_and_three_a_line, clicks)
{
	struct stage *stage = desk_start();

	desk_say(TEXT);
	for (int i = 0; i < clicks[_i].clicks; i++) {
		stage->overlay.mouse.again_until = i ? INT64_MAX : 0;
		desk_click(clicks[_i].y, clicks[_i].x, BUTTON_LEFT);
	}
	ck_assert_str_eq(desk_clipboard(), clicks[_i].text);
	desk_click(9, 9, BUTTON_MIDDLE);
	ck_assert_str_eq(desk_heard(), clicks[_i].text);
}

static bool find_selection(struct stage *stage, struct grid_point *first)
{
	struct grid_point last;

	return selection_get(&stage->overlay.selection, stage_current_view(stage)->screen, first,
			     &last);
}

TEST(a_selection_stays_on_its_text_until_that_is_overwritten)
{
	struct stage *stage = desk_start();
	struct grid_point first;

	desk_say("\e[5Hchosen");
	drag(4, 0, 4, 5, 0);
	desk_say("\e[3;9r\e[2T\e[r");
	ck_assert(find_selection(stage, &first) && first.y == 6);
	desk_say("\e[7;10Hbeside\e[10S");
	ck_assert(find_selection(stage, &first) && first.y == -4);

	desk_say("\e[Hagain");
	drag(0, 0, 0, 4, 0);
	desk_say("\e[HA");
	ck_assert(!find_selection(stage, &first));
	ck_assert_str_eq(desk_clipboard(), "again");
}

TEST(a_program_gets_the_mouse_unless_shift_is_held)
{
	struct stage *stage = desk_start();

	desk_say("text\e[?1000;1006h");
	desk_click(2, 4, BUTTON_LEFT);
	stage_point(stage, &(struct pointer_report){ .wheel = 1 });
	ck_assert_str_eq(desk_heard(), "\e[<0;5;3M\e[<0;5;3m\e[<64;5;3M");
	drag(0, 0, 0, 2, MODIFIER_SHIFT);
	ck_assert_str_eq(desk_heard(), "");
	ck_assert_str_eq(desk_clipboard(), "tex");
	ck_assert(stage->overlay.has_pointer);
	desk_type("x");
	ck_assert(!stage->overlay.has_pointer);
}

TEST(a_line_of_the_log_is_copied_without_its_indent)
{
	static const char line[] =
		"a line of the log that is wrapped at its words, and more than once at that\n";
	struct stage *stage = desk_start();
	struct log_writer *writer = log_writer_open(log_writers(stage->views.all[VIEW_LOG]), 0, "");

	log_writer_feed(writer, line, strlen(line));
	log_writer_close(writer);
	desk_press("Ctrl+Shift+L");
	desk_press("Ctrl+Shift+C");
	desk_type("\n");
	desk_press("Ctrl+Shift+L");
	desk_press("Ctrl+Shift+V");
	ck_assert_str_eq(
		desk_heard(),
		"a line of the log that is wrapped at its words, and more than once at that");
}

static const char *const copies[][2] = {
	{ "/LINE 7 \n\n", "line 7" },	       { "/line 3\nnN\n", "line 3" },
	{ "/line 5 \nV\n", "line 5 of text" }, { "gwv$j\n", "0 of text\nline 1 of text" },
	{ "kk0 wwhh\n", "line 38" },	       { "/ of text\n b\n", "39" },
	{ "/middle/of\n\n", "middle/of" },     { "/nowhere\nq", "" },
};

TEST_EACH(the_keys_move_search_and_copy, copies)
{
	struct stage *stage = desk_start();
	char line[32];

	for (int number = 0; number < 40; number++) {
		snprintf(line, sizeof(line), "line %d of text\r\n", number);
		desk_say(number == 20 ? LONG_LINE "\r\n" : line);
	}
	desk_press("Ctrl+Shift+C");
	desk_type(copies[_i][0]);
	ck_assert_str_eq(desk_clipboard(), copies[_i][1]);
	ck_assert_int_eq(grid_view_offset(stage_current_view(stage)->screen->grid), 0);
	desk_type("x");
	ck_assert_str_eq(desk_heard(), "x");
}

TEST(a_slow_reader_gets_all_of_a_large_paste_and_then_the_keys)
{
	struct stage *stage = desk_start();
	struct buffer text = { 0 }, expected = { 0 };

	buffer_add_text(&expected, "\e[200~");
	for (int line = 0; text.size < 1 << 20; line++) {
		buffer_printf(&text, "line %d é\n", line);
		buffer_printf(&expected, "line %d é\r", line);
	}
	buffer_add_text(&expected, "\e[201~x");
	ck_assert_int_eq(stage_copy(stage, &text), 0);
	desk_say("\e[?2004h");
	desk_press("Shift+Insert");
	desk_type("x");
	ck_assert(strcmp(desk_heard(), expected.data) == 0);

	desk_press("Shift+Insert");
	desk_press("Ctrl+C");

	const char *heard = desk_heard();

	ck_assert_uint_lt(strlen(heard), expected.size / 2);
	ck_assert_str_eq(heard + strlen(heard) - 7, "\e[201~\003");
	buffer_free(&expected);
}

TEST(a_program_can_write_the_clipboard_and_never_read_it)
{
	desk_start();
	desk_say("\e]52;c;aMOpbGxvIQ==\a\e]52;c;?\a\e]52;c;not base64\e\\");
	ck_assert_str_eq(desk_clipboard(), "héllo!");
	ck_assert_str_eq(desk_heard(), "");
	desk_say("\e]52;;");
	for (int i = 0; i < 2000; i++)
		desk_say("YWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFh");
	desk_say("\a");
	ck_assert_uint_eq(strspn(desk_clipboard(), "a"), 102000);
}

TEST(the_clipboard_is_one_users_and_never_a_prompts)
{
	desk_start();
	desk_say("\e]52;c;c2VjcmV0\a");
	desk_link()->user = 0;
	ck_assert_str_eq(desk_clipboard(), "");
	desk_say("planted");
	drag(0, 0, 0, 6, 0);
	desk_press("Ctrl+Shift+V");
	desk_click(9, 9, BUTTON_MIDDLE);
	desk_link()->user = 1001;
	desk_press("Ctrl+Shift+V");
	ck_assert_str_eq(desk_heard(), "");
}

TEST(a_click_works_the_menu)
{
	struct stage *stage = desk_start();

	desk_press("Alt+F1");
	desk_click(2, 5, BUTTON_LEFT);	/* TV */
	desk_click(3, 27, BUTTON_LEFT); /* Overscan's value */
	desk_click(3, 27, BUTTON_LEFT);
	desk_click(3, 27, BUTTON_LEFT);
	desk_click(3, 26, BUTTON_LEFT);
	ck_assert_int_eq(stage->config.settings.overscan, 1);
	desk_click(9, 9, BUTTON_RIGHT);
	desk_click(0, 9, BUTTON_LEFT);
	ck_assert_int_eq(stage_current_view(stage)->id, VIEW_CONSOLE);
}

TEST(a_key_can_be_moved_or_given_back_to_programs)
{
	struct stage *stage = desk_start();

	ck_assert_int_eq(stage_set(stage, "key-log", "F12, Super+L", -1, NULL), 0);
	ck_assert_int_lt(stage_set(stage, "key-log", "Ctrl+Nothing", -1, NULL), 0);
	desk_press("F12");
	ck_assert_int_eq(stage_current_view(stage)->id, VIEW_LOG);
	desk_press("Super+L");
	ck_assert_int_eq(stage_current_view(stage)->id, VIEW_CONSOLE);
	ck_assert_int_eq(stage_set(stage, "key-log", "none", -1, NULL), 0);
	desk_press("F12");
	ck_assert_str_eq(desk_heard(), "\033[24~");
}

TEST(a_selection_whose_start_leaves_a_full_history_keeps_the_rest)
{
	struct stage *stage = desk_start();

	ck_assert_int_eq(stage_set(stage, "scrollback", "2", -1, NULL), 0);
	desk_say("a\r\nb\r\nc\r\nd\033[15H\n\n");
	desk_press("Ctrl+Shift+C");
	desk_type("gVjjj");
	desk_say("\nnew");
	desk_type("y");
	ck_assert_str_eq(desk_clipboard(), "b\nc\nd");
}
