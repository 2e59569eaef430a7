/*
 * Named, typed values inside a struct, described by a table: the same row parses a line of the
 * settings file, a --flag and `tvcon set`, and prints the value again.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"
#include "base/error.h"

enum { OPTION_TEXT_MAX = 512 }; /* With the NUL. */

/* With this bit, the value of a choice is 0xRRGGBB. */
enum { OPTION_RGB = 1 << 24 };

enum option_type {
	OPTION_SWITCH, /* bool: on or off */
	OPTION_NUMBER, /* int, from `min` to `max` */
	OPTION_CHOICE, /* int: an index into `choices` */
	OPTION_TEXT,   /* char[max], or char[OPTION_TEXT_MAX] without that */
};

struct option_row {
	const char *name;
	const char *fallback; /* The default, as a person would write it. */
	const char *safe;     /* Optional: for when what was asked for cannot be read. */
	const char *argument; /* For help, as in "PERCENT". Choices and switches need none. */
	const char *help;
	size_t offset;
	enum option_type type;
	unsigned flags; /* For the table's owner. */
	int min, max;
	const char *word; /* A number or choice may also be this word, stored as `min` - 1. */
	const char *const *choices; /* Ends with NULL. */
	bool takes_rgb;		    /* A choice may also be #RRGGBB. */

	/* The rest are optional. */
	/* Rewrites what was typed into its one spelling, which is no longer. */
	void (*respell)(char *text);
	/* Refuses text that this option cannot use. */
	int (*check)(const char *text, struct error *error);
	/* For the table's owner: whether good text names something that this machine lacks. */
	bool (*warn)(const char *text, struct error *warning);
	/* For the table's owner: whether the value, among these others, could do harm. */
	bool (*hinders)(const void *values, const struct option_row *row);
};

struct option_table {
	const struct option_row *rows;
	size_t count;
};

/* Case is ignored, and _ is the same as -. An unknown name gets the nearest one suggested. */
const struct option_row *option_find(struct option_table table, const char *name,
				     struct error *error);

/* The row with this name or a slip of it, or NULL. */
const struct option_row *option_guess(struct option_table table, const char *name);

/* On failure `values` is unchanged. */
int option_parse(const struct option_row *row, void *values, const char *text, struct error *error);
void option_format(const struct option_row *row, const void *values, struct buffer *out);
size_t option_size(const struct option_row *row);
bool option_equal(const struct option_row *row, const void *values, const void *others);
void option_copy(const struct option_row *row, void *values, const void *from);
void option_set_defaults(struct option_table table, void *values);

/*
 * Reads the flag at argv[*at], as --name VALUE, --name=VALUE, --switch or --no-switch, and steps
 * over it. Returns its row and, in *text, its value, not yet parsed; or NULL.
 */
const struct option_row *option_take_flag(struct option_table table, char **argv, int *at,
					  const char **text, struct error *error);

/* A few lines for each row, for --help. */
void option_add_help(struct option_table table, struct buffer *out);
