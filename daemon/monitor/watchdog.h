/*
 * Finds out that the worker has hung, without waking an idle one. The worker is asked for a sign
 * of life only when it has work waiting, or when systemd's watchdog is due.
 */
#pragma once

#include <sys/types.h>

#include "daemon/common/loop.h"

struct watchdog_events {
	/* Ask the worker for watchdog_answer(). */
	void (*ask)(void *user);
	void (*hung)(void *user);
};

struct watchdog {
	const struct watchdog_events *events;
	void *user;
	struct watch work; /* An epoll set of what the worker should be reading. */
	struct timer deadline, rest, regular;
	int64_t interval;
	pid_t worker;
	int graces; /* Extra waits that this answer has had. */
};

/* With an `interval` in milliseconds, it also asks that often. */
int watchdog_init(struct watchdog *watchdog, struct loop *loop, int64_t interval,
		  const struct watchdog_events *events, void *user);
void watchdog_finish(struct watchdog *watchdog);

/* Input on `fd` is work for the worker, until every copy of it is closed. We never read it. */
void watchdog_add_work(struct watchdog *watchdog, int fd);

/* A worker is starting, and has longer than usual for its first answer. */
void watchdog_start(struct watchdog *watchdog, pid_t worker);
void watchdog_stop(struct watchdog *watchdog);

/* Asks now, unless an answer is already awaited. */
void watchdog_check(struct watchdog *watchdog);
void watchdog_answer(struct watchdog *watchdog);
