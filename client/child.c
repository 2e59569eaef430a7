#include "client/child.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "base/process.h"
#include "client/client.h"

int child_output(const char *const *command, struct buffer *out)
{
	enum { OUTPUT_MAX = 1 << 20 };
	posix_spawn_file_actions_t actions;
	int ends[2], status;
	pid_t pid;

	if (pipe2(ends, O_CLOEXEC) < 0)
		return EXIT_CANNOT_RUN;
	signal(SIGCHLD, SIG_DFL);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
	posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);

	int failed = posix_spawnp(&pid, *command, &actions, NULL, (char *const *)command, environ);

	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	file_read_fd(ends[0], *command, OUTPUT_MAX, out, NULL);
	close(ends[0]);
	return failed || waitpid(pid, &status, 0) < 0 ? EXIT_CANNOT_RUN : process_exit_code(status);
}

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
