/* The keys that reach the console's program, and what is shown of them. */
#include <fcntl.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "daemon/worker/view/console.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/desk.h"

static const struct key shift = { KEYSYM_OTHER, .code = 42, .number = 57441,
				  .held = MODIFIER_SHIFT };

TEST(a_held_key_is_released_when_the_view_or_the_vt_changes)
{
	struct stage *stage = desk_start();
	struct key release = { KEYSYM_OTHER, .release = true, .code = shift.code };

	stage_set_active(stage, true);
	desk_say("\033[>10u");
	stage_key(stage, &shift);
	stage_key(stage, &release);
	ck_assert_str_eq(desk_heard(), "\033[57441;2u\033[57441;1:3u");
	stage_key(stage, &shift);
	desk_press("Ctrl+Shift+L");
	ck_assert_str_eq(desk_heard(), "\033[57441;2u\033[57441;1:3u");
	desk_press("Ctrl+Shift+L");
	stage_key(stage, &release);
	ck_assert_str_eq(desk_heard(), "");
	stage_key(stage, &shift);
	stage_set_active(stage, false);
	ck_assert_str_eq(desk_heard(), "\033[57441;2u\033[57441;1:3u");
}

TEST(a_full_screen_program_gets_the_keys_that_select_words)
{
	struct stage *stage = desk_start();

	desk_say("\033[?1049h");
	desk_press("Ctrl+Shift+Left");
	desk_press("Ctrl+Shift+Right");
	ck_assert_str_eq(desk_heard(), "\033[1;6D\033[1;6C");
	desk_press("Ctrl+Alt+Right");
	ck_assert_int_eq(stage_current_view(stage)->id, VIEW_LOG);
}

static const struct {
	const char *setting;
	tcflag_t modes;
	bool is_shown;
} typings[] = {
	{ "echo", ICANON | ECHO, true },
	{ "echo", ICANON, false },
	{ "echo", 0, false }, /* As sudo, ssh and tmux leave it. */
	{ "hex-debug", 0, false },
	{ "hex-debug", ECHO, true },
};

TEST_EACH(typing_is_shown_only_where_it_cannot_be_a_password, typings)
{
	struct stage *stage = desk_start();
	struct view *console = stage_current_view(stage);
	int pty = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	struct termios modes;

	ck_assert_int_eq(tcgetattr(pty, &modes), 0);
	modes.c_lflag = typings[_i].modes;
	ck_assert_int_eq(tcsetattr(pty, TCSANOW, &modes), 0);
	console_attach(console, pty, true, false);
	ck_assert_int_eq(stage_set(stage, typings[_i].setting, "on", -1, NULL), 0);
	desk_type("q");
	ck_assert_int_eq(console->screen->cursor.x > 0, typings[_i].is_shown);
}
