/*
 * TOP, the Table Of Pages (annex I): the navigation of services that have no Fastext links. It
 * sorts the pages into blocks, and those into groups, and gives them titles.
 */
#pragma once

#include "teletext/service.h"

enum { TOP_TITLE_SIZE = 12 };

/* A block starts a group too. */
enum top_rank { TOP_NONE, TOP_PAGE, TOP_GROUP, TOP_BLOCK };

/* False if the service has no such table. */
bool top_get_table(const struct service *service, struct page *table);

enum top_rank top_rank(const struct page *table, unsigned number);

/* The next page up (1) or down (-1) of that rank or higher, going round; or PAGE_NONE. */
unsigned top_step(const struct page *table, unsigned number, int direction, enum top_rank rank);

/* Gets the title of a page, in the alphabet of the table that has it. False if there is none. */
bool top_get_title(const struct service *service, const struct page *table, unsigned number,
		   unsigned region, uint16_t title[TOP_TITLE_SIZE]);
