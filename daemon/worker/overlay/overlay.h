/*
 * What is drawn over a view without being written on it: the selection, the copy mode's cursor and
 * help, the on-screen keyboard, the banner and the pointer. While none is there it costs nothing.
 */
#pragma once

#include "daemon/worker/overlay/banner.h"
#include "daemon/worker/overlay/copy_mode.h"
#include "daemon/worker/overlay/magnifier.h"
#include "daemon/worker/overlay/onscreen_keyboard.h"
#include "parser/mouse.h"
#include "renderer/draw/frame.h"

struct mouse_state {
	unsigned buttons, modifiers;
	unsigned offered; /* The buttons whose press a program was told of. */
	bool is_selecting;
	struct grid_point clicked;
	int clicks;	     /* Before the last, in the same cell. */
	int64_t again_until; /* Till then, another click counts with them. */
};

/* Start from `{ 0 }`, and call banner_init(). */
struct overlay {
	struct selection selection;
	struct copy_mode copy_mode;
	struct onscreen_keyboard keyboard;
	struct banner banner;
	struct magnifier magnifier; /* Only the display has it, over all the rest. */
	struct mouse_state mouse;
	bool has_pointer;
	int pointer_x, pointer_y; /* In the frame, up to POINTER_SPAN. */

	bool was_drawn;
	struct grid *copy; /* Of what the view shows, to be drawn on. */
};

void overlay_release(struct overlay *overlay);

/* Whether it is in the last frame, or will be in the next. */
bool overlay_is_drawn(const struct overlay *overlay);

/* Takes away all but the banner, the pointer and its buttons, for another view. */
void overlay_clear(struct overlay *overlay);

/* Each has more than the last. Only the display has the keyboard, whose keys may be a password. */
enum overlay_audience { OVERLAY_READER, OVERLAY_WATCHER, OVERLAY_DISPLAY };

/* Makes *shown the screen with the overlay on it, until the next call. Returns 0 or -ENOMEM. */
int overlay_compose(struct overlay *overlay, const struct screen *screen,
		    enum overlay_audience audience, struct screen *shown);

/* As frame_draw(). */
int overlay_draw(struct overlay *overlay, struct frame *frame, const struct screen *screen,
		 struct phase phase);

/* The cell under the pointer, in what the screen shows. */
struct grid_point overlay_pointed_cell(const struct overlay *overlay, const struct screen *screen);
