/*
 * Searching the log from the keyboard. Meanwhile the view shows a copy of the log's rows, with the
 * match marked and a bar below them, so that the log itself is never written on.
 */
#pragma once

#include "daemon/worker/view/query_line.h"
#include "parser/log/find.h"

/* Set `log`, and zero the rest. */
struct log_search {
	struct log_screen *log;
	struct screen *screen; /* To show in place of the log's. NULL while not searching. */
	struct query_line query;
	bool typing, found;
	struct log_match match;
	int start;	   /* The row that typing searches back from. */
	unsigned scrolled; /* The log's count when those two were right. */
};

/* Returns whether it used the key. Any other key ends the search. */
bool log_search_key(struct log_search *search, const struct key *key);

/* Call after the log's text has changed. */
void log_search_draw(struct log_search *search);

/* Leaves the log scrolled to where it is. Call before changing its size or its theme. */
void log_search_end(struct log_search *search);
