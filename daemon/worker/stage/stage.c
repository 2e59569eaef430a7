/* Which views there are, and which is showing. */
#include "daemon/worker/stage/stage.h"

#include <errno.h>
#include <string.h>

#include "daemon/worker/stage/presenter.h"
#include "daemon/worker/view/view.h"

int stage_create_views(struct stage *stage, struct error *error)
{
	for (int i = 0; view_types[i]; i++) {
		stage->views[i] = view_types[i]->create(stage);
		if (!stage->views[i])
			return error_set(error, -ENOMEM,
					 "no memory for the %s view: try less scrollback",
					 view_types[i]->name);
	}
	stage_show(stage, stage_home_view(stage));
	return 0;
}

void stage_destroy_views(struct stage *stage)
{
	memset(stage->trail, 0, sizeof(stage->trail));
	for (int i = STAGE_MAX_VIEWS - 1; i >= 0; i--) {
		struct view *view = stage->views[i];

		stage->views[i] = NULL;
		if (view)
			view->type->destroy(view);
	}
}

void stage_redraw(struct view *view)
{
	if (view == stage_current_view(view->stage))
		presenter_request(view->stage->presenter);
}

void stage_redraw_after(struct view *view, size_t bytes)
{
	if (view == stage_current_view(view->stage))
		presenter_note_input(view->stage->presenter, bytes);
	stage_redraw(view);
}

static bool is_available(struct view *view, struct error *error)
{
	return !view->type->available || view->type->available(view, error);
}

struct view *stage_require_view(struct stage *stage, const char *name, struct error *error)
{
	struct buffer names = { 0 };

	for (struct view **view = stage->views; *view; view++)
		if (strcmp((*view)->type->name, name) == 0)
			return is_available(*view, error) ? *view : NULL;
	for (struct view **view = stage->views; *view; view++)
		buffer_printf(&names, "%s%s", names.size ? ", " : "", (*view)->type->name);
	error_format(error, "there is no view '%.60s': use one of %s", name, buffer_text(&names));
	buffer_free(&names);
	return NULL;
}

struct view *stage_find_view(struct stage *stage, const char *name)
{
	struct error unheard;

	return stage_require_view(stage, name, &unheard);
}

struct view *stage_current_view(struct stage *stage)
{
	return stage->trail[0];
}

static struct view *previous_view(struct stage *stage)
{
	struct error unheard;

	for (int i = 1; i < STAGE_MAX_VIEWS && stage->trail[i]; i++)
		if (is_available(stage->trail[i], &unheard))
			return stage->trail[i];
	return stage->views[0];
}

struct view *stage_home_view(struct stage *stage)
{
	const char *name = stage->settings.view;
	struct view *view = stage_find_view(stage, strcmp(name, "auto") == 0 ? "serial" : name);

	return view ? view : stage->views[0];
}

struct view *stage_view_at(struct stage *stage, int index)
{
	struct error unheard;

	for (struct view **view = stage->views; *view; view++)
		if (is_available(*view, &unheard) && index-- == 0)
			return *view;
	return NULL;
}

/*
 * Puts `view` at the head of the trail. Coming back to a view forgets those met since, and a menu
 * is a way back only from another menu.
 */
static void extend_trail(struct stage *stage, struct view *view)
{
	struct view *trail[STAGE_MAX_VIEWS] = { view };
	int from = 0, count = 1;

	for (int i = 0; i < STAGE_MAX_VIEWS && stage->trail[i]; i++)
		if (stage->trail[i] == view && view->type->transient)
			from = i;
	for (int i = from; i < STAGE_MAX_VIEWS && stage->trail[i]; i++)
		if (stage->trail[i] != view &&
		    (view->type->transient || !stage->trail[i]->type->transient))
			trail[count++] = stage->trail[i];
	memcpy(stage->trail, trail, sizeof(trail));
}

void stage_show(struct stage *stage, struct view *view)
{
	struct view *old = stage_current_view(stage);

	presenter_wake(stage->presenter);
	if (view == old)
		return;
	extend_trail(stage, view);
	presenter_suppress(stage->presenter, false);
	if (old && old->type->shown)
		old->type->shown(old, false);
	if (view->type->shown)
		view->type->shown(view, true);
	presenter_request(stage->presenter);
}

void stage_go_back(struct stage *stage)
{
	stage_show(stage, previous_view(stage));
}

void stage_suppress_output(struct view *view, bool suppressed)
{
	if (view == stage_current_view(view->stage))
		presenter_suppress(view->stage->presenter, suppressed);
}
