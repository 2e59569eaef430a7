/* The settings file: `key = value` lines, with comments after # or ;. */
#pragma once

#include <stddef.h>

#include "settings/settings.h"

enum { SETTINGS_FILE_MAX = 1 << 20 };

/* Gets "line N: ..." for each line that is skipped. */
typedef void settings_complaint_fn(void *user, const char *text);

/*
 * Applies every good line, and returns the number of bad ones. A setting whose last line is bad
 * falls back.
 */
int settings_parse(struct settings *settings, const struct settings *in_force, const void *data,
		   size_t size, settings_complaint_fn *complain, void *user);

/* Keeps the value in force. At the start, when `in_force` is NULL, a guard takes its safe value. */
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
