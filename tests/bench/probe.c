/*
 * The benchmark's stopwatch inside the rig. It runs as a console's command, and prints numbers,
 * one line for each try, on standard error.
 *
 *   probe flood FILE TRIES    seconds for `cat FILE`, until the console has read it all
 *   probe type TRIES          seconds from a key's press to the display's next commit
 *   probe interrupt FILE TRIES
 *                             during an endless `cat FILE`: commits a second; then seconds from
 *                             Ctrl-C until cat is dead and the console has read all that it wrote
 *   probe step TEXT TRIES     writes TEXT, in which %s is 60 new characters, and rests: the
 *                             nanoseconds that all tasks ran, and those of the one in $WORKER
 *   probe drain COMMAND...    is instead a console that only empties the pty
 */
#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "base/macros.h"

#define COMMITS "/sys/module/faketv/parameters/commits"
#define WHERE_IS_THE_CURSOR "\033[6n"

enum { POLL_US = 500, REST_US = 100000, FLOOD_US = 500000, KEYBOARD_WAIT_MS = 300 };
enum { FILLING_STEPS = 50, SCHEDSTAT_RUNNING = 6 };

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void put(int fd, const void *bytes, size_t size)
{
	if (write(fd, bytes, size) != (ssize_t)size)
		err(1, "cannot write");
}

static void read_until(char last)
{
	for (char byte = 0; byte != last;)
		if (read(STDIN_FILENO, &byte, 1) != 1)
			errx(1, "the console has gone");
}

/* A console answers a query only when it has read everything before it. */
static void catch_up(void)
{
	put(STDOUT_FILENO, WHERE_IS_THE_CURSOR, strlen(WHERE_IS_THE_CURSOR));
	read_until('R');
}

static void read_keys_at_once(bool echo)
{
	struct termios modes;

	if (tcgetattr(STDIN_FILENO, &modes) < 0)
		err(1, "standard input");
	modes.c_lflag = (modes.c_lflag & ~(tcflag_t)(ICANON | ECHO)) | (echo ? ECHO : 0);
	tcsetattr(STDIN_FILENO, TCSANOW, &modes);
}

static pid_t start_cat(const char *path, bool endless)
{
	pid_t pid = fork();

	if (pid < 0)
		err(1, "cannot fork");
	if (pid > 0)
		return pid;
	signal(SIGINT, SIG_DFL);
	if (endless)
		execlp("sh", "sh", "-c", "while cat \"$0\"; do :; done", path, NULL);
	else
		execlp("cat", "cat", path, NULL);
	err(1, "cannot run cat");
}

static void time_flood(const char *path, int tries)
{
	read_keys_at_once(false);
	catch_up();
	while (tries-- > 0) {
		double start = now();
		int status;

		if (waitpid(start_cat(path, false), &status, 0) < 0 || status != 0)
			errx(1, "cat failed");
		catch_up();
		fprintf(stderr, "%f\n", now() - start);
	}
}

/* Presses and releases a key, with Ctrl or without. */
static void press(int keyboard, unsigned short code, bool control)
{
	const struct input_event events[] = {
		{ .type = EV_KEY, .code = KEY_LEFTCTRL, .value = control },
		{ .type = EV_KEY, .code = code, .value = 1 },
		{ .type = EV_SYN },
		{ .type = EV_KEY, .code = code },
		{ .type = EV_KEY, .code = KEY_LEFTCTRL },
		{ .type = EV_SYN },
	};

	put(keyboard, events, sizeof(events));
}

/* Returns once the console has found it. */
static int plug_in_keyboard(void)
{
	struct uinput_setup setup = { .id.bustype = BUS_USB, .name = "probe" };
	struct pollfd input = { STDIN_FILENO, POLLIN, 0 };
	int keyboard = open("/dev/uinput", O_WRONLY | O_CLOEXEC);

	ioctl(keyboard, UI_SET_EVBIT, EV_KEY);
	for (int code = KEY_ESC; code <= KEY_F10; code++)
		ioctl(keyboard, UI_SET_KEYBIT, code);
	if (ioctl(keyboard, UI_DEV_SETUP, &setup) < 0 || ioctl(keyboard, UI_DEV_CREATE) < 0)
		err(1, "/dev/uinput");
	do
		press(keyboard, KEY_A, false);
	while (poll(&input, 1, KEYBOARD_WAIT_MS) == 0);
	press(keyboard, KEY_Z, false);
	read_until('z');
	return keyboard;
}

static long count_commits(void)
{
	static int fd = -1;
	char text[32] = "";

	if (fd < 0)
		fd = open(COMMITS, O_RDONLY | O_CLOEXEC);
	if (pread(fd, text, sizeof(text) - 1, 0) <= 0)
		err(1, COMMITS);
	return strtol(text, NULL, 10);
}

static void time_typing(int tries)
{
	read_keys_at_once(true);

	int keyboard = plug_in_keyboard();

	while (tries-- > 0) {
		usleep(REST_US);

		long commits = count_commits();
		double start = now();

		press(keyboard, KEY_X, false);
		while (count_commits() == commits)
			usleep(POLL_US);
		fprintf(stderr, "%f\n", now() - start);
		read_until('x');
	}
}

static void time_interrupt(const char *path, int tries)
{
	read_keys_at_once(false);
	signal(SIGINT, SIG_IGN);

	int keyboard = plug_in_keyboard();

	while (tries-- > 0) {
		pid_t cat = start_cat(path, true);

		usleep(REST_US);

		long commits = count_commits();
		double start = now();

		usleep(FLOOD_US);

		double rate = (double)(count_commits() - commits) / (now() - start);

		start = now();
		press(keyboard, KEY_C, true);
		waitpid(cat, NULL, 0);
		catch_up();
		fprintf(stderr, "%f %f\n", rate, now() - start);
	}
}

static double read_number(const char *path, const char *label, int skipped)
{
	char text[512] = "";
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	char *at = read(fd, text, sizeof(text) - 1) > 0 ? strstr(text, label) : NULL;
	double number = 0;

	if (!at)
		err(1, "%s", path);
	close(fd);
	at += strlen(label);
	for (int i = 0; i <= skipped; i++)
		number = strtod(at, &at);
	return number;
}

static void count_steps(const char *text, int tries)
{
	const char *worker = getenv("WORKER"), *gap = strstr(text, "%s");
	char path[64], line[256], digits[61] = "";
	double all = 0, own = 0;

	snprintf(path, sizeof(path), "/proc/%s/schedstat", worker ? worker : "self");
	for (int step = -FILLING_STEPS; step < tries; step++) {
		for (size_t i = 0; i + 1 < sizeof(digits); i++)
			digits[i] = "0123456789abcdef"[random() % 16];
		if (gap)
			snprintf(line, sizeof(line), "\033[3%dm%s%s",
				 (step + FILLING_STEPS) % 7 + 1, digits, gap + 2);
		put(STDOUT_FILENO, gap ? line : text, strlen(gap ? line : text));
		usleep(step < -2 ? 0 : step < 0 ? FLOOD_US : REST_US);

		double all_now = read_number("/proc/schedstat", "cpu0", SCHEDSTAT_RUNNING),
		       own_now = read_number(path, "", 0);

		if (step >= 0)
			fprintf(stderr, "%.0f %.0f\n", all_now - all, own_now - own);
		all = all_now;
		own = own_now;
	}
}

/* Takes in the bytes just read, and returns the last four of the stream. */
static uint32_t last_four(uint32_t before, const char *bytes, ssize_t size)
{
	for (ssize_t i = MAX(size - (ssize_t)sizeof(before), 0); i < size; i++)
		before = before << 8 | (uint8_t)bytes[i];
	return before;
}

static void drain(char **command)
{
	static char bytes[1 << 16];
	const uint32_t query = last_four(0, WHERE_IS_THE_CURSOR, strlen(WHERE_IS_THE_CURSOR));
	uint32_t last = 0;
	int master;
	pid_t pid = forkpty(&master, NULL, NULL, NULL);

	if (pid < 0)
		err(1, "cannot make a pty");
	if (pid == 0) {
		execvp(command[0], command);
		err(1, "%s", command[0]);
	}
	for (ssize_t size; (size = read(master, bytes, sizeof(bytes))) > 0;) {
		last = last_four(last, bytes, size);
		if (last == query)
			put(master, "R", 1);
	}
}

int main(int argc, char **argv)
{
	int tries = (int)strtol(argv[argc - 1], NULL, 10);

	if (argc == 4 && strcmp(argv[1], "flood") == 0)
		time_flood(argv[2], tries);
	else if (argc == 3 && strcmp(argv[1], "type") == 0)
		time_typing(tries);
	else if (argc == 4 && strcmp(argv[1], "interrupt") == 0)
		time_interrupt(argv[2], tries);
	else if (argc == 4 && strcmp(argv[1], "step") == 0)
		count_steps(argv[2], tries);
	else if (argc > 2 && strcmp(argv[1], "drain") == 0)
		drain(&argv[2]);
	else
		errx(2, "usage: probe flood|type|interrupt|step|drain ...");
	return 0;
}
