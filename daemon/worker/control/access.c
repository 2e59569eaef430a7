#include "daemon/worker/control/access.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/file.h"

enum { NOBODY = 65534 };

static bool is_in_group(int socket, gid_t group)
{
	socklen_t size = 0;
	bool found = false;

	if (getsockopt(socket, SOL_SOCKET, SO_PEERGROUPS, NULL, &size) == 0 || errno != ERANGE)
		return false;

	gid_t *groups = malloc(size);

	if (groups && getsockopt(socket, SOL_SOCKET, SO_PEERGROUPS, groups, &size) == 0)
		for (size_t i = 0; i < size / sizeof(*groups); i++)
			found = found || groups[i] == group;
	free(groups);
	return found;
}

bool access_identify(struct call *call, int socket)
{
	gid_t group = call->start->group;
	uid_t session_user;
	struct ucred peer;
	socklen_t size = sizeof(peer);

	if (getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0)
		return false;
	call->uid = peer.uid;
	call->socket = socket;
	call->is_owner = peer.uid == 0 || peer.uid == call->start->owner;
	/* Many services run as nobody, so a worker that has to is not thereby their friend. */
	call->at_console = call->is_owner || (peer.uid == getuid() && peer.uid != NOBODY);
	if (!call->at_console && link_session_user(call->link, &session_user) == 0)
		call->at_console = call->by_session = peer.uid == session_user;
	return call->at_console ||
	       (group != (gid_t)-1 && (peer.gid == group || is_in_group(socket, group)));
}

bool access_to_view(struct call *call, struct view *view)
{
	struct buffer restricted = { 0 };

	if (call->uid == 0 || !view->type->shows_kernel_log || !view->type->shows_kernel_log(view))
		return true;

	bool open = file_read("/proc/sys/kernel/dmesg_restrict", 16, &restricted, NULL) == 0 &&
		    buffer_text(&restricted)[0] == '0';

	buffer_free(&restricted);
	if (!open)
		error_format(&call->error,
			     "permission denied: the screen shows kernel messages, and "
			     "kernel.dmesg_restrict is set; be root, or show another view");
	return open;
}

bool access_past_lock(struct call *call)
{
	if (call->is_owner || !stage_is_locked(call->stage))
		return true;
	error_format(&call->error, "permission denied: the console is locked");
	return false;
}
