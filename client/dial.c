/*
 * tvcon dial HOST PORT: a call to a Viewdata service. The console becomes a Viewdata terminal for
 * it. Any other terminal is shown the frames of one that runs here.
 */
#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "client/arguments.h"
#include "client/connection.h"
#include "client/tty.h"
#include "parser/terminal.h"
#include "parser/typing.h"
#include "parser/viewdata/viewdata.h"
#include "renderer/export/ansi.h"

enum { GOING_ON = -1, CONNECT_SECONDS = 15, MOST_PORT = 65535 };

struct dial {
	int line;
	struct tty tty;
	struct buffer typed;
	bool has_hung_up; /* The service has. */
	int failure;	  /* The errno that ended the call, or 0. */

	/* Away from the console. */
	struct terminal *terminal;
	struct ansi_window window;
};

static int open_line(const char *host, const char *port)
{
	const struct timeval patience = { .tv_sec = CONNECT_SECONDS };
	struct addrinfo *addresses;
	int result = getaddrinfo(host, port, &(struct addrinfo){ .ai_socktype = SOCK_STREAM },
				 &addresses);
	int line = -1, failure = 0;

	if (result != 0)
		return complain(-1, "cannot find %.200s: %s", host, gai_strerror(result));
	for (const struct addrinfo *each = addresses; each && line < 0; each = each->ai_next) {
		line = socket(each->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
		if (line < 0 ||
		    setsockopt(line, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience)) < 0 ||
		    connect(line, each->ai_addr, each->ai_addrlen) < 0) {
			failure = errno == EINPROGRESS ? ETIMEDOUT : errno;
			file_close(&line);
		}
	}
	freeaddrinfo(addresses);
	if (line < 0)
		complain(0, "cannot call %.200s port %s: %s", host, port, strerror(failure));
	return line;
}

/* A service that does not read loses keys, and cannot keep us from the one that hangs up. */
static void send_to_line(void *dial, const void *bytes, size_t size)
{
	send(((struct dial *)dial)->line, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL);
}

static void show_frame(struct dial *dial)
{
	struct buffer changes = { 0 };

	ansi_window_update(&dial->window, terminal_screen(dial->terminal), &changes);
	file_write_all(STDOUT_FILENO, changes.data, changes.size);
	buffer_free(&changes);
}

/* These return GOING_ON or the exit status. */

static int follow_size(struct dial *dial)
{
	if (!dial->terminal)
		return GOING_ON;
	if (ansi_window_resize(&dial->window, tty_size()) < 0)
		return EXIT_FAILURE;
	show_frame(dial);
	return GOING_ON;
}

static int take_keys(struct dial *dial)
{
	struct buffer *typed = &dial->typed;
	struct key key;

	if (!tty_read(typed) || memchr(typed->data, TTY_LEAVE_KEY, typed->size) ||
	    memchr(typed->data, TTY_INTERRUPT_KEY, typed->size))
		return EXIT_SUCCESS;
	if (!dial->terminal) {
		send_to_line(dial, typed->data, typed->size);
		buffer_truncate(typed, 0);
		return GOING_ON;
	}
	for (size_t taken; (taken = typing_decode(typed->data, typed->size, &key));
	     buffer_consume(typed, taken))
		terminal_key(dial->terminal, &key, false);
	show_frame(dial);
	return GOING_ON;
}

static int take_text(struct dial *dial)
{
	char bytes[4096];
	ssize_t got = recv(dial->line, bytes, sizeof(bytes), 0);

	if (got <= 0) {
		dial->has_hung_up = true;
		dial->failure = got < 0 ? errno : 0;
		return got < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
	}
	if (!dial->terminal)
		return file_write_all(STDOUT_FILENO, bytes, (size_t)got) < 0 ? EXIT_FAILURE
									     : GOING_ON;
	terminal_feed(dial->terminal, bytes, (size_t)got);
	show_frame(dial);
	return GOING_ON;
}

/* `console` is the call that keeps the console a Viewdata terminal, or NULL. */
static int converse(struct dial *dial, struct connection *console)
{
	int status = follow_size(dial);

	while (status == GOING_ON) {
		struct pollfd waits[] = { { .fd = console ? console->fd : -1, .events = POLLIN },
					  { .fd = dial->tty.signals, .events = POLLIN },
					  { .fd = STDIN_FILENO, .events = POLLIN },
					  { .fd = dial->line, .events = POLLIN } };

		poll(waits, ARRAY_LEN(waits), -1);
		if (console && waits[0].revents) {
			status = connection_poll(console) == EXIT_SUCCESS ? GOING_ON : EXIT_FAILURE;
		} else if (waits[1].revents) {
			int number = tty_take_signal(&dial->tty);

			status = number ? EXIT_SIGNALLED + number : follow_size(dial);
		} else if (waits[2].revents) {
			status = take_keys(dial);
		} else if (waits[3].revents) {
			status = take_text(dial);
		}
	}
	return status;
}

/* It waits for the end, so that what is printed next finds the usual terminal. */
static int talk_on_console(struct connection *console, UNUSED bool again, void *dial)
{
	int status = converse(dial, console);

	if (console->fd >= 0) {
		connection_finish(console, NULL);
		console->hung_up = false;
	}
	return status;
}

static int talk_elsewhere(struct dial *dial)
{
	const struct terminal_host host = { .user = dial, .send = send_to_line };
	const struct terminal_options options = terminal_options_default();
	struct theme theme;
	int status = EXIT_FAILURE;

	if (theme_init(&theme) < 0)
		return EXIT_FAILURE;
	dial->terminal = terminal_create(&viewdata_dialect, (struct grid_size){ 40, 24 }, &theme,
					 &options, &host);
	if (dial->terminal)
		status = converse(dial, NULL);
	else
		dial->failure = ENOMEM;
	ansi_window_release(&dial->window);
	terminal_destroy(dial->terminal);
	theme_release(&theme);
	return status;
}

int command_dial(const struct client *client, char **words)
{
	struct dial dial = { 0 };
	int port;

	if (arguments_parse(words, (struct option_table){ 0 }, NULL, 2, 2) < 0)
		return EXIT_USAGE;
	if (!text_to_int(words[1], 1, MOST_PORT, &port))
		return complain(EXIT_USAGE, "'%.60s' is not a port: use 1 to %d", words[1],
				MOST_PORT);
	if (!tty_check("dial") || (dial.line = open_line(words[0], words[1])) < 0)
		return EXIT_FAILURE;

	bool on_console = tty_is_console(client);

	complain(0, "connected; Ctrl+C hangs up");

	int status = tty_take(&dial.tty, !on_console);

	if (status == EXIT_SUCCESS) {
		status = on_console ? connection_keep(client, (const char *[]){ "viewdata", NULL },
						      talk_on_console, &dial)
				    : talk_elsewhere(&dial);
		tty_give_back(&dial.tty);
	}
	if (dial.failure)
		complain(0, "the call was lost: %s", strerror(dial.failure));
	else if (dial.has_hung_up)
		complain(0, "the service has hung up");
	close(dial.line);
	buffer_free(&dial.typed);
	return status;
}
