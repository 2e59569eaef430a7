#include "daemon/common/lock.h"

#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/unit/harness.h"
#include "tests/unit/stage/desk.h"

static const char *shown(struct stage *stage)
{
	struct screen screen;

	ck_assert_int_eq(stage_compose(stage, OVERLAY_READER, &screen), 0);
	return fixture_text(&(struct view){ .screen = &screen });
}

static struct stage *start_locked(void)
{
	struct stage *stage = desk_start();

	for (int i = 0; i < 40; i++)
		desk_say("private\r\n");
	desk_say("\e]52;c;cHJpdmF0ZQ==\a");
	desk_press("Super+L");
	ck_assert(stage_is_locked(stage));
	return stage;
}

static void unlock(struct stage *stage)
{
	desk_link()->is_locked = false;
	stage_follow_lock(stage);
}

static void checker_says(const char *text, bool is_prompt)
{
	struct lock_message message = { .is_prompt = is_prompt };

	snprintf(message.text, sizeof(message.text), "%s", text);
	ck_assert_int_eq(wire_send(desk_link()->checker, &message, sizeof(message), -1), 0);
	fixture_turn(desk_fixture());
}

static void checker_ends(void)
{
	close(desk_link()->checker);
	desk_link()->checker = 0;
	fixture_turn(desk_fixture());
}

static void assert_answer(const char *wanted)
{
	char answer[ANSWER_MAX + 1] = "";

	recv(desk_link()->checker, answer, ANSWER_MAX, 0);
	ck_assert_str_eq(answer, wanted);
}

static void press_remote(struct stage *stage, enum keysym sym)
{
	stage_key(stage, &(struct key){ .sym = sym, .remote = true });
}

static void assert_hidden(struct stage *stage)
{
	ck_assert_int_eq(stage_current_view(stage)->id, VIEW_LOCK);
	ck_assert_ptr_null(strstr(shown(stage), "private"));
}

TEST(no_key_button_or_view_gets_past_it)
{
	struct stage *stage = start_locked();

	for (int id = 0; id < BINDING_COUNT; id++) {
		stage_key(stage, &stage->config.chords[id].keys[0]);
		assert_hidden(stage);
	}
	for (enum keysym sym = KEYSYM_ENTER; sym <= KEYSYM_OTHER; sym++) {
		press_remote(stage, sym);
		stage_key(stage, &(struct key){ .sym = sym });
		assert_hidden(stage);
	}
	for (enum mouse_button button = BUTTON_LEFT; button < BUTTON_NONE; button++)
		desk_click(1, 1, button);
	for (int id = VIEW_COUNT - 1; id >= 0; id--) {
		stage_show(stage, stage->views.all[id]);
		assert_hidden(stage);
	}
	stage_set_active(stage, false);
	desk_type("lent\n");
	desk_press("Ctrl+Shift+V");
	stage_set_active(stage, true);
	unlock(stage);
	ck_assert_ptr_nonnull(strstr(shown(stage), "private"));
	ck_assert_int_eq(grid_view_offset(stage_current_view(stage)->screen->grid), 0);
	ck_assert_str_eq(desk_heard(), "");
}

TEST(a_new_worker_starts_locked)
{
	stage_hand_over(start_locked());
	fixture_crash(desk_fixture());
	assert_hidden(desk_fixture()->stage);
	unlock(desk_fixture()->stage);
	ck_assert_ptr_nonnull(strstr(shown(desk_fixture()->stage), "private"));
}

TEST(the_checker_gets_each_answer_and_nothing_keeps_it)
{
	struct stage *stage = start_locked();
	struct view *view = stage_current_view(stage);

	desk_type("qzq\n");
	ck_assert_ptr_nonnull(strstr(shown(stage), "Checking"));
	checker_says("Password: ", true);
	assert_answer("+qzq");
	desk_type("next\n");
	checker_says("Wrong password", false);
	checker_ends();
	ck_assert_ptr_nonnull(strstr(shown(stage), "Wrong password"));
	checker_says("Password: ", true);
	assert_answer("+next");
	checker_says("Code: ", true);
	desk_type("qz1");
	ck_assert(strstr(shown(stage), "Code:") && !strstr(shown(stage), "qz"));
	desk_type("\nqz");
	assert_answer("+qz1");
	unlock(stage);
	ck_assert_ptr_null(memmem(view, view->type->size, "qz", 2));
	ck_assert_str_eq(desk_heard(), "");
}

TEST(a_checker_that_never_asks_is_not_started_again)
{
	start_locked();
	desk_type("word\n");
	checker_ends();
	ck_assert_int_eq(desk_link()->checker, 0);
}

TEST(the_remote_can_type_the_password)
{
	static const enum keysym presses[] = { KEYSYM_ENTER, KEYSYM_ENTER, KEYSYM_RIGHT,
					       KEYSYM_ENTER, KEYSYM_LEFT,  KEYSYM_LEFT,
					       KEYSYM_UP,    KEYSYM_UP };
	struct stage *stage = start_locked();

	for (size_t i = 0; i < ARRAY_LEN(presses); i++)
		press_remote(stage, presses[i]);
	stage_key(stage, &(struct key){ .text = '7', .remote = true });
	ck_assert_ptr_null(strstr(shown(stage), "Shift"));
	press_remote(stage, KEYSYM_ENTER);
	checker_says("Password: ", true);
	assert_answer("+ab7");
}

TEST(a_question_and_a_banner_wait_behind_it)
{
	struct stage *stage = start_locked();
	struct question question = { .message = "Disk?" };
	int ends[2];

	ck_assert_int_eq(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends), 0);
	ck_assert_int_eq(wire_send(ends[0], &question, sizeof(question), -1), 0);
	stage_ask(stage, ends[1]);
	stage_notify(stage, "private news", 60000);
	stage_show(stage, stage->views.all[VIEW_LOG]);
	assert_hidden(stage);
	unlock(stage);
	ck_assert(strstr(shown(stage), "Disk?") && !strstr(shown(stage), "news"));
	fixture_draw(desk_fixture());
	desk_type("\n");
	ck_assert_int_eq(stage_current_view(stage)->id, VIEW_LOG);
	ck_assert_ptr_nonnull(strstr(shown(stage), "private news"));
}

TEST(it_shows_teletext_if_asked_but_never_the_kernels_page)
{
	struct stage *stage = start_locked();
	struct view *pages = stage->views.all[VIEW_PAGES];
	int withheld = 0;

	ck_assert_int_eq(stage_set(stage, "lock-screen", "pages", -1, NULL), 0);
	ck_assert_ptr_nonnull(strstr(shown(stage), "P100"));
	for (int turn = 0; turn < 40; turn++) {
		press_remote(stage, KEYSYM_CHANNEL_UP);

		bool has_clock = strstr(shown(stage), "Locked");

		ck_assert(has_clock == pages->type->shows_kernel_log(pages));
		withheld += has_clock;
	}
	ck_assert_int_gt(withheld, 0);
	desk_type("x");
	ck_assert_ptr_nonnull(strstr(shown(stage), "Password:"));
}

TEST(it_locks_by_itself_and_leaves_the_display_asleep)
{
	struct stage *stage = desk_start();

	ck_assert_int_eq(stage_set(stage, "lock-after", "600", -1, NULL), 0);
	ck_assert(stage->locker.idle.running);
	stage_set_asleep(stage, true);
	timer_start(&stage->locker.idle, 0);
	while (!stage_is_locked(stage))
		fixture_turn(desk_fixture());
	ck_assert(stage_is_asleep(stage));
}
