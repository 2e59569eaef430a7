#include "daemon/monitor/mirror.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include "base/file.h"
#include "base/utf8.h"
#include "daemon/common/report.h"

#define SCREEN_DEVICES "/dev/vcs"
#define SPEAKUP_MODULE "/sys/module/speakup/initstate"
#define SPEAKUP_SYNTH "/sys/accessibility/speakup/synth"

/* In any other mode, the byte 0x9B in a letter such as U+011B would begin an escape sequence. */
#define USE_UTF8 "\033%G\017"
/* No wrapping, and nothing on the screen or above it. A reset would turn Num Lock off. */
#define CLEAR USE_UTF8 "\033[?7l\033[4l\033[r\033[m\033[H\033[2J\033[3J"
#define WRAP_AGAIN "\033[m\033[?7h"

enum { LOOK_MS = 300, PAIR_MASK = (1 << MIRROR_PAIR_SHIFT) - 1, END_OF_FILE = 4 };

/* Whether there is a reader. */

/* Built into the kernel, it is always there, and is in use only with a synthesizer. */
static bool has_speakup(void)
{
	struct buffer synth = { 0 };
	bool is_there = access(SPEAKUP_MODULE, F_OK) == 0 ||
			(file_read(SPEAKUP_SYNTH, OPTION_TEXT_MAX, &synth, NULL) == 0 &&
			 strcmp(buffer_text(&synth), "none\n") != 0);

	buffer_free(&synth);
	return is_there;
}

bool mirror_is_screen_device(const char *path)
{
	if (strncmp(path, SCREEN_DEVICES, strlen(SCREEN_DEVICES)) != 0)
		return false;
	path += strlen(SCREEN_DEVICES);
	path += *path == 'a' || *path == 'u';
	return !path[strspn(path, "0123456789")];
}

/* BRLTTY and Fenrir keep one of these open for as long as they run. */
static bool screen_device_is_open(void)
{
	bool is_open = false;
	glob_t links;

	if (glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links) != 0)
		return false;
	for (size_t i = 0; i < links.gl_pathc && !is_open; i++) {
		char path[32] = "";

		is_open = readlink(links.gl_pathv[i], path, sizeof(path) - 1) > 0 &&
			  mirror_is_screen_device(path);
	}
	globfree(&links);
	return is_open;
}

static void look(void *user)
{
	struct mirror *mirror = user;

	mirror->has_reader = has_speakup() || screen_device_is_open();
	mirror_follow(mirror);
}

static void look_soon(void *user)
{
	struct mirror *mirror = user;

	if (!mirror->next_look.running)
		timer_start(&mirror->next_look, LOOK_MS);
}

/* Writing to the VT. */

bool mirror_translate(struct mirror_edit edit, struct buffer *out)
{
	static const char finals[] = { [MIRROR_ERASE] = 'X',
				       [MIRROR_INSERT] = '@',
				       [MIRROR_DELETE] = 'P',
				       [MIRROR_INSERT_ROWS] = 'L',
				       [MIRROR_DELETE_ROWS] = 'M' };
	unsigned first = edit.value >> MIRROR_PAIR_SHIFT, second = edit.value & PAIR_MASK;

	switch (edit.type) {
	case MIRROR_SIZE:
		buffer_add_text(out, CLEAR);
		return first >= GRID_MIN_ROWS && first <= GRID_MAX_ROWS &&
		       second >= GRID_MIN_COLS && second <= GRID_MAX_COLS;
	case MIRROR_MOVE:
		buffer_printf(out, "\033[%u;%uH", first + 1, second + 1);
		return true;
	case MIRROR_CHARACTER:
		if (unicode_is_control(edit.value) || edit.value > UNICODE_MAX)
			return false;
		buffer_add_utf8(out, edit.value);
		return true;
	case MIRROR_PEN:
		buffer_printf(out, "\033[%s;3%u;4%um", first & 8 ? "1" : "22", first & 7,
			      second & 7);
		return true;
	case MIRROR_RETURN:
		buffer_add_byte(out, '\r');
		return true;
	case MIRROR_BACKSPACE:
		buffer_add_byte(out, '\b');
		return true;
	default:
		if (edit.type >= ARRAY_LEN(finals))
			return false;
		buffer_printf(out, "\033[%u%c", second, finals[edit.type]);
		return true;
	}
}

/* Scroll Lock stops a VT's output, and only this pair starts it again. */
static int write_to_vt(struct mirror *mirror, const char *bytes, size_t size)
{
	tcflow(mirror->tty.fd, TCOOFF);
	tcflow(mirror->tty.fd, TCOON);
	return file_write_all(mirror->tty.fd, bytes, size);
}

/* The kernel's console refuses a grid that its font does not fit on the display. */
static void resize(struct mirror *mirror, struct winsize size)
{
	mirror->size = size;
	if (ioctl(mirror->tty.fd, TIOCSWINSZ, &size) == 0 || !mirror->seat->in_front)
		return;
	seat_unbind_console(mirror->seat);
	if (ioctl(mirror->tty.fd, TIOCSWINSZ, &size) < 0) {
		report("screen readers get only part of the screen: %s cannot be %dx%d",
		       mirror->seat->vt.path, size.ws_col, size.ws_row);
		mirror->size = (struct winsize){ 0 };
	}
}

/* Loading a font changes it, and so does the kernel's console when it comes back. */
static bool has_lost_size(const struct mirror *mirror)
{
	struct winsize now;

	return mirror->seat->in_front && mirror->size.ws_row &&
	       ioctl(mirror->tty.fd, TIOCGWINSZ, &now) == 0 &&
	       (now.ws_row != mirror->size.ws_row || now.ws_col != mirror->size.ws_col);
}

/* A program that the seat stands aside for has its prompt on the VT already. */
static void stop(struct mirror *mirror)
{
	if (!mirror->tty.loop)
		return;
	if (!mirror->seat->aside) {
		write_to_vt(mirror, CLEAR, strlen(CLEAR));
		tcflush(mirror->tty.fd, TCIFLUSH);
	}
	write_to_vt(mirror, WRAP_AGAIN, strlen(WRAP_AGAIN));
	ioctl(mirror->tty.fd, TIOCSWINSZ, &mirror->own_size);
	watch_close(&mirror->tty);
	watch_close(&mirror->worker);
}

/* With a new socket the worker sends everything again. */
static void start_over(struct mirror *mirror)
{
	stop(mirror);
	look_soon(mirror);
}

static void on_edits(void *user, UNUSED uint32_t events)
{
	struct mirror *mirror = user;
	struct mirror_edit edits[MIRROR_EDITS_MAX];
	struct buffer out = { 0 };
	ssize_t size = read(mirror->worker.fd, edits, sizeof(edits));
	bool is_sound = size > 0 && !has_lost_size(mirror);

	buffer_add_text(&out, USE_UTF8);
	for (size_t i = 0; is_sound && i < (size_t)size / sizeof(*edits); i++) {
		is_sound = mirror_translate(edits[i], &out) &&
			   (i == 0 || edits[i].type != MIRROR_SIZE);
		if (is_sound && edits[i].type == MIRROR_SIZE)
			resize(mirror,
			       (struct winsize){ .ws_row = edits[i].value >> MIRROR_PAIR_SHIFT,
						 .ws_col = edits[i].value & PAIR_MASK });
	}
	if (!is_sound || out.failed || write_to_vt(mirror, out.data, out.size) < 0)
		start_over(mirror);
	else
		mirror_follow(mirror);
	buffer_free(&out);
}

/* Even with EXTPROC, a Ctrl+D that comes alone is read as nothing. */
static void on_keys(void *user, uint32_t events)
{
	struct mirror *mirror = user;
	char keys[MIRROR_KEYS_MAX] = { END_OF_FILE };
	ssize_t size = read(mirror->tty.fd, keys, sizeof(keys));

	if (events & (EPOLLHUP | EPOLLERR))
		start_over(mirror);
	else if (size >= 0 && mirror->seat->grant.keyboard)
		send(mirror->worker.fd, keys, MAX(size, 1), MSG_NOSIGNAL);
	explicit_bzero(keys, sizeof(keys));
}

static int start(struct mirror *mirror)
{
	struct loop *loop = mirror->seat->loop;
	int ends[2] = { -1, -1 };
	int tty = open(mirror->seat->vt.path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	int result = 0;

	if (tty < 0 || ioctl(tty, TIOCGWINSZ, &mirror->own_size) < 0 ||
	    socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends) < 0)
		result = -errno;
	if (result == 0)
		result = watch_add(&mirror->tty, loop, tty, EPOLLIN, on_keys, mirror);
	if (result == 0)
		result = watch_add(&mirror->worker, loop, ends[0], EPOLLIN, on_edits, mirror);
	if (result == 0) {
		mirror->size = (struct winsize){ 0 };
		tcflush(tty, TCIFLUSH);
		supervisor_notify(mirror->supervisor, NOTICE_MIRROR, mirror->seat->vt.has_keys,
				  ends[1]);
	} else {
		watch_remove(&mirror->tty);
		file_close(&tty);
		file_close(&ends[0]);
	}
	file_close(&ends[1]);
	return result;
}

void mirror_follow(struct mirror *mirror)
{
	struct seat *seat = mirror->seat;

	/* A change to the seat calls this again. */
	if (!seat || mirror->is_changing)
		return;

	int setting = mirror->settings->screen_reader;
	bool is_wanted = (setting == SWITCH_AUTO ? mirror->has_reader : setting == SWITCH_ON) &&
			 seat->loan == LOAN_NONE && !seat->aside;
	/* During a boot systemd's own agent reads the VT too, and would get half the answer. */
	bool has_keys = is_wanted &&
			!(mirror->agent->worker.loop && mirror->systemd->state == SYSTEM_BOOTING);

	mirror->is_changing = true;
	if (!is_wanted || has_keys != seat->vt.has_keys)
		stop(mirror);
	seat_keep_text(seat, is_wanted, has_keys);
	if (mirror->tty.loop && has_lost_size(mirror))
		stop(mirror);
	if (is_wanted && !mirror->tty.loop && mirror->supervisor->pid &&
	    mirror->spent_worker != mirror->supervisor->pid) {
		int result = start(mirror);

		if (result < 0)
			report("cannot serve screen readers on %s: %s", seat->vt.path,
			       strerror(-result));
	}
	mirror->is_changing = false;
}

void mirror_forget_worker(struct mirror *mirror)
{
	stop(mirror);
	if (mirror->seat)
		mirror->spent_worker = mirror->supervisor->pid;
}

void mirror_watch(struct mirror *mirror)
{
	struct seat *seat = mirror->seat;
	static const char *const kinds[] = { "", "a", "u" };
	char path[sizeof(SCREEN_DEVICES) + 16];

	timer_init(&mirror->next_look, seat->loop, look, mirror);
	look_soon(mirror);
	/* Speakup makes a keyboard of its own when it is loaded. */
	file_watch_add(&mirror->devices, seat->loop, "/dev/input", IN_CREATE | IN_DELETE, look_soon,
		       mirror);
	/* With no digits for a 0, each also names the VT that is in front. */
	for (size_t i = 0; i < 2 * ARRAY_LEN(kinds); i++) {
		snprintf(path, sizeof(path), SCREEN_DEVICES "%s%.0d", kinds[i / 2],
			 i % 2 ? seat->vt.number : 0);
		file_watch_add(&mirror->devices, seat->loop, path, IN_OPEN | IN_CLOSE, look_soon,
			       mirror);
	}
}

void mirror_finish(struct mirror *mirror)
{
	stop(mirror);
	watch_close(&mirror->devices.watch);
	mirror->seat = NULL;
}
