/*
 * The receiver's controls: keys and the time in, a picture out. It does no I/O. viewer.c has what
 * the keys do, and picture.c what is seen.
 */
#pragma once

#include "base/snapshot.h"
#include "daemon/worker/view/pages/picker.h"
#include "daemon/worker/view/pages/search.h"
#include "daemon/worker/view/pages/tuner.h"
#include "teletext/cycle.h"
#include "teletext/header.h"

enum viewer_mode { VIEWER_READING, VIEWER_ENTERING, VIEWER_PICKING, VIEWER_ASKING, VIEWER_HELPING };
enum viewer_zoom { ZOOM_NONE, ZOOM_TOP, ZOOM_BOTTOM, ZOOMS };

/* The rows in each half of a zoomed page. The header keeps its size. */
enum { ZOOM_ROWS = (PAGE_ROWS - 1) / 2 };

struct viewer {
	struct tuner tuner;
	bool live;	   /* Pages are still arriving, and carousels turn as they do. */
	unsigned contents; /* The page that lists the sources, or PAGE_NONE. */
	int64_t now;

	/* For a service that states neither. */
	enum page_level level;
	unsigned region;

	struct cycle_place cycle;
	int64_t cycle_resumes; /* A cycle waits while somebody is using the keys. */

	enum viewer_mode mode;
	int64_t mode_ends;
	struct entry entry;
	struct query query;
	int selected; /* The picker's target. */

	enum viewer_zoom zoom;
	bool revealed;
	bool mixed, has_wallpaper; /* While it is mixed, the wallpaper shows through black. */
	bool marked;		   /* What the query matches is highlighted. */
	const char *message;	   /* Over the bottom row, or NULL. */
	int64_t news_ends; /* Until then the message shows, and a headless page has a header. */
	bool leaving;	   /* The last key asked to leave the view. */
};

/* As tuner_start(). The service must last until it is replaced. */
void viewer_start(struct viewer *viewer, const struct service *service, unsigned number,
		  int64_t now);

/* The service may have another cycle now. */
void viewer_restart_cycle(struct viewer *viewer);

/* Saves or loads its place in the service. */
void viewer_snapshot(struct viewer *viewer, struct snapshot *snapshot);

/* Returns whether it has a use for the key. */
bool viewer_key(struct viewer *viewer, const struct key *key, int64_t now);

/* Selects the page number or label at a cell of the page as shown, for OK to follow; or false. */
bool viewer_point(struct viewer *viewer, int y, int x);

/* Does what has fallen due, and returns when something next will, or INT64_MAX. */
int64_t viewer_tick(struct viewer *viewer, int64_t now);

void viewer_draw(const struct viewer *viewer, const struct moment *moment,
		 struct page_cells *cells);

/* The page that is on, or the notice that stands for it. */
void viewer_get_page(const struct viewer *viewer, struct page *page);

/* Finds what can be picked on it, and returns the target that is selected. */
int viewer_scan(const struct viewer *viewer, struct picker *picker);
