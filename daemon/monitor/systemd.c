#include "daemon/monitor/systemd.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "daemon/common/report.h"

enum { INIT_PID = 1, FOLDER_MODE = 0755, NUMBER_TEXT_MAX = 32 };

#define SIGNAL_SHOW_STATUS (SIGRTMIN + 20) /* From systemd(1). */

static void find_manager(struct systemd *systemd)
{
	const char *path = getenv("NOTIFY_SOCKET");
	struct sockaddr_un *address = &systemd->manager;

	if (!path || !*path || !text_copy(address->sun_path, sizeof(address->sun_path), path))
		return;
	address->sun_family = AF_UNIX;
	if (path[0] == '@')
		address->sun_path[0] = '\0';
	systemd->manager_size = offsetof(struct sockaddr_un, sun_path) + strlen(path);
}

static void find_watchdog(struct systemd *systemd)
{
	const char *microseconds = getenv("WATCHDOG_USEC");
	const char *pid = getenv("WATCHDOG_PID");

	if (microseconds && (!pid || strtol(pid, NULL, 10) == getpid()))
		systemd->watchdog_ms = MAX(strtoll(microseconds, NULL, 10) / 1000, 0);
}

static void on_gate_folder(void *user)
{
	struct systemd *systemd = user;
	bool open = access(systemd->gate, F_OK) == 0;

	if (open == (systemd->state == SYSTEM_RUNNING))
		return;
	systemd->state = open ? SYSTEM_RUNNING : SYSTEM_STOPPING;
	systemd->changed(systemd->user);
}

/* If the gate cannot be watched it counts as open: PAM still keeps users out until it is time. */
static void watch_gate(struct systemd *systemd, struct loop *loop)
{
	const char *path = getenv("TVCON_LOGIN_GATE");
	char copy[sizeof(systemd->gate)];

	if (!path || !*path || !text_copy(systemd->gate, sizeof(systemd->gate), path))
		return;
	text_copy(copy, sizeof(copy), path);

	const char *folder = dirname(copy);

	/* This early in a boot, nobody else has made it. */
	mkdir(folder, FOLDER_MODE);

	int result = file_watch_add(&systemd->gate_folder, loop, folder,
				    IN_CREATE | IN_DELETE | IN_MOVE, on_gate_folder, systemd);

	if (result < 0)
		report("cannot watch for %s: %s; offering login now", path, strerror(-result));
	else if (access(path, F_OK) < 0)
		systemd->state = SYSTEM_BOOTING;
}

void systemd_init(struct systemd *systemd, struct loop *loop, systemd_changed_fn *changed,
		  void *user)
{
	static const char *const ours[] = { "NOTIFY_SOCKET", "WATCHDOG_USEC", "WATCHDOG_PID",
					    "TVCON_LOGIN_GATE" };

	*systemd = (struct systemd){ .state = SYSTEM_RUNNING, .changed = changed, .user = user };
	find_manager(systemd);
	find_watchdog(systemd);
	watch_gate(systemd, loop);
	for (size_t i = 0; i < ARRAY_LEN(ours); i++)
		unsetenv(ours[i]);
}

void systemd_finish(struct systemd *systemd)
{
	watch_close(&systemd->gate_folder.watch);
}

void systemd_notify(const struct systemd *systemd, const char *message)
{
	if (!systemd->manager_size)
		return;

	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	if (fd < 0 || sendto(fd, message, strlen(message), MSG_DONTWAIT | MSG_NOSIGNAL,
			     (const void *)&systemd->manager, systemd->manager_size) < 0)
		if (errno != ECONNREFUSED) /* Late in a shutdown, systemd has gone. */
			report("cannot tell systemd %s: %s", message, strerror(errno));
	file_close(&fd);
}

void systemd_show_status(const struct systemd *systemd)
{
	if (systemd->manager_size && getppid() == INIT_PID &&
	    access("/run/systemd/system", F_OK) == 0)
		kill(INIT_PID, SIGNAL_SHOW_STATUS);
}

static long read_number(const char *path, long fallback)
{
	struct buffer text = { 0 };
	long number = file_read(path, NUMBER_TEXT_MAX, &text, NULL) == 0
			      ? strtol(buffer_text(&text), NULL, 10)
			      : fallback;

	buffer_free(&text);
	return number;
}

int systemd_ctrl_alt_del(void)
{
	if (read_number("/proc/sys/kernel/ctrl-alt-del", 0))
		return reboot(RB_AUTOBOOT) < 0 ? -errno : 0;

	pid_t pid = (pid_t)read_number("/proc/sys/kernel/cad_pid", INIT_PID);

	if (pid <= 0)
		return -ESRCH;
	return kill(pid, SIGINT) < 0 ? -errno : 0;
}
