#include "daemon/monitor/supervisor.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"
#include "daemon/monitor/child.h"

enum { MONITOR_END, WORKER_END };
enum { SHORT_LIFE_MS = 20000, DELAY_STEP_MS = 100, DELAY_STEPS_MAX = 5, FAILURES_MAX = 10 };
enum { FALSE_STARTS_MAX = 3 };

int supervisor_open_program(const char *name, struct error *error)
{
	char self[PATH_MAX], path[2 * PATH_MAX];
	const char *folder = realpath("/proc/self/exe", self) ? dirname(self) : WORKER_FOLDER;
	const char *const places[][2] = { { folder, "" },
					  { folder, "/../libexec/tvcon" },
					  { WORKER_FOLDER, "" } };

	for (size_t i = 0; i < ARRAY_LEN(places); i++) {
		snprintf(path, sizeof(path), "%s%s/%s", places[i][0], places[i][1], name);

		int fd = open(path, O_PATH | O_CLOEXEC);

		if (fd >= 0)
			return fd;
	}
	return error_set(error, -ENOENT,
			 "%s is neither in %.200s nor in " WORKER_FOLDER ": install again", name,
			 folder);
}

static int prepare_worker(const struct account *account, pid_t monitor, struct error *error)
{
	/* Or one line of history could make two megabytes resident. Failure costs only memory. */
	prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
	child_silence();
	child_reset_oom_score();
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	/* `killall -HUP tvcond` is meant for the monitor. */
	signal(SIGHUP, SIG_IGN);

	int result = account_become(account, NO_GROUP, error);

	if (result < 0)
		return result;
	/* Even a hung worker must not outlive us with the display. A change of user clears this. */
	if (prctl(PR_SET_PDEATHSIG, SIGKILL) < 0 || getppid() != monitor)
		return error_set(error, -ESRCH, "the monitor has gone");
	return 0;
}

/* Root is given up first, so that not even the worker's libraries start with it. */
static _Noreturn void run_worker(const struct supervisor *supervisor, int requests, int notices,
				 const struct worker_start *start)
{
	enum { PROGRAM = WORKER_CONTROL + 1 };
	int fds[] = { requests, notices, start->control, supervisor->program };
	char *const words[] = { program_invocation_short_name, WORKER_ARGUMENT, NULL };
	struct error error;

	if (prepare_worker(&supervisor->account, start->monitor_pid, &error) == 0) {
		if (child_renumber(fds, ARRAY_LEN(fds)) == 0 &&
		    fcntl(PROGRAM, F_SETFD, FD_CLOEXEC) == 0)
			fexecve(PROGRAM, words, environ);
		error_format(&error, "cannot run the worker: %s", strerror(errno));
	}
	report("%s", error.text);
	_exit(EXIT_FAILURE);
}

static void hang_up(struct supervisor *supervisor)
{
	if (!supervisor->requests.loop)
		return;
	watch_close(&supervisor->requests);
	file_close(&supervisor->notices);
}

void supervisor_kill(struct supervisor *supervisor, const char *what)
{
	if (!supervisor->pid || supervisor->misbehaved)
		return;
	report("the worker %s", what);
	supervisor->misbehaved = true;
	kill(supervisor->pid, SIGKILL);
	hang_up(supervisor);
}

static void send_to_worker(struct supervisor *supervisor, int socket, const void *message,
			   size_t size, int fd)
{
	int result = supervisor->requests.loop ? wire_send(socket, message, size, fd) : 0;

	/* If it has just died, SIGCHLD is on its way. */
	if (result < 0 && result != -EPIPE)
		supervisor_kill(supervisor, "has stopped listening");
}

static void on_request(void *user, UNUSED uint32_t events)
{
	struct supervisor *supervisor = user;
	struct request request;
	struct reply reply;
	int attachment;
	int result = wire_receive(supervisor->requests.fd, &request, sizeof(request), &attachment);

	if (result == -EPIPE) {
		hang_up(supervisor);
	} else if (result < 0 || !wire_request_is_sound(&request)) {
		supervisor_kill(supervisor, "made a malformed request");
	} else {
		/* Padding too, so that nothing from our stack goes with it. */
		memset(&reply, 0, sizeof(reply));

		int fd = supervisor->answer(supervisor->user, &request, attachment, &reply);

		send_to_worker(supervisor, supervisor->requests.fd, &reply, sizeof(reply), fd);
		file_close(&fd);
	}
	file_close(&attachment);
}

/* The worker waits for the monitor, but never the monitor for the worker. */
static int make_sockets(int ends[2])
{
	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0 ||
	    fcntl(ends[MONITOR_END], F_SETFL, O_NONBLOCK) < 0)
		return -errno;
	return 0;
}

int supervisor_start(struct supervisor *supervisor, const struct worker_start *start,
		     struct error *error)
{
	int requests[2] = { -1, -1 };
	int notices[2] = { -1, -1 };
	int result = make_sockets(requests);

	supervisor->ready = supervisor->misbehaved = false;
	supervisor->started = loop_now();
	if (result == 0)
		result = make_sockets(notices);
	if (result == 0) {
		struct worker_start first = *start;

		first.requests = WORKER_REQUESTS;
		first.notices = WORKER_NOTICES;
		first.control = WORKER_CONTROL;
		result = wire_send(notices[MONITOR_END], &first, sizeof(first), -1);
	}
	if (result == 0)
		result = watch_add(&supervisor->requests, supervisor->loop, requests[MONITOR_END],
				   EPOLLIN, on_request, supervisor);

	pid_t pid = result < 0 ? result : child_fork();

	if (pid == 0)
		run_worker(supervisor, requests[WORKER_END], notices[WORKER_END], start);
	file_close(&requests[WORKER_END]);
	file_close(&notices[WORKER_END]);
	if (pid < 0) {
		watch_remove(&supervisor->requests);
		file_close(&requests[MONITOR_END]);
		file_close(&notices[MONITOR_END]);
		return error_set(error, pid, "cannot start the worker: %s", strerror(-pid));
	}
	supervisor->pid = pid;
	supervisor->notices = notices[MONITOR_END];
	return 0;
}

void supervisor_notify(struct supervisor *supervisor, enum notice_type type, int value, int fd)
{
	struct notice notice = { type, value };

	send_to_worker(supervisor, supervisor->notices, &notice, sizeof(notice), fd);
}

static bool was_ended_by_another(const struct supervisor *supervisor, int status)
{
	return !supervisor->misbehaved && WIFSIGNALED(status) &&
	       (WTERMSIG(status) == SIGKILL || WTERMSIG(status) == SIGTERM);
}

int64_t supervisor_reap(struct supervisor *supervisor, int status, bool was_told)
{
	hang_up(supervisor);
	supervisor->pid = 0;
	if (supervisor->ready && loop_now() - supervisor->started >= SHORT_LIFE_MS)
		supervisor->short_lives = supervisor->failures = 0;
	supervisor->false_starts =
		supervisor->ready ? 0 : MIN(supervisor->false_starts + 1, FALSE_STARTS_MAX);
	supervisor->at_fault = !was_told && !was_ended_by_another(supervisor, status);
	if (was_told)
		return 0;
	if (supervisor->at_fault && ++supervisor->failures >= FAILURES_MAX)
		return -1;

	int64_t delay = supervisor->short_lives * DELAY_STEP_MS;

	supervisor->short_lives = MIN(supervisor->short_lives + 1, DELAY_STEPS_MAX);
	return delay;
}

bool supervisor_suspects_snapshots(const struct supervisor *supervisor)
{
	/* Running out of memory while loading looks like being killed by somebody. */
	return supervisor->false_starts >= FALSE_STARTS_MAX ||
	       (supervisor->at_fault && (!supervisor->ready || supervisor->failures > 1));
}
