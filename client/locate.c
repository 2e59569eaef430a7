#include "client/locate.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "daemon/common/protocol.h"
#include "settings/settings.h"

#define EXTRA_SOCKET CONTROL_DEFAULT_SOCKET CONTROL_EXTRA_SEPARATOR
#define NOBODY ((uid_t)-1)

enum { TEXT_MAX = 4 << 20, PROC_PATH_MAX = 48, GENERATIONS_MAX = 256 };

static struct buffer read_proc(pid_t pid, const char *name)
{
	struct buffer text = { 0 };
	char path[PROC_PATH_MAX];

	snprintf(path, sizeof(path), "/proc/%d/%s", (int)pid, name);
	file_read(path, TEXT_MAX, &text, NULL);
	return text;
}

/* Of the process, or with "/fd/0" of its input. */
static uid_t owner_of(pid_t pid, const char *part)
{
	char path[PROC_PATH_MAX];
	struct stat file;

	snprintf(path, sizeof(path), "/proc/%d%s", (int)pid, part);
	return stat(path, &file) == 0 ? file.st_uid : NOBODY;
}

/* Whose login a process belongs to. Where PAM does not record that, root's cannot be told. */
static uid_t person_behind(pid_t pid, const char *part)
{
	uid_t owner = owner_of(pid, part);

	if (owner != 0)
		return owner;

	struct buffer text = read_proc(pid, "loginuid");
	uid_t login = text.size ? (uid_t)strtoul(text.data, NULL, 10) : NOBODY;

	buffer_free(&text);
	return login;
}

/* The server of tmux or screen, the daemon of SSH or cron, or a service. */
static pid_t eldest_ancestor(void)
{
	pid_t pid = getpid(), parent;

	for (int i = 0; i < GENERATIONS_MAX && (parent = process_inspect(pid).parent) > 1; i++)
		pid = parent;
	return pid;
}

/* Whether it is what the server of tmux or screen was started with, perhaps on another console. */
static bool is_left_over(const char *socket)
{
	static const char name[] = "TVCON_SOCKET=";
	pid_t server = getpid();
	struct process process;
	bool found = false;

	if ((!getenv("TMUX") && !getenv("STY")) ||
	    strncmp(socket, CONTROL_DEFAULT_SOCKET, strlen(CONTROL_DEFAULT_SOCKET)) != 0)
		return false;
	for (int i = 0; i < GENERATIONS_MAX && (process = process_inspect(server)).has_terminal;
	     i++)
		server = process.parent;

	struct buffer all = read_proc(server, "environ");

	for (size_t at = 0; at < all.size; at += strlen(all.data + at) + 1)
		found |= strncmp(all.data + at, name, strlen(name)) == 0 &&
			 strcmp(all.data + at + strlen(name), socket) == 0;
	buffer_free(&all);
	return found;
}

/* The monitor is the one that listens. 0 if none does. */
static pid_t monitor_of(const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	struct ucred monitor = { 0 };
	socklen_t size = sizeof(monitor);

	text_copy(address.sun_path, sizeof(address.sun_path), path);
	if (fd >= 0 && connect(fd, (const void *)&address, sizeof(address)) == 0)
		getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &monitor, &size);
	file_close(&fd);
	return monitor.pid;
}

/* The session is the monitor's child that has a terminal, and login gives that to the user. */
static uid_t user_of(pid_t monitor)
{
	glob_t all = { 0 };
	uid_t user = NOBODY;

	glob("/proc/[0-9]*", GLOB_NOSORT, NULL, &all);
	for (size_t i = 0; monitor && i < all.gl_pathc && user == NOBODY; i++) {
		pid_t pid = (pid_t)strtol(all.gl_pathv[i] + strlen("/proc/"), NULL, 10);
		struct process process = process_inspect(pid);

		if (process.parent == monitor && process.has_terminal)
			user = person_behind(pid, "/fd/0");
	}
	globfree(&all);
	return user;
}

/* The socket of the VT in front if another console has it, and else the first console's. */
static bool is_in_front(const char *socket)
{
	struct buffer front = { 0 };
	char path[sizeof(EXTRA_SOCKET) + PROC_PATH_MAX];
	long vt = 0;

	file_read("/sys/class/tty/tty0/active", PROC_PATH_MAX, &front, NULL);
	if (front.size > strlen("tty"))
		vt = strtol(front.data + strlen("tty"), NULL, 10);
	buffer_free(&front);
	snprintf(path, sizeof(path), EXTRA_SOCKET "%ld", vt);
	return strcmp(socket, access(path, F_OK) == 0 ? path : CONTROL_DEFAULT_SOCKET) == 0;
}

static const char *console_above(const glob_t *sockets)
{
	for (size_t i = 0; i < sockets->gl_pathc; i++)
		if (process_descends_from(getpid(), monitor_of(sockets->gl_pathv[i])))
			return sockets->gl_pathv[i];
	return NULL;
}

/* NULL if there is no telling. */
static const char *console_of(uid_t person, const glob_t *sockets)
{
	const char *theirs = NULL;
	int count = 0;

	for (char *const *path = sockets->gl_pathv; *path; path++) {
		if (user_of(monitor_of(*path)) != person)
			continue;
		theirs = *path;
		if (is_in_front(theirs))
			return theirs;
		count++;
	}
	if (count == 0 && user_of(monitor_of(CONTROL_DEFAULT_SOCKET)) == NOBODY)
		return CONTROL_DEFAULT_SOCKET;
	return count == 1 ? theirs : NULL;
}

/* Only root can see who is logged in where, and the daemons keep everyone else to their own. */
static const char *choose(const glob_t *sockets, bool is_personal)
{
	const char *above = console_above(sockets);

	if (above || geteuid() != 0)
		return above ? above : CONTROL_DEFAULT_SOCKET;

	uid_t person = person_behind(eldest_ancestor(), "");

	if (person == NOBODY && is_personal)
		person = person_behind(getpid(), "");
	if (person == NOBODY && (is_personal || getenv("TMUX") || getenv("STY")))
		person = 0;
	return person == NOBODY ? CONTROL_DEFAULT_SOCKET : console_of(person, sockets);
}

struct client locate_console(bool is_personal)
{
	static char chosen[sizeof((struct sockaddr_un){ 0 }.sun_path)] = CONTROL_DEFAULT_SOCKET;
	struct client client = { .socket = chosen };
	const char *named = getenv("TVCON_SOCKET");
	glob_t sockets = { 0 };

	if (named && *named && (geteuid() != 0 || !is_left_over(named)))
		return (struct client){ .socket = named };
	if (glob(EXTRA_SOCKET "*", 0, NULL, &sockets) == 0) {
		glob(CONTROL_DEFAULT_SOCKET, GLOB_APPEND, NULL, &sockets);

		const char *socket = choose(&sockets, is_personal);

		if (socket)
			text_copy(chosen, sizeof(chosen), socket);
		else
			client.doubt = "cannot tell which console is yours: add "
				       "--socket " CONTROL_DEFAULT_SOCKET
				       " for the first, or " EXTRA_SOCKET "N for VT N";
	}
	globfree(&sockets);
	return client;
}
