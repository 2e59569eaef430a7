/* tvcon lend: runs a graphical program while the daemon keeps off the display and the keyboard. */
#include <stdio.h>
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

/* From a pty, X can neither find the session's VT nor control it. Arguments that name one stay. */
static int run_with_flags_for_x(char **command)
{
	const char *number = getenv("XDG_VTNR"), *slash = strrchr(*command, '/');
	const char *name = slash ? slash + 1 : *command;
	bool needs_flags = number && (strcmp(name, "startx") == 0 || strcmp(name, "xinit") == 0);
	bool has_dashes = false;
	size_t count = 0;
	char vt[16];

	for (; command[count]; count++) {
		needs_flags &= !has_dashes || strncmp(command[count], "vt", 2) != 0;
		has_dashes |= strcmp(command[count], "--") == 0;
	}

	char *flags[] = { "--", vt, "-keeptty", "-sharevts", "-novtswitch", NULL };
	char **whole = needs_flags ? calloc(count + ARRAY_LEN(flags), sizeof(*whole)) : NULL;

	if (whole) {
		snprintf(vt, sizeof(vt), "vt%s", number);
		for (size_t i = 0; i < count; i++)
			whole[i] = command[i];
		for (size_t i = has_dashes; flags[i]; i++)
			whole[count++] = flags[i];
	}

	int status = run_to_its_end(whole ? whole : command);

	free((void *)whole);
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
	status = run_with_flags_for_x(words);
	/* Hanging up is enough, and is no error if the worker has been replaced meanwhile. */
	connection_close(&connection);
	return status;
}
