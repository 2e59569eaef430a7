/*
 * A program's wait for the display's next frame. It ends when the display has shown what the view
 * now holds, and never more often than the display refreshes. That keeps a game at one speed while
 * its picture is still, while it is hidden, and on a driver with no vblank.
 */
#pragma once

#include "daemon/worker/view/view.h"

struct frame_wait {
	struct view *view;
	void (*over)(struct view *view, bool shown);
	struct timer timer;
	bool shown;
	int64_t due_us; /* When the display is next expected to refresh. */
};

void frame_wait_init(struct frame_wait *wait, struct view *view,
		     void (*over)(struct view *view, bool shown));
void frame_wait_start(struct frame_wait *wait);
void frame_wait_stop(struct frame_wait *wait);
