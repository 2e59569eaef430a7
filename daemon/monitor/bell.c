#include "daemon/monitor/bell.h"

#include <errno.h>
#include <paths.h>
#include <unistd.h>

#include "daemon/common/report.h"
#include "daemon/monitor/child.h"

enum { PLAY_SECONDS_MAX = 10 };

pid_t bell_play(const char *command, const struct account *account)
{
	struct error error;
	pid_t pid = *command ? child_fork() : -ENOENT;

	if (pid != 0)
		return pid;
	child_silence();
	child_close_others(NULL, 0);
	child_reset_oom_score();
	if (account_become(account, account_find_group("audio"), &error) < 0) {
		report("bell-player: %s", error.text);
	} else {
		alarm(PLAY_SECONDS_MAX);
		execl(_PATH_BSHELL, "sh", "-c", command, (char *)NULL);
	}
	_exit(EXIT_CANNOT_RUN);
}
