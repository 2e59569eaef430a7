#include "client/connection.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/file.h"
#include "base/text.h"
#include "settings/settings.h"

/* What hear() gives besides an exit status. */
enum { HEARD_GO = -1, HEARD_NOTHING = -2 };

/* So many hang-ups without an answer are no longer a worker being replaced. */
enum { REQUEST_TRIES = 5 };

void connection_close(struct connection *connection)
{
	file_close(&connection->fd);
	buffer_free(&connection->received);
}

static int dial(struct connection *connection, const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	connection->fd = -1;
	connection->hung_up = connection->is_unread = false;
	if (!text_copy(address.sun_path, sizeof(address.sun_path), path))
		return connection->is_probe
			       ? EXIT_USAGE
			       : complain(EXIT_USAGE, "the socket's path is longer than %zu bytes",
					  sizeof(address.sun_path) - 1);
	connection->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (connection->fd >= 0 &&
	    connect(connection->fd, (struct sockaddr *)&address, sizeof(address)) == 0)
		return EXIT_SUCCESS;
	if (connection->is_probe)
		return EXIT_FAILURE;

	const char *remedy =
		strcmp(path, CONTROL_DEFAULT_SOCKET) == 0
			? "start it with `sudo systemctl start tvcon`, or run `tvcon doctor`"
			: "start it, or check --socket and $TVCON_SOCKET";

	return complain(EXIT_FAILURE, "cannot reach tvcond at %s: %s; %s", path, strerror(errno),
			errno == EACCES ? "check the permissions of its folder" : remedy);
}

/* Acts on one message. */
static int take(struct connection *connection, const struct message *message)
{
	int size = (int)message->size;

	if (message->type == MESSAGE_GO)
		return HEARD_GO;
	if (message->type == MESSAGE_DONE)
		return EXIT_SUCCESS;
	if (message->type == MESSAGE_FAILED && connection->is_probe) {
		connection->is_unknown = memmem(message->data, message->size, NO_SUCH_COMMAND,
						strlen(NO_SUCH_COMMAND));
		return EXIT_FAILURE;
	}
	if (message->type == MESSAGE_FAILED && size > 0)
		return complain(message->data[0] == EXIT_USAGE ? EXIT_USAGE : EXIT_FAILURE, "%.*s",
				size - 1, message->data + 1);
	if (message->type == MESSAGE_WARNING)
		complain(0, "%.*s", size, message->data);
	else if (message->type == MESSAGE_DATA && connection->output)
		buffer_add(connection->output, message->data, message->size);
	else if (message->type == MESSAGE_SAFE)
		connection->safe = message_count(message);
	return HEARD_NOTHING;
}

/* Reads up to GO or a verdict; with MSG_DONTWAIT, only as far as has come. */
static int hear(struct connection *connection, int flags)
{
	struct buffer *received = &connection->received;

	for (;;) {
		struct message message;
		char bytes[MESSAGE_MAX];
		int taken = message_parse(received->data, received->size, &message);

		if (taken < 0 || received->failed)
			return complain(EXIT_FAILURE, "the answer makes no sense: is that tvcond?");
		if (taken > 0) {
			int heard = take(connection, &message);

			buffer_consume(received, (size_t)taken);
			if (heard != HEARD_NOTHING)
				return heard;
			continue;
		}

		ssize_t got = TEMP_FAILURE_RETRY(recv(connection->fd, bytes, sizeof(bytes), flags));

		if (got < 0 && errno == EAGAIN)
			return HEARD_NOTHING;
		if (got <= 0) {
			connection->hung_up = true;
			connection->is_unread |= got < 0 && errno == ECONNRESET;
			return EXIT_FAILURE;
		}
		buffer_add(received, bytes, (size_t)got);
	}
}

/* A daemon that refuses may hang up first, so a failed send is left for hear() to explain. */
static void say(struct connection *connection, enum message_type type, const void *data,
		size_t size, int voucher)
{
	struct buffer message = { 0 };
	ssize_t sent = 0;

	message_add(&message, type, data, size);
	for (size_t at = 0; at < message.size && sent >= 0; at += (size_t)sent, voucher = -1)
		sent = descriptor_send(connection->fd, message.data + at, message.size - at,
				       voucher);
	connection->is_unread |= sent < 0;
	if (sent < 0 || message.failed)
		shutdown(connection->fd, SHUT_WR);
	buffer_free(&message);
}

/* The monitor keeps a call waiting until there is a worker to take it. */
static int request(struct connection *connection, const struct client *client,
		   const char *const *words, int voucher)
{
	struct buffer joined = { 0 };
	int status, tries = 0;

	if (client->doubt)
		return connection->is_probe ? EXIT_FAILURE
					    : complain(EXIT_FAILURE, "%s", client->doubt);
	for (; *words; words++)
		buffer_add(&joined, *words, strlen(*words) + 1);
	if (joined.size > MESSAGE_MAX) {
		buffer_free(&joined);
		return complain(EXIT_USAGE, "the arguments are longer than %d bytes", MESSAGE_MAX);
	}
	while ((status = dial(connection, client->socket)) == EXIT_SUCCESS) {
		say(connection, MESSAGE_REQUEST, joined.data, joined.size, voucher);
		status = hear(connection, 0);
		/* A request that was never read can do no harm by being made again. */
		if (!connection->hung_up || !connection->is_unread || ++tries == REQUEST_TRIES)
			break;
		connection_close(connection);
	}
	buffer_free(&joined);
	return status;
}

/* Closes the connection, and makes an exit status of what was heard. */
static int settle(struct connection *connection, int heard)
{
	connection_close(connection);
	if (connection->hung_up && !connection->will_redial)
		return complain(EXIT_FAILURE, "tvcond hung up: it has stopped or restarted");
	return heard >= 0 ? heard : complain(EXIT_FAILURE, "tvcond answered out of turn");
}

int connection_call(const struct client *client, const char *const *words, int voucher,
		    struct buffer *output)
{
	struct connection connection = { .fd = -1, .output = output };

	return settle(&connection, request(&connection, client, words, voucher));
}

bool connection_succeeds(const struct client *client, const char *const *words)
{
	struct connection connection = { .fd = -1, .is_probe = true };
	int heard = request(&connection, client, words, -1);

	connection_close(&connection);
	return heard == EXIT_SUCCESS;
}

/* It is asked with too few words, so that a daemon that has the command does nothing. */
bool connection_has_command(const struct client *client, const char *name)
{
	struct connection connection = { .fd = -1, .is_probe = true };

	request(&connection, client, (const char *[]){ name, NULL }, -1);
	connection_close(&connection);
	return !connection.is_unknown;
}

/* Before the content has ended, even DONE is a failure. */
static int settle_early(struct connection *connection, int heard)
{
	return settle(connection, heard == EXIT_SUCCESS ? HEARD_NOTHING : heard);
}

static int start_content(struct connection *connection, const struct client *client,
			 const char *const *words)
{
	int heard = request(connection, client, words, -1);

	return heard == HEARD_GO ? EXIT_SUCCESS : settle_early(connection, heard);
}

int connection_open(struct connection *connection, const struct client *client,
		    const char *const *words)
{
	*connection = (struct connection){ .fd = -1 };
	return start_content(connection, client, words);
}

int connection_poll(struct connection *connection)
{
	int heard = hear(connection, MSG_DONTWAIT);

	return heard == HEARD_NOTHING ? EXIT_SUCCESS : settle_early(connection, heard);
}

int connection_send(struct connection *connection, enum message_type type, const void *data,
		    size_t size)
{
	say(connection, type, data, size, -1);
	return connection_poll(connection);
}

int connection_finish(struct connection *connection, struct buffer *output)
{
	say(connection, MESSAGE_END, NULL, 0, -1);
	connection->output = output;
	return settle(connection, hear(connection, 0));
}

int connection_keep(const struct client *client, const char *const *words, connection_talk_fn *talk,
		    void *user)
{
	bool again = false;

	for (int refusals = 1;; refusals++) {
		struct connection connection = { .fd = -1,
						 .will_redial = refusals < REQUEST_TRIES };
		int status = start_content(&connection, client, words);

		if (status == EXIT_SUCCESS) {
			connection.will_redial = true;
			status = talk(&connection, again, user);
			again = true;
			refusals = 0;
		}
		connection_close(&connection);
		if (!connection.hung_up || !connection.will_redial)
			return status;
	}
}
