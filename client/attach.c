/* tvcon attach [--read-only]: the TV's screen in this terminal, and this keyboard at the TV. */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "client/arguments.h"
#include "client/connection.h"
#include "client/tty.h"

enum { GOING_ON = -1 };

struct attachment {
	bool read_only;
	struct tty tty;
	struct buffer frames;
};

/* These return GOING_ON or the exit status. */

static int send_item(struct connection *connection, const char *item)
{
	int status = connection_send(connection, MESSAGE_ITEM, item, strlen(item));

	return status == EXIT_SUCCESS ? GOING_ON : status;
}

static int send_size(struct connection *connection)
{
	struct grid_size size = tty_size();
	char item[32];

	snprintf(item, sizeof(item), "size %dx%d", size.cols, size.rows);
	return send_item(connection, item);
}

/* The daemon makes the next frame only when this one has gone to the terminal. */
static int show_frame(struct attachment *attachment, struct connection *connection)
{
	int result =
		file_write_all(STDOUT_FILENO, attachment->frames.data, attachment->frames.size);

	buffer_truncate(&attachment->frames, 0);
	return result < 0 ? EXIT_FAILURE : send_item(connection, "more");
}

static int send_keys(const struct attachment *attachment, struct connection *connection)
{
	struct buffer typed = { 0 };
	bool goes_on = tty_read(&typed);
	const char *keys = buffer_text(&typed), *leave = memchr(keys, TTY_LEAVE_KEY, typed.size);
	size_t size = leave ? (size_t)(leave - keys) : typed.size;
	int status = EXIT_SUCCESS;

	if (attachment->read_only)
		goes_on &= !memchr(keys, TTY_INTERRUPT_KEY, size) && !memchr(keys, 'q', size);
	else if (size > 0)
		status = connection_send(connection, MESSAGE_DATA, keys, size);
	buffer_free(&typed);
	if (status == EXIT_SUCCESS && (leave || !goes_on))
		return connection_finish(connection, NULL);
	return status == EXIT_SUCCESS ? GOING_ON : status;
}

static int take_turn(struct attachment *attachment, struct connection *connection)
{
	struct pollfd waits[] = { { .fd = attachment->tty.signals, .events = POLLIN },
				  { .fd = STDIN_FILENO, .events = POLLIN },
				  { .fd = connection->fd, .events = POLLIN } };

	poll(waits, ARRAY_LEN(waits), attachment->frames.size ? 0 : -1);
	if (waits[0].revents) {
		int number = tty_take_signal(&attachment->tty);

		return number ? EXIT_SIGNALLED + number : send_size(connection);
	}
	if (waits[1].revents)
		return send_keys(attachment, connection);
	if (attachment->frames.size)
		return show_frame(attachment, connection);
	return connection_poll(connection) == EXIT_SUCCESS ? GOING_ON : EXIT_FAILURE;
}

static void give_back(void *attachment)
{
	tty_give_back(&((struct attachment *)attachment)->tty);
}

static int talk(struct connection *connection, bool again, void *user)
{
	struct attachment *attachment = user;

	if (!again) {
		complain(0, "attached; Ctrl+] leaves");
		if (tty_take(&attachment->tty, true) != EXIT_SUCCESS)
			return EXIT_FAILURE;
		complain_after(give_back, attachment);
	}
	/* A frame that was cut short may end inside a sequence. */
	buffer_truncate(&attachment->frames, 0);
	connection->output = &attachment->frames;

	int status = send_size(connection);

	while (status == GOING_ON)
		status = take_turn(attachment, connection);
	return status;
}

int command_attach(const struct client *client, char **words)
{
	static const struct option_row row = { .name = "read-only",
					       .fallback = "off",
					       .help = "only watch" };
	struct attachment attachment = { .tty.signals = -1 };

	if (arguments_parse(words, (struct option_table){ &row, 1 }, &attachment.read_only, 0, 0) <
	    0)
		return EXIT_USAGE;
	if (!tty_check("attach"))
		return EXIT_FAILURE;
	/* Each key would come back to us, and be typed again. */
	if (tty_is_console(client))
		return complain(
			EXIT_FAILURE,
			"this terminal is the console itself: attach from another, as over SSH");

	const char *const request[] = { "attach", attachment.read_only ? "read-only" : "keys",
					NULL };
	int status = connection_keep(client, request, talk, &attachment);

	complain_after(NULL, NULL);
	tty_give_back(&attachment.tty);
	buffer_free(&attachment.frames);
	return status;
}
