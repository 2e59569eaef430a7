/*
 * Subscriptions. Each is a file of the flags that it was made with. Refreshing one downloads it and
 * reads it without privileges, keeps the pages that it gave, and adds those to the daemon's.
 */
#pragma once

#include "client/page/request.h"

/* These return an exit status. */
int subscriptions_list(void);
int subscriptions_add(const struct client *client, struct page_request *request);
int subscriptions_remove(const struct client *client, const char *name);
int subscriptions_refresh(const struct client *client);
