/* One line of the settings file, taken apart so that it can be both read and rewritten. */
#pragma once

#include <stddef.h>

#include "base/buffer.h"
#include "base/error.h"
#include "settings/settings.h"

enum { LINE_MAX_SIZE = 1000 };

struct line {
	char key[LINE_MAX_SIZE];     /* Empty for a blank line, a comment or a [section]. */
	char value[LINE_MAX_SIZE];   /* Without quotes. */
	size_t value_from, value_to; /* Where the value is in the line, with its quotes. */
};

int line_parse(const char *text, struct line *line, struct error *error);

/* Adds `value` in a form that reads back the same; -EINVAL if it has none. */
int line_add_value(struct buffer *out, const char *value);

/* Every setting, in a form that the settings file would accept. */
void lines_add_settings(struct buffer *out, const struct settings *settings);
