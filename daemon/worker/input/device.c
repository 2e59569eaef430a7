#include "daemon/worker/input/device.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/common/report.h"

enum { BELL_HERTZ = 750 };

/* Infrared and CEC receivers, whatever keys they claim: their keymaps can change at any time. */
static bool is_receiver(const struct device *device, struct udev_device *node)
{
	return udev_device_get_parent_with_subsystem_devtype(node, "rc", NULL) ||
	       libevdev_get_id_bustype(device->evdev) == BUS_CEC ||
	       strstr(libevdev_get_name(device->evdev), "lircd");
}

static bool has_beeper(const struct device *device)
{
	return libevdev_has_event_code(device->evdev, EV_SND, SND_TONE) ||
	       libevdev_has_event_code(device->evdev, EV_SND, SND_BELL);
}

static void identify(struct device *device, struct udev_device *node)
{
	if (is_receiver(device, node)) {
		device->source = SOURCE_REMOTE;
		/* Or logind would shut the machine down when the TV is switched off. */
		if (libevdev_grab(device->evdev, LIBEVDEV_GRAB) < 0)
			report("another program has taken the remote control at %s; stop it to use "
			       "the remote here",
			       udev_device_get_devnode(node));
	} else {
		device->source = remote_classify(device->evdev);
	}

	/* libevdev drops the keys that it has not heard of, but udev may yet load a keymap. */
	for (unsigned code = 0; device->source != SOURCE_NONE && code <= KEY_MAX; code++)
		libevdev_enable_event_code(device->evdev, EV_KEY, code, NULL);
}

struct device *device_open(struct link *link, struct udev_device *node)
{
	const char *path = udev_device_get_devnode(node);
	int fd = link_open_device(link, DEVICE_INPUT, path);
	struct device *device = calloc(1, sizeof(*device));
	int result = device ? fd : -ENOMEM;

	if (result >= 0)
		result = libevdev_new_from_fd(fd, &device->evdev);
	if (result < 0) {
		/* It has gone already, or another VT is about to come to the front. */
		if (result != -ENOENT && result != -ENODEV && result != -EAGAIN)
			report("cannot use %s: %s%s", path, strerror(-result),
			       result == -EACCES ? "; run as root, or join the group input" : "");
		if (fd >= 0)
			link_close_device(link, fd);
		free(device);
		return NULL;
	}
	device->link = link;
	device->number = udev_device_get_devnum(node);
	pointer_init(&device->pointer, device->evdev);
	identify(device, node);
	if (device->source == SOURCE_NONE && device->pointer.kind == POINTER_NONE &&
	    !has_beeper(device)) {
		device_close(device);
		return NULL;
	}
	return device;
}

void device_close(struct device *device)
{
	watch_remove(&device->watch);
	link_close_device(device->link, libevdev_get_fd(device->evdev));
	libevdev_free(device->evdev);
	free(device);
}

/* After SYN_DROPPED, libevdev makes up the events that lead to the device's present state. */
int device_read(struct device *device, struct input_event *event)
{
	if (device->resyncing &&
	    libevdev_next_event(device->evdev, LIBEVDEV_READ_FLAG_SYNC, event) >= 0)
		return 0;

	int status = libevdev_next_event(device->evdev, LIBEVDEV_READ_FLAG_NORMAL, event);

	device->resyncing = status == LIBEVDEV_READ_STATUS_SYNC;
	return status < 0 ? status : 0;
}

bool device_is_key(const struct device *device, const struct input_event *event,
		   enum key_motion *motion)
{
	if (event->value == 0)
		*motion = MOTION_RELEASE;
	else if (device->resyncing)
		*motion = MOTION_FOUND_DOWN;
	else
		*motion = event->value == 1 ? MOTION_PRESS : MOTION_REPEAT;
	return device->source != SOURCE_NONE && event->type == EV_KEY && event->code <= KEY_MAX &&
	       (event->code < BTN_MISC || event->code >= KEY_OK);
}

bool device_has_unread_events(struct device *device)
{
	return libevdev_has_event_pending(device->evdev) > 0;
}

bool device_key_is_down(const struct device *device, unsigned code)
{
	return libevdev_get_event_value(device->evdev, EV_KEY, code) != 0;
}

/* A device that fails here is going away, which reading it will tell. */
static bool write_event(struct device *device, unsigned type, unsigned code, int value)
{
	struct input_event events[] = {
		{ .type = type, .code = code, .value = value },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	return libevdev_has_event_code(device->evdev, type, code) &&
	       write(libevdev_get_fd(device->evdev), events, sizeof(events)) > 0;
}

void device_set_leds(struct device *device, unsigned leds)
{
	for (unsigned led = LED_NUML; led <= LED_SCROLLL; led++) {
		int lit = (int)(leds >> led & 1);

		if (libevdev_get_event_value(device->evdev, EV_LED, led) != lit &&
		    write_event(device, EV_LED, led, lit))
			libevdev_set_event_value(device->evdev, EV_LED, led, lit);
	}
}

bool device_sound(struct device *device, bool on)
{
	return write_event(device, EV_SND, SND_TONE, on ? BELL_HERTZ : 0) ||
	       write_event(device, EV_SND, SND_BELL, on);
}
