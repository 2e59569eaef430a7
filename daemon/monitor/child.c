#include "daemon/monitor/child.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/file.h"

pid_t child_fork(void)
{
	sigset_t none;

	fflush(NULL);

	pid_t pid = fork();

	if (pid != 0)
		return pid < 0 ? -errno : pid;
	setsid();
	for (int number = 1; number < NSIG; number++)
		signal(number, SIG_DFL);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	return 0;
}

static void close_between(int first, int last)
{
	if (first > last || syscall(SYS_close_range, first, last, 0) == 0)
		return;
	/* Before Linux 5.9. */
	for (long fd = first, limit = sysconf(_SC_OPEN_MAX); fd <= last && fd < limit; fd++)
		close((int)fd);
}

void child_close_others(const int *keep, size_t count)
{
	for (int first = STDERR_FILENO + 1;;) {
		int next_kept = INT_MAX;

		for (size_t i = 0; i < count; i++)
			if (keep[i] >= first && keep[i] < next_kept)
				next_kept = keep[i];
		close_between(first, next_kept - 1);
		if (next_kept == INT_MAX)
			return;
		first = next_kept + 1;
	}
}

void child_silence(void)
{
	int null = open("/dev/null", O_RDWR | O_CLOEXEC);

	if (null < 0)
		return;
	dup2(null, STDIN_FILENO);
	dup2(null, STDOUT_FILENO);
	close(null);
}

void child_reset_oom_score(void)
{
	int fd = open("/proc/self/oom_score_adj", O_RDWR | O_CLOEXEC);
	char sign;

	if (fd >= 0 && pread(fd, &sign, 1, 0) == 1 && sign == '-')
		file_write_all(fd, "0", 1);
	file_close(&fd);
}

void child_kill_family(pid_t pid)
{
	struct buffer family = { 0 };
	DIR *processes = opendir("/proc");

	for (const struct dirent *entry; processes && (entry = readdir(processes));) {
		pid_t each = (pid_t)strtol(entry->d_name, NULL, 10);

		if (each > 1 && each != pid && process_descends_from(each, pid))
			buffer_add(&family, &each, sizeof(each));
	}
	if (processes)
		closedir(processes);
	for (size_t at = 0; at < family.size; at += sizeof(pid_t))
		kill(*(pid_t *)(void *)(family.data + at), SIGKILL);
	kill(pid, SIGKILL);
	buffer_free(&family);
}
