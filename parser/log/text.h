/*
 * One writer's log text. It understands UTF-8, colours and styles, and moving about and erasing
 * within the line being written. Every other control and sequence is dropped, and none can reach
 * past the end of its line.
 */
#pragma once

#include <stddef.h>

#include "parser/log/screen.h"

/*
 * For text that the system itself writes, whose colours end with each line. Each function gets the
 * line as it was finished.
 */
struct log_trust {
	void (*finished)(void *user, const struct log_line *line);
	/* Cursor-up has taken the last line back, as systemd does with its progress lines. */
	void (*taken_back)(void *user, const struct log_line *line);
	void *user;
};

struct log_text;

/* Without `trust`, a finished line is final. NULL if memory runs out. */
struct log_text *log_text_create(struct log_screen *target, const struct log_trust *trust);
/* Finishes the line, if one is begun. */
void log_text_destroy(struct log_text *text);

/* The lines do not depend on how a stream is cut into calls. */
void log_text_feed(struct log_text *text, const void *bytes, size_t size);

/* Whether a line is begun; and forgets it. */
bool log_text_has_line(const struct log_text *text);
void log_text_discard(struct log_text *text);

/* How many of the last bytes begin a character or a sequence that is not whole yet. */
size_t log_text_pending(const struct log_text *text);
/* Saves or loads the colours and the unfinished line, without those bytes. A failed load leaves it
 * empty. */
void log_text_snapshot(struct log_text *text, struct snapshot *snapshot);
