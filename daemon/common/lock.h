/*
 * tvcon-lock, the small program that the monitor runs so that it need know neither PAM nor D-Bus:
 *
 *   tvcon-lock check UID TTY   asks that user's password through the worker
 *   tvcon-lock logind PID      passes on what logind says to that process's session
 */
#pragma once

#include <stdbool.h>

#define LOCK_PROGRAM "tvcon-lock"

/* The packet sockets that it starts with. Only `check` has the second. */
enum { LOCK_MONITOR_SOCKET = 3, LOCK_WORKER_SOCKET };

/* To the monitor, one byte asks for that state. From the monitor, it tells the state. */
enum { LOCK_ON = 'L', LOCK_OFF = 'U' };

/* To the worker, which answers a prompt as it does a struct question. */
struct lock_message {
	char text[256];
	bool is_prompt;
};
