/*
 * The program on the console. Each one gets a new pty, so that nothing the last user left running
 * can read or write the next one's.
 */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "daemon/common/wire.h"
#include "daemon/monitor/pty.h"

enum session_kind {
	SESSION_COMMAND, /* From the command line. */
	SESSION_SHELL,	 /* The user's own, where login would be a surprise or cannot work. */
	SESSION_LOGIN,
};

struct session {
	char **command;	    /* Or NULL. */
	const char *socket; /* For $TVCON_SOCKET. */
	bool headless;
	int vt;

	enum session_kind kind;
	pid_t pid; /* 0 while there is none. */
	struct pty pty;
	int64_t started;
	int short_lives; /* In a row. */
};

/* The caller has set the first four members, and zeroed the rest. */
int session_start(struct session *session, const struct settings *settings, struct error *error);

/* Closes our ends of the pty, which hangs up whatever is still on it. */
void session_close(struct session *session);

/* How long to wait before another: longer each time that one fails or ends at once. */
int64_t session_next_delay(struct session *session);

/* Whom the next session would let in without a password. */
void session_find_autologin(const struct session *session, const struct settings *settings,
			    struct autologin *autologin);

/* Who is logged in, or -ENOENT. */
int session_get_user(const struct session *session, uid_t *user);
