#include "client/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/file.h"
#include "client/connection.h"

enum { ESCAPE_MS = 50 };

/* Without wrapping, a character that the terminal thinks wider cannot scroll the page. */
static const char enter_page[] = "\033[?1049h\033[m\033[?7l\033[H\033[2J";
static const char leave_page[] = "\030\033[m\033[?7h\033[?25h\033[?1049l";

bool tty_check(const char *command)
{
	if (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO))
		return true;
	complain(0, "%s needs a terminal; over SSH, use `ssh -t`", command);
	return false;
}

bool tty_is_console(const struct client *client)
{
	char session[16];

	snprintf(session, sizeof(session), "%d", (int)tcgetsid(STDIN_FILENO));
	return connection_succeeds(client, (const char *[]){ "is-console", session, NULL });
}

static void restore(const struct tty *tty)
{
	tcsetattr(STDIN_FILENO, TCSANOW, &tty->before);
	if (tty->has_page)
		file_write_all(STDOUT_FILENO, leave_page, strlen(leave_page));
}

/* Returns a pipe. If that closes without a byte, the client has died. */
static int start_guard(const struct tty *tty)
{
	int ends[2];
	char byte;

	if (pipe2(ends, O_CLOEXEC) < 0)
		return -1;
	if (fork() != 0) {
		close(ends[0]);
		return ends[1];
	}
	/* It must not hold a call open, nor go down with a job that is killed as a whole. */
	for (int fd = STDERR_FILENO; fd < ends[1] + 1; fd++)
		if (fd != ends[0])
			close(fd);
	setpgid(0, 0);
	signal(SIGTTOU, SIG_IGN);
	if (TEMP_FAILURE_RETRY(read(ends[0], &byte, 1)) == 0)
		restore(tty);
	_exit(EXIT_SUCCESS);
}

int tty_take(struct tty *tty, bool own_page)
{
	static const int taken[] = { SIGWINCH, SIGHUP, SIGINT, SIGQUIT, SIGTERM };
	sigset_t set;

	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_LEN(taken); i++)
		sigaddset(&set, taken[i]);
	*tty = (struct tty){ .has_page = own_page, .signals = signalfd(-1, &set, SFD_CLOEXEC) };
	if (tty->signals < 0 || tcgetattr(STDIN_FILENO, &tty->before) < 0)
		return complain(EXIT_FAILURE, "cannot use the terminal: %s", strerror(errno));
	signal(SIGPIPE, SIG_IGN);
	sigprocmask(SIG_BLOCK, &set, NULL);
	tty->guard = start_guard(tty);

	struct termios raw = tty->before;

	cfmakeraw(&raw);
	tcsetattr(STDIN_FILENO, TCSADRAIN, &raw);
	if (own_page)
		file_write_all(STDOUT_FILENO, enter_page, strlen(enter_page));
	return EXIT_SUCCESS;
}

void tty_give_back(struct tty *tty)
{
	if (tty->signals < 0)
		return;
	restore(tty);
	file_write_all(tty->guard, "", 1);
	file_close(&tty->guard);
	file_close(&tty->signals);
}

/* A serial line does not know its size. */
struct grid_size tty_size(void)
{
	struct winsize window;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) < 0 || !window.ws_col || !window.ws_row)
		return (struct grid_size){ 80, 24 };
	return (struct grid_size){ CLAMP(window.ws_col, GRID_MIN_COLS, GRID_MAX_COLS),
				   CLAMP(window.ws_row, GRID_MIN_ROWS, GRID_MAX_ROWS) };
}

int tty_take_signal(const struct tty *tty)
{
	struct signalfd_siginfo info;

	if (read(tty->signals, &info, sizeof(info)) != sizeof(info) || info.ssi_signo == SIGWINCH)
		return 0;
	return (int)info.ssi_signo;
}

bool tty_read(struct buffer *typed)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	char bytes[4096];

	for (int reads = 0; reads < 3; reads++) {
		ssize_t got = read(STDIN_FILENO, bytes, sizeof(bytes));

		if (got <= 0)
			return false;
		buffer_add(typed, bytes, (size_t)got);
		if (!memchr(buffer_text(typed) + MAX(typed->size, 2) - 2, '\033',
			    MIN(typed->size, 2)) ||
		    poll(&input, 1, ESCAPE_MS) <= 0)
			break;
	}
	return !typed->failed;
}
