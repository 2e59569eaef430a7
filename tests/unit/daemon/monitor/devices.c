#include "daemon/monitor/devices.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/text.h"
#include "daemon/monitor/pty.h"
#include "tests/unit/harness.h"

static const struct {
	const char *path;
	enum device_kind kind;
	bool allowed;
} paths[] = {
	{ "/dev/dri/card0", DEVICE_CARD, true },
	{ "/dev/fb12", DEVICE_FBDEV, true },
	{ "/dev/input/event1023", DEVICE_INPUT, true },
	{ "/dev/cec1", DEVICE_CEC, true },
	{ "/dev/gpiochip4", DEVICE_GPIO, true },
	{ "/dev/dri/card", DEVICE_CARD, false },
	{ "/dev/dri/renderD128", DEVICE_CARD, false },
	{ "/dev/dri/card0/../card1", DEVICE_CARD, false },
	{ "/dev/dri/card0 ", DEVICE_CARD, false },
	{ "/dev/dri/card-1", DEVICE_CARD, false },
	{ "/dev/dri/card00000", DEVICE_CARD, false },
	{ "dev/fb0", DEVICE_FBDEV, false },
	{ "", DEVICE_FBDEV, false },
	{ "/dev/input/event0", DEVICE_FBDEV, false },
	{ "/dev/input/mice", DEVICE_INPUT, false },
	{ "/dev/fb0", DEVICE_SERIAL, false },
	{ "/dev/fb0", (enum device_kind)(-1), false },
};

TEST_EACH(each_kind_has_only_its_own_nodes, paths)
{
	ck_assert_int_eq(devices_path_is_allowed(paths[_i].kind, paths[_i].path),
			 paths[_i].allowed);
}

/* The paths given here name nothing, so -ENOENT shows that a request got past the checks. */
static int try_open(bool headless, const struct settings *settings, enum device_kind kind,
		    const char *path)
{
	struct devices devices;
	int handle;

	devices_init(&devices, headless);
	return devices_open(&devices, settings, kind, path, &handle);
}

TEST(headless_has_no_display_or_keyboard)
{
	struct settings settings = { 0 };

	ck_assert_int_eq(try_open(true, &settings, DEVICE_CARD, "/dev/dri/card9999"), -ENODEV);
	ck_assert_int_eq(try_open(true, &settings, DEVICE_INPUT, "/dev/input/event9999"), -ENODEV);
	ck_assert_int_eq(try_open(false, &settings, DEVICE_CARD, "/dev/dri/card9999"), -ENOENT);
	ck_assert_int_eq(try_open(false, &settings, DEVICE_CARD, "/nonexistent"), -EPERM);
	ck_assert_int_eq(try_open(false, &settings, (enum device_kind)99, "/nonexistent"), -EINVAL);
}

TEST(gpio_and_cec_need_their_settings)
{
	struct settings off = { 0 }, on = { .cec = true, .aux_pins = "LED" };

	ck_assert_int_eq(try_open(false, &off, DEVICE_GPIO, "/dev/gpiochip9999"), -EPERM);
	ck_assert_int_eq(try_open(false, &off, DEVICE_CEC, "/dev/cec9999"), -EPERM);
	ck_assert_int_eq(try_open(false, &on, DEVICE_GPIO, "/dev/gpiochip9999"), -ENOENT);
	ck_assert_int_eq(try_open(false, &on, DEVICE_CEC, "/dev/cec9999"), -ENOENT);
}

TEST(the_serial_port_is_the_terminal_that_the_settings_name)
{
	struct settings settings = { .serial = "/dev/null" };
	struct pty port;

	ck_assert_int_eq(pty_open(&port), 0);
	ck_assert_int_eq(try_open(true, &settings, DEVICE_SERIAL, port.path), -ENOTTY);
	text_copy(settings.serial, sizeof(settings.serial), port.path);

	int fd = try_open(true, &settings, DEVICE_SERIAL, "/nonexistent");

	ck_assert_str_eq(ttyname(fd), port.path);
	ck_assert(fcntl(fd, F_GETFL) & O_NONBLOCK);
}

TEST(only_a_handle_that_was_given_can_be_closed)
{
	struct devices devices;

	devices_init(&devices, false);
	ck_assert_int_eq(devices_close(&devices, -1), -EBADF);
	ck_assert_int_eq(devices_close(&devices, 0), -EBADF);
	ck_assert_int_eq(devices_close(&devices, DEVICE_HANDLES), -EBADF);
}
