/* The settings file: `key = value` lines, with comments after # or ;. */
#pragma once

#include <stddef.h>

#include "settings/settings.h"

enum { SETTINGS_FILE_MAX = 1 << 20 };

enum { LINE_MAX_SIZE = 1000 };

/* One line, taken apart so that it can be both read and rewritten. */
struct line {
	char key[LINE_MAX_SIZE];     /* Empty for a blank line, a comment or a [section]. */
	char value[LINE_MAX_SIZE];   /* Without quotes. */
	size_t value_from, value_to; /* Where the value is in the line, with its quotes. */
};

int line_parse(const char *text, struct line *line, struct error *error);

/* Gets "line N: ..." for each line that is skipped. */
typedef void settings_complaint_fn(void *user, const char *text);

/*
 * Applies every good line, and returns the number of bad ones. A setting whose last line is bad
 * falls back.
 */
int settings_parse(struct settings *settings, const struct settings *in_force, const void *data,
		   size_t size, settings_complaint_fn *complain, void *user);

/* Keeps the value in force. At the start, when `in_force` is NULL, it takes its row's safe one. */
void settings_fall_back(struct settings *settings, const struct settings *in_force,
			const struct option_row *row);

/*
 * Writes the values of `keys`, a list that ends with NULL, into the file at `path`. The other
 * lines and all comments stay. The file is replaced whole or not at all.
 */
int settings_save(const char *path, const struct settings *settings, const char *const *keys,
		  struct error *error);

/* What settings_save() would write, given the file's present content. */
int settings_rewrite(const void *data, size_t size, const struct settings *settings,
		     const char *const *keys, struct buffer *out, struct error *error);

/* Every setting, in a form that the file would accept. */
void settings_dump(const struct settings *settings, struct buffer *out);
