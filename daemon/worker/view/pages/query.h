/* The words to search for: typed, or picked from a strip of letters with the arrows and OK. */
#pragma once

#include "daemon/worker/view/pages/entry.h"

enum { QUERY_MAX = 32 };

/* Start from `{ 0 }`. */
struct query {
	uint32_t text[QUERY_MAX];
	int length;
	int selected; /* In the strip. */
	bool stale;   /* The text is from the last search, and gives way to any new letter. */
};

void query_open(struct query *query);
enum prompt_state query_key(struct query *query, const struct key *key);

/* Over the two bottom rows. */
void query_draw(const struct query *query, struct page_cells *cells);
