#include "tests/unit/stage/desk.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/worker/input/input.h"
#include "daemon/worker/view/console.h"
#include "tests/unit/harness.h"

static struct fixture *fixture;
static int program;

static void end(void)
{
	fixture_destroy(fixture);
}

struct stage *desk_start(void)
{
	int ends[2];

	fixture = fixture_create();
	ck_assert_int_eq(atexit(end), 0);
	ck_assert_int_eq(stage_set(fixture->stage, "mode", "system", -1, NULL), 0);
	ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
	console_attach(fixture->stage->views.all[VIEW_CONSOLE], ends[0], true, false);
	program = ends[1];
	return fixture->stage;
}

struct fixture *desk_fixture(void)
{
	return fixture;
}

struct link *desk_link(void)
{
	return &fixture->link;
}

void desk_say(const char *text)
{
	for (size_t left = strlen(text); left > 0; fixture_turn(fixture)) {
		ssize_t written = write(program, text, MIN(left, 4096));

		text += MAX(written, 0);
		left -= MAX(written, 0);
	}
}

const char *desk_heard(void)
{
	static struct buffer heard;
	char bytes[1000];

	buffer_truncate(&heard, 0);
	for (ssize_t got; (got = read(program, bytes, sizeof(bytes))) > 0; fixture_turn(fixture))
		buffer_add(&heard, bytes, (size_t)got);
	return buffer_text(&heard);
}

const char *desk_clipboard(void)
{
	return buffer_text(stage_clipboard(fixture->stage));
}

/* It is put there, and then nudged as by a mouse. */
void desk_point(int y, int x, unsigned buttons, unsigned modifiers)
{
	struct stage *stage = fixture->stage;
	struct grid_size size = grid_size(stage_current_view(stage)->screen->grid);

	stage->overlay.pointer_x = (2 * x + 1) * POINTER_SPAN / size.cols / 2;
	stage->overlay.pointer_y = (2 * y + 1) * POINTER_SPAN / size.rows / 2;
	stage_point(stage, &(struct pointer_report){
				   .dx = 1, .buttons = buttons, .modifiers = modifiers });
}

void desk_click(int y, int x, enum mouse_button button)
{
	desk_point(y, x, 1U << button, 0);
	desk_point(y, x, 0, 0);
}

void desk_type(const char *text)
{
	for (; *text; text++)
		stage_key(fixture->stage, &(struct key){ *text == '\n' ? KEYSYM_ENTER : KEYSYM_TEXT,
							 .text = *text == '\n' ? 0 : *text });
}

void desk_press(const char *chord)
{
	struct chords chords;

	ck_assert_int_eq(chords_parse(&chords, chord, NULL), 0);
	stage_key(fixture->stage, &chords.keys[0]);
}
