#include "daemon/worker/input/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "daemon/common/report.h"
#include "daemon/worker/input/cec.h"
#include "daemon/worker/input/device.h"
#include "daemon/worker/input/keyboard.h"
#include "daemon/worker/input/keymap.h"
#include "daemon/worker/io/hotplug.h"

enum {
	SCAN_DELAY_MS = 2,     /* Opening devices is slow, so the picture goes first. */
	KEYMAP_DELAY_MS = 300, /* After the first picture, and before anyone types. */
	BEEP_MS = 100,
	MS_PER_SECOND = 1000,
};

struct input {
	struct loop *loop;
	struct link *link;
	const struct settings *settings;
	struct input_events events;
	void *user;

	struct hotplug *hotplug; /* NULL on the headless output. */
	bool active;
	bool is_shared;
	struct device *devices;
	struct device *reading; /* Becomes NULL if a key's effect closes it. */
	struct cec cec;
	struct keyboard *keyboard; /* NULL until needed. */
	uint64_t system_layout;	   /* The stamp of the files that it was made from. */
	struct timer scan, prepare, silence;

	struct {
		struct device *device; /* NULL when no key is to repeat. */
		unsigned code;
		struct timer timer;
	} repeat;
};

static const char *const subsystems[] = { "input", "cec", NULL };

static void show_leds(struct input *input)
{
	unsigned leds = input->keyboard ? keyboard_leds(input->keyboard) : 0;

	for (struct device *device = input->devices; device && !input->is_shared;
	     device = device->next)
		device_set_leds(device, leds);
}

static void stop_repeat(struct input *input)
{
	input->repeat.device = NULL;
	timer_stop(&input->repeat.timer);
}

static bool is_repeating(const struct input *input, const struct device *device, unsigned code)
{
	return input->repeat.device == device && input->repeat.code == code;
}

static void release_key(struct input *input, struct device *device, unsigned code)
{
	if (is_repeating(input, device, code))
		stop_repeat(input);
	if (!device->held[code])
		return;

	struct key key = keyboard_release(input->keyboard, code);

	device->held[code] = false;
	input->events.key(input->user, &key);
}

static void release_all_keys(struct input *input, struct device *device)
{
	for (unsigned code = 0; code < KEY_CNT; code++)
		release_key(input, device, code);
}

/* Takes `keymap`. Keys that are down now count again only from their next press. */
static int use_keymap(struct input *input, struct xkb_keymap *keymap)
{
	struct keyboard *keyboard = keyboard_create(keymap);

	if (!keyboard)
		return -ENOMEM;
	for (struct device *device = input->devices; device; device = device->next)
		release_all_keys(input, device);
	if (input->keyboard)
		keyboard_copy_locks(keyboard, input->keyboard);
	keyboard_destroy(input->keyboard);
	input->keyboard = keyboard;
	show_leds(input);
	memory_trim(); /* Compiling takes several times the memory that the keymap keeps. */
	return 0;
}

static void prepare_keyboard(void *user)
{
	struct input *input = user;

	if (input->keyboard)
		return;

	struct layout_names names = layout_from_settings(input->settings);

	layout_system_changed(&input->system_layout);
	if (use_keymap(input, keymap_compile_or_fall_back(&names)) < 0)
		report("cannot set up the keyboard: out of memory");
}

/* Unlike prepare_keyboard(), this takes no other layout in place of the one in the settings. */
static int require_layout(struct input *input, struct error *error)
{
	struct layout_names names = layout_from_settings(input->settings);

	layout_system_changed(&input->system_layout);

	struct xkb_keymap *keymap = keymap_compile(&names, error);

	if (!keymap)
		return -EINVAL;
	if (use_keymap(input, keymap) < 0)
		return error_set(error, -ENOMEM, "cannot set up the keyboard: out of memory");
	return 0;
}

/* As raspi-config changes it. Looking at each key press costs an idle console nothing. */
static void follow_system_layout(struct input *input)
{
	struct error error;

	if (!keyboard_modifiers(input->keyboard) && layout_system_changed(&input->system_layout) &&
	    require_layout(input, &error) < 0)
		report("%s; keeping the layout in use", error.text);
}

void input_stop_repeat(struct input *input)
{
	stop_repeat(input);
	if (input->keyboard)
		keyboard_cancel_compose(input->keyboard);
}

static void allow_repeat(struct input *input, struct device *device, unsigned code)
{
	input->repeat.device = device;
	input->repeat.code = code;
}

static void repeat_key(void *user)
{
	struct input *input = user;

	/* If the loop was held up, the key's release may be waiting to be read. */
	if (device_has_unread_events(input->repeat.device)) {
		timer_start(&input->repeat.timer, 0);
		return;
	}

	struct key key = keyboard_repeat(input->keyboard, input->repeat.code);

	if (input->settings->repeat_rate > 0)
		timer_start(&input->repeat.timer, MS_PER_SECOND / input->settings->repeat_rate);
	input->events.key(input->user, &key);
}

static void press_key(struct input *input, struct device *device, unsigned code)
{
	struct stroke stroke;

	follow_system_layout(input);
	keyboard_set_sticky(input->keyboard, input->settings->sticky_keys && !input->is_shared);
	keyboard_press(input->keyboard, code, &stroke);
	device->held[code] = true;
	show_leds(input);
	if (!stroke.modifier)
		stop_repeat(input);
	if (stroke.repeats && input->settings->repeat_rate > 0) {
		allow_repeat(input, device, code);
		timer_start(&input->repeat.timer, input->settings->repeat_delay);
	}
	if (stroke.vt && !input->is_shared)
		input->events.switch_vt(input->user, stroke.vt);
	for (int i = 0; i < stroke.count && input->active; i++)
		input->events.key(input->user, &stroke.keys[i]);
}

static void handle_keyboard_key(struct input *input, struct device *device, unsigned code,
				enum key_motion motion)
{
	prepare_keyboard(input);
	if (!input->keyboard || device->held[code])
		return;
	if (motion == MOTION_PRESS)
		press_key(input, device, code);
	else if (motion == MOTION_FOUND_DOWN)
		device->held[code] = keyboard_hold(input->keyboard, code);
}

/* A remote's release comes late, by a time-out, so only the kernel knows when it is held. */
static void handle_remote_key(struct input *input, struct device *device, unsigned code,
			      enum key_motion motion)
{
	struct key key = remote_translate(code);

	key.code = (uint16_t)code;
	if (motion == MOTION_RELEASE) {
		if (is_repeating(input, device, code))
			stop_repeat(input);
		key = (struct key){ KEYSYM_OTHER, .remote = true, .release = true,
				    .code = key.code };
	} else if (motion == MOTION_PRESS) {
		stop_repeat(input);
		if (remote_repeats(&key))
			allow_repeat(input, device, code);
	} else if (motion == MOTION_REPEAT && is_repeating(input, device, code)) {
		key.repeat = true;
	} else {
		return;
	}
	input->events.key(input->user, &key);
}

/* All devices share the buttons, as they share the pointer. */
static void point(struct input *input, struct pointer_report report)
{
	for (const struct device *device = input->devices; device; device = device->next)
		report.buttons |= device->pointer.report.buttons;
	report.modifiers = input->keyboard ? keyboard_modifiers(input->keyboard) : 0;
	input->events.point(input->user, &report);
}

static void handle_pointer(struct input *input, struct device *device,
			   const struct input_event *event)
{
	int64_t time =
		(int64_t)event->input_event_sec * MS_PER_SECOND + event->input_event_usec / 1000;
	struct pointer_report reports[2];
	int count = pointer_feed(&device->pointer, event, time, reports);

	for (int i = 0; i < count; i++)
		point(input, reports[i]);
}

static void remove_device(struct input *input, struct device *device)
{
	struct device **place = &input->devices;

	while (*place != device)
		place = &(*place)->next;
	*place = device->next;
	release_all_keys(input, device);
	if (device->pointer.report.buttons && input->active)
		point(input, (struct pointer_report){ 0 });
	if (input->reading == device)
		input->reading = NULL;
	if (input->silence.running)
		device_sound(device, false);
	device_close(device);
	show_leds(input);
}

static void read_device(void *user, UNUSED uint32_t events)
{
	struct device *device = user;
	struct input *input = device->owner;
	enum key_motion motion;
	struct input_event event;

	for (input->reading = device; input->reading;) {
		int result = device_read(device, &event);

		if (result < 0) {
			if (result != -EAGAIN)
				remove_device(input, device);
			break;
		}
		if (!device_is_key(device, &event, &motion))
			handle_pointer(input, device, &event);
		else if (device->source != SOURCE_KEYBOARD || remote_owns(event.code))
			handle_remote_key(input, device, event.code, motion);
		else if (motion == MOTION_RELEASE)
			release_key(input, device, event.code);
		else
			handle_keyboard_key(input, device, event.code, motion);
	}
	/* Caps Lock goes off on its release. */
	show_leds(input);
}

static void add_keyboard(struct input *input, struct device *device)
{
	show_leds(input);
	if (!input->keyboard) {
		timer_start(&input->prepare, KEYMAP_DELAY_MS);
		return;
	}
	/* Ctrl and Alt may still be down from the switch to this VT, and on their way to the next.
	 */
	for (unsigned code = 0; code < BTN_MISC; code++)
		if (device_key_is_down(device, code))
			device->held[code] = keyboard_hold(input->keyboard, code);
}

static void add_device(struct input *input, struct udev_device *node)
{
	struct device *device;

	for (device = input->devices; device; device = device->next)
		if (device->number == udev_device_get_devnum(node))
			return;
	device = device_open(input->link, node);
	if (!device)
		return;

	int result = watch_add(&device->watch, input->loop, libevdev_get_fd(device->evdev), EPOLLIN,
			       read_device, device);

	if (result < 0) {
		report("cannot watch %s: %s", udev_device_get_devnode(node), strerror(-result));
		device_close(device);
		return;
	}
	device->owner = input;
	device->next = input->devices;
	input->devices = device;
	if (device->source == SOURCE_KEYBOARD)
		add_keyboard(input, device);
}

static bool is_named(struct udev_device *node, const char *prefix)
{
	return strncmp(udev_device_get_sysname(node), prefix, strlen(prefix)) == 0;
}

/* A device that is removed says so when it is read. */
static void handle_hotplug(void *user, struct udev_device *node, enum hotplug_action action)
{
	struct input *input = user;

	if (!input->active || action != HOTPLUG_ADD)
		return;
	if (is_named(node, "event"))
		add_device(input, node);
	else if (is_named(node, "cec") && input->settings->cec)
		cec_add(&input->cec, node);
}

static void scan_devices(void *user)
{
	struct input *input = user;

	hotplug_scan(input->hotplug);
}

void input_set_active(struct input *input, bool active)
{
	if (!input->hotplug || input->active == active)
		return;
	input->active = active;
	if (active) {
		timer_start(&input->scan, SCAN_DELAY_MS);
		return;
	}
	timer_stop(&input->scan);
	/* Left claimed, the TV's remote would type into whichever VT comes next. */
	cec_clear(&input->cec);
	while (input->devices)
		remove_device(input, input->devices);
	timer_stop(&input->silence);
	input_stop_repeat(input);
	if (input->keyboard)
		keyboard_set_sticky(input->keyboard, false);
}

void input_share_with_kernel(struct input *input, bool is_shared)
{
	input->is_shared = is_shared;
}

static void stop_beep(void *user)
{
	struct input *input = user;

	for (struct device *device = input->devices; device; device = device->next)
		device_sound(device, false);
}

bool input_beep(struct input *input)
{
	bool sounded = false;

	if (input->silence.running)
		return true;
	for (struct device *device = input->devices; device; device = device->next)
		sounded |= device_sound(device, true);
	if (sounded)
		timer_start(&input->silence, BEEP_MS);
	return sounded;
}

int input_configure(struct input *input, const struct settings *before, struct error *error)
{
	struct layout_names old_names = layout_from_settings(before);
	struct layout_names new_names = layout_from_settings(input->settings);

	if (!input->hotplug)
		return 0;
	if (!layout_equal(&old_names, &new_names)) {
		int result = require_layout(input, error);

		if (result < 0)
			return result;
	}
	if (!input->settings->cec)
		cec_clear(&input->cec);
	else if (!before->cec && input->active)
		timer_start(&input->scan, 0);
	return 0;
}

/* Whoever typed a flag is there to mend it. A bad line in the file must not stop the console. */
static bool layout_from_flags(const struct settings *settings)
{
	return settings_from_flag(settings, "xkb-layout") ||
	       settings_from_flag(settings, "xkb-variant");
}

struct input *input_create(struct loop *loop, struct link *link, const struct settings *settings,
			   const struct input_events *events, void *user, struct error *error)
{
	struct input *input = malloc(sizeof(*input));

	if (!input) {
		error_format(error, "cannot set up the keyboard: out of memory");
		return NULL;
	}
	*input = (struct input){
		.loop = loop,
		.link = link,
		.settings = settings,
		.events = *events,
		.user = user,
		.cec = { .loop = loop, .link = link },
	};
	timer_init(&input->scan, loop, scan_devices, input);
	timer_init(&input->prepare, loop, prepare_keyboard, input);
	timer_init(&input->silence, loop, stop_beep, input);
	timer_init(&input->repeat.timer, loop, repeat_key, input);
	if (strcmp(settings->output, "headless") == 0)
		return input;

	input->hotplug = hotplug_create(loop, subsystems, handle_hotplug, input, error);
	if (!input->hotplug || (layout_from_flags(settings) && require_layout(input, error) < 0)) {
		input_destroy(input);
		return NULL;
	}
	return input;
}

void input_destroy(struct input *input)
{
	if (!input)
		return;
	/* Nobody is left to be told of releases. */
	for (struct device *device = input->devices; device; device = device->next)
		memset(device->held, 0, sizeof(device->held));
	input_set_active(input, false);
	timer_stop(&input->prepare);
	hotplug_destroy(input->hotplug);
	keyboard_destroy(input->keyboard);
	free(input);
}
