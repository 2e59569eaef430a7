/*
 * Bytes of any page file in, subpages out. The format is recognised by content. A broadcast is
 * decoded as it comes, however long it is; anything else is read when it has ended.
 */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "parser/teletext/page.h"

/* For any file but a broadcast. */
enum { PAGE_FILE_MAX = 64 << 20 };

struct page_sink {
	void *user;
	/* A failure ends the reading. */
	int (*page)(void *user, const struct page *page, struct error *error);
	/* Something is wrong with the file, though it can be read. The text names the file. */
	void (*warn)(void *user, const char *text);
	/* Optional. Each packet of a live broadcast, and after a loss a filler for each open page.
	 */
	void (*packet)(void *user, const uint8_t *packet);
};

/* Start from `{ 0 }`. */
struct page_choices {
	unsigned pid; /* Of the Teletext in a transport stream; 0 for the first that is found. */
	bool live; /* A broadcast gives each turn of a carousel, and says what it has withdrawn. */
	struct document_format *documents; /* Without it, only page files are read. */
};

/* The file that holds a service's settings. */
#define VBIT_NAME "vbit.conf"

struct page_reader;

/*
 * `name` is for messages, and gives its number to a page that has none, as "P123.ep1" would. It
 * must outlive the reader. NULL if memory runs out.
 */
struct page_reader *page_reader_create(const char *name, const struct page_sink *sink,
				       struct page_choices choices);
void page_reader_destroy(struct page_reader *reader);

/* These return 0 or a negative errno; -EINVAL says that the file is at fault. */
int page_reader_feed(struct page_reader *reader, const void *bytes, size_t size,
		     struct error *error);
/* A broadcast has paused: gives its unfinished pages as they stand. */
int page_reader_flush(struct page_reader *reader, struct error *error);
/* Some time has passed, though perhaps not in silence: gives a subtitle that has stood still. */
int page_reader_tick(struct page_reader *reader, struct error *error);
int page_reader_finish(struct page_reader *reader, struct error *error);

/* All of the above, for a file that is in memory. */
int page_read(const char *name, const void *bytes, size_t size, const struct page_sink *sink,
	      struct error *error);
