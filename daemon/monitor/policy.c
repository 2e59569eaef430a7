#include "daemon/monitor/policy.h"

/* The sizes that the menu offers, and the shortest sleep that leaves time to read a prompt. */
enum { LEAST_COLS = 32, LEAST_ROWS = 15, MOST_COLS = 128, MOST_ROWS = 60, LEAST_BLANK = 30 };

bool policy_needs_root(const struct settings *settings, const struct option_row *row)
{
	return settings_need_root(
		row, row->type == OPTION_TEXT ? (const char *)settings + row->offset : "");
}

static bool is_readable(const char *text)
{
	struct grid_size size;

	return mode_parse(text, &size, NULL) < 0 ||
	       (size.cols >= LEAST_COLS && size.cols <= MOST_COLS && size.rows >= LEAST_ROWS &&
		size.rows <= MOST_ROWS);
}

/* Root's palette file is never read here, so beside one no colour is known to be safe. */
static bool hides_text(const struct settings *settings, const struct option_row *row)
{
	if (settings_is_path(settings->palette))
		return row->type != OPTION_TEXT &&
		       *(const int *)(const void *)((const char *)settings + row->offset) !=
			       COLOUR_OPTION_AUTO;
	return palette_hides_text(palette_find(settings->palette), &settings->terminal);
}

bool policy_hinders_login(const struct settings *settings, const struct option_row *row, bool seen)
{
	/* The menu has no trial of the plane's scaling. */
	if (row->flags & SETTING_LOGIN ||
	    row->offset == offsetof(struct settings, hardware_scaling))
		return true;
	if (row->flags & SETTING_RISKY)
		return !seen;
	if (row->flags & SETTING_LINE)
		return !*settings->serial;
	switch (row->offset) {
	case offsetof(struct settings, size):
		return !is_readable(settings->size);
	case offsetof(struct settings, view):
		return settings->view == VIEW_AUTO ? *settings->serial != '\0'
						   : settings->view != VIEW_CONSOLE;
	case offsetof(struct settings, cec):
		return settings->remote_keyboard;
	case offsetof(struct settings, blank):
		return settings->blank != BLANK_NEVER && settings->blank < LEAST_BLANK;
	case offsetof(struct settings, palette):
	case offsetof(struct settings, terminal.foreground):
	case offsetof(struct settings, terminal.background):
		return hides_text(settings, row);
	default:
		return false;
	}
}
