/*
 * Finding words in pages. Case and accents do not count, and any run of spaces, mosaics and row
 * ends is one space. The header and concealed text are not searched.
 */
#pragma once

#include "daemon/worker/view/pages/entry.h"
#include "daemon/worker/view/pages/tuner.h"
#include "daemon/worker/view/query_line.h"

/* The words: typed, or picked from a strip of letters with the arrows and OK. Start from `{ 0 }`.
 */
struct query {
	struct query_line line;
	int selected; /* In the strip. */
};

void query_open(struct query *query);
enum prompt_state query_key(struct query *query, const struct key *key);

/* Over the two bottom rows. */
void query_draw(const struct query *query, struct page_cells *cells);

/* Moves `at` to the first subpage with a match, going round from it, or from the one after it. */
bool search_service(const struct service *service, enum page_level level, unsigned region,
		    const struct query *query, bool after, struct tuning *at);

/* Highlights every match, and returns how many there are. */
int search_mark(struct page_cells *cells, const struct query *query);
