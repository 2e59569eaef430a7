/* The sources of pages that the daemon has: listing them, and finding room for another. */
#pragma once

#include <time.h>

#include "client/client.h"
#include "parser/teletext/page.h"

int sources_list(const struct client *client);

/* Makes a PAGE_SOURCES request that has no answer. Returns an exit status. */
int sources_tell(const struct client *client, const char *verb, const char *word);

/* What tells a source from the same user's others, as the protocol writes it. */
struct source_key {
	char text[sizeof("4294967295")];
};

struct source_key source_key_of(const char *name, unsigned number);

/* Which page numbers are free. Start from `{ 0 }`. */
struct page_map {
	char at[PAGE_LAST - PAGE_FIRST + 1];
};

/* Asks the daemon, and keeps what has been taken already. Returns an exit status. */
int page_map_read(struct page_map *map, const struct client *client, struct source_key key);
bool page_map_has_own(const struct page_map *map);
void page_map_take(struct page_map *map, unsigned number);

/* Takes so many pages in a row, where the source had them last if it can. Or PAGE_NONE. */
unsigned page_map_place(struct page_map *map, int count);

/* As in "3 hours", for a time that has passed. */
struct age {
	char text[24];
};

struct age age_since(time_t then);
