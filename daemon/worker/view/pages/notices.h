/* The pages that the viewer shows in place of a service's. */
#pragma once

#include "teletext/service.h"

void notice_help(struct page *page, unsigned number);

/* With `live`, the page may still come. */
void notice_missing(struct page *page, unsigned number, const struct service *service, bool live);

/* For a page with PAGE_DATA. */
void notice_data(struct page *page, unsigned number);

/* What a service's Table Of Pages becomes on the screen. These two do nothing without one. */

/* Gives a page without links those to the pages beside it, the next group and the next block. */
void notice_top_links(const struct service *service, unsigned region, struct page *page);

/* Makes a list of the blocks, and of the groups too if they fit. Returns whether it has. */
bool notice_top_contents(const struct service *service, unsigned region, struct page *page);
