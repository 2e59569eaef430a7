/* A whole headless stage in one process, with a monitor that has no devices and no files. */
#pragma once

#include "daemon/worker/stage/parts.h"

struct link {
	struct settings settings, before;
	uid_t user; /* Who is logged in, or 0 for nobody. */
};

struct fixture {
	struct loop *loop;
	struct stage *stage;
	struct link link;
	struct worker_start start;
};

/* Aborts if it cannot. */
struct fixture *fixture_create(void);
void fixture_destroy(struct fixture *fixture);
