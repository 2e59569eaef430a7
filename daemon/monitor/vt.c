#include "daemon/monitor/vt.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/major.h>
#include <linux/tiocl.h>
#include <linux/vt.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"
#include "daemon/monitor/child.h"

enum { LOCK_TRIES = 50, LOCK_PAUSE_US = 20000, ALLOW_SWITCH = 1, CONSOLE_DRIVERS = 16 };

/* The kernel keeps `waitv` and ignores it. seatd asks for the same signals as we do. */
enum { OUR_MARK = 't' };

static int open_terminal(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

static int control(struct vt *vt, unsigned long request, uintptr_t argument)
{
	if (ioctl(vt->fd, request, argument) == 0)
		return 0;
	if (errno != EIO)
		return -errno;

	/* A getty or logind has hung the terminal up, which spoils every descriptor of it. */
	int fresh = open_terminal(vt->path);

	if (fresh < 0)
		return fresh;
	close(vt->fd);
	vt->fd = fresh;
	return ioctl(vt->fd, request, argument) < 0 ? -errno : 0;
}

static int explain(const char *action, const char *path, int result, struct error *error)
{
	bool forbidden = result == -EACCES || result == -EPERM;

	return error_set(error, result, "cannot %s %s: %s; %s, or use --output headless", action,
			 path, strerror(-result),
			 forbidden ? "run as root" : "choose another VT with --vt");
}

/* Returns 0 if the kernel has no VTs. */
static int find_free(struct error *error)
{
	static const char path[] = "/dev/tty0";
	int fd = open_terminal(path);
	int number = -1;

	if (fd == -ENOENT)
		return 0;
	if (fd < 0)
		return explain("open", path, fd, error);
	if (ioctl(fd, VT_OPENQRY, &number) < 0 || number < 1)
		number = error_set(error, -EBUSY, "no VT is free; name one with --vt");
	close(fd);
	return number;
}

/* Waits a little, because a daemon that has just been killed may not have let go yet. */
static bool lock(int fd)
{
	for (int tries = 0; tries < LOCK_TRIES; tries++) {
		if (flock(fd, LOCK_EX | LOCK_NB) == 0)
			return true;
		usleep(LOCK_PAUSE_US);
	}
	return false;
}

static int vt_in_front(struct vt *vt)
{
	struct vt_stat state = { 0 };

	return control(vt, VT_GETSTATE, (uintptr_t)&state) < 0 ? 0 : state.v_active;
}

int vt_open(struct vt *vt, int number, struct error *error)
{
	*vt = (struct vt){ .fd = -1, .lock = -1 };
	if (number == 0)
		number = find_free(error);
	if (number <= 0)
		return number;
	snprintf(vt->path, sizeof(vt->path), "/dev/tty%d", number);
	vt->fd = open_terminal(vt->path);
	if (vt->fd < 0)
		return explain("open", vt->path, vt->fd, error);
	vt->lock = fcntl(vt->fd, F_DUPFD_CLOEXEC, 0);
	if (!lock(vt->lock)) {
		vt_close(vt);
		return error_set(error, -EBUSY,
				 "another tvcond has VT %d; stop it, or choose another with --vt",
				 number);
	}
	vt->number = number;
	vt->came_from = vt_in_front(vt);
	/* Any other mode was left behind by a program that died. */
	if (control(vt, KDGKBMODE, (uintptr_t)&vt->keyboard_mode) < 0 ||
	    vt->keyboard_mode != K_XLATE)
		vt->keyboard_mode = K_UNICODE;
	return 0;
}

void vt_close(struct vt *vt)
{
	file_close(&vt->fd);
	file_close(&vt->lock);
	vt->number = 0;
}

/* One flag stands for raw mode, so that what another program has set meanwhile is not lost. */
static bool is_raw(const struct vt *vt)
{
	struct termios modes;

	return tcgetattr(vt->fd, &modes) == 0 && modes.c_lflag & EXTPROC;
}

static void set_raw(const struct vt *vt, bool raw)
{
	struct termios modes;

	if (is_raw(vt) == raw || tcgetattr(vt->fd, &modes) < 0)
		return;
	modes.c_lflag ^= EXTPROC;
	tcsetattr(vt->fd, TCSANOW, &modes);
}

void vt_divert_messages(struct vt *vt, bool diverts)
{
	char ask = TIOCL_GETKMSGREDIRECT, path[sizeof(vt->path)];
	char set[] = { TIOCL_SETKMSGREDIRECT, diverts ? MAX_NR_CONSOLES : 0 };

	/* Where somebody has chosen a VT for them, that stays. */
	if (ioctl(vt->fd, TIOCLINUX, &ask) != (diverts ? 0 : MAX_NR_CONSOLES))
		return;
	snprintf(path, sizeof(path), "/dev/tty%d", MAX_NR_CONSOLES);

	/* Opening a VT makes it. */
	int spare = open_terminal(path);

	ioctl(vt->fd, TIOCLINUX, set);
	file_close(&spare);
}

bool vt_bind_console(bool binds)
{
	bool changed = false;

	for (int i = 0; i < CONSOLE_DRIVERS; i++) {
		struct buffer text = { 0 };
		char path[64];

		snprintf(path, sizeof(path), "/sys/class/vtconsole/vtcon%d/name", i);
		file_read(path, sizeof(path), &text, NULL);
		snprintf(path, sizeof(path), "/sys/class/vtconsole/vtcon%d/bind", i);
		file_read(path, sizeof(path), &text, NULL);
		if (strstr(buffer_text(&text),
			   binds ? "frame buffer device\n0" : "frame buffer device\n1")) {
			int fd = open(path, O_WRONLY | O_CLOEXEC);

			changed |= file_write_all(fd, binds ? "1" : "0", 1) == 0;
			file_close(&fd);
		}
		buffer_free(&text);
	}
	return changed;
}

int vt_take(struct vt *vt, struct error *error)
{
	struct vt_mode mode = {
		.mode = VT_PROCESS,
		.waitv = OUR_MARK,
		.relsig = VT_SIGNAL_LEAVE,
		.acqsig = VT_SIGNAL_ENTER,
	};
	int result = control(vt, KDSETMODE, vt->is_text ? KD_TEXT : KD_GRAPHICS);

	set_raw(vt, vt->has_keys);
	if (result == 0)
		result = control(vt, VT_SETMODE, (uintptr_t)&mode);
	if (result == 0)
		result = control(vt, KDSKBMODE, vt->has_keys ? K_UNICODE : K_OFF);
	return result < 0 ? explain("take over", vt->path, result, error) : 0;
}

bool vt_is_taken(struct vt *vt)
{
	struct vt_mode mode = { 0 };
	int display = KD_TEXT;
	int keyboard = K_UNICODE;

	return control(vt, KDGETMODE, (uintptr_t)&display) == 0 &&
	       display == (vt->is_text ? KD_TEXT : KD_GRAPHICS) && is_raw(vt) == vt->has_keys &&
	       control(vt, KDGKBMODE, (uintptr_t)&keyboard) == 0 &&
	       keyboard == (vt->has_keys ? K_UNICODE : K_OFF) &&
	       control(vt, VT_GETMODE, (uintptr_t)&mode) == 0 && mode.mode == VT_PROCESS &&
	       mode.relsig == VT_SIGNAL_LEAVE;
}

/* A daemon that was serving a screen reader was killed, and has left its text there. */
static bool was_left_in_text_mode(struct vt *vt)
{
	struct vt_mode mode = { 0 };
	int display = KD_GRAPHICS;

	control(vt, KDGETMODE, (uintptr_t)&display);
	control(vt, VT_GETMODE, (uintptr_t)&mode);
	return !vt->is_text && display == KD_TEXT && mode.mode == VT_PROCESS;
}

int vt_restore(struct vt *vt, struct error *error)
{
	bool was_left = was_left_in_text_mode(vt);
	struct vt_mode mode = { .mode = VT_AUTO };
	/* Each is tried whatever became of the others. */
	int keyboard = control(vt, KDSKBMODE, (uintptr_t)vt->keyboard_mode);
	int text = control(vt, KDSETMODE, KD_TEXT);
	int switching = control(vt, VT_SETMODE, (uintptr_t)&mode);
	int result = MIN(keyboard, MIN(text, switching));

	if (was_left) {
		file_write_all(vt->fd, "\033c", 2);
		vt_bind_console(true);
	}
	set_raw(vt, false);
	vt_divert_messages(vt, false);
	return result < 0 ? explain("restore", vt->path, result, error) : 0;
}

bool vt_is_claimed(struct vt *vt)
{
	struct vt_mode mode = { 0 };

	return control(vt, VT_GETMODE, (uintptr_t)&mode) == 0 && mode.mode == VT_PROCESS &&
	       mode.waitv != OUR_MARK;
}

/* A terminal lets in one reader at a time, and turns even an empty read away meanwhile. */
bool vt_is_being_read(struct vt *vt)
{
	int mode;

	return control(vt, KDGETMODE, (uintptr_t)&mode) == 0 && read(vt->fd, &mode, 0) < 0 &&
	       errno == EAGAIN;
}

bool vt_is_behind(const struct vt *vt, int fd)
{
	unsigned device = 0;

	return ioctl(fd, TIOCGDEV, &device) == 0 && device == makedev(TTY_MAJOR, vt->number);
}

bool vt_is_in_front(struct vt *vt)
{
	return vt_in_front(vt) == vt->number;
}

int vt_switch_to(struct vt *vt, int number)
{
	if (number < 1 || number > MAX_NR_CONSOLES)
		return -EINVAL;
	return control(vt, VT_ACTIVATE, (uintptr_t)number);
}

void vt_allow_leaving(struct vt *vt)
{
	int result = control(vt, VT_RELDISP, ALLOW_SWITCH);

	/* EINVAL means that nobody is waiting any more. */
	if (result < 0 && result != -EINVAL)
		report("cannot leave %s: %s", vt->path, strerror(-result));
}

/* The program is kept open, so that it is found even after an upgrade has replaced it. */
static _Noreturn void run_restorer(int line, int vt)
{
	char script[128];

	child_silence();
	dup2(line, STDIN_FILENO);
	child_close_others(NULL, 0);
	snprintf(script, sizeof(script),
		 "read -r _ || exec /proc/self/fd/%d --config /dev/null --restore-vt --vt %d",
		 open("/proc/self/exe", O_RDONLY), vt);
	execl("/bin/sh", "vt-restorer", "-c", script, (char *)NULL);
	_exit(EXIT_CANNOT_RUN);
}

int vt_start_restorer(int vt)
{
	int line[2] = { -1, -1 };
	pid_t pid = pipe2(line, O_CLOEXEC) < 0 ? -errno : child_fork();

	if (pid == 0)
		run_restorer(line[0], vt);
	file_close(&line[0]);
	if (pid < 0) {
		report("VT %d will not be restored if tvcond is killed: %s", vt, strerror(-pid));
		file_close(&line[1]);
	}
	return line[1];
}

void vt_dismiss_restorer(int *restorer)
{
	if (*restorer >= 0)
		file_write_all(*restorer, "\n", 1);
	file_close(restorer);
}
