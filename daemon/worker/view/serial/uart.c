#include "daemon/worker/view/serial/uart.h"

#include <errno.h>
#include <string.h>

#include "daemon/worker/view/channel.h"
#include "daemon/worker/view/serial/tty.h"

enum { SILENCE_MS = 2000 };

static const struct settings *settings_of(const struct uart *uart)
{
	return uart->view->settings;
}

static bool is_automatic(const struct uart *uart)
{
	return settings_of(uart)->baud == BAUD_AUTO;
}

bool uart_is_searching(const struct uart *uart)
{
	return uart->fd >= 0 && is_automatic(uart) && !uart->autobaud.found;
}

int uart_rate(const struct uart *uart)
{
	return is_automatic(uart) ? uart->autobaud.rate : settings_of(uart)->baud;
}

static void set_trouble(struct uart *uart, const struct error *trouble)
{
	if (strcmp(trouble->text, uart->trouble.text) == 0)
		return;
	uart->trouble = *trouble;
	uart->changed(uart->view);
}

static int set_line(struct uart *uart)
{
	bool searching = uart_is_searching(uart);
	int result;

	do
		result = tty_configure(uart->fd, settings_of(uart), uart_rate(uart), searching);
	while (result == -ERANGE && searching && autobaud_refuse(&uart->autobaud));
	return result;
}

static int restart_line(struct uart *uart)
{
	timer_stop(&uart->silence);
	autobaud_start(&uart->autobaud, loop_now());
	return set_line(uart);
}

/* A port that fails here has been unplugged, and its next read will say so. */
void uart_search_again(struct uart *uart)
{
	if (uart->fd >= 0 && is_automatic(uart))
		(void)restart_line(uart);
}

static void on_silence(void *user)
{
	uart_search_again(user);
}

void uart_configure(struct uart *uart)
{
	const char *path = settings_of(uart)->serial;
	struct error trouble = { "" };

	if (uart->fd < 0)
		return;

	int result =
		uart->autobaud.found && is_automatic(uart) ? set_line(uart) : restart_line(uart);

	if (result == -ERANGE)
		error_format(&trouble, "%s cannot run at %d baud: choose another rate", path,
			     uart_rate(uart));
	else if (result == -ENOTSUP)
		error_format(&trouble,
			     "%s cannot do %s: choose another framing or port. On a Raspberry Pi, "
			     "dtoverlay=disable-bt gives the pins a port with parity",
			     path, settings_of(uart)->framing);
	else if (result == -ENOLINK)
		error_format(&trouble, "%s cannot do rtscts: choose another flow control", path);
	else if (result < 0)
		error_format(&trouble, "cannot set up %s: %s; is a serial port fitted there?", path,
			     strerror(-result));
	set_trouble(uart, &trouble);
}

size_t uart_filter(struct uart *uart, const uint8_t *bytes, size_t size)
{
	if (!is_automatic(uart))
		return 0;

	struct autobaud before = uart->autobaud;
	size_t used = autobaud_feed(&uart->autobaud, bytes, size, loop_now());

	if (before.found)
		return used;
	if (uart->autobaud.found || uart->autobaud.rate != before.rate)
		(void)set_line(uart);
	if (uart->autobaud.found) {
		timer_stop(&uart->silence);
		uart->changed(uart->view);
	} else {
		timer_start(&uart->silence, SILENCE_MS);
	}
	return used;
}

/*
 * A pty never comes back: whatever takes its number next is someone else's terminal. Only a link
 * that has been made anew names a new pty that is meant for us.
 */
static bool names_a_dead_pty(const struct uart *uart)
{
	struct stat now;

	if (!uart->was_pty || lstat(settings_of(uart)->serial, &now) < 0)
		return false;
	return !S_ISLNK(now.st_mode) || (now.st_ino == uart->name.st_ino &&
					 now.st_ctim.tv_sec == uart->name.st_ctim.tv_sec &&
					 now.st_ctim.tv_nsec == uart->name.st_ctim.tv_nsec);
}

static void explain_failure(struct uart *uart, int code)
{
	const char *path = settings_of(uart)->serial;
	struct error trouble;

	if (code == -ENOTTY)
		error_format(&trouble, "%s is not a serial port: check the serial setting", path);
	else if (code == -EPERM)
		error_format(&trouble,
			     "another user can change where %s leads: name the port under /dev",
			     path);
	else if (code == -EACCES)
		error_format(&trouble, "cannot open %s: %s; join its group, or run tvcond as root",
			     path, strerror(-code));
	else if (code == -ENOENT || code == -ENODEV || code == -ENXIO)
		error_format(&trouble, "serial port %s is missing: plug it in, or check the name",
			     path);
	else
		error_format(&trouble, "cannot open %s: %s; trying again", path, strerror(-code));
	set_trouble(uart, &trouble);
}

static void try_to_open(void *user)
{
	struct uart *uart = user;
	const char *path = settings_of(uart)->serial;
	int fd = names_a_dead_pty(uart) ? -ENOENT
					: view_open_device(uart->view, DEVICE_SERIAL, NULL);
	int result = fd < 0 ? fd : channel_attach(uart->view->channel, fd);

	if (result < 0) {
		explain_failure(uart, result);
		path_watch_wait(&uart->path_watch, path);
		return;
	}
	path_watch_stop(&uart->path_watch);
	uart->fd = fd;
	uart->was_pty = tty_is_pty(fd);
	if (lstat(path, &uart->name) < 0)
		uart->name = (struct stat){ 0 };
	uart->autobaud.found = false;
	uart_configure(uart);
}

void uart_init(struct uart *uart, struct view *view, void (*changed)(struct view *view))
{
	*uart = (struct uart){ .view = view, .changed = changed, .fd = -1 };
	path_watch_init(&uart->path_watch, view->loop, try_to_open, uart);
	timer_init(&uart->silence, view->loop, on_silence, uart);
}

void uart_close(struct uart *uart)
{
	if (uart->fd >= 0)
		tty_discard_output(uart->fd);
	channel_attach(uart->view->channel, -1);
	path_watch_stop(&uart->path_watch);
	timer_stop(&uart->silence);
	uart->fd = -1;
	uart->was_pty = false;
	uart->trouble.text[0] = '\0';
}

void uart_open(struct uart *uart)
{
	uart_close(uart);
	if (*settings_of(uart)->serial)
		try_to_open(uart);
}

void uart_hung_up(struct uart *uart)
{
	uart->fd = -1;
	timer_stop(&uart->silence);
	explain_failure(uart, -ENODEV);
	path_watch_wait(&uart->path_watch, settings_of(uart)->serial);
}

void uart_snapshot(struct uart *uart, struct snapshot *snapshot)
{
	int rate = snapshot_value(snapshot, uart->autobaud.found ? uart->autobaud.rate : 0, 0,
				  INT32_MAX);

	if (!snapshot->loading || snapshot->failed || rate == 0 || !uart_is_searching(uart))
		return;
	uart->autobaud.rate = rate;
	uart->autobaud.found = true;
	if (set_line(uart) < 0)
		uart_search_again(uart);
}
