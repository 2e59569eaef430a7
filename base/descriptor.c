#include "base/descriptor.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/macros.h"

union rights {
	struct cmsghdr header;
	char space[CMSG_SPACE(sizeof(int))];
};

ssize_t descriptor_send(int socket, const void *bytes, size_t size, int fd)
{
	union rights rights = { .space = { 0 } };
	struct iovec part = { (void *)bytes, size };
	struct msghdr message = { .msg_iov = &part, .msg_iovlen = 1 };

	if (fd >= 0) {
		rights.header = (struct cmsghdr){ .cmsg_len = CMSG_LEN(sizeof(fd)),
						  .cmsg_level = SOL_SOCKET,
						  .cmsg_type = SCM_RIGHTS };
		memcpy(rights.space + CMSG_LEN(0), &fd, sizeof(fd));
		message.msg_control = &rights;
		message.msg_controllen = sizeof(rights);
	}

	ssize_t sent = TEMP_FAILURE_RETRY(sendmsg(socket, &message, MSG_NOSIGNAL));

	return sent < 0 ? -errno : sent;
}

ssize_t descriptor_receive(int socket, void *bytes, size_t size, int *fd)
{
	union rights rights = { .space = { 0 } };
	struct iovec part = { bytes, size };
	struct msghdr message = { .msg_iov = &part,
				  .msg_iovlen = 1,
				  .msg_control = &rights,
				  .msg_controllen = sizeof(rights) };
	ssize_t got = TEMP_FAILURE_RETRY(recvmsg(socket, &message, MSG_CMSG_CLOEXEC));

	*fd = -1;
	if (got < 0)
		return -errno;
	if (rights.header.cmsg_level != SOL_SOCKET || rights.header.cmsg_type != SCM_RIGHTS)
		return got;

	/* Padding can leave room for a second one. */
	for (size_t at = CMSG_LEN(0); at + sizeof(int) <= rights.header.cmsg_len;
	     at += sizeof(int)) {
		int received;

		memcpy(&received, rights.space + at, sizeof(received));
		if (*fd < 0)
			*fd = received;
		else
			close(received);
	}
	return got;
}
