/* Programs that the client runs: to hear what they say, or while it holds a call to the daemon. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

#include "base/buffer.h"

/* Adds its output and its complaints to `out`, and returns its exit status. It gets no input. */
int child_output(const char *const *command, struct buffer *out);

struct child {
	pid_t pid;
	sigset_t signals; /* Those that the client takes, so that it outlives the program. */
};

/* It is sent SIGTERM if the client dies. Returns an exit status, and prints what went wrong. */
int child_start(struct child *child, char **command, bool may_stop);

enum { CHILD_STOPPED = -1 };

/* Passes signals on until it ends or stops. Returns its exit status, as a shell gives it. */
int child_wait(const struct child *child);

/* Stops the client as Ctrl+Z would have, until the shell resumes both. */
void child_stop_too(const struct child *child);
