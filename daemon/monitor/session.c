#include "daemon/monitor/session.h"

#include <errno.h>
#include <fcntl.h>
#include <paths.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/loop.h"
#include "daemon/common/report.h"
#include "daemon/monitor/child.h"
#include "daemon/monitor/login.h"

enum { SHORT_LIFE_MS = 2000, FIRST_DELAY_MS = 100, DOUBLINGS_MAX = 7 };

static enum session_kind choose_kind(const struct session *session, const struct settings *settings)
{
	if (session->command)
		return SESSION_COMMAND;
	if (*settings->login || (!session->headless && geteuid() == 0))
		return SESSION_LOGIN;
	return SESSION_SHELL;
}

void session_find_autologin(const struct session *session, const struct settings *settings,
			    struct autologin *autologin)
{
	if (choose_kind(session, settings) == SESSION_LOGIN)
		login_find_autologin(settings, session->vt, autologin);
	else
		memset(autologin, 0, sizeof(*autologin));
}

static void set_environment(const struct session *session)
{
	/* These describe the terminal that the daemon was started from. */
	static const char *const stale[] = { "COLUMNS", "LINES", "TERMCAP" };

	if (session->kind == SESSION_LOGIN)
		login_set_environment(session->vt);
	for (size_t i = 0; i < ARRAY_LEN(stale); i++)
		unsetenv(stale[i]);
	setenv("TERM", LOGIN_TERM, true);
	setenv("COLORTERM", "truecolor", true);
	/* SDL would pass over a card that is not its own the moment that it has opened it. */
	if (session->vt)
		setenv("SDL_KMSDRM_REQUIRE_DRM_MASTER", "0", false);
	setenv("TVCON_SOCKET", session->socket, true);
}

/* If the program cannot be run, writes the errno to `failure`. */
static _Noreturn void run_program(const struct session *session, char *const *words, int failure)
{
	int slave = session->pty.slave;

	if (session->kind == SESSION_LOGIN)
		child_reset_oom_score();
	set_environment(session);
	if (ioctl(slave, TIOCSCTTY, 0) == 0 && dup2(slave, STDIN_FILENO) >= 0 &&
	    dup2(slave, STDOUT_FILENO) >= 0 && dup2(slave, STDERR_FILENO) >= 0) {
		child_close_others(&failure, 1);
		execvp(words[0], words);
	}

	int code = errno;

	file_write_all(failure, &code, sizeof(code));
	_exit(EXIT_CANNOT_RUN);
}

static pid_t spawn(const struct session *session, char *const *words)
{
	int failure[2];
	int code;

	if (pipe2(failure, O_CLOEXEC) < 0)
		return -errno;

	pid_t pid = child_fork();

	if (pid == 0)
		run_program(session, words, failure[1]);
	close(failure[1]);
	if (read(failure[0], &code, sizeof(code)) == sizeof(code))
		pid = -code;
	close(failure[0]);
	return pid;
}

static int start_program(struct session *session, const struct settings *settings,
			 struct error *error)
{
	const char *shell = getenv("SHELL");
	struct login_command own = { .words = { shell && *shell ? shell : _PATH_BSHELL } };
	char *const *words = session->command ? session->command : (char *const *)own.words;

	if (session->kind == SESSION_LOGIN) {
		/* A daemon that was killed may have left a record for a pty of this name. */
		login_record_logout(session->pty.path);
		login_get_command(settings, session->vt, &own);
	}
	if (*own.autologin.refusal) {
		report("not following getty's autologin: %s", own.autologin.refusal);
		dprintf(session->pty.slave, "No automatic login: %s.\n", own.autologin.refusal);
	}

	pid_t pid = spawn(session, words);

	if (pid < 0)
		return error_set(error, pid, "cannot run %s: %s; check its name and permissions",
				 words[0], strerror(-pid));
	session->pid = pid;
	return 0;
}

int session_start(struct session *session, const struct settings *settings, struct error *error)
{
	struct grid_size size = settings_plan_console(settings).size;
	int result = pty_open(&session->pty);

	session->kind = choose_kind(session, settings);
	session->started = loop_now();
	if (result == 0)
		result = pty_prepare(&session->pty, size.cols, size.rows);
	if (result < 0)
		error_format(error, "cannot make a pty: %s; check that /dev/pts is mounted",
			     strerror(-result));
	else
		result = start_program(session, settings, error);
	if (result < 0)
		pty_close(&session->pty);
	return result;
}

void session_close(struct session *session)
{
	if (!session->pid)
		return;
	if (session->kind == SESSION_LOGIN)
		login_record_logout(session->pty.path);
	pty_close(&session->pty);
	session->pid = 0;
}

int64_t session_next_delay(struct session *session)
{
	if (loop_now() - session->started >= SHORT_LIFE_MS) {
		session->short_lives = 0;
		return 0;
	}

	int64_t delay = FIRST_DELAY_MS << session->short_lives;

	session->short_lives = MIN(session->short_lives + 1, DOUBLINGS_MAX);
	return delay;
}

/* Debian 13 has no utmp. But a prompt is itself in the foreground, and a shell takes that over. */
static bool has_logged_in(const struct session *session)
{
	pid_t foreground = tcgetpgrp(session->pty.master);

	return (foreground > 0 && foreground != session->pid) ||
	       login_is_recorded(session->pty.path);
}

/* Login gives the terminal to its user. It is root's at the prompt too. */
int session_get_user(const struct session *session, uid_t *user)
{
	struct stat terminal;

	if (!session->pid || fstat(session->pty.slave, &terminal) < 0)
		return -ENOENT;
	if (session->kind == SESSION_LOGIN && terminal.st_uid == 0 && !has_logged_in(session))
		return -ENOENT;
	*user = terminal.st_uid;
	return 0;
}
