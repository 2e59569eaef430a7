/* A whole headless stage in one process, with a monitor that has no devices and no files. */
#pragma once

#include "daemon/worker/stage/stage.h"

struct link {
	struct settings settings, before;
};

struct fixture {
	struct stage stage;
	struct link link;
	struct link_start start;
};

/* Aborts if it cannot. */
struct fixture *fixture_create(void);
void fixture_destroy(struct fixture *fixture);
