/* What a DRM card offers: a port for each of its connectors. */
#pragma once

#include "daemon/worker/display/port.h"

/* A card that only renders has none. Returns 0 or a negative errno. */
int card_survey(int fd, const char *node, struct port **ports);
