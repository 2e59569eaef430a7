#include "daemon/monitor/redirect.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <paths.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"

enum {
	TAIL_SIZE = 16384,	 /* A screenful, even from a program that draws boxes. */
	SERIAL_TAIL_SIZE = 2048, /* What a port takes without making us wait. */
	DRAIN_READS = 32,
};

/* The pipe takes PIPE_BUF bytes whole whenever it says that it has room. */
static bool pass_on(struct redirect *redirect)
{
	char bytes[PIPE_BUF];
	ssize_t size = read(redirect->pty.master, bytes, sizeof(bytes));

	if (size <= 0)
		return false;
	if (redirect->tail.size > (size_t)2 * TAIL_SIZE)
		buffer_consume(&redirect->tail, redirect->tail.size - TAIL_SIZE);
	buffer_add(&redirect->tail, bytes, size);
	file_write_all(redirect->to_worker.fd, bytes, size);
	return true;
}

/* Writers wait for a worker that is behind, so that no line is lost. */
static void on_pty(void *user, UNUSED uint32_t events)
{
	struct redirect *redirect = user;

	pass_on(redirect);
	watch_set_events(&redirect->from_pty, 0);
	watch_set_events(&redirect->to_worker, EPOLLOUT);
}

static void on_room(void *user, UNUSED uint32_t events)
{
	struct redirect *redirect = user;

	watch_set_events(&redirect->to_worker, 0);
	watch_set_events(&redirect->from_pty, EPOLLIN);
}

static int take(struct redirect *redirect)
{
	if (redirect->held || redirect->released)
		return 0;
	if (ioctl(redirect->pty.slave, TIOCCONS) < 0)
		return -errno;
	redirect->held = true;
	systemd_show_status(redirect->systemd);
	return 0;
}

static void replay(const struct buffer *tail, const char *path, size_t limit)
{
	const char *end = buffer_text(tail) + tail->size, *start = end - MIN(tail->size, limit);
	const char *line = tail->size >= limit ? memchr(start, '\n', limit) : NULL;
	int fd = open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	if (fd < 0)
		return;
	start = line ? line : start;
	file_write_all(fd, start, end - start);
	/* The text may have held a query, whose reply nobody is waiting for any more. */
	tcflush(fd, TCIFLUSH);
	close(fd);
}

static void catch_up(struct redirect *redirect)
{
	for (int reads = 0; reads < DRAIN_READS && pass_on(redirect);)
		reads++;
}

/* The VT gets the old lines first, or they could push a prompt that came meanwhile off it. */
static void give_back(struct redirect *redirect)
{
	int console = open(_PATH_CONSOLE, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	catch_up(redirect);
	replay(&redirect->tail, redirect->vt->path, TAIL_SIZE);

	struct buffer shown = redirect->tail;

	redirect->tail = (struct buffer){ 0 };
	if (console >= 0 && ioctl(console, TIOCCONS) == 0)
		redirect->held = false;
	catch_up(redirect);
	replay(&redirect->tail, redirect->vt->path, TAIL_SIZE);
	buffer_add(&shown, buffer_text(&redirect->tail), redirect->tail.size);
	if (!redirect->held && !vt_is_behind(redirect->vt, console))
		replay(&shown, _PATH_CONSOLE, SERIAL_TAIL_SIZE);
	buffer_free(&shown);
	buffer_free(&redirect->tail);
	file_close(&console);
}

void redirect_release(struct redirect *redirect, bool released)
{
	redirect->released = released;
	if (released && redirect->held)
		give_back(redirect);
	else if (redirect->systemd)
		take(redirect);
}

static void close_all(struct redirect *redirect)
{
	watch_remove(&redirect->from_pty);
	watch_remove(&redirect->to_worker);
	file_close(&redirect->to_worker.fd);
	file_close(&redirect->workers_end);
	pty_close(&redirect->pty);
	redirect->systemd = NULL;
}

static int connect_ends(struct redirect *redirect, struct loop *loop)
{
	int ends[2] = { -1, -1 };
	int result = pty_open(&redirect->pty);

	if (result == 0 && pipe2(ends, O_NONBLOCK | O_CLOEXEC) < 0)
		result = -errno;
	redirect->workers_end = ends[0];
	redirect->to_worker.fd = ends[1];
	if (result == 0)
		result = watch_add(&redirect->to_worker, loop, ends[1], 0, on_room, redirect);
	if (result == 0)
		result = watch_add(&redirect->from_pty, loop, redirect->pty.master, EPOLLIN, on_pty,
				   redirect);
	return result < 0 ? result : take(redirect);
}

/* The pipe outlives the worker, so that no line is lost between one and the next. */
int redirect_open(struct redirect *redirect, struct loop *loop, const struct systemd *systemd,
		  const struct vt *vt)
{
	if (!redirect->systemd) {
		redirect->systemd = systemd;
		redirect->vt = vt;

		int result = connect_ends(redirect, loop);

		if (result == -EBUSY) {
			report("another program, such as Plymouth, has " _PATH_CONSOLE
			       "; the log gets no status lines until the boot is over");
		} else if (result < 0) {
			close_all(redirect);
			return result;
		}
	}

	int copy = fcntl(redirect->workers_end, F_DUPFD_CLOEXEC, 0);

	return copy < 0 ? -errno : copy;
}

void redirect_finish(struct redirect *redirect)
{
	if (!redirect->systemd)
		return;
	redirect_release(redirect, true);
	close_all(redirect);
}
