/* What `tvcon page` has been asked for. Its jobs return an exit status. */
#pragma once

#include "client/client.h"
#include "client/save.h"
#include "teletext/options.h"

struct page_request {
	const char *path; /* As for load_path(), or NULL. */
	bool path_implied;
	unsigned number; /* Or PAGE_NONE. */
	unsigned pid;	 /* Or 0. */
	struct service_options options;

	/* The flags. */
	char number_text[OPTION_TEXT_MAX];
	char pid_text[OPTION_TEXT_MAX], cycle[OPTION_TEXT_MAX];
	int level, region; /* Negative for auto. */
	int cycle_time;	   /* Seconds, or 0. */
	int subpage;	   /* From 1; 0 is all. */
	bool watch, background, reveal, loop;
	struct destination destination;
};

/* Puts the pages on the TV. */
int page_show(const struct client *client, const struct page_request *request);

/* Writes them in another form, without a daemon. */
int page_convert(const struct page_request *request);
int page_write_t42(const struct page_request *request);
