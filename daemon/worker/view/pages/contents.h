/* What a service's Table Of Pages becomes on the screen. Both do nothing without one. */
#pragma once

#include "parser/teletext/decode.h"

/* Gives a page without links those to the pages beside it, the next group and the next block. */
void contents_add_links(const struct receiver *receiver, struct page *page);

/* Makes a list of the blocks, and of the groups too if they fit. Returns whether it has. */
bool contents_make_page(const struct receiver *receiver, struct page *page);
