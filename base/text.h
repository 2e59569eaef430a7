/*
 * Text files as people save them. Every reader of a text format starts here, so that all of
 * them accept the same encodings and line ends.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"

/*
 * Adds `data` to `out` with UTF-16 or UTF-32 turned into UTF-8, and without a byte-order mark.
 * Other bytes pass unchanged.
 */
void text_decode(const void *data, size_t size, struct buffer *out);

/* Whether text_decode() would take these bytes as they are. */
bool text_is_plain(const void *data, size_t size);

/* As text_decode(), and every line end (CR LF, CR, LF) becomes LF and a final ^Z is dropped. */
void text_normalise(const void *data, size_t size, struct buffer *out);

/* Walks normalised text in place. Start from `{ .text = &buffer }`. */
struct text_lines {
	struct buffer *text;
	size_t offset;
	int number; /* Of the line last returned, from 1. */
};

/* The next line, its LF overwritten with NUL; NULL after the last. */
char *text_next_line(struct text_lines *lines);

/* Removes spaces, tabs and no-break spaces from both ends, in place. */
char *text_trim(char *text);

/* Copies as much as fits, always with a NUL; false if that was not all of it. */
bool text_copy(char *to, size_t capacity, const char *from);

/* Reads all of `text` as a decimal number from `min` to `max`. */
bool text_to_int(const char *text, int min, int max, int *value);

/* The value of a hex digit in either case, or -1. */
int hex_digit(int character);
