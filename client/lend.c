/* tvcon lend: runs a graphical program while the daemon keeps off the display and the keyboard. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/process.h"
#include "client/arguments.h"
#include "client/connection.h"

static _Noreturn void run_borrower(char **command, const sigset_t *mask)
{
	sigprocmask(SIG_SETMASK, mask, NULL);
	/* Suspended, it would keep the display from the shell that could resume it. */
	signal(SIGTSTP, SIG_IGN);
	/* The loan ends with us, so the program should too. */
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	execvp(command[0], command);
	_exit(complain(EXIT_CANNOT_RUN, "cannot run %s: %s; check its name and permissions",
		       command[0], strerror(errno)));
}

static int run_to_its_end(char **command)
{
	static const int taken[] = { SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP };
	sigset_t signals, before;
	siginfo_t sent;
	int status = 0;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_LEN(taken); i++)
		sigaddset(&signals, taken[i]);
	sigprocmask(SIG_BLOCK, &signals, &before);
	signal(SIGCHLD, SIG_DFL);

	pid_t pid = fork();

	if (pid == 0)
		run_borrower(command, &before);
	if (pid < 0)
		return complain(EXIT_FAILURE, "cannot start %s: %s", command[0], strerror(errno));
	/* A key's signal reaches the program by itself. Others are passed on. */
	while (waitpid(pid, &status, WNOHANG) == 0)
		if (sigwaitinfo(&signals, &sent) > 0 && sent.si_signo != SIGCHLD &&
		    (sent.si_code != SI_KERNEL || sent.si_signo == SIGHUP))
			kill(pid, sent.si_signo);
	return process_exit_code(status);
}

int command_lend(const struct client *client, char **words)
{
	static const struct option_row row = {
		.name = "keep-keyboard",
		.fallback = "off",
		.help = "go on sending keys to the terminal, for a player that reads them there",
	};
	/* Any later flag is the program's. */
	char *flag[] = { *words && **words == '-' ? *words++ : NULL, NULL };
	struct connection connection;
	bool keep_keyboard;

	if (arguments_parse(flag, (struct option_table){ &row, 1 }, &keep_keyboard, 0, 0) < 0)
		return EXIT_USAGE;
	if (*words && strcmp(*words, "--") == 0)
		words++;
	if (!*words)
		return complain(EXIT_USAGE, "lend needs a command to run, as in: tvcon lend sway");

	const char *const request[] = { "lend", keep_keyboard ? "display" : "all", NULL };
	int status = connection_open(&connection, client, request);

	if (status != EXIT_SUCCESS)
		return status;
	status = run_to_its_end(words);
	/* Hanging up is enough, and is no error if the worker has been replaced meanwhile. */
	connection_close(&connection);
	return status;
}
