/* What a page looks like, at Levels 1, 1.5 and 2.5 (section 12). */
#pragma once

#include "parser/teletext/cells.h"

/* What a page is seen with. */
struct receiver {
	const struct page_store *store; /* Has its objects and glyphs; or NULL. */
	enum page_level level;		/* Black text and double width work at every level. */
	unsigned region;		/* As in region.h. */
};

void page_decode_with(const struct receiver *receiver, const struct page *page,
		      struct page_cells *cells);

/* At Level 1.5, in region 0. */
void page_decode(const struct page *page, struct page_cells *cells);
