#include "client/child.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/process.h"
#include "client/client.h"

static _Noreturn void become(char **command, const sigset_t *mask, bool may_stop)
{
	sigprocmask(SIG_SETMASK, mask, NULL);
	if (!may_stop)
		signal(SIGTSTP, SIG_IGN);
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	execvp(command[0], command);
	_exit(complain(EXIT_CANNOT_RUN, "cannot run %s: %s; check its name and permissions",
		       command[0], strerror(errno)));
}

int child_start(struct child *child, char **command, bool may_stop)
{
	static const int taken[] = { SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP };
	sigset_t before;

	sigemptyset(&child->signals);
	for (size_t i = 0; i < ARRAY_LEN(taken); i++)
		sigaddset(&child->signals, taken[i]);
	sigprocmask(SIG_BLOCK, &child->signals, &before);
	signal(SIGCHLD, SIG_DFL);
	child->pid = fork();
	if (child->pid == 0)
		become(command, &before, may_stop);
	if (child->pid < 0)
		return complain(EXIT_FAILURE, "cannot start %s: %s", command[0], strerror(errno));
	return EXIT_SUCCESS;
}

int child_wait(const struct child *child)
{
	siginfo_t sent;
	int status = 0;

	/* A key's signal reaches the program by itself. Others are passed on. */
	while (waitpid(child->pid, &status, WNOHANG | WUNTRACED) == 0)
		if (sigwaitinfo(&child->signals, &sent) > 0 && sent.si_signo != SIGCHLD &&
		    (sent.si_code != SI_KERNEL || sent.si_signo == SIGHUP))
			kill(child->pid, sent.si_signo);
	return WIFSTOPPED(status) ? CHILD_STOPPED : process_exit_code(status);
}

void child_stop_too(const struct child *child)
{
	sigset_t stop;

	sigemptyset(&stop);
	sigaddset(&stop, SIGTSTP);
	raise(SIGTSTP);
	sigprocmask(SIG_UNBLOCK, &stop, NULL);
	sigprocmask(SIG_BLOCK, &stop, NULL);
	kill(child->pid, SIGCONT);
}
