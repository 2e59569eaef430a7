/* Finding a text, or an error, among the log's finished lines. */
#pragma once

#include "parser/log/screen.h"

enum log_direction { LOG_OLDER = -1, LOG_NEWER = 1 };

/* With no text, it asks for an error. Case does not matter. */
struct log_query {
	const uint32_t *text;
	int length;
};

struct log_match {
	int y;	      /* The line's first row. */
	int from, to; /* Among the line's cells. */
};

/*
 * Finds the nearest line that starts beyond row `y`, going round at the end of the log. Returns 0,
 * -ENOENT or -ENOMEM.
 */
int log_find(struct log_screen *log, const struct log_query *query, int y,
	     enum log_direction direction, struct log_match *match);

/* Whether row `y` has any of the match; if so, in columns *from up to but not including *to. */
bool log_match_in_row(const struct log_screen *log, const struct log_match *match, int y, int *from,
		      int *to);
