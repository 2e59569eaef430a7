#include "daemon/monitor/child.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <paths.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"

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

int child_renumber(int *fds, int count)
{
	for (int i = 0; i < count; i++)
		fds[i] = fcntl(fds[i], F_DUPFD_CLOEXEC, STDERR_FILENO + 1 + count);
	for (int i = 0; i < count; i++)
		if ((fds[i] = dup2(fds[i], STDERR_FILENO + 1 + i)) < 0)
			return -errno;
	child_close_others(fds, count);
	return 0;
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

enum { PLAY_SECONDS_MAX = 10 };

static void end_group(UNUSED int number)
{
	kill(0, SIGKILL);
}

/* Stays until all that the command started have ended, or else ends them with itself. */
static _Noreturn void play(const char *command)
{
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	prctl(PR_SET_NAME, "tvcon-bell");
	signal(SIGALRM, end_group);
	alarm(PLAY_SECONDS_MAX);
	if (fork() == 0)
		execl(_PATH_BSHELL, "sh", "-c", command, (char *)NULL);
	while (wait(NULL) > 0)
		continue;
	_exit(0);
}

pid_t child_play_bell(const char *command, const struct account *account)
{
	struct error error;
	pid_t pid = *command ? child_fork() : -ENOENT;

	if (pid != 0)
		return pid;
	child_silence();
	child_close_others(NULL, 0);
	child_reset_oom_score();
	if (account_become(account, account_find_group("audio"), &error) == 0)
		play(command);
	report("bell-player: %s", error.text);
	_exit(EXIT_CANNOT_RUN);
}
