/* The setup view: the menu, joined to the settings and the clock. */

#include <errno.h>
#include <stdio.h>

#include "daemon/common/report.h"
#include "daemon/worker/display/output.h"
#include "daemon/worker/view/setup/draw.h"
#include "daemon/worker/view/view.h"

enum { SECOND_MS = 1000 };

struct setup {
	struct view view;
	struct menu menu;
	struct timer second;
	struct timer leaving;
	bool coming_back; /* It gave way to another menu, such as the test card, and keeps its page.
			   */
};

/* A refused value is one of several being tried, so it is no news. */
static int set(void *setup, const char *key, const char *value, bool on_trial)
{
	struct error unheard;

	return (on_trial ? view_override : view_set)(setup, key, value, &unheard);
}

static int save(void *setup)
{
	struct error error;
	int result = view_save(setup, &error);

	if (result < 0)
		report("%s", error.text);
	return result;
}

static const char *norm_at(void *setup, int index)
{
	return output_norm_at(view_output(setup), index);
}

static const char *view_at(void *setup, int index)
{
	for (int id = 0; id < VIEW_FIRST_MENU; id++)
		if (view_find(setup, id) && index-- == 0)
			return view_name(id);
	return NULL;
}

static void show_view(void *user, const char *name)
{
	struct setup *setup = user;
	struct view *view = view_find(&setup->view, view_named(name));

	if (!view)
		return;
	setup->coming_back = view_is_menu(view);
	view_show(view);
}

static void quit(void *setup)
{
	view_leave(setup);
}

static int lock(void *setup, struct error *error)
{
	return view_lock(setup, error);
}

/* The picture may look good, and yet carry nothing. */
static void explain_vbi(struct setup *setup)
{
	struct menu *menu = &setup->menu;
	struct output_status output;

	output_get_status(view_output(&setup->view), &output);
	if (menu->trial.seconds_left > 0 && setup->view.settings->vbi && output.vbi_obstacle)
		snprintf(menu->message, sizeof(menu->message), "No Teletext: %s.",
			 output.vbi_obstacle);
}

static void redraw(struct view *view)
{
	if (!view_is_shown(view))
		return;
	explain_vbi((struct setup *)view);
	menu_draw(&((struct setup *)view)->menu, view->screen);
	view_redraw(view);
}

static void on_second(void *user)
{
	struct setup *setup = user;

	menu_tick(&setup->menu);
	if (setup->menu.trial.seconds_left > 0)
		timer_start(&setup->second, SECOND_MS);
	redraw(&setup->view);
}

static void on_leaving(void *user)
{
	struct setup *setup = user;

	timer_stop(&setup->second);
	menu_restart(&setup->menu);
	redraw(&setup->view);
}

static int init(struct view *view)
{
	struct setup *setup = (struct setup *)view;

	view->screen = screen_create(mode_size(MODE_SYSTEM), 0, view->theme);
	menu_init(&setup->menu, &(struct menu_host){ setup, view->settings, set, save, norm_at,
						     view_at, show_view, quit, lock });
	timer_init(&setup->second, view->loop, on_second, setup);
	timer_init(&setup->leaving, view->loop, on_leaving, setup);
	return view->screen ? 0 : -ENOMEM;
}

static void finish(struct view *view)
{
	struct setup *setup = (struct setup *)view;

	timer_stop(&setup->second);
	timer_stop(&setup->leaving);
	screen_destroy(view->screen);
}

static bool available(struct view *view, struct error *error)
{
	bool locked = view->settings->setup == SETUP_LOCKED;

	if (locked)
		error_format(error, "the setup menu is locked: root can `tvcon set setup open`");
	return !locked;
}

/* Leaving ends a trial, but not from here: the stage may be midway through another change. */
static void shown(struct view *view, bool is_shown)
{
	struct setup *setup = (struct setup *)view;

	if (is_shown) {
		setup->coming_back = false;
		redraw(view);
	} else if (!setup->coming_back) {
		timer_start(&setup->leaving, 0);
	}
}

/* It uses every key, so that a remote's arrows never switch views under the user. */
static bool handle_key(struct view *view, const struct key *key)
{
	struct setup *setup = (struct setup *)view;
	int seconds_before = setup->menu.trial.seconds_left;

	menu_key(&setup->menu, key);
	if (setup->menu.trial.seconds_left == 0)
		timer_stop(&setup->second);
	else if (setup->menu.trial.seconds_left != seconds_before)
		timer_start(&setup->second, SECOND_MS);
	redraw(view);
	return true;
}

static bool click(struct view *view, int y, int x)
{
	return handle_key(view,
			  &(struct key){ .sym = menu_point(&((struct setup *)view)->menu, y, x) });
}

static int configure(struct view *view, UNUSED const struct settings *before)
{
	struct setup *setup = (struct setup *)view;

	/* What the test card changes is the user's to save, like the rest. */
	if (setup->coming_back && view_is_shown(view_find(view, VIEW_TESTCARD)))
		setup->menu.unsaved = true;
	redraw(view);
	return 0;
}

static void apply_theme(struct view *view)
{
	screen_apply_theme(view->screen);
	redraw(view);
}

const struct view_type setup_view_type = {
	.size = sizeof(struct setup),
	.init = init,
	.finish = finish,
	.available = available,
	.shown = shown,
	.key = handle_key,
	.click = click,
	.configure = configure,
	.apply_theme = apply_theme,
};
