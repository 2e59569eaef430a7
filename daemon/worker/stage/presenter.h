/*
 * Decides when the screen on show is drawn: at once after a rest, at most once a frame in a flood,
 * on each phase of whatever blinks, and never while the display sleeps.
 */
#pragma once

#include <stdbool.h>

#include "daemon/worker/display/output.h"
#include "daemon/worker/overlay/overlay.h"

/* Their `user` is the presenter. */
extern const struct output_events presenter_output_events;

struct presenter_events {
	void (*changed)(void *user);   /* As presenter_request(), whether or not it can draw. */
	void (*will_draw)(void *user); /* A last chance to change the screen or the overlay. */
	void (*presented)(void *user); /* It has given a frame to the output. */
};

/* What it is given must outlive it. It draws once it has an output and a screen. */
struct presenter *presenter_create(struct loop *loop, const struct settings *settings,
				   struct overlay *overlay, const struct presenter_events *events,
				   void *user);
void presenter_destroy(struct presenter *presenter);

void presenter_set_output(struct presenter *presenter, struct output *output);
/* Whether the display is ours, and so may be put to sleep. */
void presenter_set_active(struct presenter *presenter, bool active);

/* From now on it draws whichever screen *screen is at the time: if `opaque`, with no wallpaper. */
void presenter_show(struct presenter *presenter, struct screen *const *screen, bool opaque);

/* The picture may have changed. The bytes that were parsed tell a flood from typing. */
void presenter_request(struct presenter *presenter, size_t bytes);

/*
 * A program has finished a picture: draws it without delay, and calls `shown` when the display has
 * it. A later call replaces this one. False while the display is asleep or not ours.
 */
bool presenter_await(struct presenter *presenter, timer_fn *shown, void *user);

/* Somebody is there: restarts the idle time. Returns whether the display was asleep. */
bool presenter_wake(struct presenter *presenter);
void presenter_sleep(struct presenter *presenter);
bool presenter_asleep(const struct presenter *presenter);
/* Whether the screen has reached a display that is ours, connected and awake. */
bool presenter_is_seen(const struct presenter *presenter);

/* Seconds that stand in for the `blank` setting; with -1, that counts again. */
void presenter_blank_after(struct presenter *presenter, int seconds);

/* Turns the video signal off or on, whatever the idle time. */
void presenter_suppress(struct presenter *presenter, bool suppressed);

/* Lightens the background for a moment, unless `flash` is off. */
void presenter_flash(struct presenter *presenter);
