#include "daemon/monitor/bell.h"

#include <errno.h>
#include <paths.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "daemon/common/report.h"
#include "daemon/monitor/child.h"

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

pid_t bell_play(const char *command, const struct account *account)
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
