/*
 * What holds for a whole service, from its inserter's settings, its broadcast or the command line.
 * It travels among the subpages, as one with the flag PAGE_OPTIONS:
 *
 *   row 0 is the header, and the rows under it hold the text of the cycle;
 *   the index link is the first page, and `seconds` the cycle's;
 *   the first set is the region, and the second the level.
 */
#pragma once

#include "parser/teletext/page.h"

enum { OPTION_UNSTATED = SET_UNSTATED, CYCLE_TEXT_MAX = 512 };

/* What a template may say of the machine that sends it, as in vbit2. */
struct machine {
	char temperature[sizeof("45.0")];
	char address[sizeof("192.168.100.100")];
};

struct service_options {
	/* For the pages of TTI files, and any without their own. Blank if it is not stated. */
	uint8_t header[PAGE_COLS];
	uint32_t header_characters[PAGE_COLS];
	struct page_link first;
	uint8_t region;		       /* As in region.h, or OPTION_UNSTATED. */
	uint8_t level;		       /* enum page_level, or OPTION_UNSTATED. */
	char cycle[CYCLE_TEXT_MAX];    /* The pages to turn through, as in cycle.h; or "". */
	uint16_t cycle_seconds;	       /* For each subpage; 0 leaves each its own time. */
	const struct machine *machine; /* Or NULL. It does not travel. */
};

/* Both leave everything unstated. */
void options_init(struct service_options *options);
void options_init_page(struct page *page);

bool options_have_header(const struct service_options *options);

void options_to_page(const struct service_options *options, struct page *page);

/* Takes whatever the page states, trusting nothing in it. A guess never replaces a stated region.
 */
void options_merge(struct service_options *options, const struct page *page);

/* The first, unless it is unstated, or only a guess where the second is more. */
unsigned region_prefer(unsigned region, unsigned other);
