/*
 * Lends the display to a graphical program that was started without `tvcon lend`.
 *
 * Whoever opens a card that has no master becomes it, so leaving ours free would let anybody in the
 * group video take it, and cost two requests a frame. Nor can an open be made to wait: fanotify
 * asks no permission for a device. So we hear of the open just after it, hold the program still
 * while the worker lets go, and make the program's own descriptor master.
 *
 * A compositor has logind or seatd open the card, and they give up at once if it is busy. But they
 * claim the VT first, and that is the sign for those.
 */
#pragma once

#include "daemon/monitor/agent.h"
#include "daemon/monitor/lock.h"
#include "daemon/monitor/seat.h"
#include "daemon/monitor/session.h"

/* The caller sets the first six members, and zeroes the rest. */
struct handover {
	struct seat *seat;
	const struct session *session;
	const struct lock *lock;
	const struct agent *agent;
	timer_fn *advise; /* A program needs `tvcon lend`. */
	void *user;

	struct watch cards, vt, startx;
	struct timer next_look, next_release, next_claim;
	int claim_looks;
	pid_t held; /* The thread that we have stopped, or 0. */

	struct guest {
		pid_t pid; /* 0 while there is none. */
		int64_t since, last_busy;
		long cpu_nanoseconds;
		bool has_claimed; /* It came by the VT, and not by the card. */
		bool has_drawn;
		bool was_absent, had_unread_keys; /* At the last look. */
	} guest;
};

/* For a seat that has its VT. */
void handover_start(struct handover *handover);
void handover_finish(struct handover *handover);

/* Watches the node that `card` is a descriptor of. */
void handover_watch_card(struct handover *handover, int card);
