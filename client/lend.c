/* tvcon lend: runs a graphical program while the daemon keeps off the display and the keyboard. */
#include <stdlib.h>
#include <string.h>

#include "client/arguments.h"
#include "client/child.h"
#include "client/connection.h"

/* Suspended, the program would keep the display from the shell that could resume it. */
static int run_to_its_end(char **command)
{
	struct child child;
	int status = child_start(&child, command, false);

	if (status != EXIT_SUCCESS)
		return status;
	do
		status = child_wait(&child);
	while (status == CHILD_STOPPED);
	return status;
}

int command_lend(const struct client *client, char **words)
{
	static const struct option_row row = {
		.name = "keep-keyboard",
		.fallback = "off",
		.help = "go on sending keys to the terminal, for a player that reads them there",
	};
	/* Any later flag is the program's. */
	char *flag[] = { *words && **words == '-' ? *words++ : NULL, NULL };
	struct connection connection;
	bool keep_keyboard;

	if (arguments_parse(flag, (struct option_table){ &row, 1 }, &keep_keyboard, 0, 0) < 0)
		return EXIT_USAGE;
	if (*words && strcmp(*words, "--") == 0)
		words++;
	if (!*words)
		return complain(EXIT_USAGE, "lend needs a command to run, as in: tvcon lend sway");

	const char *const request[] = { "lend", keep_keyboard ? "display" : "all", NULL };
	int status = connection_open(&connection, client, request);

	if (status != EXIT_SUCCESS)
		return status;
	status = run_to_its_end(words);
	/* Hanging up is enough, and is no error if the worker has been replaced meanwhile. */
	connection_close(&connection);
	return status;
}
