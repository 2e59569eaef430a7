/* Each device has the codes and sends the events that its kind of kernel driver does. */
#include "daemon/worker/input/pointer.h"

#include "parser/mouse.h"
#include "tests/unit/harness.h"

static struct pointer pointer;
static struct pointer_report reports[2];
static int64_t now;

/* The keys end with 0. An axis runs from 100 to 1099. */
static void plug(const unsigned *keys, int x_axis, int property)
{
	struct libevdev *evdev = libevdev_new();

	for (; *keys; keys++)
		libevdev_enable_event_code(evdev, EV_KEY, *keys, NULL);
	for (int i = 0; i < 2; i++) {
		if (x_axis < 0)
			libevdev_enable_event_code(evdev, EV_REL, REL_X + i, NULL);
		else
			libevdev_enable_event_code(
				evdev, EV_ABS, x_axis + i,
				&(struct input_absinfo){ .minimum = 100, .maximum = 1099 });
	}
	if (property >= 0)
		libevdev_enable_property(evdev, property);
	pointer_init(&pointer, evdev);
	libevdev_free(evdev);
}

static int send(unsigned type, unsigned code, int value)
{
	return pointer_feed(&pointer,
			    &(struct input_event){ .type = type, .code = code, .value = value },
			    now, reports);
}

static int sync_at(int x, int y)
{
	now += 10;
	send(EV_ABS, ABS_X, x);
	send(EV_ABS, ABS_Y, y);
	return send(EV_SYN, SYN_REPORT, 0);
}

TEST(a_mouse_moves_turns_and_holds)
{
	plug((const unsigned[]){ BTN_LEFT, BTN_RIGHT, 0 }, -1, -1);
	send(EV_REL, REL_X, -3);
	send(EV_REL, REL_WHEEL, 1);
	send(EV_KEY, BTN_RIGHT, 1);
	ck_assert_int_eq(send(EV_SYN, SYN_REPORT, 0), 1);
	ck_assert(reports[0].dx == -3 && reports[0].wheel == 1 && !reports[0].is_placed);
	send(EV_SYN, SYN_REPORT, 0);
	ck_assert(reports[0].dx == 0 && reports[0].buttons == 1U << BUTTON_RIGHT);
}

TEST(a_joystick_is_no_pointer)
{
	plug((const unsigned[]){ BTN_TRIGGER, 0 }, ABS_X, -1);
	ck_assert_int_eq(sync_at(500, 500), 0);
}

TEST(a_touch_screen_presses_where_it_is_touched)
{
	plug((const unsigned[]){ BTN_TOUCH, BTN_TOOL_FINGER, 0 }, ABS_X, INPUT_PROP_DIRECT);
	send(EV_KEY, BTN_TOUCH, 1);
	sync_at(350, 5000);
	ck_assert(reports[0].is_placed && reports[0].buttons == 1U << BUTTON_LEFT);
	ck_assert_int_eq(reports[0].x * 1000 / POINTER_SPAN, 250);
	ck_assert_int_eq(reports[0].y * 1000 / POINTER_SPAN, 999);
}

TEST(of_many_touches_the_first_counts)
{
	plug((const unsigned[]){ 0 }, ABS_MT_POSITION_X, INPUT_PROP_DIRECT);
	send(EV_ABS, ABS_MT_TRACKING_ID, 7);
	send(EV_ABS, ABS_MT_POSITION_X, 600);
	send(EV_ABS, ABS_MT_SLOT, 1);
	send(EV_ABS, ABS_MT_TRACKING_ID, -1);
	send(EV_ABS, ABS_MT_POSITION_X, 100);
	send(EV_SYN, SYN_REPORT, 0);
	ck_assert_int_eq(reports[0].x * 1000 / POINTER_SPAN, 500);
	ck_assert_uint_eq(reports[0].buttons, 1U << BUTTON_LEFT);
}

static const unsigned pad[] = { BTN_LEFT, BTN_TOUCH, BTN_TOOL_FINGER, BTN_TOOL_DOUBLETAP, 0 };

static int touch(unsigned tool, bool down, int x, int y)
{
	send(EV_KEY, BTN_TOUCH, down);
	send(EV_KEY, tool, down);
	return sync_at(x, y);
}

TEST(a_touch_pad_moves_by_strokes_and_never_jumps)
{
	plug(pad, ABS_X, INPUT_PROP_POINTER);
	touch(BTN_TOOL_FINGER, true, 900, 900);
	ck_assert(!reports[0].dx && !reports[0].is_placed && !reports[0].buttons);
	sync_at(850, 930);
	ck_assert(reports[0].dx == -50 && reports[0].dy == 30);
	send(EV_KEY, BTN_TOOL_FINGER, 0);
	touch(BTN_TOOL_DOUBLETAP, true, 200, 200);
	ck_assert(!reports[0].dx && !reports[0].wheel);
	sync_at(200, 290);
	ck_assert(!reports[0].dy && reports[0].wheel == -2);
	ck_assert_int_eq(touch(BTN_TOOL_DOUBLETAP, false, 200, 290), 1);
}

static const struct {
	unsigned tool;
	int wait;
	unsigned buttons;
} taps[] = {
	{ BTN_TOOL_FINGER, 50, 1U << BUTTON_LEFT },
	{ BTN_TOOL_DOUBLETAP, 50, 1U << BUTTON_RIGHT },
	{ BTN_TOOL_TRIPLETAP, 50, 1U << BUTTON_MIDDLE },
	{ BTN_TOOL_FINGER, 500, 0 },
};

TEST_EACH(a_short_tap_is_a_click, taps)
{
	plug(pad, ABS_X, INPUT_PROP_POINTER);
	touch(taps[_i].tool, true, 500, 500);
	sync_at(503, 500);
	now += taps[_i].wait;
	ck_assert_int_eq(touch(taps[_i].tool, false, 503, 500), taps[_i].buttons ? 2 : 1);
	ck_assert_uint_eq(reports[0].buttons, taps[_i].buttons);
	ck_assert_uint_eq(reports[1].buttons, 0);
}
