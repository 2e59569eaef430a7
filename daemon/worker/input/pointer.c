#include "daemon/worker/input/pointer.h"

#include <stdlib.h>

#include "parser/mouse.h"

/* A stroke across a touch pad counts as much as this from a mouse. A tap is short and still. */
enum { PAD_COUNTS = 1000, PAD_WHEEL_COUNTS = 40, TAP_MS = 200, TAP_COUNTS = 20 };

static enum pointer_kind classify(const struct libevdev *evdev, unsigned x_axis)
{
	bool has_button = libevdev_has_event_code(evdev, EV_KEY, BTN_LEFT);
	bool has_touch = libevdev_has_event_code(evdev, EV_KEY, BTN_TOUCH);

	if (libevdev_has_event_code(evdev, EV_ABS, x_axis) &&
	    (has_button || has_touch || x_axis != ABS_X)) {
		bool is_pad = libevdev_has_event_code(evdev, EV_KEY, BTN_TOOL_FINGER) &&
			      !libevdev_has_event_code(evdev, EV_KEY, BTN_TOOL_PEN) &&
			      !libevdev_has_property(evdev, INPUT_PROP_DIRECT);

		/* A keyboard's media keys often claim every axis, and its pad is then a plain
		 * mouse. */
		if (is_pad || has_touch || !libevdev_has_event_code(evdev, EV_REL, REL_X))
			return is_pad ? POINTER_TOUCH_PAD : POINTER_TABLET;
	}
	return has_button && libevdev_has_event_code(evdev, EV_REL, REL_X) ? POINTER_MOUSE
									   : POINTER_NONE;
}

static void set_button(struct pointer *pointer, enum mouse_button button, bool down)
{
	pointer->report.buttons &= ~(1U << button);
	pointer->report.buttons |= (unsigned)down << button;
}

static void take_key(struct pointer *pointer, unsigned code, bool down)
{
	int fingers = code == BTN_TOOL_FINGER	   ? 1
		      : code == BTN_TOOL_DOUBLETAP ? 2
		      : code == BTN_TOOL_TRIPLETAP ? 3
						   : 0;

	if (fingers && (down || pointer->fingers == fingers))
		pointer->fingers = down ? fingers : 0;
	else if (code == BTN_TOUCH && pointer->kind == POINTER_TOUCH_PAD)
		pointer->touching = down;
	else if (code == BTN_LEFT || code == BTN_TOUCH)
		set_button(pointer, BUTTON_LEFT, down);
	else if (code == BTN_MIDDLE || code == BTN_STYLUS)
		set_button(pointer, BUTTON_MIDDLE, down);
	else if (code == BTN_RIGHT || code == BTN_STYLUS2)
		set_button(pointer, BUTTON_RIGHT, down);
}

static void take_position(struct pointer *pointer, unsigned code, int value)
{
	unsigned index = code - (pointer->only_multitouch ? ABS_MT_POSITION_X : ABS_X);

	if (code == ABS_MT_SLOT)
		pointer->slot = value;
	if (pointer->kind == POINTER_MOUSE || (pointer->only_multitouch && pointer->slot != 0))
		return;
	if (index < 2) {
		struct pointer_axis *axis = &pointer->axes[index];

		axis->at = (int)CLAMP((int64_t)value - axis->minimum, 0, axis->range - 1);
		pointer->report.is_placed = pointer->kind == POINTER_TABLET;
	} else if (code == ABS_MT_TRACKING_ID && pointer->only_multitouch) {
		set_button(pointer, BUTTON_LEFT, value >= 0);
	}
}

void pointer_init(struct pointer *pointer, const struct libevdev *evdev)
{
	bool only_multitouch = !libevdev_has_event_code(evdev, EV_ABS, ABS_X) &&
			       libevdev_has_property(evdev, INPUT_PROP_DIRECT);
	unsigned x_axis = only_multitouch ? ABS_MT_POSITION_X : ABS_X;

	*pointer = (struct pointer){ classify(evdev, x_axis), .only_multitouch = only_multitouch };
	for (unsigned i = 0; i < 2; i++) {
		struct pointer_axis *axis = &pointer->axes[i];
		int64_t range = (int64_t)libevdev_get_abs_maximum(evdev, x_axis + i) -
				libevdev_get_abs_minimum(evdev, x_axis + i);

		axis->minimum = libevdev_get_abs_minimum(evdev, x_axis + i);
		axis->range = (int)CLAMP(range + 1, 1, INT32_MAX);
		take_position(pointer, x_axis + i,
			      libevdev_get_event_value(evdev, EV_ABS, x_axis + i));
	}
	pointer->report.is_placed = false;
}

/* How many steps of `size` counts the finger has made. Both axes go by the pad's width. */
static int take_steps(struct pointer *pointer, int index, int size)
{
	struct pointer_axis *axis = &pointer->axes[index];
	int64_t moved = (int64_t)(axis->at - axis->before) * PAD_COUNTS + axis->spare;
	int64_t step = (int64_t)pointer->axes[0].range * size;

	axis->spare = (int)CLAMP(moved % step, -INT32_MAX, INT32_MAX);
	pointer->travel += (int)MIN(llabs(moved / step * size), TAP_COUNTS);
	return (int)CLAMP(moved / step, -PAD_COUNTS, PAD_COUNTS);
}

/* One finger moves and two scroll. Returns the button that a tap stands for, or BUTTON_NONE. */
static enum mouse_button follow_fingers(struct pointer *pointer, int64_t now)
{
	static const enum mouse_button taps[] = { BUTTON_LEFT, BUTTON_LEFT, BUTTON_RIGHT,
						  BUTTON_MIDDLE };
	struct pointer_report *report = &pointer->report;
	bool goes_on = pointer->touching && pointer->was_touching;
	bool has_ended = pointer->was_touching && !pointer->touching;

	if (pointer->touching && !goes_on) {
		pointer->touched_at = now;
		pointer->travel = pointer->most_fingers = 0;
	}
	/* With another number of fingers, the position is another finger's. */
	if (!goes_on || pointer->fingers != pointer->fingers_before) {
		pointer->axes[0].spare = pointer->axes[1].spare = 0;
	} else if (pointer->fingers == 2 && !report->buttons) {
		report->wheel -= take_steps(pointer, 1, PAD_WHEEL_COUNTS);
	} else {
		report->dx += take_steps(pointer, 0, 1);
		report->dy += take_steps(pointer, 1, 1);
	}
	pointer->travel = report->buttons ? TAP_COUNTS : MIN(pointer->travel, TAP_COUNTS);
	pointer->most_fingers = MAX(pointer->most_fingers, pointer->fingers);
	pointer->fingers_before = pointer->fingers;
	pointer->was_touching = pointer->touching;
	if (has_ended && pointer->travel < TAP_COUNTS && now - pointer->touched_at <= TAP_MS)
		return taps[pointer->most_fingers];
	return BUTTON_NONE;
}

static int finish_report(struct pointer *pointer, int64_t now, struct pointer_report reports[2])
{
	enum mouse_button tap =
		pointer->kind == POINTER_TOUCH_PAD ? follow_fingers(pointer, now) : BUTTON_NONE;
	struct pointer_axis *axes = pointer->axes;

	reports[0] = pointer->report;
	/* A touch on the very spot of the last one brings no position. */
	reports[0].is_placed |= pointer->kind == POINTER_TABLET && reports[0].buttons;
	reports[0].x = (int)((2 * (int64_t)axes[0].at + 1) * POINTER_SPAN / 2 / axes[0].range);
	reports[0].y = (int)((2 * (int64_t)axes[1].at + 1) * POINTER_SPAN / 2 / axes[1].range);
	reports[1] = pointer->report =
		(struct pointer_report){ .buttons = pointer->report.buttons };
	axes[0].before = axes[0].at;
	axes[1].before = axes[1].at;
	if (tap == BUTTON_NONE)
		return 1;
	reports[0].buttons |= 1U << tap;
	return 2;
}

int pointer_feed(struct pointer *pointer, const struct input_event *event, int64_t now,
		 struct pointer_report reports[2])
{
	int value = CLAMP(event->value, -INT16_MAX, INT16_MAX);

	if (pointer->kind == POINTER_NONE)
		return 0;
	if (event->type == EV_SYN && event->code == SYN_REPORT)
		return finish_report(pointer, now, reports);
	if (event->type == EV_KEY)
		take_key(pointer, event->code, value != 0);
	else if (event->type == EV_ABS)
		take_position(pointer, event->code, event->value);
	else if (event->type == EV_REL && event->code == REL_X)
		pointer->report.dx = value;
	else if (event->type == EV_REL && event->code == REL_Y)
		pointer->report.dy = value;
	else if (event->type == EV_REL && event->code == REL_WHEEL)
		pointer->report.wheel = value;
	return 0;
}
