/* tvcon doctor --check: asks its questions on the TV, saves what helped, and reports. */
#pragma once

#include "client/client.h"

/* Returns an exit status. */
int guided_check(const struct client *client, const char *config);
