#include "daemon/monitor/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <shadow.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "daemon/common/lock.h"
#include "daemon/common/report.h"
#include "daemon/monitor/child.h"
#include "daemon/monitor/supervisor.h"

void lock_open(struct lock *lock)
{
	lock->program = supervisor_open_program(LOCK_PROGRAM, NULL);
}

void lock_close(struct lock *lock)
{
	watch_close(&lock->checker);
	watch_close(&lock->logind);
	file_close(&lock->program);
}

static void set_state(struct lock *lock, bool is_on)
{
	if (is_on == lock->state.is_on)
		return;
	lock->state.is_on = is_on;
	/* A try that is under way has no say in the next lock. */
	watch_close(&lock->checker);
	if (lock->logind.loop)
		send(lock->logind.fd, &(char){ is_on ? LOCK_ON : LOCK_OFF }, 1,
		     MSG_DONTWAIT | MSG_NOSIGNAL);
	lock->changed(lock->user);
}

static bool is_usable(const char *hash)
{
	return *hash && *hash != '!' && *hash != '*';
}

static bool has_shadow_password(const char *name)
{
	FILE *file = fopen("/etc/shadow", "re");
	const struct spwd *entry = NULL;

	while (file && (entry = fgetspent(file)) && strcmp(entry->sp_namp, name) != 0)
		continue;

	bool has_one = !entry || is_usable(entry->sp_pwdp);

	if (file)
		fclose(file);
	return has_one;
}

/* Fills in the name. An account that the files do not tell of is taken to have a password. */
static bool has_password(uid_t uid, struct lock_state *state)
{
	FILE *file = fopen("/etc/passwd", "re");
	const struct passwd *entry = NULL;

	while (file && (entry = fgetpwent(file)) && entry->pw_uid != uid)
		continue;
	text_copy(state->user, sizeof(state->user), entry ? entry->pw_name : "");

	bool has_one =
		!entry || (strcmp(entry->pw_passwd, "x") == 0 ? has_shadow_password(entry->pw_name)
							      : is_usable(entry->pw_passwd));

	if (file)
		fclose(file);
	return has_one;
}

int lock_engage(struct lock *lock, struct error *error)
{
	if (lock->state.is_on)
		return 0;
	if (lock->program < 0)
		return error_set(error, -ENOENT,
				 "cannot lock without " LOCK_PROGRAM
				 ": build again with PAM's headers");
	if (session_get_user(lock->session, &lock->owner) < 0)
		return error_set(error, -ENOENT,
				 "nobody is logged in, so there is nothing to lock");
	if (lock->seat->loan != LOAN_NONE)
		return error_set(error, -EBUSY,
				 "cannot lock while another program has the display");
	if (!has_password(lock->owner, &lock->state))
		return error_set(error, -EPERM,
				 "%s has no password to unlock with: set one with passwd",
				 lock->state.user);
	set_state(lock, true);
	return 0;
}

static void hear(struct lock *lock, struct watch *watch)
{
	struct error error;
	char wanted;
	ssize_t got = recv(watch->fd, &wanted, 1, MSG_DONTWAIT);

	if (got == 0 || (got < 0 && errno != EAGAIN))
		watch_close(watch);
	else if (got > 0 && wanted == LOCK_OFF)
		set_state(lock, false);
	else if (got > 0 && lock_engage(lock, &error) < 0)
		report("%s", error.text);
}

static void on_checker(void *lock, UNUSED uint32_t events)
{
	hear(lock, &((struct lock *)lock)->checker);
}

static void on_logind(void *lock, UNUSED uint32_t events)
{
	hear(lock, &((struct lock *)lock)->logind);
}

/* It gets `worker` unless that is -1, and nothing of our environment. */
static int run(struct lock *lock, struct watch *watch, watch_fn *ready, char *const *words,
	       int worker)
{
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
		return -errno;

	pid_t pid = child_fork();

	if (pid == 0) {
		int fds[] = { ends[1], worker < 0 ? ends[1] : worker, lock->program };

		child_silence();
		if (child_renumber(fds, ARRAY_LEN(fds)) == 0 &&
		    fcntl(fds[2], F_SETFD, FD_CLOEXEC) == 0)
			fexecve(fds[2], words, (char *[]){ NULL });
		_exit(EXIT_CANNOT_RUN);
	}
	close(ends[1]);

	int result = pid < 0 ? pid : watch_add(watch, lock->loop, ends[0], EPOLLIN, ready, lock);

	if (result < 0)
		close(ends[0]);
	return result;
}

/* One at a time, so that PAM's delay after a wrong password holds for a worker too. */
int lock_try(struct lock *lock)
{
	char uid[16], tty[sizeof(lock->session->pty.path) + 16];
	int ends[2];

	if (lock->checker.loop)
		hear(lock, &lock->checker);
	if (!lock->state.is_on || lock->checker.loop)
		return lock->state.is_on ? -EBUSY : -EALREADY;
	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
		return -errno;
	snprintf(uid, sizeof(uid), "%u", (unsigned)lock->owner);
	if (lock->session->vt)
		snprintf(tty, sizeof(tty), "/dev/tty%d", lock->session->vt);
	else
		snprintf(tty, sizeof(tty), "%s", lock->session->pty.path);

	int result = run(lock, &lock->checker, on_checker,
			 (char *[]){ LOCK_PROGRAM, "check", uid, tty, NULL }, ends[1]);

	close(ends[1]);
	if (result == 0 && fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0)
		return ends[0];
	close(ends[0]);
	return result < 0 ? result : -EIO;
}

/* Only a login on a VT has a session of its own. A command shares that of whoever started us. */
void lock_start_session(struct lock *lock)
{
	char pid[16];

	watch_close(&lock->logind);
	if (lock->program < 0 || lock->session->kind != SESSION_LOGIN || !lock->session->vt ||
	    access("/run/systemd/seats", F_OK) < 0)
		return;
	snprintf(pid, sizeof(pid), "%d", (int)lock->session->pid);
	if (run(lock, &lock->logind, on_logind, (char *[]){ LOCK_PROGRAM, "logind", pid, NULL },
		-1) < 0)
		report("cannot listen for `loginctl lock-session`");
}

void lock_end_session(struct lock *lock, const struct settings *settings)
{
	struct autologin autologin;

	watch_close(&lock->logind);
	if (!lock->state.is_on)
		return;
	session_find_autologin(lock->session, settings, &autologin);
	if (lock->session->kind == SESSION_LOGIN && !*autologin.user && !*settings->login)
		set_state(lock, false);
}
