/* The system's own way of logging in, and its records of who has. */
#pragma once

#include <stdbool.h>

#include "daemon/common/wire.h"

enum { LOGIN_WORDS_MAX = 12 };

#define LOGIN_TERM "xterm-256color"

struct login_command {
	const char *words[LOGIN_WORDS_MAX]; /* Ends with NULL. */
	struct autologin autologin;
	char script[OPTION_TEXT_MAX + sizeof("exec ")];
};

void login_get_command(const struct settings *settings, int vt, struct login_command *command);

/* The `login` setting comes first, then `autologin`, and then that of the VT's getty. */
void login_find_autologin(const struct settings *settings, int vt, struct autologin *autologin);

/* Replaces this process's environment with the little that login is to have. */
void login_set_environment(int vt);

/* Whether utmp has a user on the terminal at `path`. */
bool login_is_recorded(const char *path);

/* Notes in utmp and wtmp that nobody is on that terminal now, as init does for a getty. */
void login_record_logout(const char *path);
