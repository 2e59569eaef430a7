/* Which subpage of a service is on, how it came to be, and when its carousel turns. */
#pragma once

#include "teletext/service.h"

enum { TUNER_HISTORY = 32 };

struct tuning {
	unsigned number; /* Need not be in the service. */
	int index;
};

struct tuner {
	const struct service *service;
	struct tuning at;
	bool chosen; /* Until somebody chooses a page, it follows the service's first. */
	bool held;
	int64_t since; /* When the subpage came on, in milliseconds. */
	struct tuning history[TUNER_HISTORY];
	int history_count;
};

/* Starts afresh at `number`, or at the first page if that is PAGE_NONE. */
void tuner_start(struct tuner *tuner, const struct service *service, unsigned number, int64_t now);

/* The service has other pages now, or is a new edition. Stays in place as far as it can. */
void tuner_follow(struct tuner *tuner, const struct service *service);

/* The subcode that is on, or -1; and after subpages have come or gone, a return to it. */
int tuner_subcode(const struct tuner *tuner);
void tuner_keep(struct tuner *tuner, int subcode);

/* Goes to the subpage that a live broadcast sent last, unless one is held. */
void tuner_keep_up(struct tuner *tuner);

int tuner_count(const struct tuner *tuner);
/* False if the page is missing. */
bool tuner_get(const struct tuner *tuner, struct page *page);

void tuner_go(struct tuner *tuner, struct tuning to, int64_t now);
/* False if there is nowhere to go back to. */
bool tuner_go_back(struct tuner *tuner, int64_t now);

/* To the next subpage (1) or the one before (-1), going round. */
void tuner_turn(struct tuner *tuner, int direction, int64_t now);

/* How long the subpage that is on should stay, in milliseconds. */
int64_t tuner_time(const struct tuner *tuner);

/* When the carousel is next due to turn; INT64_MAX if it is not turning. */
int64_t tuner_deadline(const struct tuner *tuner);
