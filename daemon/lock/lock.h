/* The two jobs of tvcon-lock: see common/lock.h. Each returns the exit status. */
#pragma once

#include <sys/types.h>

#include "daemon/common/lock.h"

int check_password(uid_t uid, const char *tty);
int follow_logind(pid_t leader);
