/* Where a key goes: to wake the display, to a binding, or to the view on show. */
#include <errno.h>

#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/presenter.h"
#include "daemon/worker/stage/state.h"

/* Each returns whether it used the key. */
typedef bool action_fn(struct stage *stage);

static bool toggle(struct stage *stage, enum view_id id)
{
	struct view *view = stage_view(stage, id, NULL);

	if (view == stage_current_view(stage))
		stage_go_back(stage);
	else if (view)
		stage_show(stage, view);
	return true;
}

static bool toggle_setup(struct stage *stage)
{
	return toggle(stage, VIEW_SETUP);
}

static bool toggle_pages(struct stage *stage)
{
	return toggle(stage, VIEW_PAGES);
}

static bool toggle_log(struct stage *stage)
{
	return toggle(stage, VIEW_LOG);
}

static bool open_setup(struct stage *stage)
{
	return view_is_menu(stage_current_view(stage)) || toggle_setup(stage);
}

/* From a menu, it counts from the console. That is always available, so the search ends. */
static bool cycle(struct stage *stage, int step)
{
	struct view *view = stage_current_view(stage);
	int id = view_is_menu(view) ? VIEW_CONSOLE : view->id;

	do
		id = (id + step + VIEW_FIRST_MENU) % VIEW_FIRST_MENU;
	while (!stage_view(stage, id, NULL));
	stage_show(stage, stage->views[id]);
	return true;
}

static bool next_view(struct stage *stage)
{
	return cycle(stage, 1);
}

static bool previous_view(struct stage *stage)
{
	return cycle(stage, -1);
}

/* Scrolls by `lines`, or by that many half screens. */
static bool scroll(struct stage *stage, int lines, bool halves)
{
	struct view *view = stage_current_view(stage);

	if (!view->type->scrolls)
		return false;
	if (halves)
		lines *= (grid_size(view->screen->grid).rows + 1) / 2;
	grid_scroll_view(view->screen->grid, lines);
	view_redraw(view);
	return true;
}

static bool page_back(struct stage *stage)
{
	return scroll(stage, 1, true);
}

static bool page_forward(struct stage *stage)
{
	return scroll(stage, -1, true);
}

/* Back: first to the live screen, then to the view that the settings start with. */
static bool back_out(struct stage *stage)
{
	struct view *view = stage_current_view(stage);
	int offset = grid_view_offset(view->screen->grid);

	if (offset > 0)
		return scroll(stage, -offset, false);
	if (view != stage_home_view(stage))
		stage_go_back(stage);
	else if (!view->type->scrolls)
		stage_show(stage, stage->views[VIEW_CONSOLE]);
	return true;
}

/* It repeats, as on the kernel's console: systemd gives up on a shutdown after eight. */
static bool ctrl_alt_del(struct stage *stage)
{
	return link_ctrl_alt_del(stage->link) != -ENODEV;
}

static bool larger_text(struct stage *stage)
{
	return stage_step_size(stage, SIZE_LARGER);
}

static bool smaller_text(struct stage *stage)
{
	return stage_step_size(stage, SIZE_SMALLER);
}

static bool zoom(struct stage *stage)
{
	return stage_step_size(stage, SIZE_ROUND);
}

struct binding {
	enum keysym sym;
	char text;
	unsigned modifiers;
	bool repeats;
	action_fn *action;
};

enum { CTRL_SHIFT = MODIFIER_CTRL | MODIFIER_SHIFT };

/* These come before the view. */
static const struct binding global_bindings[] = {
	{ KEYSYM_F1, 0, MODIFIER_ALT, false, toggle_setup },
	{ KEYSYM_DELETE, 0, MODIFIER_CTRL | MODIFIER_ALT, true, ctrl_alt_del },
	{ KEYSYM_MENU, 0, 0, false, toggle_setup },
	{ KEYSYM_TELETEXT, 0, 0, false, toggle_pages },
	{ KEYSYM_TEXT, 't', CTRL_SHIFT, false, toggle_pages },
	{ KEYSYM_TEXT, 'l', CTRL_SHIFT, false, toggle_log },
	{ KEYSYM_LEFT, 0, CTRL_SHIFT, false, previous_view },
	{ KEYSYM_RIGHT, 0, CTRL_SHIFT, false, next_view },
	{ KEYSYM_PAGE_UP, 0, MODIFIER_SHIFT, true, page_back },
	{ KEYSYM_PAGE_DOWN, 0, MODIFIER_SHIFT, true, page_forward },
	/* Alt with these sends the same bytes, so programs lose nothing. Ctrl+minus is their undo.
	 */
	{ KEYSYM_TEXT, '=', MODIFIER_META, false, larger_text },
	{ KEYSYM_TEXT, '+', MODIFIER_META, false, larger_text },
	{ KEYSYM_TEXT, '+', MODIFIER_META | MODIFIER_SHIFT, false, larger_text },
	{ KEYSYM_TEXT, '-', MODIFIER_META, false, smaller_text },
	{ 0 },
};

/* These get the keys of a remote control that the view had no use for. */
static const struct binding remote_bindings[] = {
	{ KEYSYM_LEFT, 0, 0, false, previous_view },
	{ KEYSYM_RIGHT, 0, 0, false, next_view },
	{ KEYSYM_UP, 0, 0, true, page_back },
	{ KEYSYM_DOWN, 0, 0, true, page_forward },
	{ KEYSYM_CHANNEL_UP, 0, 0, false, next_view },
	{ KEYSYM_CHANNEL_DOWN, 0, 0, false, previous_view },
	{ KEYSYM_ZOOM, 0, 0, false, zoom },
	{ KEYSYM_ENTER, 0, 0, false, open_setup },
	{ KEYSYM_ESCAPE, 0, 0, false, back_out },
	{ 0 },
};

static bool matches(const struct binding *binding, const struct key *key)
{
	const uint32_t lower_case = 'a' - 'A';

	return binding->sym == key->sym && binding->modifiers == key->modifiers &&
	       (key->sym != KEYSYM_TEXT || (uint32_t)binding->text == (key->text | lower_case));
}

static bool run_binding(struct stage *stage, const struct binding *binding, const struct key *key)
{
	for (; binding->action; binding++)
		if (matches(binding, key))
			return (key->repeat && !binding->repeats) || binding->action(stage);
	return false;
}

void stage_key(struct stage *stage, const struct key *key)
{
	struct view *view = stage_current_view(stage);

	if (presenter_wake(stage->presenter)) {
		input_stop_repeat(stage->input);
		return;
	}
	if (key->sym == KEYSYM_OTHER)
		return;
	if (!run_binding(stage, global_bindings, key) &&
	    !(view->type->key && view->type->key(view, key)) && key->remote)
		run_binding(stage, remote_bindings, key);

	/* A key that is still held, such as the Return that closed a menu, is not for the shell. */
	if (view != stage_current_view(stage))
		input_stop_repeat(stage->input);
}
