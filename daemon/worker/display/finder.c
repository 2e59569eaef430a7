#include "daemon/worker/display/finder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "daemon/common/report.h"
#include "daemon/worker/display/display.h"
#include "daemon/worker/io/hotplug.h"

enum { SUBSYSTEMS_MAX = 8 };

struct device {
	struct device *next;
	const struct display_type *type;
	char node[32];
	int fd;
};

struct finder {
	struct link *link;
	const struct finder_events *events; /* NULL during the first scan. */
	void *user;
	const char *subsystems[SUBSYSTEMS_MAX + 1];
	struct hotplug *hotplug;
	struct device *devices; /* In the order of their nodes' names. */
};

static const struct display_type *type_of_node(const char *node)
{
	for (const struct display_type *const *type = display_types; *type; type++) {
		const char *prefix = (*type)->node_prefix;

		if (prefix && strncmp(node, prefix, strlen(prefix)) == 0)
			return *type;
	}
	return NULL;
}

static void close_device(struct finder *finder, struct device *device)
{
	if (device->fd >= 0)
		link_close_device(finder->link, device->fd);
	device->fd = -1;
}

static void add_device(struct device **place, const struct display_type *type, const char *node)
{
	struct device *device = calloc(1, sizeof(*device));

	if (!device) {
		report("no memory to use %s", node);
		return;
	}
	*device = (struct device){ .next = *place, .type = type, .fd = -1 };
	text_copy(device->node, sizeof(device->node), node);
	*place = device;
}

static void forget_device(struct finder *finder, struct device **place)
{
	struct device *device = *place;

	close_device(finder, device);
	*place = device->next;
	free(device);
}

static void on_hotplug(void *user, struct udev_device *changed, enum hotplug_action action)
{
	struct finder *finder = user;
	const char *node = udev_device_get_devnode(changed);
	const struct display_type *type = type_of_node(node);
	struct device **place = &finder->devices;

	if (!type)
		return;
	while (*place && strverscmp((*place)->node, node) < 0)
		place = &(*place)->next;

	bool known = *place && strcmp((*place)->node, node) == 0;

	if (!known && action != HOTPLUG_REMOVE)
		add_device(place, type, node);
	if (known && action == HOTPLUG_REMOVE) {
		if ((*place)->fd >= 0)
			finder->events->removed(finder->user, (*place)->fd);
		forget_device(finder, place);
	}
	if (finder->events)
		finder->events->changed(finder->user);
}

struct finder *finder_create(struct loop *loop, struct link *link,
			     const struct finder_events *events, void *user, struct error *error)
{
	struct finder *finder = calloc(1, sizeof(*finder));
	int count = 0;

	if (!finder) {
		error_format(error, "no memory to look for displays");
		return NULL;
	}
	finder->link = link;
	for (const struct display_type *const *type = display_types; *type; type++)
		if ((*type)->subsystem && count < SUBSYSTEMS_MAX)
			finder->subsystems[count++] = (*type)->subsystem;
	finder->hotplug = hotplug_create(loop, finder->subsystems, on_hotplug, finder, error);
	if (!finder->hotplug) {
		free(finder);
		return NULL;
	}
	hotplug_scan(finder->hotplug);
	finder->events = events;
	finder->user = user;
	return finder;
}

void finder_destroy(struct finder *finder)
{
	if (!finder)
		return;
	hotplug_destroy(finder->hotplug);
	while (finder->devices)
		forget_device(finder, &finder->devices);
	free(finder);
}

static int survey_device(struct finder *finder, struct device *device, struct port **ports)
{
	if (device->fd < 0) {
		int fd = link_open_device(finder->link, device->type->device_kind, device->node);

		if (fd < 0)
			return fd;
		device->fd = fd;
	}
	while (*ports)
		ports = &(*ports)->next;

	int result = device->type->survey(device->fd, device->node, ports);

	for (struct port *port = *ports; port; port = port->next) {
		port->type = device->type;
		port->fd = device->fd;
		text_copy(port->node, sizeof(port->node), device->node);
	}
	return result;
}

int finder_survey(struct finder *finder, struct port **ports, struct error *error)
{
	int failure = 0;

	for (struct device **place = &finder->devices; *place;) {
		struct device *device = *place;
		int result = survey_device(finder, device, ports);

		/* It went while events were being lost, or /dev does not have it. */
		if (result == -ENOENT && device->fd < 0) {
			forget_device(finder, place);
			continue;
		}
		if (result < 0)
			failure =
				error_set(error, result, "cannot use %s: %s%s", device->node,
					  strerror(-result),
					  result == -EACCES || result == -EPERM
						  ? "; run tvcond as root, or try --output headless"
						  : "");
		place = &device->next;
	}
	return failure;
}

void finder_close_others(struct finder *finder, int fd)
{
	for (struct device *device = finder->devices; device; device = device->next)
		if (device->fd != fd)
			close_device(finder, device);
}
