/* Locks the console when it is asked to or has been idle, and follows the monitor's lock. */
#pragma once

#include "daemon/worker/io/link.h"
#include "daemon/worker/stage/views.h"

struct locker {
	struct link *link;
	struct views *views;
	struct timer idle;
};

void locker_init(struct locker *locker, struct loop *loop, struct link *link, struct views *views);
void locker_release(struct locker *locker);

/* The view has changed when this returns 0. */
int locker_lock(struct locker *locker, struct error *error);
/* Asks the monitor whether it is locked, and shows or leaves the lock's view. */
void locker_follow(struct locker *locker);
bool locker_is_locked(const struct locker *locker);

/* Whether it is locked, or vlock is: then nothing but the prompt may be reached. */
bool locker_hides_session(const struct locker *locker);

/* Somebody is there, or the setting has changed. */
void locker_restart_idle(struct locker *locker);
