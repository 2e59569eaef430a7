#include "daemon/monitor/monitor.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/process.h"
#include "daemon/common/report.h"
#include "daemon/monitor/agent.h"
#include "daemon/monitor/listener.h"
#include "daemon/monitor/mirror.h"
#include "daemon/monitor/readers.h"
#include "daemon/monitor/requests.h"

enum { STOP_MS = 5000, FIRST_FRAME_MS = 2000, FEEDS_PER_WATCHDOG = 4 };

struct monitor {
	struct loop *loop;
	struct watch signals;
	struct store store;
	struct listener listener;
	struct systemd systemd;
	struct seat seat;
	struct redirect redirect;
	struct readers readers;
	struct mirror mirror;
	struct agent agent;
	struct session session;
	struct supervisor supervisor;
	struct watchdog watchdog;
	struct snapshots snapshots;
	struct lock lock;
	struct handover handover;
	struct requests requests;
	struct timer next_worker, next_session, stop_deadline, first_frame;
	bool serving; /* A worker has been ready. */
	bool stopping;
	int status;
};

static void notify(struct monitor *monitor, enum notice_type type, int value)
{
	supervisor_notify(&monitor->supervisor, type, value, -1);
}

/* The loop ends once the worker has. */
static void stop(struct monitor *monitor, int status)
{
	if (monitor->stopping)
		return;
	monitor->stopping = true;
	monitor->status = status;
	timer_stop(&monitor->next_worker);
	timer_stop(&monitor->next_session);
	systemd_notify(&monitor->systemd, "STOPPING=1");
	notify(monitor, NOTICE_STOP, 0);
	timer_start(&monitor->stop_deadline, STOP_MS);
	if (!monitor->supervisor.pid)
		loop_quit(monitor->loop);
}

static void announce_session(struct monitor *monitor)
{
	supervisor_notify(&monitor->supervisor, NOTICE_SESSION_STARTED,
			  monitor->session.kind == SESSION_LOGIN, monitor->session.pty.master);
}

static void start_session(void *user)
{
	struct monitor *monitor = user;
	struct session *session = &monitor->session;
	struct error error;

	if (session->pid || !monitor->supervisor.ready || monitor->requests.worker_is_late ||
	    monitor->stopping || (!session->command && monitor->systemd.state != SYSTEM_RUNNING))
		return;
	if (session_start(session, &monitor->store.state.now, &error) == 0) {
		watchdog_add_work(&monitor->watchdog, session->pty.master);
		lock_start_session(&monitor->lock);
		announce_session(monitor);
		return;
	}
	report("%s", error.text);
	if (session->command)
		stop(monitor, EXIT_CANNOT_RUN);
	else
		timer_start(&monitor->next_session, session_next_delay(session));
}

/* The next session waits for a new worker, which gets only what is not a session's. */
static void end_session(struct monitor *monitor, enum ending ending)
{
	mirror_forget_worker(&monitor->mirror);
	requests_end_session(&monitor->requests);
	notify(monitor, NOTICE_SESSION_ENDED, ending);
	if (ending == ENDING_LAST || !monitor->supervisor.pid)
		return;
	devices_keep_open(&monitor->seat.devices, &monitor->store.state.now);
	timer_stop(&monitor->first_frame);
	timer_start(&monitor->stop_deadline, STOP_MS);
}

static void on_session_exit(struct monitor *monitor, int status)
{
	struct session *session = &monitor->session;
	bool failed = status != 0 && session_get_user(session, &(uid_t){ 0 }) < 0;
	bool failed_before = session->short_lives > 0;

	session_close(session);
	if (session->command || monitor->stopping) {
		end_session(monitor, ENDING_LAST);
		stop(monitor, process_exit_code(status));
		return;
	}

	int64_t delay = session_next_delay(session);

	/* A login that cannot even start must not keep taking the screen from the log. */
	if (!(failed && failed_before && delay > 0))
		end_session(monitor, ENDING_LOGOUT);
	timer_start(&monitor->next_session, delay);
}

static void close_kept_devices(void *user)
{
	devices_close_kept(&((struct monitor *)user)->seat.devices);
}

static void on_worker_exit(struct monitor *monitor, int status)
{
	bool was_told = monitor->requests.worker_is_late;
	int64_t delay = supervisor_reap(&monitor->supervisor, status, was_told);

	timer_stop(&monitor->stop_deadline);
	if (!was_told)
		close_kept_devices(monitor);
	watchdog_stop(&monitor->watchdog);
	mirror_forget_worker(&monitor->mirror);
	seat_forget_worker(&monitor->seat);
	if (supervisor_suspects_snapshots(&monitor->supervisor))
		snapshots_drop_all(&monitor->snapshots);
	if (WIFSIGNALED(status) && !monitor->supervisor.misbehaved && !monitor->stopping)
		report("the worker died: %s", strsignal(WTERMSIG(status)));
	if (monitor->stopping) {
		loop_quit(monitor->loop);
	} else if (!monitor->serving || (status == 0 && !was_told)) {
		/* It has said why it cannot start, or its window was closed. */
		stop(monitor, WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE);
	} else if (delay < 0) {
		report("the worker keeps failing; giving the console back");
		stop(monitor, EXIT_FAILURE);
	} else {
		timer_start(&monitor->next_worker, delay);
	}
}

static void start_worker(void *user)
{
	struct monitor *monitor = user;
	struct error error;
	struct worker_start start = {
		.settings = monitor->store.state.now,
		.control = monitor->listener.fd,
		.monitor_pid = getpid(),
		.owner = getuid(),
		.group = account_find_group("tvcon"),
		.vt = monitor->seat.vt.number,
		.restarted = monitor->serving,
		.in_session = monitor->session.pid != 0,
	};

	monitor->requests.worker_is_late = false;
	/* A grant of the keyboard alone comes to it as news. */
	if (monitor->seat.grant.display)
		start.grant = monitor->seat.grant;
	if (supervisor_start(&monitor->supervisor, &start, &error) < 0) {
		report("%s", error.text);
		on_worker_exit(monitor, W_EXITCODE(EXIT_FAILURE, 0));
		return;
	}
	watchdog_start(&monitor->watchdog, monitor->supervisor.pid);
	notify(monitor, NOTICE_SYSTEM_STATE, monitor->systemd.state);
	if (start.grant.serial != monitor->seat.grant.serial)
		notify(monitor, NOTICE_GRANT, 0);
	if (monitor->session.pid)
		announce_session(monitor);
	agent_ask_again(&monitor->agent);
}

static void on_question(void *user, int fd)
{
	supervisor_notify(&((struct monitor *)user)->supervisor, NOTICE_QUESTION, 0, fd);
}

static void on_worker_ready(void *user)
{
	struct monitor *monitor = user;

	monitor->supervisor.ready = true;
	if (monitor->seat.devices.kept_count && !monitor->requests.worker_is_late)
		timer_start(&monitor->first_frame, FIRST_FRAME_MS);
	if (!monitor->next_session.running)
		start_session(monitor);
	if (!monitor->serving && !monitor->stopping)
		systemd_notify(&monitor->systemd, "READY=1");
	monitor->serving = true;
	memory_trim();
}

static void on_settings_changed(void *user)
{
	notify(user, NOTICE_SETTINGS, 0);
}

/* A worker that has hung must not go on showing the screen. */
static void on_lock_changed(void *user)
{
	struct monitor *monitor = user;

	/* One whose session has ended would show its last screen again. */
	if (!monitor->supervisor.pid || monitor->requests.worker_is_late)
		return;
	notify(monitor, NOTICE_LOCK, 0);
	watchdog_check(&monitor->watchdog);
}

static void advise_lending(void *user)
{
	notify(user, NOTICE_NEEDS_LEND, 0);
}

static void ask_worker(void *user)
{
	notify(user, NOTICE_PING, 0);
}

static void on_worker_hung(void *user)
{
	struct monitor *monitor = user;

	supervisor_kill(&monitor->supervisor, "has hung");
}

static void on_grant_changed(void *user)
{
	struct monitor *monitor = user;

	mirror_follow(&monitor->mirror);
	notify(monitor, NOTICE_GRANT, 0);
	if (monitor->supervisor.pid)
		watchdog_check(&monitor->watchdog);
}

/* Every change of the settings, a reload's too, ends in a request. */
static int on_request(void *user, const struct request *request, int attachment,
		      struct reply *reply)
{
	struct monitor *monitor = user;
	int fd = requests_answer(&monitor->requests, request, attachment, reply);

	mirror_follow(&monitor->mirror);
	return fd;
}

static void on_system_changed(void *user)
{
	struct monitor *monitor = user;

	notify(monitor, NOTICE_SYSTEM_STATE, monitor->systemd.state);
	/* Files that the settings name may be on disks that were not mounted when we started. */
	if (monitor->systemd.state == SYSTEM_RUNNING)
		notify(monitor, NOTICE_SETTINGS, 0);
	/* A shutdown may end the last session, and so start a prompt, just before it tells us. */
	if (monitor->systemd.state == SYSTEM_STOPPING && monitor->session.pid &&
	    session_get_user(&monitor->session, &(uid_t){ 0 }) < 0)
		kill(monitor->session.pid, SIGHUP);
	readers_look_again(&monitor->readers);
	start_session(monitor);
}

static void reap_children(struct monitor *monitor)
{
	int status;

	for (pid_t pid; (pid = waitpid(-1, &status, WNOHANG)) > 0;) {
		/* A program that is being held for the display may be the session's own. */
		if (WIFSTOPPED(status))
			continue;
		if (pid == monitor->supervisor.pid)
			on_worker_exit(monitor, status);
		else if (pid == monitor->session.pid)
			on_session_exit(monitor, status);
		else if (pid == monitor->requests.player)
			monitor->requests.player = 0;
	}
}

static void reload(struct monitor *monitor)
{
	struct error error;

	if (store_reload(&monitor->store, &error) < 0)
		report("%s", error.text);
	else
		notify(monitor, NOTICE_SETTINGS, 0);
}

static void on_signal(void *user, UNUSED uint32_t events)
{
	struct monitor *monitor = user;
	struct signalfd_siginfo info;

	if (read(monitor->signals.fd, &info, sizeof(info)) != sizeof(info))
		return;
	switch (info.ssi_signo) {
	case SIGCHLD:
		reap_children(monitor);
		break;
	case SIGHUP:
		reload(monitor);
		break;
	case VT_SIGNAL_LEAVE:
		/* One that a person sent would leave us waiting to come back. */
		if (info.ssi_code == SI_KERNEL)
			seat_leave(&monitor->seat);
		break;
	case VT_SIGNAL_ENTER:
		seat_enter(&monitor->seat);
		break;
	default:
		stop(monitor, EXIT_SUCCESS);
	}
}

static int watch_signals(struct monitor *monitor)
{
	static const int handled[] = { SIGCHLD, SIGHUP,		 SIGINT,	 SIGQUIT,
				       SIGTERM, VT_SIGNAL_LEAVE, VT_SIGNAL_ENTER };
	sigset_t set;

	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_LEN(handled); i++)
		sigaddset(&set, handled[i]);
	sigprocmask(SIG_BLOCK, &set, NULL);
	/* If it was inherited as ignored, children would leave no status. */
	signal(SIGCHLD, SIG_DFL);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	/* Stopped, we could not let anyone leave our VT. */
	signal(SIGTSTP, SIG_IGN);
	signal(SIGTTOU, SIG_IGN);

	int fd = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);

	if (fd < 0)
		return -errno;
	return watch_add(&monitor->signals, monitor->loop, fd, EPOLLIN, on_signal, monitor);
}

static void connect_parts(struct monitor *monitor, char **command)
{
	bool headless = settings_is_headless(&monitor->store.state.now);

	seat_init(&monitor->seat, monitor->loop, headless, on_grant_changed, monitor);
	timer_init(&monitor->next_worker, monitor->loop, start_worker, monitor);
	timer_init(&monitor->next_session, monitor->loop, start_session, monitor);
	timer_init(&monitor->stop_deadline, monitor->loop, on_worker_hung, monitor);
	timer_init(&monitor->first_frame, monitor->loop, close_kept_devices, monitor);
	snapshots_init(&monitor->snapshots);
	monitor->listener.fd = -1;
	monitor->session = (struct session){
		.command = command,
		.socket = monitor->listener.address.sun_path,
		.headless = headless,
	};
	monitor->supervisor = (struct supervisor){
		.loop = monitor->loop,
		.program = -1,
		.answer = on_request,
		.user = monitor,
	};
	monitor->lock = (struct lock){ .loop = monitor->loop,
				       .session = &monitor->session,
				       .seat = &monitor->seat,
				       .changed = on_lock_changed,
				       .user = monitor };
	lock_open(&monitor->lock);
	monitor->handover = (struct handover){ .seat = &monitor->seat,
					       .session = &monitor->session,
					       .lock = &monitor->lock,
					       .agent = &monitor->agent,
					       .advise = advise_lending,
					       .user = monitor };
	monitor->requests = (struct requests){
		.store = &monitor->store,
		.seat = &monitor->seat,
		.redirect = &monitor->redirect,
		.watchdog = &monitor->watchdog,
		.snapshots = &monitor->snapshots,
		.lock = &monitor->lock,
		.handover = &monitor->handover,
		.listener = &monitor->listener,
		.session = &monitor->session,
		.systemd = &monitor->systemd,
		.account = &monitor->supervisor.account,
		.ready = on_worker_ready,
		.settings_changed = on_settings_changed,
		.user = monitor,
	};
}

static int set_up(struct monitor *monitor, const char *worker, struct error *error)
{
	static const struct watchdog_events watchdog_events = { ask_worker, on_worker_hung };
	const struct settings *settings = &monitor->store.state.now;
	struct systemd *systemd = &monitor->systemd;

	monitor->supervisor.program = supervisor_open_program(worker, error);
	if (monitor->supervisor.program < 0 ||
	    account_for_worker(&monitor->supervisor.account, settings->user, error) < 0)
		return -ENOENT;

	int result = watch_signals(monitor);

	systemd_init(systemd, monitor->loop, on_system_changed, monitor);
	if (result == 0)
		result = watchdog_init(&monitor->watchdog, monitor->loop,
				       systemd->watchdog_ms / FEEDS_PER_WATCHDOG, &watchdog_events,
				       monitor);
	if (result < 0)
		return error_set(error, result, "cannot start: %s", strerror(-result));
	result = listener_open(&monitor->listener, settings->socket, error);
	if (result < 0)
		return result;
	watchdog_add_work(&monitor->watchdog, monitor->listener.fd);
	if (!monitor->session.headless)
		result = seat_take_vt(&monitor->seat, settings->vt, !systemd->manager_size, error);
	monitor->session.vt = monitor->seat.vt.number;
	if (monitor->seat.vt.number) {
		monitor->mirror = (struct mirror){ .seat = &monitor->seat,
						   .supervisor = &monitor->supervisor,
						   .settings = settings,
						   .agent = &monitor->agent,
						   .systemd = systemd };
		mirror_watch(&monitor->mirror);
	}
	/* Only the system's own console takes part in the boot. */
	if (monitor->seat.vt.number && *systemd->gate) {
		readers_watch(&monitor->readers, &monitor->seat, &monitor->redirect, systemd);
		agent_start(&monitor->agent, monitor->loop, AGENT_FOLDER, on_question, monitor);
	}
	if (monitor->seat.vt.number)
		handover_start(&monitor->handover);
	return result;
}

static void tear_down(struct monitor *monitor)
{
	listener_close(&monitor->listener);
	session_close(&monitor->session);
	snapshots_drop_all(&monitor->snapshots);
	handover_finish(&monitor->handover);
	lock_close(&monitor->lock);
	agent_finish(&monitor->agent);
	mirror_finish(&monitor->mirror);
	readers_finish(&monitor->readers);
	redirect_finish(&monitor->redirect);
	seat_finish(&monitor->seat);
	watchdog_finish(&monitor->watchdog);
	systemd_finish(&monitor->systemd);
	watch_close(&monitor->signals);
	file_close(&monitor->supervisor.program);
	loop_destroy(monitor->loop);
}

/* Otherwise a device could become standard error, and be written to. */
static void fill_standard_descriptors(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDWR);
	while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

static int restore_vt(int number)
{
	struct error error = { "--restore-vt needs to know which VT; add --vt N" };
	struct vt vt;
	int result = number == VT_ANY ? -EINVAL : vt_open(&vt, number, &error);

	if (result == 0) {
		result = vt_restore(&vt, &error);
		vt_close(&vt);
	}
	if (result < 0)
		report("%s", error.text);
	return result < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int monitor_run(const struct invocation *invocation, const struct settings *settings,
		const char *worker)
{
	struct error error;

	fill_standard_descriptors();
	if (invocation->restore_vt)
		return restore_vt(settings->vt);

	struct monitor monitor = { .loop = loop_create(), .status = EXIT_FAILURE };

	if (!monitor.loop) {
		report("cannot start: %s", strerror(errno));
		return EXIT_FAILURE;
	}
	store_init(&monitor.store, invocation, settings);
	connect_parts(&monitor, invocation->command);
	if (set_up(&monitor, worker, &error) < 0) {
		report("%s", error.text);
	} else {
		start_worker(&monitor);

		int result = loop_run(monitor.loop);

		if (result < 0)
			report("cannot wait for events: %s", strerror(-result));
	}
	tear_down(&monitor);
	return monitor.status;
}
