/*
 * Device nodes as they come and go. It listens to the kernel rather than to udevd, which has not
 * started early in boot, so a device has its sysfs attributes but none of udev's properties.
 */
#pragma once

#include <libudev.h>

#include "base/error.h"
#include "daemon/common/loop.h"

enum hotplug_action { HOTPLUG_ADD, HOTPLUG_CHANGE, HOTPLUG_REMOVE };

/* `device` has a node, and is good only during the call. It may be added more than once. */
typedef void hotplug_fn(void *user, struct udev_device *device, enum hotplug_action action);

struct hotplug;

/* `subsystems` ends with NULL, and must outlive it. */
struct hotplug *hotplug_create(struct loop *loop, const char *const *subsystems, hotplug_fn *notify,
			       void *user, struct error *error);
void hotplug_destroy(struct hotplug *hotplug);

/* Adds every device that is there now. */
void hotplug_scan(struct hotplug *hotplug);
