#include "daemon/worker/view/question.h"

#include <errno.h>
#include <unistd.h>

#include "base/file.h"
#include "base/wrap.h"
#include "daemon/worker/view/secret.h"

enum { MARGIN = 1, MESSAGE_ROW = 1, ROWS_BELOW_MESSAGE = 6, FIELD_FROM_END = 5 };
enum { YELLOW = 11, LINGER_MS = 3000 };

struct question_view {
	struct view view;
	struct question question;
	struct watch monitor; /* Watching while there is a question. */
	/* A question has gone away. The rest of its answer must reach no other, and no shell. */
	struct timer linger;
	struct secret answer;
};

static struct question_view *question_of(void *view)
{
	return view;
}

/* Returns how many rows it takes. With a NULL grid it only counts them. */
static int print_wrapped(struct grid *grid, const char *text, int cols, cell_t pen)
{
	char row[sizeof(struct question)];
	int rows = 0;

	for (; *text; rows++) {
		size_t length = wrap_length(text, cols - 2 * MARGIN);

		memcpy(row, text, length);
		row[length] = '\0';
		if (grid)
			grid_print(grid, MESSAGE_ROW + rows, MARGIN, row, pen);
		text += length + (text[length] == ' ');
	}
	return rows;
}

/* The largest letters in which the message fits. */
static struct grid_size size_for(const char *message)
{
	struct grid_size size = mode_size(MODE_SYSTEM);

	if (MESSAGE_ROW + print_wrapped(NULL, message, size.cols, 0) + ROWS_BELOW_MESSAGE >
	    size.rows)
		return mode_size(MODE_TERMINAL);
	return size;
}

static void draw(struct question_view *asking)
{
	struct screen *screen = asking->view.screen;
	bool gone = asking->linger.running,
	     typed = asking->answer.length && !asking->question.silent;
	const char *message = gone ? "That question has timed out, or was answered elsewhere."
			      : *asking->question.message ? asking->question.message
							  : "Password:";
	cell_t plain = screen_plain_pen(screen);
	struct grid_size size = size_for(message);
	int field = size.rows - FIELD_FROM_END;

	grid_erase_rows(screen->grid, 0, grid_size(screen->grid).rows, plain);
	view_redraw(&asking->view);
	if (!grid_size_equal(size, grid_size(screen->grid)) &&
	    grid_resize(screen->grid, size, NULL, plain) < 0)
		return;
	print_wrapped(screen->grid, message, size.cols,
		      cell_pen(screen->palette.entries[YELLOW], cell_bg(plain), 0));
	screen->cursor.visible = !gone;
	if (gone)
		return;
	screen->cursor.y = field;
	screen->cursor.x =
		grid_print(screen->grid, field, MARGIN, typed ? "> (hidden)" : "> ", plain);
	grid_print(screen->grid, field + 2, MARGIN, "Type the answer, then Enter.", plain);
	grid_print(screen->grid, field + 3, MARGIN, "Esc cancels.", plain);
}

static void move_on(void *view)
{
	struct question_view *asking = question_of(view);

	timer_stop(&asking->linger);
	if (asking->monitor.loop)
		draw(asking);
	else if (view_is_shown(view))
		view_leave(view);
}

static void on_withdrawn(void *view, UNUSED uint32_t events)
{
	struct question_view *asking = question_of(view);

	secret_wipe(&asking->answer);
	watch_close(&asking->monitor);
	timer_start(&asking->linger, LINGER_MS);
	draw(asking);
}

void question_ask(struct view *view, int fd)
{
	struct question_view *asking = question_of(view);
	int attachment = -1;

	if (asking->monitor.loop)
		on_withdrawn(view, 0);
	if (wire_receive(fd, &asking->question, sizeof(asking->question), &attachment) < 0 ||
	    watch_add(&asking->monitor, view->loop, fd, EPOLLIN, on_withdrawn, view) < 0) {
		close(fd);
		return;
	}
	draw(asking);
	view_show(view);
}

static void reply(struct question_view *asking, char verdict)
{
	secret_send(&asking->answer, asking->monitor.fd, verdict);
	watch_close(&asking->monitor);
	move_on(asking);
}

static void edit(struct question_view *asking, const struct key *key)
{
	if (!secret_key(&asking->answer, key))
		view_bell(&asking->view);
	draw(asking);
}

/*
 * What is typed before the question can be read was meant for something else, and so was a Return
 * that is still held. A remote can only cancel.
 */
static bool question_key(struct view *view, const struct key *key)
{
	struct question_view *asking = question_of(view);
	bool enter = key->sym == KEYSYM_ENTER && !key->remote;
	bool cancel = key->sym == KEYSYM_ESCAPE || (key->sym == KEYSYM_TEXT && key->text == 'c' &&
						    key->modifiers & MODIFIER_CTRL);

	if (!view_is_seen(view) || (key->repeat && key->sym != KEYSYM_BACKSPACE))
		return true;
	if (asking->linger.running && (enter || cancel))
		move_on(asking);
	else if (asking->linger.running)
		timer_start(&asking->linger, LINGER_MS);
	else if (enter || cancel)
		reply(asking, enter ? ANSWER_GIVEN : ANSWER_REFUSED);
	else if (!key->remote && (key->sym == KEYSYM_TEXT || key->sym == KEYSYM_BACKSPACE))
		edit(asking, key);
	return true;
}

static bool question_available(struct view *view, struct error *error)
{
	struct question_view *asking = question_of(view);

	if (asking->monitor.loop || asking->linger.running)
		return true;
	error_format(error, "nothing is asking for a password");
	return false;
}

static bool question_takes_secret(struct view *view)
{
	return question_available(view, NULL);
}

static void question_apply_theme(struct view *view)
{
	screen_apply_theme(view->screen);
}

static int question_init(struct view *view)
{
	timer_init(&question_of(view)->linger, view->loop, move_on, view);
	view->screen =
		screen_create((struct grid_size){ GRID_MIN_COLS, GRID_MIN_ROWS }, 0, view->theme);
	return view->screen ? 0 : -ENOMEM;
}

static void question_finish(struct view *view)
{
	secret_wipe(&question_of(view)->answer);
	timer_stop(&question_of(view)->linger);
	watch_close(&question_of(view)->monitor);
	screen_destroy(view->screen);
}

const struct view_type question_view_type = {
	.size = sizeof(struct question_view),
	.takes_text = true,
	.modal = true,
	.init = question_init,
	.finish = question_finish,
	.available = question_available,
	.key = question_key,
	.apply_theme = question_apply_theme,
	.takes_secret = question_takes_secret,
};
