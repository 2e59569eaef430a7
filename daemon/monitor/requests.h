/* What the monitor does for the worker. It trusts nothing in a request. */
#pragma once

#include "daemon/monitor/handover.h"
#include "daemon/monitor/listener.h"
#include "daemon/monitor/lock.h"
#include "daemon/monitor/redirect.h"
#include "daemon/monitor/seat.h"
#include "daemon/monitor/session.h"
#include "daemon/monitor/snapshots.h"
#include "daemon/monitor/store.h"
#include "daemon/monitor/supervisor.h"
#include "daemon/monitor/systemd.h"
#include "daemon/monitor/watchdog.h"

/* The parts of the monitor that requests reach. */
struct requests {
	struct store *store;
	struct seat *seat;
	struct redirect *redirect;
	struct watchdog *watchdog;
	struct snapshots *snapshots;
	struct lock *lock;
	struct handover *handover;
	const struct listener *listener;
	const struct session *session;
	const struct systemd *systemd;
	const struct account *account;
	void (*ready)(void *user);
	void (*settings_changed)(void *user);
	void *user;
	bool worker_is_late; /* Its session has ended, and it has yet to. */
	pid_t player;	     /* The bell's, or 0. */
};

/* Its `user` is a struct requests, and the request is sound. */
supervisor_answer_fn requests_answer;

/* Leaves nothing of the session that has ended. */
void requests_end_session(struct requests *parts);
