/*
 * Notices a program that asks something on the kernel's console, as a first-boot wizard does. For
 * as long as it is there, the VT and /dev/console are left to it.
 */
#pragma once

#include "daemon/monitor/redirect.h"
#include "daemon/monitor/seat.h"

/* Start from `{ 0 }`. */
struct guests {
	struct seat *seat;
	struct redirect *redirect;
	const struct systemd *systemd;
	struct watch terminals;
	struct timer next_look;
	int looks_left;
	unsigned last_seen;
};

/* The seat has its VT. */
void guests_watch(struct guests *guests, struct seat *seat, struct redirect *redirect,
		  const struct systemd *systemd);
void guests_finish(struct guests *guests);

/* Something has changed that the terminals would not tell of. */
void guests_look_again(struct guests *guests);
