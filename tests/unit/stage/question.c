#include <sys/socket.h>
#include <unistd.h>

#include "base/text.h"
#include "daemon/worker/view/console.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/fixture.h"

/* Returns the monitor's end. */
static int ask_unseen(struct fixture *fixture, const char *message)
{
	struct question question = { 0 };
	int ends[2];

	text_copy(question.message, sizeof(question.message), message);
	ck_assert_int_eq(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends), 0);
	ck_assert_int_eq(wire_send(ends[0], &question, sizeof(question), -1), 0);
	stage_ask(fixture->stage, ends[1]);
	return ends[0];
}

static int ask(struct fixture *fixture, const char *message)
{
	int monitor = ask_unseen(fixture, message);

	fixture_draw(fixture);
	return monitor;
}

static void type(struct fixture *fixture, const char *presses)
{
	static const struct key named[128] = {
		['\n'] = { KEYSYM_ENTER },
		['\r'] = { KEYSYM_ENTER, .repeat = true },
		['\033'] = { KEYSYM_ESCAPE },
		['\b'] = { KEYSYM_BACKSPACE },
		['U'] = { KEYSYM_TEXT, 'u', MODIFIER_CTRL },
		['C'] = { KEYSYM_TEXT, 'c', MODIFIER_CTRL },
		['E'] = { KEYSYM_TEXT, 0x20AC },
		['O'] = { KEYSYM_ENTER, .remote = true },
		['1'] = { KEYSYM_TEXT, '1', .remote = true },
	};

	for (; *presses; presses++)
		stage_key(fixture->stage, *presses >= 'a' ? &(struct key){ .text = *presses }
							  : &named[(int)*presses]);
}

static void assert_sent(int monitor, const char *wanted)
{
	char sent[ANSWER_MAX + 1] = "";

	recv(monitor, sent, ANSWER_MAX, 0);
	ck_assert_str_eq(sent, wanted);
}

static bool shows(struct fixture *fixture, const char *wanted)
{
	return strstr(fixture_text(stage_current_view(fixture->stage)), wanted);
}

static const struct {
	const char *presses, *sent;
} answers[] = {
	{ "qzqE\n", "+qzq€" }, { "\n", "+" },	{ "qzqE\b\n", "+qzq" },	 { "\b\bqzqUa\n", "+a" },
	{ "qzq\033", "-" },    { "qzqC", "-" }, { "\rO1qzq\n", "+qzq" },
};

TEST_EACH(the_answer_is_sent_and_wiped, answers)
{
	struct fixture *fixture = fixture_create();
	struct view *view = fixture->stage->views.all[VIEW_QUESTION];
	int monitor = ask(fixture, "Word?");

	ck_assert(shows(fixture, "Word?"));
	type(fixture, answers[_i].presses);
	assert_sent(monitor, answers[_i].sent);
	ck_assert_ptr_null(memmem(view, view->type->size, "zq", 2));
	ck_assert_int_eq(stage_current_view(fixture->stage)->id, VIEW_CONSOLE);
	fixture_destroy(fixture);
}

TEST(other_views_wait_behind_it)
{
	struct fixture *fixture = fixture_create();

	ask(fixture, "Word?");
	stage_show(fixture->stage, fixture->stage->views.all[VIEW_LOG]);
	type(fixture, "qzq");
	ck_assert(shows(fixture, "Word?") && !shows(fixture, "q"));
	type(fixture, "\n");
	ck_assert_int_eq(stage_current_view(fixture->stage)->id, VIEW_LOG);
	fixture_destroy(fixture);
}

TEST(no_part_of_a_late_answer_reaches_the_next_question)
{
	struct fixture *fixture = fixture_create();
	int first = ask(fixture, "First?");

	type(fixture, "sec");

	int second = ask(fixture, "Second?");

	ck_assert(shows(fixture, "timed out"));
	type(fixture, "ret\n");
	ck_assert(shows(fixture, "Second?"));
	type(fixture, "other\n");
	assert_sent(first, "");
	assert_sent(second, "+other");
	fixture_destroy(fixture);
}

TEST(any_message_stays_text_and_shows_whole)
{
	struct fixture *fixture = fixture_create();
	struct buffer message = { 0 };

	ask(fixture, "\033[2J\033]4;1;#fff\a\xFFжжжжжжжжжжжжжжжжжжжжжжжжж");
	ck_assert(shows(fixture, "[2J]4;1;#fff\uFFFDж") && !shows(fixture, "ж\uFFFD"));
	type(fixture, "\033");
	while (message.size < 500)
		buffer_add_text(&message, "long ");
	buffer_add_text(&message, "end");
	ask(fixture, buffer_text(&message));
	ck_assert(shows(fixture, "end") && shows(fixture, "Esc cancels"));
	buffer_free(&message);
	fixture_destroy(fixture);
}

TEST(keys_that_come_before_its_first_frame_are_not_the_answer)
{
	struct fixture *fixture = fixture_create();
	int monitor = ask_unseen(fixture, "Word?");

	type(fixture, "ls\n");
	assert_sent(monitor, "");
	fixture_draw(fixture);
	type(fixture, "word\n");
	assert_sent(monitor, "+word");
	fixture_destroy(fixture);
}

static const enum view_id behind_a_loan[] = { VIEW_CONSOLE, VIEW_LOG, VIEW_PAGES, VIEW_SETUP };

TEST_EACH(while_the_display_is_lent_keys_go_to_the_terminal_and_it_waits, behind_a_loan)
{
	struct fixture *fixture = fixture_create();
	int program[2];

	ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, program), 0);
	console_attach(fixture->stage->views.all[VIEW_CONSOLE], program[0], true, false);
	stage_set_active(fixture->stage, false);
	stage_show(fixture->stage, fixture->stage->views.all[behind_a_loan[_i]]);
	type(fixture, "a");

	int monitor = ask_unseen(fixture, "Word?");

	type(fixture, "play\n");
	assert_sent(program[1], "aplay\r");
	stage_set_active(fixture->stage, true);
	type(fixture, "q\n");
	assert_sent(monitor, "");
	fixture_draw(fixture);
	type(fixture, "word\n");
	assert_sent(monitor, "+word");
	assert_sent(program[1], "");
	fixture_destroy(fixture);
}
