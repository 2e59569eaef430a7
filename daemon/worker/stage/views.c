/* Which views there are, and which is showing. */
#include <errno.h>
#include <stdlib.h>

#include "daemon/worker/stage/presenter.h"
#include "daemon/worker/stage/state.h"
#include "daemon/worker/view/question.h"

#define TYPE_OF(id, name, label, help) &name##_view_type,

static struct view *create_view(struct stage *stage, enum view_id id)
{
	static const struct view_type *const types[] = { ALL_VIEWS(TYPE_OF) };
	struct view *view = calloc(1, types[id]->size);

	if (!view)
		return NULL;
	*view = (struct view){ .id = id,
			       .type = types[id],
			       .stage = stage,
			       .loop = stage->loop,
			       .settings = &stage->settings,
			       .theme = &stage->theme };
	if (view->type->init(view) == 0)
		return view;
	free(view);
	return NULL;
}

int stage_create_views(struct stage *stage, struct error *error)
{
	for (int id = 0; id < VIEW_COUNT; id++) {
		stage->views[id] = create_view(stage, id);
		if (!stage->views[id])
			return error_set(error, -ENOMEM,
					 "no memory for the %s view: try less scrollback",
					 view_name(id));
	}
	stage_show(stage, stage_home_view(stage));
	return 0;
}

void stage_destroy_views(struct stage *stage)
{
	memset(stage->history, 0, sizeof(stage->history));
	for (int id = VIEW_COUNT - 1; id >= 0; id--) {
		struct view *view = stage->views[id];

		stage->views[id] = NULL;
		if (view)
			view->type->finish(view);
		free(view);
	}
}

struct view *stage_view(const struct stage *stage, enum view_id id, struct error *error)
{
	struct view *view = stage->views[id];

	return view && (!view->type->available || view->type->available(view, error)) ? view : NULL;
}

struct view *stage_current_view(const struct stage *stage)
{
	return stage->history[0];
}

static struct view *previous_view(struct stage *stage)
{
	for (int i = 1; i < VIEW_COUNT && stage->history[i]; i++)
		if (stage_view(stage, stage->history[i]->id, NULL))
			return stage->history[i];
	return stage->views[VIEW_CONSOLE];
}

struct view *stage_home_view(const struct stage *stage)
{
	enum view_id id = stage->settings.view;
	struct view *view = stage_view(stage, id == VIEW_AUTO ? VIEW_SERIAL : id, NULL);

	return view ? view : stage->views[VIEW_CONSOLE];
}

/*
 * Puts `view` at the head of the history. Coming back to a view forgets those met since, and a menu
 * is a way back only from another menu.
 */
static void add_to_history(struct stage *stage, struct view *view)
{
	struct view *history[VIEW_COUNT] = { view };
	int from = 0, count = 1;

	for (int i = 0; i < VIEW_COUNT && stage->history[i]; i++)
		if (stage->history[i] == view && view_is_menu(view))
			from = i;
	for (int i = from; i < VIEW_COUNT && stage->history[i]; i++)
		if (stage->history[i] != view &&
		    (view_is_menu(view) || !view_is_menu(stage->history[i])))
			history[count++] = stage->history[i];
	memcpy(stage->history, history, sizeof(history));
}

void stage_act_for_user(struct stage *stage, bool for_user)
{
	stage->for_user = for_user;
}

bool stage_may_switch(const struct stage *stage, struct error *error)
{
	struct view *view = stage_current_view(stage);

	if (!stage->for_user || !view->type->takes_secret || !view->type->takes_secret(view))
		return true;
	error_format(error, "somebody is typing a password at the console: try again afterwards");
	return false;
}

void stage_show(struct stage *stage, struct view *view)
{
	struct view *old = stage_current_view(stage);

	presenter_wake(stage->presenter);
	if (view == old || !stage_may_switch(stage, NULL))
		return;
	if (old && old->type->focus && stage->active)
		old->type->focus(old, false);
	if (view->type->focus && stage->active)
		view->type->focus(view, true);
	overlay_clear(&stage->overlay);
	stage->mouse = (struct mouse_state){ .buttons = stage->mouse.buttons };
	add_to_history(stage, view);
	recovery_note_change(stage, SNAPSHOT_STAGE);
	if (old && old->type->modal && stage_view(stage, old->id, NULL)) {
		add_to_history(stage, old);
		return;
	}
	presenter_suppress(stage->presenter, false);
	if (old && old->type->shown)
		old->type->shown(old, false);
	if (view->type->shown)
		view->type->shown(view, true);
	presenter_show(stage->presenter, &view->screen);
}

void stage_go_back(struct stage *stage)
{
	stage_show(stage, previous_view(stage));
}

void stage_ask(struct stage *stage, int fd)
{
	question_ask(stage->views[VIEW_QUESTION], fd);
}
