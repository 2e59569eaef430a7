/* Where a key goes: to wake the display, to a binding, or to the view on show. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>

#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/parts.h"
#include "daemon/worker/view/channel.h"

/* Each returns whether it used the key. */
typedef bool action_fn(struct stage *stage);

static bool toggle(struct stage *stage, enum view_id id)
{
	struct view *view = views_find(&stage->views, id, NULL);

	if (view == views_current(&stage->views))
		views_go_back(&stage->views);
	else if (view)
		views_show(&stage->views, view);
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
	return view_is_menu(views_current(&stage->views)) || toggle_setup(stage);
}

/* From a menu, it counts from the console. That is always available, so the search ends. */
static bool cycle(struct stage *stage, int step)
{
	struct view *view = views_current(&stage->views);
	int id = view_is_menu(view) ? VIEW_CONSOLE : view->id;

	do
		id = (id + step + VIEW_FIRST_MENU) % VIEW_FIRST_MENU;
	while (!views_find(&stage->views, id, NULL));
	views_show(&stage->views, stage->views.all[id]);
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
	struct view *view = views_current(&stage->views);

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
	struct view *view = views_current(&stage->views);
	int offset = grid_view_offset(view->screen->grid);

	if (offset > 0)
		return scroll(stage, -offset, false);
	if (view != views_home(&stage->views))
		views_go_back(&stage->views);
	else if (!view->type->scrolls)
		views_show(&stage->views, stage->views.all[VIEW_CONSOLE]);
	return true;
}

/* It repeats, as on the kernel's console: systemd gives up on a shutdown after eight. */
static bool ctrl_alt_del(struct stage *stage)
{
	return link_ctrl_alt_del(stage->link) != -ENODEV;
}

static bool step_size(struct stage *stage, enum size_step step)
{
	enum { NOTICE_MS = 1500 };
	char notice[32];

	if (!text_size_step(&stage->size, step))
		return false;

	struct grid_size size = grid_size(views_current(&stage->views)->screen->grid);

	snprintf(notice, sizeof(notice), "%dx%d", size.cols, size.rows);
	banner_set(&stage->overlay.banner, notice, NOTICE_MS);
	return true;
}

static bool larger_text(struct stage *stage)
{
	return step_size(stage, SIZE_LARGER);
}

static bool smaller_text(struct stage *stage)
{
	return step_size(stage, SIZE_SMALLER);
}

static bool magnify(struct stage *stage, int times)
{
	char value[] = { (char)('0' + MIN(times, MAGNIFY_MAX)), '\0' };

	config_set(&stage->config, "magnify", times > MAGNIFY_OFF ? value : "off", AUTHOR_MENU, -1,
		   NULL);
	return true;
}

static bool magnify_more(struct stage *stage)
{
	return magnify(stage, stage->config.settings.magnify + 1);
}

static bool magnify_less(struct stage *stage)
{
	return stage->config.settings.magnify > MAGNIFY_OFF &&
	       magnify(stage, stage->config.settings.magnify - 1);
}

/* While nothing is magnified, these keys stay the program's. */
static bool look(struct stage *stage, int down, int right)
{
	magnifier_look(&stage->overlay.magnifier, down, right);
	return magnifier_is_on(&stage->overlay.magnifier);
}

static bool look_up(struct stage *stage)
{
	return look(stage, -1, 0);
}

static bool look_down(struct stage *stage)
{
	return look(stage, 1, 0);
}

static bool look_left(struct stage *stage)
{
	return look(stage, 0, -1);
}

static bool look_right(struct stage *stage)
{
	return look(stage, 0, 1);
}

/* A remote's arrows look around as far as the edge, and then do what they always do. */
static bool remote_for_magnifier(struct stage *stage, const struct key *key)
{
	struct magnifier *magnifier = &stage->overlay.magnifier;
	int times = stage->config.settings.magnify;
	int down = (key->sym == KEYSYM_DOWN) - (key->sym == KEYSYM_UP);
	int right = (key->sym == KEYSYM_RIGHT) - (key->sym == KEYSYM_LEFT);

	if (!key->remote || !magnifier_is_on(magnifier))
		return false;
	if (key->sym == KEYSYM_ZOOM)
		return magnify(stage, times < MAGNIFY_MAX ? times + 1 : MAGNIFY_OFF + 1);
	if (!(down || right) || view_is_menu(views_current(&stage->views)) ||
	    stage->overlay.keyboard.is_on)
		return false;
	return magnifier_look(magnifier, down, right) || (right && key->repeat);
}

static bool zoom(struct stage *stage)
{
	return step_size(stage, SIZE_ROUND);
}

static bool toggle_help(struct stage *stage)
{
	return toggle(stage, VIEW_KEYS);
}

/* Where there is no history, as in a full-screen program, these keys stay the program's. */
static bool scroll_history(struct stage *stage, int lines)
{
	return grid_history_size(views_current(&stage->views)->screen->grid) > 0 &&
	       scroll(stage, lines, false);
}

static bool line_back(struct stage *stage)
{
	return scroll_history(stage, 1);
}

static bool line_forward(struct stage *stage)
{
	return scroll_history(stage, -1);
}

static bool go_to_top(struct stage *stage)
{
	return scroll_history(stage, INT_MAX);
}

static bool go_to_bottom(struct stage *stage)
{
	return scroll_history(stage, -INT_MAX);
}

static bool start_copying(struct stage *stage)
{
	struct view *view = views_current(&stage->views);

	if (view_is_menu(view))
		return true;
	(void)grid_reflow_backlog(view->screen->grid);
	stage->overlay.selection = (struct selection){ 0 };
	copy_mode_start(&stage->overlay.copy_mode, view->screen);
	return true;
}

static bool paste(struct stage *stage)
{
	struct view *view = views_current(&stage->views);

	if (clipboard_paste(&stage->clipboard, view) < 0)
		view_bell(view);
	return view->type->paste;
}

static bool lock(struct stage *stage)
{
	enum { REFUSAL_MS = 5000 };
	struct error error;

	if (locker_lock(&stage->locker, &error) < 0)
		banner_set(&stage->overlay.banner, error.text, REFUSAL_MS);
	return true;
}

/* What the keys of the settings do, and whether that repeats. They come before the view. */
static const struct action {
	action_fn *run;
	bool repeats;
} actions[BINDING_COUNT] = {
	[BINDING_HELP] = { toggle_help, false },
	[BINDING_SETUP] = { toggle_setup, false },
	[BINDING_PAGES] = { toggle_pages, false },
	[BINDING_LOG] = { toggle_log, false },
	[BINDING_NEXT_VIEW] = { next_view, false },
	[BINDING_PREVIOUS_VIEW] = { previous_view, false },
	[BINDING_PAGE_UP] = { page_back, true },
	[BINDING_PAGE_DOWN] = { page_forward, true },
	[BINDING_LINE_UP] = { line_back, true },
	[BINDING_LINE_DOWN] = { line_forward, true },
	[BINDING_TOP] = { go_to_top, false },
	[BINDING_BOTTOM] = { go_to_bottom, false },
	[BINDING_COPY] = { start_copying, false },
	[BINDING_PASTE] = { paste, false },
	[BINDING_LARGER] = { larger_text, false },
	[BINDING_SMALLER] = { smaller_text, false },
	[BINDING_LOCK] = { lock, false },
	[BINDING_MAGNIFY_MORE] = { magnify_more, false },
	[BINDING_MAGNIFY_LESS] = { magnify_less, false },
	[BINDING_LOOK_UP] = { look_up, true },
	[BINDING_LOOK_DOWN] = { look_down, true },
	[BINDING_LOOK_LEFT] = { look_left, true },
	[BINDING_LOOK_RIGHT] = { look_right, true },
};

struct binding {
	enum keysym sym;
	unsigned modifiers;
	struct action action;
};

/* These come first of all, and no setting changes them. */
static const struct binding fixed_bindings[] = {
	{ KEYSYM_DELETE, MODIFIER_CTRL | MODIFIER_ALT, { ctrl_alt_del, true } },
	{ KEYSYM_MENU, 0, { toggle_setup, false } },
	{ KEYSYM_TELETEXT, 0, { toggle_pages, false } },
	{ 0 },
};

/* These get the keys of a remote control that the view had no use for. */
static const struct binding remote_bindings[] = {
	{ KEYSYM_LEFT, 0, { previous_view, false } },
	{ KEYSYM_RIGHT, 0, { next_view, false } },
	{ KEYSYM_UP, 0, { page_back, true } },
	{ KEYSYM_DOWN, 0, { page_forward, true } },
	{ KEYSYM_CHANNEL_UP, 0, { next_view, false } },
	{ KEYSYM_CHANNEL_DOWN, 0, { previous_view, false } },
	{ KEYSYM_ZOOM, 0, { zoom, false } },
	{ KEYSYM_ENTER, 0, { open_setup, false } },
	{ KEYSYM_ESCAPE, 0, { back_out, false } },
	{ 0 },
};

static bool run(struct stage *stage, const struct action *action, const struct key *key)
{
	return (key->repeat && !action->repeats) || action->run(stage);
}

static bool run_binding(struct stage *stage, const struct binding *binding, const struct key *key)
{
	for (; binding->action.run; binding++)
		if (binding->sym == key->sym && binding->modifiers == key->modifiers)
			return run(stage, &binding->action, key);
	return false;
}

/* A full-screen editor selects words with these. */
static bool is_the_programs(struct stage *stage, const struct key *key)
{
	return (key->sym == KEYSYM_LEFT || key->sym == KEYSYM_RIGHT) &&
	       key->modifiers == (MODIFIER_CTRL | MODIFIER_SHIFT) &&
	       views_current(&stage->views)->screen->alternate;
}

static bool run_chord(struct stage *stage, const struct key *key)
{
	if ((key->sym == KEYSYM_TEXT && !key->modifiers) || is_the_programs(stage, key))
		return false;
	for (int id = 0; id < BINDING_COUNT; id++)
		if (chords_match(&stage->config.chords[id], key))
			return run(stage, &actions[id], key);
	return false;
}

static void key_while_copying(struct stage *stage, const struct key *key)
{
	struct overlay *overlay = &stage->overlay;
	struct view *view = views_current(&stage->views);
	enum copy_outcome outcome =
		copy_mode_key(&overlay->copy_mode, &overlay->selection, view->screen, key);

	if (outcome == COPY_GOES_ON)
		return;
	if (outcome == COPY_WANTED &&
	    clipboard_take_selection(&stage->clipboard, &overlay->selection, view->screen) < 0)
		view_bell(view);
	overlay->copy_mode.is_on = false;
	overlay->selection = (struct selection){ 0 };
	scroll(stage, -INT_MAX, false);
	input_stop_repeat(stage->input);
}

/* The lock shows its prompt at any key, and for a while after. */
static void keep_prompt_up(struct stage *stage)
{
	struct view *view = views_current(&stage->views);

	if (view->id == VIEW_LOCK)
		view->type->key(view, &(struct key){ .sym = KEYSYM_OTHER });
}

/* OK opens the on-screen keyboard, which then has the remote. Returns whether it used the key. */
static bool key_for_keyboard(struct stage *stage, const struct key *key)
{
	struct onscreen_keyboard *keyboard = &stage->overlay.keyboard;
	struct key typed;

	/* At the lock it can type nothing but the password, so it needs nobody's leave. */
	bool is_allowed =
		stage->config.settings.remote_keyboard || locker_is_locked(&stage->locker);

	keyboard->is_on &= is_allowed;
	if (!key->remote || !is_allowed || !views_current(&stage->views)->type->takes_text)
		return false;
	if (!keyboard->is_on) {
		struct view *view = views_current(&stage->views);

		/* A program that has asked for the remote gets its OK. */
		if (view->channel && channel_key(view, key))
			return true;
		*keyboard = (struct onscreen_keyboard){ .is_on = key->sym == KEYSYM_ENTER };
		if (keyboard->is_on)
			keep_prompt_up(stage);
		return keyboard->is_on;
	}
	keep_prompt_up(stage);
	if (onscreen_keyboard_key(keyboard, key, &typed))
		stage_key(stage, &typed);
	return true;
}

static void give_to_view(struct stage *stage, const struct key *key)
{
	struct view *view = views_current(&stage->views);

	stage->overlay.selection.unit = SELECT_NOTHING;
	if (!key->remote)
		magnifier_return(&stage->overlay.magnifier);
	if (!(view->type->key && view->type->key(view, key)) && key->remote)
		run_binding(stage, remote_bindings, key);
}

/*
 * The display is lent, and the keyboard kept for the borrower's terminal. No menu, question or
 * search can be seen, so none may take a key.
 */
static void key_during_loan(struct stage *stage, const struct key *key)
{
	struct view *terminal = views_terminal(&stage->views);

	if (key->sym == KEYSYM_DELETE && run_binding(stage, fixed_bindings, key))
		return;
	if (locker_is_locked(&stage->locker))
		return;
	if (chords_match(&stage->config.chords[BINDING_PASTE], key))
		clipboard_paste(&stage->clipboard, terminal);
	else
		terminal->type->key(terminal, key);
}

/* Plain typing at a terminal reaches nothing else anyway, so it is spared the look for vlock. */
static bool is_confined(struct stage *stage, const struct key *key)
{
	return (key->sym != KEYSYM_TEXT || key->modifiers || key->remote ||
		stage->overlay.copy_mode.is_on || !views_current(&stage->views)->channel) &&
	       locker_hides_session(&stage->locker);
}

/* No binding works but Ctrl+Alt+Delete, so no history, clipboard or other view can be reached. */
static void key_while_locked(struct stage *stage, const struct key *key)
{
	struct view *view = stage->views.all[VIEW_CONSOLE];

	if (key->sym == KEYSYM_DELETE && run_binding(stage, fixed_bindings, key))
		return;
	if (!views_current(&stage->views)->type->modal)
		views_show(&stage->views, view);
	stage->overlay.copy_mode.is_on = false;
	view = views_current(&stage->views);
	if (!key_for_keyboard(stage, key))
		view->type->key(view, key);
}

void stage_key(struct stage *stage, const struct key *key)
{
	struct view *view = views_current(&stage->views);

	locker_restart_idle(&stage->locker);
	if (!key->release && presenter_wake(stage->presenter)) {
		input_stop_repeat(stage->input);
		return;
	}
	if (key->sym == KEYSYM_OTHER) {
		if (view->channel && (key->release || !stage->overlay.copy_mode.is_on))
			channel_key(view, key);
		return;
	}
	if (!stage->views.active && !stage->by_watcher) {
		key_during_loan(stage, key);
		return;
	}
	stage->overlay.has_pointer = false;
	if (is_confined(stage, key)) {
		key_while_locked(stage, key);
	} else if (remote_for_magnifier(stage, key)) {
		presenter_request(stage->presenter, 0);
	} else if (key->remote && view->type->takes_remote) {
		give_to_view(stage, key);
	} else if (!run_binding(stage, fixed_bindings, key) && !run_chord(stage, key)) {
		if (stage->overlay.copy_mode.is_on)
			key_while_copying(stage, key);
		else if (!key_for_keyboard(stage, key))
			give_to_view(stage, key);
	}
	if (overlay_is_drawn(&stage->overlay))
		presenter_request(stage->presenter, 0);

	/* A key that is still held, such as the Return that closed a menu, is not for the shell. */
	if (view != views_current(&stage->views))
		input_stop_repeat(stage->input);
}

/* Restarting the machine is for somebody who is at it. */
void stage_type(struct stage *stage, const struct key *key)
{
	if (key->sym == KEYSYM_OTHER ||
	    (key->sym == KEYSYM_DELETE && key->modifiers == (MODIFIER_CTRL | MODIFIER_ALT)))
		return;
	presenter_wake(stage->presenter);
	stage->by_watcher = true;
	stage_key(stage, key);
	stage->by_watcher = false;
}

/* Speakup has the keypad, and the kernel has Ctrl+Alt+Delete. */
bool stage_binding(struct stage *stage, const struct key *key)
{
	if (key->sym == KEYSYM_OTHER || key->keypad || key->sym == KEYSYM_DELETE ||
	    !stage->views.active || is_confined(stage, key) ||
	    !(run_binding(stage, fixed_bindings, key) || run_chord(stage, key)))
		return false;
	locker_restart_idle(&stage->locker);
	presenter_wake(stage->presenter);
	presenter_request(stage->presenter, 0);
	return true;
}
