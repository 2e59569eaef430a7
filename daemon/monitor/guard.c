#include "daemon/monitor/guard.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"
#include "daemon/monitor/child.h"

/* The program is kept open, so that it is found even after an upgrade has replaced it. */
static _Noreturn void run_guard(int line, int vt)
{
	char script[128];

	child_silence();
	dup2(line, STDIN_FILENO);
	child_close_others(NULL, 0);
	snprintf(script, sizeof(script),
		 "read -r _ || exec /proc/self/fd/%d --config /dev/null --restore-vt --vt %d",
		 open("/proc/self/exe", O_RDONLY), vt);
	execl("/bin/sh", "vt-guard", "-c", script, (char *)NULL);
	_exit(EXIT_CANNOT_RUN);
}

int guard_start(int vt)
{
	int line[2] = { -1, -1 };
	pid_t pid = pipe2(line, O_CLOEXEC) < 0 ? -errno : child_fork();

	if (pid == 0)
		run_guard(line[0], vt);
	file_close(&line[0]);
	if (pid < 0) {
		report("VT %d will not be restored if tvcond is killed: %s", vt, strerror(-pid));
		file_close(&line[1]);
	}
	return line[1];
}

void guard_dismiss(int *guard)
{
	if (*guard >= 0)
		file_write_all(*guard, "\n", 1);
	file_close(guard);
}
