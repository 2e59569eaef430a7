/* The views, the one that is showing, and the way back from it. */
#pragma once

#include "daemon/worker/stage/presenter.h"
#include "daemon/worker/stage/recovery.h"
#include "daemon/worker/view/view.h"

/* Fill in the first four members, and zero the rest. */
struct views {
	const struct settings *settings;
	struct presenter *presenter;
	struct overlay *overlay;
	struct recovery *recovery;

	struct view *all[VIEW_COUNT];
	struct view *history[VIEW_COUNT]; /* The one on show first, then the ways back. */
	bool active;			  /* The display is ours. */
	bool for_user;			  /* A caller who is not root is being served. */
};

/* Makes a view of each type, starting each as a copy of `blank`, and shows the home view. */
int views_create(struct views *views, const struct view_type *const types[VIEW_COUNT],
		 const struct view *blank, struct error *error);
void views_destroy(struct views *views);

/* NULL if it is not available, and then the error, which may be NULL, says why. */
struct view *views_find(const struct views *views, enum view_id id, struct error *error);
struct view *views_current(const struct views *views);
/* The console or the serial view, whichever was on show last. */
struct view *views_terminal(const struct views *views);
/* The view that the settings ask for when the system is up. */
struct view *views_home(const struct views *views);

/* False, with the reason, while a caller who is not root would take the screen from a password. */
bool views_may_switch(const struct views *views, struct error *error);
/* Does nothing unless views_may_switch(). */
void views_show(struct views *views, struct view *view);
/* Returns to the view that was showing before this one. */
void views_go_back(struct views *views);

void views_set_active(struct views *views, bool active);

/* Tell every view that the settings are no longer `before`, or that the theme has changed. */
int views_configure(struct views *views, const struct settings *before, struct error *error);
void views_apply_theme(struct views *views);

/* Whether `mode` and `grid` decide this view's size; and gives that size to all such views. */
bool views_follows_size(const struct view *view);
int views_resize(struct views *views, struct error *error);
