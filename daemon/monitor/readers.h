/*
 * Notices the VT's other readers: a program that asks something on the kernel's console, as a
 * first-boot wizard does. For as long as it is there, the VT and /dev/console are left to it.
 */
#pragma once

#include "daemon/monitor/redirect.h"
#include "daemon/monitor/seat.h"

/* Start from `{ 0 }`. */
struct readers {
	struct seat *seat;
	struct redirect *redirect;
	const struct systemd *systemd;
	struct file_watch terminals;
	struct timer next_look;
	int looks_left;
	unsigned last_seen;
};

/* The seat has its VT. */
void readers_watch(struct readers *readers, struct seat *seat, struct redirect *redirect,
		   const struct systemd *systemd);
void readers_finish(struct readers *readers);

/* Something has changed that the terminals would not tell of. */
void readers_look_again(struct readers *readers);
