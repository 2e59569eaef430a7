/* One evdev node: what it is, its events, its LEDs and its beeper. */
#pragma once

#include <libudev.h>
#include <stdbool.h>

#include "daemon/worker/input/pointer.h"
#include "daemon/worker/input/remote.h"
#include "daemon/worker/io/link.h"

enum key_motion {
	MOTION_RELEASE,
	MOTION_PRESS,
	MOTION_REPEAT,
	MOTION_FOUND_DOWN, /* Its press was among events that the kernel had to drop. */
};

struct device {
	struct device *next;
	void *owner;
	struct link *link;
	struct libevdev *evdev;
	struct watch watch;
	dev_t number;
	enum key_source source;
	struct pointer pointer;
	bool resyncing;
	bool held[KEY_CNT]; /* For the owner: the presses that it has acted on. */
};

/* NULL if it cannot be opened, which is reported, or if it is of no use to a console. */
struct device *device_open(struct link *link, struct udev_device *node);
void device_close(struct device *device);

/* Returns 0, -EAGAIN when there are no more for now, or another errno if the device has gone. */
int device_read(struct device *device, struct input_event *event);
/* Whether that event is a key's, and not a button's; if so, what the key did. */
bool device_is_key(const struct device *device, const struct input_event *event,
		   enum key_motion *motion);

bool device_has_unread_events(struct device *device);
bool device_key_is_down(const struct device *device, unsigned code);

/* Bit N is LED N. */
void device_set_leds(struct device *device, unsigned leds);

/* Starts or stops a tone. False if the device has no beeper. */
bool device_sound(struct device *device, bool on);
