/* Turns the events of a mouse, a tablet, a touch screen or a touch pad into one kind of report. */
#pragma once

#include <libevdev/libevdev.h>
#include <stdbool.h>
#include <stdint.h>

#include "daemon/worker/input/input.h"

enum pointer_kind { POINTER_NONE, POINTER_MOUSE, POINTER_TABLET, POINTER_TOUCH_PAD };

struct pointer_axis {
	int minimum, range;
	int at, before; /* `before` is at the last report. */
	int spare;	/* What is left over from making whole steps. */
};

struct pointer {
	enum pointer_kind kind;
	bool only_multitouch; /* It has no ABS_X, so the first finger serves. */
	struct pointer_axis axes[2];
	struct pointer_report report;
	int slot;

	/* A touch pad's fingers. */
	int fingers, fingers_before, most_fingers;
	bool touching, was_touching;
	int64_t touched_at;
	int travel;
};

void pointer_init(struct pointer *pointer, const struct libevdev *evdev);

/* Takes one event, at the time `now` in milliseconds. Returns how many reports it completes. */
int pointer_feed(struct pointer *pointer, const struct input_event *event, int64_t now,
		 struct pointer_report reports[2]);
