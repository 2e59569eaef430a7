/*
 * A buffer, and what it has missed since it was last painted. It may be taller than the window that
 * is shown, so that a scroll moves the window and paints only the new rows.
 */
#pragma once

#include "daemon/worker/display/kms/route.h"

/* Starts zeroed. */
struct canvas {
	struct dumb dumb;
	int top;   /* The window's first line. */
	int slack; /* How far down that can go. */
	int above; /* The lines of the window that lie above the scaler's raster. */
	struct damage missed;
	bool stale; /* It has missed everything. */
};

/* Leaves it stale, with a window of this size. Returns 0 or a negative errno. */
int canvas_resize(struct canvas *canvas, int fd, int width, int height, int slack);

void canvas_miss(struct canvas *canvas, const struct damage *damage);

/* From line `y` of the window on. */
struct surface canvas_surface(const struct canvas *canvas, int y);

/* Brings it up to date. `update` then says what to show, and which parts of that are new. */
void canvas_paint(struct canvas *canvas, struct scaler *scaler, const struct frame *frame,
		  struct update *update);
