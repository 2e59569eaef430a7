/* Pages made from what is no page file: text, Markdown, a feed or a picture. */
#pragma once

#include "teletext/formats/format.h"

enum { DOCUMENT_TEXT_MAX = 4 << 20, DOCUMENT_FEED_MAX = 32 << 20, DOCUMENT_DEPTH_MAX = 100 };

enum document_kind {
	DOCUMENT_AUTO = -1,
	DOCUMENT_TEXT,
	DOCUMENT_MARKDOWN,
	DOCUMENT_FEED,
	DOCUMENT_PICTURE
};

/* Start it with document_init(), and give `format` to a reader as its `documents`. */
struct document {
	struct document_format format;

	/* Each of these is optional. */
	enum document_kind kind;
	const char *title;
	const char *name; /* Serves as the title of one that has none. */
	unsigned number;  /* Otherwise its file's name decides, or `place`, or it is 100. */
	/* Finds so many free pages in a row, or as many as it can. PAGE_NONE if there is none. */
	unsigned (*place)(void *user, int count);
	void *user;
	bool is_alone; /* There will be no other pages, so its own first page is the index. */

	/* What was read. */
	bool is_made;
	char heading[128]; /* Its own title, or "". It is known by the time of `place`. */
};

void document_init(struct document *document);
