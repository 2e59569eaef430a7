/* The device nodes that displays could use, as they come and go, and the ports on them. */
#pragma once

#include "daemon/common/loop.h"
#include "daemon/worker/display/port.h"
#include "daemon/worker/io/link.h"

struct finder;

struct finder_events {
	/* A device has come or gone, or a cable has. */
	void (*changed)(void *user);
	/* A device that is open has gone. Its descriptor is closed when this returns. */
	void (*removed)(void *user, int fd);
};

struct finder *finder_create(struct loop *loop, struct link *link,
			     const struct finder_events *events, void *user, struct error *error);
void finder_destroy(struct finder *finder);

/*
 * Opens every device, and adds its ports to the list. If one cannot be read it says so, and still
 * adds those of the others.
 */
int finder_survey(struct finder *finder, struct port **ports, struct error *error);

/* Closes every device but the one with this descriptor, which may be -1. */
void finder_close_others(struct finder *finder, int fd);
