/*
 * A whole headless stage in one process. The monitor's own store and snapshots answer it, and there
 * are no devices and no settings file.
 */
#pragma once

#include "daemon/monitor/snapshots.h"
#include "daemon/monitor/store.h"
#include "daemon/worker/stage/parts.h"

struct link {
	struct store store;
	struct snapshots snapshots;
	bool is_locked;
	int checker; /* Its end of the last try at unlocking. */
	uid_t user;  /* Who is logged in, or 0 for nobody. */
};

/* User 1000 is logged in at first. */
struct fixture {
	struct loop *loop;
	struct stage *stage;
	struct link link;
	struct worker_start start;
};

/* Aborts if it cannot. */
struct fixture *fixture_create(void);
void fixture_destroy(struct fixture *fixture);

/* Each replaces the stage, as a new worker would. A crash loses what has not been saved. */
void fixture_crash(struct fixture *fixture);
void fixture_log_out(struct fixture *fixture);

/* Runs the loop once; and until the view on show has been drawn. */
void fixture_turn(struct fixture *fixture);
void fixture_draw(struct fixture *fixture);

/* A view's text, without the blank rows at its end. It lasts until the next call. */
const char *fixture_text(const struct view *view);
