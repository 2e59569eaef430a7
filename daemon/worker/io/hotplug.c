#include "daemon/worker/io/hotplug.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "daemon/common/report.h"

struct hotplug {
	struct udev *udev;
	struct udev_monitor *monitor;
	struct watch watch;
	const char *const *subsystems;
	hotplug_fn *notify;
	void *user;
};

static void announce(struct hotplug *hotplug, struct udev_device *device,
		     enum hotplug_action action)
{
	if (device && udev_device_get_devnode(device))
		hotplug->notify(hotplug->user, device, action);
	udev_device_unref(device);
}

static enum hotplug_action action_of(struct udev_device *device)
{
	const char *action = udev_device_get_action(device);

	if (action && strcmp(action, "add") == 0)
		return HOTPLUG_ADD;
	return action && strcmp(action, "remove") == 0 ? HOTPLUG_REMOVE : HOTPLUG_CHANGE;
}

static void receive(void *user, UNUSED uint32_t events)
{
	struct hotplug *hotplug = user;
	struct udev_device *device = udev_monitor_receive_device(hotplug->monitor);

	if (device)
		announce(hotplug, device, action_of(device));
	else if (errno == ENOBUFS) /* Events were lost, as in the burst of a boot. */
		hotplug_scan(hotplug);
}

static int start_listening(struct hotplug *hotplug, struct loop *loop)
{
	hotplug->udev = udev_new();
	if (!hotplug->udev)
		return -ENOMEM;
	hotplug->monitor = udev_monitor_new_from_netlink(hotplug->udev, "kernel");
	if (!hotplug->monitor)
		return -errno;
	for (const char *const *name = hotplug->subsystems; *name; name++)
		if (udev_monitor_filter_add_match_subsystem_devtype(hotplug->monitor, *name, NULL) <
		    0)
			return -ENOMEM;

	int result = udev_monitor_enable_receiving(hotplug->monitor);

	if (result < 0)
		return result;
	return watch_add(&hotplug->watch, loop, udev_monitor_get_fd(hotplug->monitor), EPOLLIN,
			 receive, hotplug);
}

struct hotplug *hotplug_create(struct loop *loop, const char *const *subsystems, hotplug_fn *notify,
			       void *user, struct error *error)
{
	struct hotplug *hotplug = calloc(1, sizeof(*hotplug));
	int result = -ENOMEM;

	if (hotplug) {
		*hotplug = (struct hotplug){ .subsystems = subsystems,
					     .notify = notify,
					     .user = user };
		result = start_listening(hotplug, loop);
	}
	if (result < 0) {
		error_format(error, "cannot listen for new %s devices: %s; allow netlink sockets",
			     subsystems[0], strerror(-result));
		hotplug_destroy(hotplug);
		return NULL;
	}
	return hotplug;
}

void hotplug_destroy(struct hotplug *hotplug)
{
	if (!hotplug)
		return;
	watch_remove(&hotplug->watch);
	udev_monitor_unref(hotplug->monitor);
	udev_unref(hotplug->udev);
	free(hotplug);
}

void hotplug_scan(struct hotplug *hotplug)
{
	struct udev_enumerate *list = udev_enumerate_new(hotplug->udev);
	int result = list ? 0 : -ENOMEM;

	for (const char *const *name = hotplug->subsystems; *name && result >= 0; name++)
		result = udev_enumerate_add_match_subsystem(list, *name);
	if (result >= 0)
		result = udev_enumerate_scan_devices(list);
	if (result < 0)
		report("cannot list the %s devices: %s; is /sys mounted?", hotplug->subsystems[0],
		       strerror(-result));

	for (struct udev_list_entry *entry = udev_enumerate_get_list_entry(list); entry;
	     entry = udev_list_entry_get_next(entry)) {
		const char *path = udev_list_entry_get_name(entry);

		announce(hotplug, udev_device_new_from_syspath(hotplug->udev, path), HOTPLUG_ADD);
	}
	udev_enumerate_unref(list);
}
