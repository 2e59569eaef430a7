/* Child processes that start clean, with nothing of the monitor's but what they are given. */
#pragma once

#include <stddef.h>
#include <sys/types.h>

#include "base/process.h"
#include "daemon/monitor/account.h"

/*
 * As fork(), but a failure is a negative errno. The child leads a new session, and has no signal
 * blocked or ignored.
 */
pid_t child_fork(void);

/* Closes every descriptor above standard error that is not in `keep`. */
void child_close_others(const int *keep, size_t count);

/* Gives `fds` the numbers from 3 up, and closes all others. */
int child_renumber(int *fds, int count);

/* Points standard input and output at /dev/null. */
void child_silence(void);

/* Gives up the protection from the out-of-memory killer that the service has. */
void child_reset_oom_score(void);

/* Kills a process and all that descend from it. */
void child_kill_family(pid_t pid);

/* Runs the bell's shell command as `account`, for ten seconds at most. Returns as child_fork(). */
pid_t child_play_bell(const char *command, const struct account *account);
