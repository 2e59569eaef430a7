/*
 * Reads a systemd service from its files, as systemd.unit(5) and systemd.syntax(7) describe.
 * `systemctl show` would not do: it loses the quotes of a command, and we may not wait for it.
 * Whatever is not understood here is an error, so that a caller never acts on a guess.
 */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

enum { UNIT_WORDS_MAX = 32, UNIT_TEXT_MAX = 1024 };

/* The service PREFIX@INSTANCE.service. */
struct unit {
	const char *root; /* Goes before every path: "" but in tests. */
	const char *prefix, *instance;
	const char *alias; /* Another prefix that it may go by. */
};

struct unit_line {
	const char *path, *section, *key, *value;
	bool by_alias; /* It counts only if the alias is in use. */
};

typedef void unit_line_fn(void *user, const struct unit_line *line);

/*
 * Gives each assignment of the unit's file and then of its drop-ins, in the order in which they
 * apply. It gives all that it can even if it fails, as it does for a masked unit.
 */
int unit_read(const struct unit *unit, unit_line_fn *each, void *user, struct error *error);

struct unit_words {
	const char *words[UNIT_WORDS_MAX + 1]; /* Ends with NULL. */
	char text[UNIT_TEXT_MAX];
};

/* Splits a value, undoing quotes, escapes and %I. Variables are left as they are. */
bool unit_split(const struct unit *unit, const char *value, struct unit_words *out);
