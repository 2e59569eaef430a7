/* The monitor's end of one worker: starts its program without privileges, and talks to it. */
#pragma once

#include <stdint.h>

#include "daemon/common/loop.h"
#include "daemon/common/wire.h"
#include "daemon/monitor/account.h"

/* Fills in `reply`, and returns a descriptor to send with it and close, or -1. */
typedef int supervisor_answer_fn(void *user, const struct request *request, int attachment,
				 struct reply *reply);

struct supervisor {
	struct loop *loop;
	int program; /* From supervisor_open_program(). */
	struct account account;
	supervisor_answer_fn *answer;
	void *user;

	pid_t pid; /* 0 while there is no worker. */
	struct watch requests;
	int notices;
	bool ready;
	bool misbehaved;
	bool at_fault; /* For its own death. */
	int64_t started;
	int short_lives;  /* In a row. */
	int false_starts; /* Workers in a row that died before they were ready. */
	int failures;	  /* Those of them that were the worker's own fault. */
};

/*
 * Finds the worker's program beside ours, as in the build folder, or else in libexec. It stays
 * open, so that every worker is of our own build even after an upgrade.
 */
int supervisor_open_program(const char *name, struct error *error);

/* The caller has set the first five members, and zeroed the rest. */
int supervisor_start(struct supervisor *supervisor, const struct worker_start *start,
		     struct error *error);

/* Sends a copy of `fd` too, unless that is -1. Does nothing while there is no worker. */
void supervisor_notify(struct supervisor *supervisor, enum notice_type type, int value, int fd);

/* Kills the worker, reporting that it has done `what`. */
void supervisor_kill(struct supervisor *supervisor, const char *what);

/*
 * The worker has ended with `status` from wait(), or could not be started. Returns the milliseconds
 * to wait before starting another, or -1 if they keep failing. One that `was_told` to end
 * does not count as a failure.
 */
int64_t supervisor_reap(struct supervisor *supervisor, int status, bool was_told);

/* Whether that worker may have died of loading what the one before had saved. */
bool supervisor_suspects_snapshots(const struct supervisor *supervisor);
