/*
 * Edits of the system's text files. They are made in memory, shown, and then written all together
 * or not at all. A line that is added or changed gets a comment above it, by which it can be taken
 * back whatever else the owner has changed since.
 */
#pragma once

#include <string.h>
#include <sys/types.h>

#include "base/buffer.h"
#include "base/error.h"

static inline bool starts_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

/* After a file's name, for the copy of it as it was. */
#define COPY_SUFFIX ".before-tvcon"

/* A list, which starts as NULL. */
struct edit {
	struct edit *next;
	struct buffer path, before, after;
	mode_t mode; /* If not 0, what a new file gets. */
	bool existed, exists;
	bool is_record; /* Ours, for `tvcon disable`: it is not shown, and gets no copy. */
};

/* Finds the file in the list, or reads it. It may be missing. NULL if it is not plain text. */
struct edit *edit_open(struct edit **edits, struct error *error, const char *format, ...)
	PRINTF_LIKE(3, 4);
bool edit_changes(const struct edit *edit);
void edit_splice(struct edit *edit, size_t at, size_t length, const char *text);

/* A copy of the line that starts at `at`, without its line end. Free it. */
struct buffer edit_line(const struct edit *edit, size_t at);
size_t edit_next_line(const struct edit *edit, size_t at);

void edit_add_line(struct edit *edit, const char *line);
void edit_change_line(struct edit *edit, size_t at, const char *line);

/*
 * Is given a marked line as it now stands, what it was or NULL if it was added, and whether only
 * comments follow. Changes `line`, or empties it to remove it.
 */
typedef void edit_undo_fn(struct buffer *line, const char *was, bool is_last);

/* Removes the marks, and lets `undo` decide on each line that had one. */
void edit_undo_lines(struct edit *edit, edit_undo_fn *undo);

/* Adds a copy of each file that is to change, unless it has one. */
int edits_keep_copies(struct edit **edits, struct error *error);

/* Adds the lines that differ to `out`. */
void edits_describe(const struct edit *edits, struct buffer *out);

/* Fails if a file could not be written, or is no longer as it was read. */
int edits_check(const struct edit *edits, struct error *error);
/* After a failure, call edits_take_back(). */
int edits_write(const struct edit *edits, struct error *error);
int edits_take_back(const struct edit *edits, struct error *error);

void edits_free(struct edit *edits);
