/* What the commands of `tvcon` share. */
#pragma once

#include <stdbool.h>

#include "base/macros.h"
#include "base/process.h"

struct client {
	const char *socket;
	const char *doubt; /* If set, why that may be another person's console: do not call it. */
};

/*
 * A command gets the words after its name, ending with NULL, and returns the exit status. To add
 * one, write it and name it in main.c.
 */
typedef int client_command_fn(const struct client *client, char **words);

client_command_fn command_status, command_mode, command_view, command_log, command_page,
	command_screen, command_glyph, command_get, command_set, command_render, command_lend,
	command_doctor, command_show, command_copy, command_paste, command_enable, command_disable,
	command_attach, command_dial, command_notify, command_blank, command_wake, command_lock;

/* What `tvcon set` does, given the whole path of any file. */
int request_set(const struct client *client, const char *key, const char *value, bool save);

/* What `tvcon show --behind` does. A NULL path takes the picture away. */
int show_behind(const struct client *client, const char *path, bool save);

/* Prints "tvcon: ..." on standard error, and returns `status`. */
int complain(int status, const char *format, ...) PRINTF_LIKE(2, 3);
/* Has `prepare` called before each of those, as to give the terminal back. NULL ends that. */
void complain_after(void (*prepare)(void *user), void *user);
