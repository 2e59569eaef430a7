#include "daemon/monitor/readers.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <paths.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/process.h"
#include "daemon/common/report.h"

#define FRONT_VT "/dev/tty0" /* Its output is redirected with /dev/console's. */

enum { LOOK_MS = 400, LOOKS = 3 };
enum { NEEDS_VT = 1, NEEDS_CONSOLE = 2 };

/* What a descriptor in /proc needs of us. Its name could be forged, but not its device. */
static unsigned needs_of(const struct readers *readers, const char *link)
{
	char name[32] = "";
	struct stat access, opened, real;

	if (readlink(link, name, sizeof(name) - 1) < 0)
		return 0;

	bool ours = strcmp(name, readers->seat->vt.path) == 0;

	if ((!ours && strcmp(name, _PATH_CONSOLE) != 0 && strcmp(name, FRONT_VT) != 0) ||
	    lstat(link, &access) < 0 || !(access.st_mode & S_IRUSR) || stat(link, &opened) < 0 ||
	    stat(name, &real) < 0 || opened.st_rdev != real.st_rdev)
		return 0;
	if (ours)
		return NEEDS_VT;

	int fd = open(name, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	bool behind = vt_is_behind(&readers->seat->vt, fd);

	file_close(&fd);
	return NEEDS_CONSOLE | (behind ? NEEDS_VT : 0);
}

/*
 * A job from an earlier login has lost its terminal, though not the descriptor. If it is a user's,
 * it could show a prompt of its own there, and read the next person's password. Many of root's
 * daemons merely hold the console open, so the reader itself must be root's.
 */
static bool may_ask_after_boot(pid_t pid, const char *link)
{
	int fd = (int)strtol(strrchr(link, '/') + 1, NULL, 10);

	return process_is_roots(pid) &&
	       ((fd == STDIN_FILENO && process_inspect(pid).has_terminal) ||
		process_is_reading(pid, fd));
}

/* raspi-config runs setupcon for some seconds with our VT as its terminal. It asks nothing. */
static bool sets_up_keyboard(pid_t pid)
{
	struct buffer name = { 0 };
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/comm", (int)getsid(pid));

	bool is_setupcon = file_read(path, sizeof(path), &name, NULL) == 0 &&
			   strcmp(buffer_text(&name), "setupcon\n") == 0;

	buffer_free(&name);
	return is_setupcon;
}

/* Programs that wait in poll() are known by their standard input. */
static unsigned find_needs(struct readers *readers)
{
	bool read = vt_is_being_read(&readers->seat->vt);
	bool booting = readers->systemd->state == SYSTEM_BOOTING;
	unsigned all = 0;
	glob_t links;

	if (glob(read ? "/proc/[0-9]*/fd/*" : "/proc/[0-9]*/fd/0", GLOB_NOSORT, NULL, &links) != 0)
		return 0;
	for (size_t i = 0; i < links.gl_pathc; i++) {
		pid_t pid = (pid_t)strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);
		unsigned needs =
			pid > 1 && pid != getpid() ? needs_of(readers, links.gl_pathv[i]) : 0;

		if (needs && !sets_up_keyboard(pid) &&
		    (booting || may_ask_after_boot(pid, links.gl_pathv[i])))
			all |= needs;
	}
	globfree(&links);
	return all;
}

/* Two looks must agree, because scripts that only set the keyboard up come and go in between. */
static void look(void *user)
{
	struct readers *readers = user;
	unsigned needs = find_needs(readers);
	bool settled = needs == readers->last_seen;

	readers->last_seen = needs;
	if (settled) {
		redirect_release(readers->redirect, needs & NEEDS_CONSOLE);
		seat_stand_aside(readers->seat, needs & NEEDS_VT);
	}
	if (--readers->looks_left > 0 || !settled)
		timer_start(&readers->next_look, LOOK_MS);
}

void readers_look_again(struct readers *readers)
{
	readers->looks_left = LOOKS;
	if (readers->seat && !readers->next_look.running)
		timer_start(&readers->next_look, LOOK_MS);
}

static void on_terminal_used(void *readers)
{
	readers_look_again(readers);
}

void readers_watch(struct readers *readers, struct seat *seat, struct redirect *redirect,
		   const struct systemd *systemd)
{
	const char *const paths[] = { seat->vt.path, _PATH_CONSOLE, FRONT_VT };

	*readers = (struct readers){ .seat = seat, .redirect = redirect, .systemd = systemd };
	timer_init(&readers->next_look, seat->loop, look, readers);
	readers_look_again(readers);
	for (size_t i = 0; i < ARRAY_LEN(paths); i++) {
		int result =
			file_watch_add(&readers->terminals, seat->loop, paths[i],
				       IN_OPEN | IN_MODIFY | IN_CLOSE, on_terminal_used, readers);

		if (result < 0 && result != -ENOENT)
			report("cannot watch for programs that ask on %s: %s", paths[i],
			       strerror(-result));
	}
}

void readers_finish(struct readers *readers)
{
	watch_close(&readers->terminals.watch);
}
