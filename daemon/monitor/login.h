/* The system's own way of logging in, and its records of who has. */
#pragma once

#include <stdbool.h>

#include "settings/settings.h"

enum { LOGIN_WORDS_MAX = 12 };

#define LOGIN_TERM "xterm-256color"

struct login_command {
	const char *words[LOGIN_WORDS_MAX]; /* Ends with NULL. May point into the settings. */
	setting_text user;		    /* To log in without a password, or "". */
};

void login_get_command(const struct settings *settings, int vt, struct login_command *command);

/* Whom getty would log in on that VT by a drop-in under `units`, as raspi-config writes; or "". */
void login_find_getty_user(const char *units, int vt, setting_text user);

/* Replaces this process's environment with the little that login is to have. */
void login_set_environment(int vt);

/* Whether utmp has a user on the terminal at `path`. */
bool login_is_recorded(const char *path);

/* Notes in utmp and wtmp that nobody is on that terminal now, as init does for a getty. */
void login_record_logout(const char *path);
