#include "daemon/worker/stage/views.h"

#include <errno.h>
#include <stdlib.h>

static struct view *create_view(const struct view *blank, enum view_id id,
				const struct view_type *type)
{
	struct view *view = calloc(1, type->size);

	if (!view)
		return NULL;
	*view = *blank;
	view->id = id;
	view->type = type;
	if (type->init(view) == 0)
		return view;
	free(view);
	return NULL;
}

int views_create(struct views *views, const struct view_type *const types[VIEW_COUNT],
		 const struct view *blank, struct error *error)
{
	for (int id = 0; id < VIEW_COUNT; id++) {
		views->all[id] = create_view(blank, id, types[id]);
		if (!views->all[id])
			return error_set(error, -ENOMEM,
					 "no memory for the %s view: try less scrollback",
					 view_name(id));
	}
	views_show(views, views_home(views));
	return 0;
}

void views_destroy(struct views *views)
{
	memset(views->history, 0, sizeof(views->history));
	for (int id = VIEW_COUNT - 1; id >= 0; id--) {
		struct view *view = views->all[id];

		views->all[id] = NULL;
		if (view)
			view->type->finish(view);
		free(view);
	}
}

struct view *views_find(const struct views *views, enum view_id id, struct error *error)
{
	struct view *view = views->all[id];

	return view && (!view->type->available || view->type->available(view, error)) ? view : NULL;
}

struct view *views_current(const struct views *views)
{
	return views->history[0];
}

struct view *views_terminal(const struct views *views)
{
	for (int i = 0; i < VIEW_COUNT && views->history[i]; i++)
		if (views->history[i]->channel && views_find(views, views->history[i]->id, NULL))
			return views->history[i];
	return views->all[VIEW_CONSOLE];
}

static struct view *previous_view(struct views *views)
{
	for (int i = 1; i < VIEW_COUNT && views->history[i]; i++)
		if (views_find(views, views->history[i]->id, NULL))
			return views->history[i];
	return views->all[VIEW_CONSOLE];
}

struct view *views_home(const struct views *views)
{
	enum view_id id = views->settings->view;
	struct view *view = views_find(views, id == VIEW_AUTO ? VIEW_SERIAL : id, NULL);

	return view ? view : views->all[VIEW_CONSOLE];
}

/*
 * Puts `view` at the head of the history. Coming back to a view forgets those met since, and a menu
 * is a way back only from another menu.
 */
static void add_to_history(struct views *views, struct view *view)
{
	struct view *history[VIEW_COUNT] = { view };
	int from = 0, count = 1;

	for (int i = 0; i < VIEW_COUNT && views->history[i]; i++)
		if (views->history[i] == view && view_is_menu(view))
			from = i;
	for (int i = from; i < VIEW_COUNT && views->history[i]; i++)
		if (views->history[i] != view &&
		    (view_is_menu(view) || !view_is_menu(views->history[i])))
			history[count++] = views->history[i];
	memcpy(views->history, history, sizeof(history));
}

bool views_may_switch(const struct views *views, struct error *error)
{
	struct view *view = views_current(views);

	if (!views->for_user || !view->type->takes_secret || !view->type->takes_secret(view))
		return true;
	error_format(error, "%s: try again afterwards",
		     view->id == VIEW_LOCK ? "the console is locked"
					   : "somebody is typing a password at the console");
	return false;
}

/* Of two, the later in the list of views is in front: the lock hides a question too. */
static struct view *modal_view(const struct views *views)
{
	for (int id = VIEW_COUNT - 1; id >= 0; id--)
		if (views->all[id] && views->all[id]->type->modal && views_find(views, id, NULL))
			return views->all[id];
	return NULL;
}

void views_show(struct views *views, struct view *view)
{
	struct view *old = views_current(views), *modal = modal_view(views);

	if (view->id != VIEW_LOCK)
		presenter_wake(views->presenter);
	if (view == old || (view != modal && !views_may_switch(views, NULL)))
		return;
	add_to_history(views, view);
	recovery_note_change(views->recovery, SNAPSHOT_STAGE);
	if (modal) {
		view = modal;
		add_to_history(views, view);
	}
	if (view == old)
		return;
	if (old && old->type->focus && views->active)
		old->type->focus(old, false);
	if (view->type->focus && views->active)
		view->type->focus(view, true);
	overlay_clear(views->overlay);
	presenter_suppress(views->presenter, false);
	if (old && old->type->shown)
		old->type->shown(old, false);
	if (view->type->shown)
		view->type->shown(view, true);
	presenter_show(views->presenter, &view->screen, view->type->modal);
}

void views_go_back(struct views *views)
{
	views_show(views, previous_view(views));
}

void views_set_active(struct views *views, bool active)
{
	struct view *view = views_current(views);

	if (view->type->focus && active != views->active)
		view->type->focus(view, active);
	views->active = active;
}

static int no_memory(const struct view *view, struct error *error)
{
	return error_set(error, -ENOMEM,
			 "no memory to change the %s view: try a smaller grid or less scrollback",
			 view_name(view->id));
}

int views_configure(struct views *views, const struct settings *before, struct error *error)
{
	int result = 0;

	for (int id = 0; id < VIEW_COUNT; id++) {
		struct view *view = views->all[id];

		if (view->type->configure && view->type->configure(view, before) < 0)
			result = no_memory(view, error);
	}
	return result;
}

void views_apply_theme(struct views *views)
{
	for (int id = 0; id < VIEW_COUNT; id++)
		if (views->all[id]->type->apply_theme)
			views->all[id]->type->apply_theme(views->all[id]);
}

bool views_follows_size(const struct view *view)
{
	return view->type->resize &&
	       !(view->id == VIEW_SERIAL && dialect_has_size(view->settings->dialect));
}

/* A program may have resized a view since the settings last did, so this does not compare. */
int views_resize(struct views *views, struct error *error)
{
	struct grid_size size = settings_plan_console(views->settings).size;

	for (int id = 0; id < VIEW_COUNT; id++) {
		struct view *view = views_find(views, id, NULL);

		if (view && views_follows_size(view) && view->type->resize(view, size, false) < 0)
			return no_memory(view, error);
	}
	return 0;
}
