/*
 * The stage: the views, the one that is showing, and what they share. This header is what a view
 * or a command may ask of the rest of the worker.
 */
#pragma once

#include <stdbool.h>

#include "daemon/common/loop.h"
#include "daemon/worker/io/link.h"
#include "daemon/worker/stage/overrides.h"
#include "renderer/screen.h"

enum { STAGE_MAX_VIEWS = 16 };

struct view;

struct stage {
	struct loop *loop;
	struct link *link;
	const struct link_start *start;
	struct settings settings; /* In force: the lasting ones, under the passing ones. */
	struct settings lasting;  /* The monitor's, which Save writes and a new worker gets. */
	struct theme theme;
	struct output *output;
	struct input *input;
	struct presenter *presenter;
	bool active;

	/* The rest is the stage's own. */
	struct view *views[STAGE_MAX_VIEWS + 1]; /* Ends with NULL. */
	struct view *trail[STAGE_MAX_VIEWS];	 /* Showing first, then the ways back. */
	int64_t quiet_until;			 /* No bell before this time. */
	struct overlay passing;
	struct view *unmet; /* Could not follow the last change of settings, or NULL. */
};

/* Makes every view, and shows the first. */
int stage_create_views(struct stage *stage, struct error *error);
void stage_destroy_views(struct stage *stage);

/* The view's screen has changed. Cheap: drawing happens later, at most once a frame. */
void stage_redraw(struct view *view);
/* Likewise, because it has parsed so many bytes. */
void stage_redraw_after(struct view *view, size_t bytes);

/* NULL if there is no such view, or it is not available. */
struct view *stage_find_view(struct stage *stage, const char *name);
/* Likewise, and says why not. */
struct view *stage_require_view(struct stage *stage, const char *name, struct error *error);

struct view *stage_current_view(struct stage *stage);
/* The view that the settings ask for when the system is up. */
struct view *stage_home_view(struct stage *stage);

/* The available views, for a menu; NULL past the last. */
struct view *stage_view_at(struct stage *stage, int index);

void stage_show(struct stage *stage, struct view *view);
/* Returns to the view that was showing before this one. */
void stage_go_back(struct stage *stage);

/* Changes a setting that needs no root, at once. On failure nothing changes. */
int stage_set(struct stage *stage, const char *key, const char *value, struct error *error);
/* Likewise, but the value is never saved, and is lost with the worker or at a reload. */
int stage_set_passing(struct stage *stage, const char *key, const char *value, struct error *error);

/* For a view's `configure`: there is no memory for the change, which is then taken back. */
void stage_out_of_memory(struct view *view);

void stage_bell(struct view *view);

/* Turns the video signal off, until it is turned on again or another view is shown. */
void stage_suppress_output(struct view *view, bool suppressed);
