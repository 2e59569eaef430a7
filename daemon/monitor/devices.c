#include "daemon/monitor/devices.h"

#include <drm.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <linux/major.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"
#include "daemon/monitor/named_path.h"

enum { NODE_DIGITS_MAX = 4 };

static const char *const node_prefixes[] = {
	[DEVICE_CARD] = "/dev/dri/card",     [DEVICE_FBDEV] = "/dev/fb",
	[DEVICE_INPUT] = "/dev/input/event", [DEVICE_CEC] = "/dev/cec",
	[DEVICE_GPIO] = "/dev/gpiochip",
};

void devices_init(struct devices *devices, bool headless)
{
	devices->headless = headless;
	devices->kept_count = 0;
	devices->serial_pty = -1;
	for (int handle = 0; handle < DEVICE_HANDLES; handle++)
		devices->held[handle].fd = -1;
}

bool devices_path_is_allowed(enum device_kind kind, const char *path)
{
	if ((size_t)kind >= ARRAY_LEN(node_prefixes) || !node_prefixes[kind])
		return false;

	size_t length = strlen(node_prefixes[kind]);

	if (strncmp(path, node_prefixes[kind], length) != 0)
		return false;

	size_t digits = strspn(path + length, "0123456789");

	return digits > 0 && digits <= NODE_DIGITS_MAX && path[length + digits] == '\0';
}

static int open_character_device(const char *path, int flags)
{
	struct stat node;

	if (stat(path, &node) < 0)
		return -errno;
	if (!S_ISCHR(node.st_mode))
		return -ENOTTY;

	int fd = open(path, flags | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

static int open_node(enum device_kind kind, const char *path)
{
	if (!devices_path_is_allowed(kind, path))
		return -EPERM;
	return open_character_device(path, O_RDWR | O_NOFOLLOW);
}

static int copy_of(int fd)
{
	int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);

	return copy < 0 ? -errno : copy;
}

static int open_and_hold(struct devices *devices, enum device_kind kind, const char *path,
			 int *handle)
{
	int place = 0;

	while (place < DEVICE_HANDLES && devices->held[place].fd >= 0)
		place++;
	if (place == DEVICE_HANDLES)
		return -EMFILE;

	int fd = open_node(kind, path);
	int copy = fd < 0 ? fd : copy_of(fd);

	if (copy < 0) {
		file_close(&fd);
		return copy;
	}
	devices->held[place] = (struct held_device){ .fd = fd, .kind = kind };
	*handle = place;
	return copy;
}

static int open_serial(const char *path)
{
	int fd = named_path_open(path, S_IFCHR, O_RDWR);

	if (fd < 0 || isatty(fd))
		return fd == -EINVAL ? -ENOTTY : fd;
	close(fd);
	return -ENOTTY;
}

/* While we hold a pty, its number cannot pass to a terminal that the next worker would read. */
static int reserve_pty(struct devices *devices, int fd)
{
	struct stat node;

	if (fd < 0)
		return fd;
	file_close(&devices->serial_pty);
	if (fstat(fd, &node) == 0 && major(node.st_rdev) == UNIX98_PTY_SLAVE_MAJOR)
		devices->serial_pty = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	return fd;
}

int devices_open(struct devices *devices, const struct settings *settings, enum device_kind kind,
		 const char *path, int *handle)
{
	*handle = NO_HANDLE;
	if (devices->headless && kind != DEVICE_SERIAL && kind != DEVICE_GPIO)
		return -ENODEV;
	switch (kind) {
	case DEVICE_CARD:
	case DEVICE_INPUT:
		return open_and_hold(devices, kind, path, handle);
	case DEVICE_FBDEV:
		devices->has_fbdev = true;
		return open_node(kind, path);
	case DEVICE_CEC:
		return settings->cec ? open_node(kind, path) : -EPERM;
	case DEVICE_GPIO:
		return *settings->aux_pins ? open_node(kind, path) : -EPERM;
	case DEVICE_SERIAL:
		return reserve_pty(devices, open_serial(settings->serial));
	case DEVICE_KMSG:
		return settings->kernel_log ? open_character_device("/dev/kmsg", O_RDONLY) : -EPERM;
	case DEVICE_BOOT_STATUS: /* See redirect.h. */
		break;
	}
	return -EINVAL;
}

static int ask_card(int card, unsigned request)
{
	return (int)TEMP_FAILURE_RETRY(ioctl(card, request, NULL));
}

static void take_away(struct held_device *device)
{
	/* Both fail harmlessly on what is unplugged, or was taken away before. */
	if (device->kind == DEVICE_INPUT) {
		if (ioctl(device->fd, EVIOCREVOKE, NULL) < 0 && errno != ENODEV)
			report("cannot revoke an input device: %s", strerror(errno));
	} else if (ask_card(device->fd, DRM_IOCTL_DROP_MASTER) < 0 && device->master &&
		   errno != ENODEV) {
		report("cannot give up the display: %s", strerror(errno));
	}
	device->master = false;
}

int devices_close(struct devices *devices, int handle)
{
	if (handle < 0 || handle >= DEVICE_HANDLES || devices->held[handle].fd < 0)
		return -EBADF;
	take_away(&devices->held[handle]);
	file_close(&devices->held[handle].fd);
	return 0;
}

void devices_close_all(struct devices *devices)
{
	for (int handle = 0; handle < DEVICE_HANDLES; handle++)
		devices_close(devices, handle);
}

static void take_all_away(struct devices *devices, enum device_kind kind)
{
	for (int handle = 0; handle < DEVICE_HANDLES; handle++)
		if (devices->held[handle].fd >= 0 && devices->held[handle].kind == kind)
			take_away(&devices->held[handle]);
}

void devices_revoke_inputs(struct devices *devices)
{
	take_all_away(devices, DEVICE_INPUT);
}

void devices_drop_master(struct devices *devices)
{
	take_all_away(devices, DEVICE_CARD);
}

bool devices_take_master(struct devices *devices)
{
	bool all = true;

	for (int handle = 0; handle < DEVICE_HANDLES; handle++) {
		struct held_device *device = &devices->held[handle];

		if (device->fd < 0 || device->kind != DEVICE_CARD || device->master)
			continue;
		device->master = ask_card(device->fd, DRM_IOCTL_SET_MASTER) == 0;
		/* Older kernels say EINVAL. Any other failure will not pass with waiting. */
		if (!device->master && (errno == EBUSY || errno == EINVAL))
			all = false;
	}
	return all;
}

static void keep(struct devices *devices, int fd)
{
	if (fd >= 0 && devices->kept_count < DEVICES_KEPT)
		devices->kept[devices->kept_count++] = fd;
	else
		file_close(&fd);
}

void devices_keep_open(struct devices *devices, const struct settings *settings)
{
	int port = *settings->serial ? open_serial(settings->serial) : -1;

	devices_close_kept(devices);
	keep(devices, port);
	for (int handle = 0; handle < DEVICE_HANDLES; handle++)
		if (devices->held[handle].fd >= 0 && devices->held[handle].master)
			keep(devices, copy_of(devices->held[handle].fd));
}

void devices_close_kept(struct devices *devices)
{
	while (devices->kept_count > 0)
		close(devices->kept[--devices->kept_count]);
}
