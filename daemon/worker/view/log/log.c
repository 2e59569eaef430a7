#include "daemon/worker/view/log/log.h"

#include <errno.h>
#include <limits.h>

#include "daemon/worker/view/log/search.h"
#include "daemon/worker/view/log/system.h"

struct log_view {
	struct view view;
	struct log_screen lines;
	struct system_log system;
	struct log_writers writers;
	struct log_search search;
};

static struct log_view *log_of(struct view *view)
{
	return CONTAINER_OF(view, struct log_view, view);
}

static void on_text(struct view *view, size_t bytes)
{
	log_search_draw(&log_of(view)->search);
	view_redraw_after(view, bytes);
}

static void end_search(struct view *view)
{
	log_search_end(&log_of(view)->search);
	view->screen = log_of(view)->lines.screen;
}

static int log_init(struct view *view)
{
	struct log_view *log = log_of(view);
	struct terminal_plan plan = settings_plan_console(view->settings);

	if (log_screen_init(&log->lines, plan.size, plan.options.scrollback, view->theme) < 0)
		return -ENOMEM;
	view->screen = log->lines.screen;
	log->search.log = &log->lines;
	log_writers_init(&log->writers, view, &log->lines, on_text);
	system_log_open(&log->system, view, &log->lines, on_text);
	return 0;
}

static void log_finish(struct view *view)
{
	struct log_view *log = log_of(view);

	end_search(view);
	log_writers_release(&log->writers);
	system_log_close(&log->system);
	log_screen_release(&log->lines);
}

static bool scroll(struct view *view, int lines)
{
	grid_scroll_view(view->screen->grid, lines);
	view_redraw(view);
	return true;
}

/* Whoever comes back to the log, or watches a shutdown, wants its end. */
static void log_shown(struct view *view, bool shown)
{
	if (shown)
		return;
	end_search(view);
	scroll(view, -INT_MAX);
}

static bool search_key(struct view *view, const struct key *key)
{
	struct log_view *log = log_of(view);
	bool used = log_search_key(&log->search, key);

	view->screen = log->search.screen ? log->search.screen : log->lines.screen;
	view_redraw(view);
	return used;
}

/* The keys of a pager. A remote's are the same in every text view, so they are left alone. */
static bool log_key(struct view *view, const struct key *key)
{
	int page = MAX(grid_size(view->screen->grid).rows - 1, 1);

	if (search_key(view, key))
		return true;
	if (key->remote)
		return false;
	switch (key->sym) {
	case KEYSYM_UP:
		return scroll(view, 1);
	case KEYSYM_DOWN:
		return scroll(view, -1);
	case KEYSYM_PAGE_UP:
		return scroll(view, page);
	case KEYSYM_PAGE_DOWN:
		return scroll(view, -page);
	case KEYSYM_HOME:
		return scroll(view, INT_MAX);
	case KEYSYM_END:
		return scroll(view, -INT_MAX);
	default:
		break;
	}
	if (key->sym != KEYSYM_ESCAPE && (key->sym != KEYSYM_TEXT || key->text != 'q'))
		return false;
	view_leave(view);
	return true;
}

static int log_resize(struct view *view, struct grid_size size, bool clear)
{
	struct log_view *log = log_of(view);
	struct terminal_plan plan = settings_plan_console(view->settings);

	end_search(view);
	if (clear)
		log->system.has_kernel_lines = false;
	return log_screen_resize(&log->lines, size, plan.options.scrollback, clear);
}

static int log_configure(struct view *view, UNUSED const struct settings *before)
{
	return log_resize(view, settings_plan_console(view->settings).size, false);
}

static void log_apply_theme(struct view *view)
{
	end_search(view);
	log_screen_apply_theme(&log_of(view)->lines);
}

/* Each part starts afresh when it is given a load that has failed. */
static void log_lasting(struct view *view, struct snapshot *snapshot)
{
	struct log_view *log = log_of(view);

	system_log_snapshot(&log->system, snapshot);
	log_screen_snapshot(&log->lines, settings_plan_console(view->settings).options.scrollback,
			    snapshot);
	log_writers_snapshot(&log->writers, snapshot);
	if (!snapshot->loading)
		return;
	if (snapshot->failed)
		system_log_snapshot(&log->system, snapshot);
	log_configure(view, NULL);
}

static void log_restored(struct view *view)
{
	log_writers_resume(&log_of(view)->writers);
}

static void log_snapshot(struct view *view, struct snapshot *snapshot)
{
	struct grid *grid = log_of(view)->lines.screen->grid;
	int offset = grid_view_offset(grid);

	grid_scroll_view(grid, snapshot_value(snapshot, offset, 0, INT_MAX) - offset);
}

static bool log_shows_kernel_log(struct view *view)
{
	return log_of(view)->system.has_kernel_lines;
}

const struct view_type log_view_type = {
	.size = sizeof(struct log_view),
	.scrolls = true,
	.init = log_init,
	.finish = log_finish,
	.shown = log_shown,
	.key = log_key,
	.configure = log_configure,
	.apply_theme = log_apply_theme,
	.resize = log_resize,
	.snapshot = log_snapshot,
	.lasting = log_lasting,
	.restored = log_restored,
	.shows_kernel_log = log_shows_kernel_log,
};

const char *log_boot_line(struct view *log, int age)
{
	return system_log_recent_line(&log_of(log)->system, age);
}

struct log_writers *log_writers(struct view *log)
{
	return &log_of(log)->writers;
}

int log_clear(struct view *log)
{
	int result = log_resize(log, grid_size(log->screen->grid), true);

	view_redraw(log);
	view_make_safe(log);
	return result;
}
