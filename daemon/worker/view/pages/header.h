/* The parts of a page that a broadcaster fills in as it goes out: the header, and the time. */
#pragma once

#include <time.h>

#include "parser/teletext/page.h"

struct moment {
	int64_t now; /* Monotonic milliseconds. */
	time_t utc;
	struct tm local;
};

/*
 * Expands the tokens of a template, and sees that row 0 has text and a running clock. A headless
 * page loses its top row to that.
 */
void header_fill(struct page *page, unsigned number, const struct moment *moment);
