/* The keys view: a list of the keys that work everywhere, as the settings have them. */
#include <errno.h>

#include "base/text.h"
#include "daemon/worker/view/view.h"

enum { LABEL_COL = 1, KEYS_COL = 17, FIRST_ROW = 2 };
enum { COLS = 40, FIXED_ROWS = 3, ROWS = FIRST_ROW + BINDING_COUNT + FIXED_ROWS };
enum { CYAN = 14 };

#define BINDING_LABEL(id, name, keys, label) label,

static void print(struct screen *screen, int y, const char *label, const char *keys)
{
	const struct palette *palette = &screen->palette;
	char first[BINDING_TEXT_MAX];

	text_copy(first, strcspn(keys, ",") + 1, keys);
	grid_print(screen->grid, y, LABEL_COL, label,
		   cell_pen(palette->foreground, palette->background, y ? 0 : CELL_BOLD));
	grid_print(screen->grid, y, KEYS_COL, first,
		   cell_pen(palette->entries[CYAN], palette->background, 0));
}

static void draw(struct view *view)
{
	static const char *const labels[] = { BINDINGS(BINDING_LABEL) };
	static const char *const fixed[FIXED_ROWS][2] = {
		{ "Another console", "Ctrl+Alt+F1 to F12" },
		{ "End a loan", "Ctrl+Alt+Backspace" },
		{ "Restart", "Ctrl+Alt+Delete" },
	};
	struct screen *screen = view->screen;
	int y = FIRST_ROW;

	screen_apply_theme(screen);
	grid_erase_rows(screen->grid, 0, grid_size(screen->grid).rows, screen_plain_pen(screen));
	print(screen, 0, "Keys", "Any key goes back");
	for (int id = 0; id < BINDING_COUNT; id++)
		print(screen, y++, labels[id], view->settings->bindings[id]);
	for (size_t i = 0; i < ARRAY_LEN(fixed); i++)
		print(screen, y++, fixed[i][0], fixed[i][1]);
}

/* It has no cells until it is first shown. */
static int init(struct view *view)
{
	view->screen =
		screen_create((struct grid_size){ GRID_MIN_COLS, GRID_MIN_ROWS }, 0, view->theme);
	return view->screen ? 0 : -ENOMEM;
}

static void finish(struct view *view)
{
	screen_destroy(view->screen);
}

static void shown(struct view *view, bool is_shown)
{
	if (is_shown &&
	    grid_resize(view->screen->grid, (struct grid_size){ COLS, ROWS }, NULL, 0) == 0)
		draw(view);
}

static bool click(struct view *view, UNUSED int y, UNUSED int x)
{
	view_leave(view);
	return true;
}

static bool press(struct view *view, const struct key *key)
{
	return key->repeat || click(view, 0, 0);
}

const struct view_type keys_view_type = {
	.size = sizeof(struct view),
	.init = init,
	.finish = finish,
	.shown = shown,
	.key = press,
	.click = click,
};
