#include "daemon/monitor/listener.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

enum { FOLDER_MODE = 0755, SOCKET_UMASK = 0111, BACKLOG = 128 };

static int new_socket(void)
{
	return socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

/* The session is told this path, and must find the socket from any folder. */
static bool set_address(struct sockaddr_un *address, const char *path)
{
	char folder[sizeof(address->sun_path)];
	int room = sizeof(address->sun_path);

	address->sun_family = AF_UNIX;
	if (path[0] != '/' && getcwd(folder, sizeof(folder)) &&
	    snprintf(address->sun_path, room, "%s/%s", folder, path) < room)
		return true;
	return path[0] && text_copy(address->sun_path, room, path);
}

static int make_folders(struct sockaddr_un address)
{
	for (char *slash = address.sun_path; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		if (access(address.sun_path, F_OK) < 0 &&
		    mkdir(address.sun_path, FOLDER_MODE) < 0 && errno != EEXIST)
			return -errno;
	}
	return 0;
}

static int probe(const struct sockaddr_un *address)
{
	int fd = new_socket();
	int result =
		fd < 0 || connect(fd, (const void *)address, sizeof(*address)) < 0 ? -errno : 0;

	file_close(&fd);
	return result;
}

bool listener_is_taken(const char *path)
{
	struct sockaddr_un address = { 0 };

	return set_address(&address, path) && probe(&address) == 0;
}

static int remove_stale(const struct sockaddr_un *address)
{
	struct stat node;

	if (lstat(address->sun_path, &node) < 0)
		return 0;
	if (!S_ISSOCK(node.st_mode))
		return -ENOTSOCK;

	int result = probe(address);

	if (result == -ECONNREFUSED)
		return unlink(address->sun_path) < 0 ? -errno : 0;
	return result == -EACCES ? result : -EADDRINUSE;
}

static int bind_and_listen(struct listener *listener)
{
	const struct sockaddr_un *address = &listener->address;

	listener->fd = new_socket();
	if (listener->fd < 0 || bind(listener->fd, (const void *)address, sizeof(*address)) < 0 ||
	    listen(listener->fd, BACKLOG) < 0 || lstat(address->sun_path, &listener->node) < 0)
		return -errno;
	return 0;
}

static int explain(const char *path, int result, struct error *error)
{
	if (result == -EADDRINUSE)
		return error_set(error, result,
				 "a daemon is already listening on %s; change it with `tvcon set`, "
				 "or give this one a --vt or a --socket of its own",
				 path);
	if (result == -ENOTSOCK)
		return error_set(error, result,
				 "%s exists and is not a socket; choose another path with --socket",
				 path);
	return error_set(error, result,
			 "cannot create the socket %s: %s; choose another path with --socket", path,
			 strerror(-result));
}

int listener_open(struct listener *listener, const char *path, struct error *error)
{
	*listener = (struct listener){ .fd = -1 };
	if (!set_address(&listener->address, path))
		return error_set(error, -ENAMETOOLONG,
				 "a socket's path must have 1 to %zu bytes; give --socket another "
				 "than '%s'",
				 sizeof(listener->address.sun_path) - 1, path);

	mode_t mask = umask(0);
	int result = make_folders(listener->address);

	/* A chmod() afterwards could be led elsewhere by a link. */
	umask(SOCKET_UMASK);
	if (result == 0)
		result = remove_stale(&listener->address);
	if (result == 0)
		result = bind_and_listen(listener);
	umask(mask);
	if (result == 0)
		return 0;
	file_close(&listener->fd);
	return explain(path, result, error);
}

void listener_close(struct listener *listener)
{
	struct stat node;

	if (listener->fd >= 0 && lstat(listener->address.sun_path, &node) == 0 &&
	    node.st_dev == listener->node.st_dev && node.st_ino == listener->node.st_ino)
		unlink(listener->address.sun_path);
	file_close(&listener->fd);
}

bool listener_has_call(const struct listener *listener, int fd)
{
	struct sockaddr_un ours = { 0 }, its = { 0 };
	socklen_t our_size = sizeof(ours), its_size = sizeof(its);

	return getsockname(listener->fd, (void *)&ours, &our_size) == 0 &&
	       getsockname(fd, (void *)&its, &its_size) == 0 &&
	       memcmp(&ours, &its, sizeof(ours)) == 0;
}

pid_t listener_caller(const struct listener *listener, int fd, uid_t *user)
{
	struct ucred peer;
	struct stat process;
	char path[32];
	socklen_t peer_size = sizeof(peer);

	/* The listening socket itself has our name, and us for its peer. */
	if (!listener_has_call(listener, fd) ||
	    getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &peer_size) < 0 || peer.pid <= 1 ||
	    peer.pid == getpid())
		return -EPERM;
	/* The caller may have gone, and left its number to somebody else's process. */
	snprintf(path, sizeof(path), "/proc/%d", (int)peer.pid);
	if (stat(path, &process) == 0 && process.st_uid != peer.uid)
		return -EPERM;
	*user = peer.uid;
	return peer.pid;
}
