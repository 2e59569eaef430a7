/* What `tvcon page` has been asked for. Its jobs return an exit status. */
#pragma once

#include "client/client.h"
#include "client/page/make/document.h"
#include "client/save.h"
#include "teletext/options.h"

/* The formats of --as, after those of `enum export_format`. */
enum { FORMAT_T42 = ARRAY_LEN(((const char *[]){ EXPORT_FORMAT_NAMES })), FORMAT_TTI };

struct page_request {
	const char *path; /* As for load_path(), or NULL. */
	bool path_implied;
	const struct buffer *records; /* Optional: the pages that `path` gave, at `updated`. */
	time_t updated;
	unsigned number; /* Or PAGE_NONE. */
	unsigned pid;	 /* Or 0. */
	struct service_options options;
	char stem[OPTION_TEXT_MAX]; /* The file's name as a person would say it, or "". */

	/* The flags. */
	char number_text[OPTION_TEXT_MAX], title[OPTION_TEXT_MAX], name[OPTION_TEXT_MAX];
	char pid_text[OPTION_TEXT_MAX], cycle[OPTION_TEXT_MAX];
	char remove[OPTION_TEXT_MAX], subscribe[OPTION_TEXT_MAX], unsubscribe[OPTION_TEXT_MAX];
	int from;	   /* enum document_kind */
	int level, region; /* Negative for auto. */
	int cycle_time;	   /* Seconds, or 0. */
	int subpage;	   /* From 1; 0 is all. */
	bool add, list, services, refresh;
	bool watch, background, reveal, loop;
	struct destination destination;
};

extern const struct option_table page_flags;

/* Fills in the members that follow from the path and the flags. */
void page_request_complete(struct page_request *request);

/* Readies `document` for whatever the request's path turns out to be. */
void page_request_document(const struct page_request *request, struct document *document);

/* Puts the pages on the TV. */
int page_show(const struct client *client, const struct page_request *request);

/* Writes them in another form, without a daemon. */
int page_convert(const struct page_request *request);
int page_write_t42(const struct page_request *request);
