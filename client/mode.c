/* tvcon mode: changes the size of the text, until logout or for one command. */
#include <stdlib.h>
#include <string.h>

#include "client/arguments.h"
#include "client/child.h"
#include "client/connection.h"
#include "settings/mode.h"

/* A size that lasts as long as the call. So the daemon takes it back even if we are killed. */
struct hold {
	const struct client *client;
	struct connection connection;
	struct buffer before; /* The size in force, as `get` gave it. */
};

static int hold_size(struct hold *hold, const char *size, bool clear)
{
	buffer_free(&hold->before);

	int status = connection_call(hold->client, (const char *[]){ "get", "mode", NULL }, -1,
				     &hold->before);

	if (status != EXIT_SUCCESS)
		return status;
	return connection_open(&hold->connection, hold->client,
			       (const char *[]){ "hold-mode", size, clear ? "clear" : NULL, NULL });
}

/* Waits, so that the next command finds the old size. A new worker knows nothing of the call. */
static void release_size(struct hold *hold)
{
	struct grid_size size;

	if (hold->connection.fd < 0 || connection_finish(&hold->connection, NULL) == EXIT_SUCCESS)
		return;
	if (hold->before.size)
		buffer_truncate(&hold->before, hold->before.size - strlen("\n"));

	const char *before = buffer_text(&hold->before);

	if (mode_parse(before, &size, NULL) == 0)
		connection_call(hold->client, (const char *[]){ "mode", before, NULL }, -1, NULL);
}

/* While the command is suspended, the shell has its own size back. */
static int run_in_size(const struct client *client, const char *size, bool clear, char **command)
{
	struct hold hold = { .client = client, .connection.fd = -1 };
	struct child child;
	int status = hold_size(&hold, size, clear);

	if (status == EXIT_SUCCESS)
		status = child_start(&child, command, true);
	if (status == EXIT_SUCCESS) {
		while ((status = child_wait(&child)) == CHILD_STOPPED) {
			release_size(&hold);
			child_stop_too(&child);
			hold_size(&hold, size, false);
		}
	}
	release_size(&hold);
	buffer_free(&hold.before);
	return status;
}

/* Cuts off what follows a "--" that comes after the size. NULL if there is nothing. */
static char **take_command(char **words)
{
	bool has_size = false;

	for (; *words; words++) {
		if (has_size && strcmp(*words, "--") == 0) {
			*words = NULL;
			return words[1] ? words + 1 : NULL;
		}
		has_size |= **words != '-';
	}
	return NULL;
}

int command_mode(const struct client *client, char **words)
{
	static const struct option_row clear_flag = { .name = "clear",
						      .fallback = "off",
						      .help = "also empty the screen" };
	char **command = take_command(words);
	struct grid_size size;
	struct error error;
	bool clear;

	if (arguments_parse(words, (struct option_table){ &clear_flag, 1 }, &clear, 1, 1) < 0)
		return EXIT_USAGE;
	if (mode_parse(words[0], &size, &error) < 0)
		return complain(EXIT_USAGE, "%s", error.text);
	if (command)
		return run_in_size(client, words[0], clear, command);
	return connection_call(client,
			       (const char *[]){ "mode", words[0], clear ? "clear" : NULL, NULL },
			       -1, NULL);
}
