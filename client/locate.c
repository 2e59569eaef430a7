#include "client/locate.h"

#include <glob.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/file.h"
#include "base/process.h"
#include "base/text.h"
#include "daemon/common/protocol.h"
#include "settings/settings.h"

/* The monitor is the one that listens, and a session descends from it. */
static bool is_ours(const struct sockaddr_un *address)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	struct ucred monitor;
	socklen_t size = sizeof(monitor);
	bool ours = fd >= 0 && connect(fd, (const void *)address, sizeof(*address)) == 0 &&
		    getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &monitor, &size) == 0 &&
		    process_descends_from(getpid(), monitor.pid);

	file_close(&fd);
	return ours;
}

const char *locate_socket(void)
{
	static struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("TVCON_SOCKET");
	glob_t extras = { 0 };

	if (path && *path)
		return path;
	path = CONTROL_DEFAULT_SOCKET;
	glob(CONTROL_DEFAULT_SOCKET CONTROL_EXTRA_SEPARATOR "*", 0, NULL, &extras);
	for (size_t i = 0; i < extras.gl_pathc && path != address.sun_path; i++)
		if (text_copy(address.sun_path, sizeof(address.sun_path), extras.gl_pathv[i]) &&
		    is_ours(&address))
			path = address.sun_path;
	globfree(&extras);
	return path;
}
