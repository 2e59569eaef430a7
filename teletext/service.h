/* A service: subpages in the order they came, and the carousel at each page number. */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "parser/teletext/decode.h"
#include "teletext/options.h"

/* Room for about 60,000 subpages. */
enum { SERVICE_MAX_BYTES = 64 << 20 };

struct service;

/* NULL if memory runs out. */
struct service *service_create(void);
void service_destroy(struct service *service);

/*
 * Adds a copy, as its flags direct. Updates are kept in the order of their subcodes, since a
 * broadcast is joined midway; other subpages, in the order they come. On failure nothing changes.
 */
int service_add(struct service *service, const struct page *page, struct error *error);

/*
 * Adds the records that `bytes` starts with, trusting nothing in them. Returns the size of those
 * that are whole, or a negative errno.
 */
int service_read(struct service *service, const void *bytes, size_t size, struct error *error);

/*
 * Gives `put` all of the service, a record at a time. service_read() and then
 * service_place_strays() make the same service of them.
 */
void service_write(const struct service *service,
		   void (*put)(void *user, const void *record, size_t size), void *user);

const struct service_options *service_options(const struct service *service);

/* Where a decoder finds its objects and glyphs. No service has none. */
const struct page_store *service_store(const struct service *service);

/*
 * Makes an empty service show the pages of others, each from the first that has it. The array and
 * they must last until this is done again. A page keeps its layer's options, but for a level or a
 * region that `options` states.
 */
void service_stack(struct service *service, const struct service *const *layers, size_t count,
		   const struct service_options *options);

struct service_options service_options_at(const struct service *service, unsigned number);

/* What a page is seen with. The level and the region serve where the service states none. */
struct receiver service_receiver(const struct service *service, unsigned number,
				 enum page_level level, unsigned region);

/* The one that it names, if it has that; or 100, or else the lowest page there is. */
unsigned service_first_page(const struct service *service);

/* Gives a page what it leaves to its magazine. Pages that come from the service have had this. */
void service_complete(const struct service *service, struct page *page);

/* Gives each page whose own number is not valid the lowest decimal one that is still free. */
int service_place_strays(struct service *service, struct error *error);

/*
 * All subpages, in the order they came. A placed page that had no number gets its new one. A stack
 * has the size of all its layers, but cannot be read in this way.
 */
size_t service_size(const struct service *service);
void service_get_nth(const struct service *service, size_t index, struct page *page);

size_t service_bytes(const struct service *service);
/* How many numbers have any subpages. */
int service_page_count(const struct service *service);

/* The subpages at a number, which need not be valid. `index` must be less than their count. */
int service_count(const struct service *service, unsigned number);
void service_get(const struct service *service, unsigned number, int index, struct page *page);
/* The index of the first with this subcode, or -1. */
int service_find(const struct service *service, unsigned number, unsigned subcode);
unsigned service_subcode(const struct service *service, unsigned number, int index);
/* The index of the last to have come of those whose subcode has `value` in the bits `mask`, or -1.
 */
int service_find_latest(const struct service *service, unsigned number, unsigned mask,
			unsigned value);

/*
 * The next page up (1) or down (-1), going round; PAGE_NONE if there are none. Pages that cannot
 * be keyed are passed over, as they hold the answers to quizzes, unless there are no others.
 */
unsigned service_step(const struct service *service, unsigned number, int direction);
