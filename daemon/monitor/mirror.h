/*
 * Keeps a copy of the screen's text in our VT, where Speakup, BRLTTY and Fenrir look for it, and
 * passes on the keys that come through the VT. The worker never has the VT: see common/mirror.h.
 */
#pragma once

#include <sys/ioctl.h>

#include "daemon/common/mirror.h"
#include "daemon/monitor/agent.h"
#include "daemon/monitor/seat.h"
#include "daemon/monitor/supervisor.h"
#include "daemon/monitor/systemd.h"

/* Start from `{ 0 }`. Fill in the first five members to use it. */
struct mirror {
	struct seat *seat;
	struct supervisor *supervisor;
	const struct settings *settings;
	const struct agent *agent;
	const struct systemd *systemd;

	struct file_watch devices;
	struct timer next_look;
	bool has_reader;
	bool is_changing;
	pid_t spent_worker;	  /* Its session has ended. */
	struct watch tty, worker; /* While it runs. */
	struct winsize own_size;  /* The VT's, to give back. */
	struct winsize size;	  /* What the worker asked for, or zeros. */
};

/* The seat has its VT. */
void mirror_watch(struct mirror *mirror);
void mirror_finish(struct mirror *mirror);

/* Starts or stops it, if the settings, the seat or the worker have changed. */
void mirror_follow(struct mirror *mirror);
/* The worker's session or its life has ended: clears the text, and takes no more from it. */
void mirror_forget_worker(struct mirror *mirror);

/* Whether it is /dev/vcsa1 or the like. A Raspberry Pi's /dev/vcsm is its GPU's memory. */
bool mirror_is_screen_device(const char *path);

/* Adds what the VT must be sent. False for an edit that is not sound. A size is the caller's. */
bool mirror_translate(struct mirror_edit edit, struct buffer *out);
