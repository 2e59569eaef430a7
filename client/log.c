/* tvcon log [FILE] */
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "client/arguments.h"
#include "client/connection.h"
#include "client/source.h"

/* False if the daemon spoke first. A source may be silent for days, and the daemon gone. */
static bool wait_for_text(const struct source *source, const struct connection *connection)
{
	struct pollfd both[] = { { .fd = source->fd, .events = POLLIN },
				 { .fd = connection->fd, .events = POLLIN } };

	return TEMP_FAILURE_RETRY(poll(both, ARRAY_LEN(both), -1)) < 0 || !both[1].revents;
}

/* Returns when the text or the call has ended. */
static int send_text(struct connection *connection, const struct source *source)
{
	char bytes[MESSAGE_MAX];
	int status = EXIT_SUCCESS;

	connection->will_redial = true;
	while (status == EXIT_SUCCESS) {
		if (!wait_for_text(source, connection)) {
			status = connection_poll(connection);
			continue;
		}

		ssize_t got = source_read(source, bytes, sizeof(bytes));

		if (got <= 0) {
			connection->will_redial = false;
			status = connection_finish(connection, NULL);
			return got < 0 ? EXIT_FAILURE : status;
		}
		status = connection_send(connection, MESSAGE_DATA, bytes, (size_t)got);
	}
	return status;
}

/* A worker that dies hangs up, and the monitor keeps the next call waiting for another. */
static int send_to_each_worker(const struct client *client, const struct source *source)
{
	const char *words[] = { "log", isatty(STDERR_FILENO) ? "hint" : NULL, NULL };
	struct connection connection;
	int status;

	do {
		status = connection_open(&connection, client, words);
		if (status == EXIT_SUCCESS)
			status = send_text(&connection, source);
		words[1] = NULL;
	} while (connection.hung_up && connection.will_redial);
	return status;
}

int command_log(const struct client *client, char **words)
{
	struct source source;

	if (arguments_parse(words, (struct option_table){ 0 }, NULL, 0, 1) < 0)
		return EXIT_USAGE;
	if (!source_open(&source, words[0]))
		return EXIT_FAILURE;

	int status = send_to_each_worker(client, &source);

	source_close(&source);
	return status;
}
