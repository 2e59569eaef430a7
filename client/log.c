/* tvcon log [--clear] [FILE] */
#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "client/arguments.h"
#include "client/connection.h"
#include "client/source.h"

/* Text that so many workers in a row have died of is left out, so that the console lives. */
enum { MOST_FAILURES = 3 };

struct stream {
	struct source source;
	bool can_resume;
	bool has_ended, is_whole;
	struct buffer unsafe; /* What has been read, from `start` on. */
	uint64_t start;
	int failures;
	char name[24], from[24];
	const char *words[5];
};

static void forget_up_to(struct stream *stream, uint64_t safe)
{
	size_t size = safe > stream->start ? MIN(safe - stream->start, stream->unsafe.size) : 0;

	if (size == 0)
		return;
	buffer_consume(&stream->unsafe, size);
	stream->start += size;
	stream->failures = 0;
}

static int send_again(struct stream *stream, struct connection *connection)
{
	int status = EXIT_SUCCESS;

	if (!stream->can_resume || connection->safe < stream->start) {
		complain(0, "tvcond has restarted, and some of this text is missing from the log");
		stream->is_whole = false;
	}
	forget_up_to(stream, connection->safe);
	for (size_t at = 0; at < stream->unsafe.size && status == EXIT_SUCCESS; at += MESSAGE_MAX)
		status = connection_send(connection, MESSAGE_DATA, stream->unsafe.data + at,
					 MIN(stream->unsafe.size - at, MESSAGE_MAX));
	return status;
}

/* A source may be silent for days, and the daemon gone, so this waits for either. */
static int send_more(struct stream *stream, struct connection *connection)
{
	struct pollfd both[] = { { .fd = stream->source.fd, .events = POLLIN },
				 { .fd = connection->fd, .events = POLLIN } };
	char bytes[MESSAGE_MAX];

	if (TEMP_FAILURE_RETRY(poll(both, ARRAY_LEN(both), -1)) > 0 && both[1].revents)
		return connection_poll(connection);

	ssize_t got = source_read(&stream->source, bytes, sizeof(bytes));

	stream->has_ended = got <= 0;
	stream->is_whole &= got >= 0;
	if (got <= 0)
		return EXIT_SUCCESS;
	if (stream->can_resume)
		buffer_add(&stream->unsafe, bytes, (size_t)got);
	if (stream->unsafe.failed)
		return complain(EXIT_FAILURE, "out of memory");
	return connection_send(connection, MESSAGE_DATA, bytes, (size_t)got);
}

static int talk(struct connection *connection, bool again, void *user)
{
	struct stream *stream = user;
	int status = again ? send_again(stream, connection) : EXIT_SUCCESS;

	while (status == EXIT_SUCCESS && !stream->has_ended) {
		status = send_more(stream, connection);
		forget_up_to(stream, connection->safe);
	}
	if (status == EXIT_SUCCESS)
		status = connection_finish(connection, NULL);
	if (stream->unsafe.size && stream->failures++ == MOST_FAILURES)
		forget_up_to(stream, UINT64_MAX);
	snprintf(stream->from, sizeof(stream->from), "%" PRIu64, stream->start);
	stream->words[stream->can_resume ? 3 : 1] = NULL;
	return status == EXIT_SUCCESS && !stream->is_whole ? EXIT_FAILURE : status;
}

static int send_stream(const struct client *client, struct stream *stream)
{
	const char **word = stream->words;
	uint64_t name = 0;

	/* Early in a boot there may be no random bytes yet. The process's id is unique then. */
	if (getrandom(&name, sizeof(name), GRND_NONBLOCK) < 0)
		name = (uint64_t)getpid();
	snprintf(stream->name, sizeof(stream->name), "%" PRIx64, name);
	stream->can_resume = connection_has_command(client, "log-stream");
	*word++ = stream->can_resume ? "log-stream" : "log";
	if (stream->can_resume) {
		*word++ = stream->name;
		*word++ = stream->from;
	}
	*word = isatty(STDERR_FILENO) ? "hint" : NULL;
	return connection_keep(client, stream->words, talk, stream);
}

int command_log(const struct client *client, char **words)
{
	static const struct option_row row = { .name = "clear",
					       .fallback = "off",
					       .help = "empty the log first" };
	struct stream stream = { .is_whole = true, .from = "0" };
	int status = EXIT_SUCCESS;
	bool clear;

	if (arguments_parse(words, (struct option_table){ &row, 1 }, &clear, 0, 1) < 0)
		return EXIT_USAGE;
	if (!source_open(&stream.source, words[0]))
		return EXIT_FAILURE;
	if (clear)
		status = connection_call(client, (const char *[]){ "clear-log", NULL }, -1, NULL);
	if (status == EXIT_SUCCESS && !(clear && !words[0] && isatty(STDIN_FILENO)))
		status = send_stream(client, &stream);
	buffer_free(&stream.unsafe);
	source_close(&stream.source);
	return status;
}
