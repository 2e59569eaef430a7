#include "daemon/worker/view/log/log.h"

#include <limits.h>
#include <stdlib.h>

#include "daemon/worker/view/log/system.h"

struct log_view {
	struct view view;
	struct log_screen lines;
	struct system_log system;
};

struct log_writer {
	struct view *view;
	struct log_text *text;
};

static struct log_view *log_of(struct view *view)
{
	return CONTAINER_OF(view, struct log_view, view);
}

static struct view *log_create(struct stage *stage)
{
	struct log_view *log = calloc(1, sizeof(*log));
	struct terminal_plan plan = settings_plan_console(&stage->settings);

	if (!log ||
	    log_screen_init(&log->lines, plan.size, plan.options.scrollback, &stage->theme) < 0) {
		free(log);
		return NULL;
	}
	log->view = (struct view){ .type = &log_view_type,
				   .stage = stage,
				   .screen = log->lines.screen };
	system_log_open(&log->system, &log->view, &log->lines);
	return &log->view;
}

static void log_destroy(struct view *view)
{
	struct log_view *log = log_of(view);

	system_log_close(&log->system);
	log_screen_release(&log->lines);
	free(log);
}

static bool scroll(struct view *view, int lines)
{
	grid_scroll_view(view->screen->grid, lines);
	stage_redraw(view);
	return true;
}

/* Whoever comes back to the log, or watches a shutdown, wants its end. */
static void log_shown(struct view *view, bool shown)
{
	if (!shown)
		scroll(view, -INT_MAX);
}

/* The keys of a pager. A remote's are the same in every text view, so they are left alone. */
static bool log_key(struct view *view, const struct key *key)
{
	int page = MAX(grid_size(view->screen->grid).rows - 1, 1);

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
	stage_go_back(view->stage);
	return true;
}

static void log_configure(struct view *view, UNUSED const struct settings *before)
{
	struct terminal_plan plan = settings_plan_console(&view->stage->settings);

	if (grid_set_scrollback(view->screen->grid, plan.options.scrollback) < 0 ||
	    log_screen_resize(&log_of(view)->lines, plan.size, false) < 0)
		stage_out_of_memory(view);
}

static void log_apply_theme(struct view *view)
{
	log_screen_apply_theme(&log_of(view)->lines);
}

static int log_resize(struct view *view, struct grid_size size, bool clear)
{
	struct log_view *log = log_of(view);

	if (clear)
		log->system.has_kernel_lines = false;
	return log_screen_resize(&log->lines, size, clear);
}

static bool log_shows_kernel_log(struct view *view)
{
	return log_of(view)->system.has_kernel_lines;
}

const struct view_type log_view_type = {
	.name = "log",
	.scrolls = true,
	.create = log_create,
	.destroy = log_destroy,
	.shown = log_shown,
	.key = log_key,
	.configure = log_configure,
	.apply_theme = log_apply_theme,
	.resize = log_resize,
	.shows_kernel_log = log_shows_kernel_log,
};

const char *log_boot_line(struct view *log, int age)
{
	return system_log_recent_line(&log_of(log)->system, age);
}

struct log_writer *log_writer_create(struct view *log)
{
	struct log_writer *writer = malloc(sizeof(*writer));

	if (!writer)
		return NULL;
	*writer = (struct log_writer){ log, log_text_create(&log_of(log)->lines, NULL) };
	if (!writer->text) {
		free(writer);
		return NULL;
	}
	return writer;
}

void log_writer_feed(struct log_writer *writer, const void *bytes, size_t size)
{
	log_text_feed(writer->text, bytes, size);
	stage_redraw_after(writer->view, size);
}

void log_writer_destroy(struct log_writer *writer)
{
	if (!writer)
		return;
	log_text_destroy(writer->text);
	stage_redraw(writer->view);
	free(writer);
}
