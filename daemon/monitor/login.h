/* The system's own way of logging in, and its records of who has. */
#pragma once

#include <stdbool.h>

#include "daemon/common/settings.h"

enum { LOGIN_WORDS_MAX = 12 };

#define LOGIN_TERM "xterm-256color"

/* Fills in the command line, ending with NULL. It may point into `settings`. */
void login_get_command(const struct settings *settings, const char *words[LOGIN_WORDS_MAX]);

/* Replaces this process's environment with the little that login is to have. */
void login_set_environment(int vt);

/* Whether utmp has a user on the terminal at `path`. */
bool login_is_recorded(const char *path);

/* Notes in utmp and wtmp that nobody is on that terminal now, as init does for a getty. */
void login_record_logout(const char *path);
