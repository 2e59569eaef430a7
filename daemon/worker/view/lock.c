#include "daemon/worker/view/lock.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/unicode.h"
#include "base/utf8.h"
#include "base/wrap.h"
#include "daemon/common/lock.h"
#include "daemon/worker/view/secret.h"

/* In System mode. The on-screen keyboard takes the last seven rows. */
enum { CLOCK_ROW = 5, HEADING_ROW = 1, PROMPT_ROW = 3, FIELD_ROW = 4, NOTE_ROW = 6, NOTE_ROWS = 3 };
enum { RED = 9, YELLOW = 11, CYAN = 14 };
enum { PROMPT_MS = 30000, MINUTE_SECONDS = 60 };

struct lock_view {
	struct view view;
	struct screen *own;
	struct view *pages; /* While it is told that it is on show. */
	struct lock_state state;
	struct timer minute;
	struct timer prompt; /* Running while the prompt is up. */

	struct watch checker;
	struct secret typed;
	struct secret entered; /* It waits for the checker to ask. */
	bool has_entered;
	bool is_asked, has_asked; /* The checker waits for an answer; and has at some time. */
	struct lock_message question, note;
};

static struct lock_view *lock_of(void *view)
{
	return view;
}

static cell_t pen_of(const struct screen *screen, int colour)
{
	return cell_pen(screen->palette.entries[colour], screen->palette.background, 0);
}

/* Centred, on as many rows as it needs and may have. Returns the column after it. */
static int print(struct screen *screen, int y, int rows, const char *text, cell_t pen)
{
	int cols = row_cols(grid_row(screen->grid, y), grid_size(screen->grid).cols), end = 0;
	char line[sizeof(struct lock_message)];

	for (; *text && rows > 0; rows--, y++) {
		size_t size = wrap_length(text, (size_t)cols - 2);
		int width = 0;

		snprintf(line, sizeof(line), "%.*s", (int)size, text);
		for (const char *at = text; at < text + size;)
			width += unicode_width(utf8_next(&at, text + size));
		end = grid_print(screen->grid, y, MAX(cols - width, 0) / 2, line, pen);
		text += size + (text[size] == ' ');
	}
	return end;
}

/* It moves each minute, so that it burns into no tube or OLED. */
static void draw_clock(struct lock_view *lock)
{
	struct screen *screen = lock->own;
	struct moment moment = clock_moment();
	int y = CLOCK_ROW - 2 + moment.local.tm_min % 4;
	char text[64];

	strftime(text, sizeof(text), "%H:%M", &moment.local);
	for (int i = 0; i < 2; i++) {
		grid_row(screen->grid, y + i)->wide = true;
		grid_row(screen->grid, y + i)->half = i ? ESCAPE_BOTTOM : ESCAPE_TOP;
		print(screen, y + i, 1, text, screen_plain_pen(screen) | CELL_BOLD);
	}
	strftime(text, sizeof(text), "%A %-d %B", &moment.local);
	print(screen, y + 3, 1, text, pen_of(screen, CYAN));
	print(screen, y + 6, 1, "Locked. Press any key.", screen_plain_pen(screen));
	timer_start(&lock->minute,
		    (MINUTE_SECONDS - moment.local.tm_sec) * INT64_C(1000) - moment.milliseconds);
}

/* Nothing on the screen depends on more than the answer's being empty. */
static void draw_prompt(struct lock_view *lock)
{
	struct screen *screen = lock->own;
	bool is_checking = lock->checker.loop && !lock->is_asked && !lock->typed.length;
	cell_t plain = screen_plain_pen(screen);
	char heading[64];

	snprintf(heading, sizeof(heading), "Locked%s%s", *lock->state.user ? " by " : "",
		 lock->state.user);
	print(screen, HEADING_ROW, 2, heading, pen_of(screen, YELLOW));
	print(screen, PROMPT_ROW, 1, lock->is_asked ? lock->question.text : "Password:", plain);

	int end = print(screen, FIELD_ROW, 1,
			is_checking	     ? "Checking..."
			: lock->typed.length ? "> (hidden)"
					     : ">",
			plain);

	print(screen, NOTE_ROW, NOTE_ROWS, lock->note.text, pen_of(screen, RED));
	screen->cursor = (struct cursor){ FIELD_ROW, end, .visible = !is_checking };
}

static void draw(void *view)
{
	struct lock_view *lock = lock_of(view);
	struct grid *grid = lock->own->grid;
	struct grid_size size = mode_size(MODE_SYSTEM);

	if (!lock->state.is_on)
		return;
	view_redraw(view);
	if (!grid_size_equal(size, grid_size(grid)) &&
	    grid_resize(grid, size, NULL, screen_plain_pen(lock->own)) < 0)
		return;
	grid_erase_rows(grid, 0, size.rows, screen_plain_pen(lock->own));
	lock->own->cursor.visible = false;
	if (lock->prompt.running)
		draw_prompt(lock);
	else
		draw_clock(lock);
}

static void show_pages(struct lock_view *lock, bool wanted)
{
	struct view *pages = wanted ? view_find(&lock->view, VIEW_PAGES) : lock->pages;

	if (wanted == (lock->pages != NULL))
		return;
	lock->view.screen = lock->own;
	lock->pages = wanted ? pages : NULL;
	pages->type->shown(pages, wanted);
}

/* One of the built-in pages is the kernel's log. */
static void choose_screen(struct view *view)
{
	struct lock_view *lock = lock_of(view);

	show_pages(lock, view->settings->lock_screen == LOCK_SCREEN_PAGES && !lock->prompt.running);
	view->screen = lock->pages && !lock->pages->type->shows_kernel_log(lock->pages)
			       ? lock->pages->screen
			       : lock->own;
}

static void end_try(struct lock_view *lock)
{
	watch_close(&lock->checker);
	lock->is_asked = false;
}

static void forget(struct lock_view *lock)
{
	end_try(lock);
	timer_stop(&lock->prompt);
	secret_wipe(&lock->typed);
	secret_wipe(&lock->entered);
	lock->has_entered = false;
	*lock->note.text = '\0';
}

static void close_prompt(void *view)
{
	forget(lock_of(view));
	view_clear_overlay(view);
	draw(view);
}

static void on_checker(void *view, uint32_t events);

/* Gives what has been entered to the checker, if that is asking, or starts one. */
static void submit(struct lock_view *lock)
{
	if (!lock->has_entered || (lock->checker.loop && !lock->is_asked))
		return;
	if (lock->is_asked) {
		secret_send(&lock->entered, lock->checker.fd, ANSWER_GIVEN);
		lock->has_entered = lock->is_asked = false;
		return;
	}

	int fd = view_try_unlock(&lock->view);
	int result =
		fd < 0 ? fd
		       : watch_add(&lock->checker, lock->view.loop, fd, EPOLLIN, on_checker, lock);

	lock->has_asked = false;
	if (result == 0)
		return;
	if (fd >= 0)
		close(fd);
	secret_wipe(&lock->entered);
	lock->has_entered = false;
	snprintf(lock->note.text, sizeof(lock->note.text), "%s",
		 result == -EBUSY ? "Wait a moment, and try again" : strerror(-result));
}

static void on_checker(void *view, UNUSED uint32_t events)
{
	struct lock_view *lock = lock_of(view);
	struct lock_message message;
	int none;

	if (wire_receive(lock->checker.fd, &message, sizeof(message), &none) < 0) {
		end_try(lock);
		/* A checker that ends without asking would do so again. */
		if (!lock->has_asked) {
			secret_wipe(&lock->entered);
			lock->has_entered = false;
		}
	} else {
		message.text[sizeof(message.text) - 1] = '\0';
		*(message.is_prompt ? &lock->question : &lock->note) = message;
		lock->is_asked |= message.is_prompt;
		lock->has_asked |= message.is_prompt;
	}
	submit(lock);
	timer_start(&lock->prompt, PROMPT_MS);
	draw(lock);
}

static bool turns_pages(const struct key *key)
{
	return key->remote && ((key->sym >= KEYSYM_UP && key->sym <= KEYSYM_LEFT) ||
			       key->sym == KEYSYM_CHANNEL_UP || key->sym == KEYSYM_CHANNEL_DOWN);
}

/* The key that opens the prompt is the password's first, if it is a character. */
static bool lock_key(struct view *view, const struct key *key)
{
	struct lock_view *lock = lock_of(view);

	if (key->repeat && key->sym != KEYSYM_BACKSPACE)
		return true;
	if (lock->pages && turns_pages(key)) {
		lock->pages->type->key(lock->pages, key);
		view_redraw(view);
		return true;
	}
	if (key->sym == KEYSYM_ESCAPE && lock->prompt.running) {
		close_prompt(view);
		return true;
	}
	if (key->sym == KEYSYM_ENTER && lock->prompt.running && !lock->has_entered) {
		lock->entered = lock->typed;
		lock->has_entered = true;
		secret_wipe(&lock->typed);
		*lock->note.text = '\0';
		submit(lock);
	} else if (!secret_key(&lock->typed, key)) {
		view_bell(view);
	}
	timer_start(&lock->prompt, PROMPT_MS);
	draw(view);
	return true;
}

void lock_set_state(struct view *view, const struct lock_state *state)
{
	struct lock_view *lock = lock_of(view);

	if (state->is_on == lock->state.is_on)
		return;
	lock->state = *state;
	forget(lock);
	timer_stop(&lock->minute);
	show_pages(lock, false);
	draw(view);
	if (state->is_on)
		view_show(view);
	else
		view_leave(view);
}

static bool is_locked(struct view *view)
{
	return lock_of(view)->state.is_on;
}

static bool lock_available(struct view *view, struct error *error)
{
	if (!is_locked(view))
		error_format(error, "the console is not locked: `tvcon lock` locks it");
	return is_locked(view);
}

static void lock_apply_theme(struct view *view)
{
	screen_apply_theme(lock_of(view)->own);
}

static int lock_init(struct view *view)
{
	struct lock_view *lock = lock_of(view);

	timer_init(&lock->minute, view->loop, draw, view);
	timer_init(&lock->prompt, view->loop, close_prompt, view);
	view->screen = lock->own =
		screen_create((struct grid_size){ GRID_MIN_COLS, GRID_MIN_ROWS }, 0, view->theme);
	return view->screen ? 0 : -ENOMEM;
}

static void lock_finish(struct view *view)
{
	forget(lock_of(view));
	timer_stop(&lock_of(view)->minute);
	screen_destroy(lock_of(view)->own);
}

const struct view_type lock_view_type = {
	.size = sizeof(struct lock_view),
	.takes_text = true,
	.modal = true,
	.init = lock_init,
	.finish = lock_finish,
	.available = lock_available,
	.prepare = choose_screen,
	.key = lock_key,
	.apply_theme = lock_apply_theme,
	.takes_secret = is_locked,
};
