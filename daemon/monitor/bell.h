/* The bell's player: a shell command of root's choosing, run as the worker's user. */
#pragma once

#include <sys/types.h>

#include "daemon/monitor/account.h"

/* Returns its process id or a negative errno. All of it is ended if it plays for too long. */
pid_t bell_play(const char *command, const struct account *account);
