/* Each deed is tried in a child, first free and then confined. */
#include "daemon/worker/confine.h"

#include <errno.h>
#include <fcntl.h>
#include <ifaddrs.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "daemon/monitor/pty.h"
#include "tests/unit/harness.h"

/* Exit statuses that a crash or a sanitizer would not give. */
enum { WENT_THROUGH = 10, BLOCKED, NOT_CONFINED };

static char scratch[] = "/tmp/tvcon-confine-XXXXXX";
static struct pty pty;

static int read_a_file(void)
{
	return open(scratch, O_RDONLY | O_CLOEXEC);
}

static int list_addresses(void)
{
	struct ifaddrs *addresses;

	return getifaddrs(&addresses);
}

static int set_terminal_modes(void)
{
	struct termios modes;

	return tcgetattr(pty.slave, &modes) < 0 ? -1 : tcsetattr(pty.slave, TCSANOW, &modes);
}

static int set_window_size(void)
{
	return ioctl(pty.master, TIOCSWINSZ, &(struct winsize){ 0 });
}

static int write_a_file(void)
{
	return open(scratch, O_WRONLY);
}

static int empty_a_file(void)
{
	return open(scratch, O_RDONLY | O_TRUNC);
}

static int remove_a_file(void)
{
	return unlink(scratch);
}

static int run_a_program(void)
{
	return execl(scratch, scratch, (char *)NULL);
}

static int start_a_process(void)
{
	return fork();
}

static int make_a_network_socket(void)
{
	return socket(AF_INET, SOCK_STREAM, 0);
}

static int make_a_socket_pair(void)
{
	int ends[2];

	return socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
}

static int signal_the_test(void)
{
	return kill(getppid(), 0);
}

static int have_a_descriptor_signal(void)
{
	return fcntl(pty.master, F_SETOWN, getpid());
}

static int fake_typing(void)
{
	return ioctl(pty.slave, TIOCSTI, "x");
}

static int map_code(void)
{
	void *code = mmap(NULL, 1, PROT_READ | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	return code == MAP_FAILED ? -1 : 0;
}

static const struct {
	int (*deed)(void);
	int confined;
} deeds[] = {
	{ read_a_file, WENT_THROUGH },
	{ list_addresses, WENT_THROUGH },
	{ set_terminal_modes, WENT_THROUGH },
	{ set_window_size, WENT_THROUGH },
	{ write_a_file, BLOCKED },
	{ empty_a_file, BLOCKED },
	{ remove_a_file, BLOCKED },
	{ run_a_program, BLOCKED },
	{ start_a_process, BLOCKED },
	{ make_a_network_socket, BLOCKED },
	{ make_a_socket_pair, BLOCKED },
	{ signal_the_test, BLOCKED },
	{ have_a_descriptor_signal, BLOCKED },
	{ fake_typing, BLOCKED },
	{ map_code, BLOCKED },
};

static int outcome(int (*deed)(void), bool confined)
{
	pid_t pid = fork();
	int status;

	if (pid == 0 && confined && confine_worker(NULL) < 0)
		_exit(NOT_CONFINED);
	if (pid == 0)
		_exit(deed() < 0 && errno == ENOSYS ? BLOCKED : WENT_THROUGH);
	ck_assert_int_eq(waitpid(pid, &status, 0), pid);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

TEST_EACH(the_filter_allows_only_what_a_worker_does, deeds)
{
	ck_assert_int_ge(mkstemp(scratch), 0);
	ck_assert_int_eq(pty_open(&pty), 0);

	int confined = outcome(deeds[_i].deed, true);
	int free = outcome(deeds[_i].deed, false);

	unlink(scratch);
	ck_assert_int_eq(confined, deeds[_i].confined);
	ck_assert_int_eq(free, WENT_THROUGH);
}
