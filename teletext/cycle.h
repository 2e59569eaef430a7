/*
 * The pages that a set turns through by itself: "all", or a list such as "100,110-119,1A0", in the
 * order given. A range has only the pages in it that can be keyed.
 */
#pragma once

#include "teletext/service.h"

/* Where a cycle has got to. Start from `{ 0 }`. */
struct cycle_place {
	int item;
	unsigned number;
};

bool cycle_is_valid(const char *text);

/* Moves to the next page that the service has, going round. False if it has none of them. */
bool cycle_step(const char *text, const struct service *service, struct cycle_place *place);
