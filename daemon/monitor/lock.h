/*
 * Whether the console is locked. It is known here, so that a new worker starts locked, and only
 * tvcon-lock's word ends it.
 */
#pragma once

#include "daemon/common/loop.h"
#include "daemon/monitor/seat.h"
#include "daemon/monitor/session.h"

/* Fill in the first five members, and call lock_open(). */
struct lock {
	struct loop *loop;
	const struct session *session;
	const struct seat *seat;
	void (*changed)(void *user);
	void *user;

	int program;
	struct lock_state state;
	uid_t owner;
	struct watch checker, logind;
};

void lock_open(struct lock *lock);
void lock_close(struct lock *lock);

/* Fails if nobody could unlock it, or if it would hide nothing. */
int lock_engage(struct lock *lock, struct error *error);

/* Starts one try at the password, and returns the worker's socket to it. */
int lock_try(struct lock *lock);

void lock_start_session(struct lock *lock);
/* It stays locked if the next session might let somebody in without a password. */
void lock_end_session(struct lock *lock, const struct settings *settings);
