#include "daemon/monitor/supervisor.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"
#include "daemon/monitor/child.h"
#include "daemon/monitor/confine.h"

enum { MONITOR_END, WORKER_END };
enum { SHORT_LIFE_MS = 20000, DELAY_STEP_MS = 100, DELAY_STEPS_MAX = 5, FAILURES_MAX = 10 };
enum { FALSE_STARTS_MAX = 3 };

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
	return confine_worker(error);
}

static int run_worker(const struct supervisor *supervisor, const struct worker_start *start)
{
	const int keep[] = { start->requests, start->notices, start->control };
	struct error error;

	child_close_others(keep, ARRAY_LEN(keep));
	if (prepare_worker(&supervisor->account, start->monitor_pid, &error) == 0)
		return supervisor->worker(start);
	report("%s", error.text);
	return EXIT_FAILURE;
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

int supervisor_start(struct supervisor *supervisor, struct worker_start *start, struct error *error)
{
	int requests[2] = { -1, -1 };
	int notices[2] = { -1, -1 };
	int result = make_sockets(requests);

	supervisor->ready = supervisor->misbehaved = false;
	supervisor->started = loop_now();
	if (result == 0)
		result = make_sockets(notices);
	if (result == 0)
		result = watch_add(&supervisor->requests, supervisor->loop, requests[MONITOR_END],
				   EPOLLIN, on_request, supervisor);

	pid_t pid = result < 0 ? result : child_fork();

	start->requests = requests[WORKER_END];
	start->notices = notices[WORKER_END];
	if (pid == 0)
		_exit(run_worker(supervisor, start));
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

int64_t supervisor_bury(struct supervisor *supervisor, int status)
{
	hang_up(supervisor);
	supervisor->pid = 0;
	if (supervisor->ready && loop_now() - supervisor->started >= SHORT_LIFE_MS)
		supervisor->short_lives = supervisor->failures = 0;
	supervisor->false_starts =
		supervisor->ready ? 0 : MIN(supervisor->false_starts + 1, FALSE_STARTS_MAX);
	supervisor->at_fault = !was_ended_by_another(supervisor, status);
	if (supervisor->at_fault && ++supervisor->failures >= FAILURES_MAX)
		return -1;

	int64_t delay = supervisor->short_lives * DELAY_STEP_MS;

	supervisor->short_lives = MIN(supervisor->short_lives + 1, DELAY_STEPS_MAX);
	return delay;
}

bool supervisor_blames_inheritance(const struct supervisor *supervisor)
{
	/* Running out of memory while loading looks like being killed by somebody. */
	return supervisor->false_starts >= FALSE_STARTS_MAX ||
	       (supervisor->at_fault && (!supervisor->ready || supervisor->failures > 1));
}
