#include "daemon/common/wire.h"

#include <errno.h>
#include <string.h>

#include "base/descriptor.h"
#include "base/file.h"

int wire_send(int socket, const void *message, size_t size, int fd)
{
	ssize_t sent = descriptor_send(socket, message, size, fd);

	return sent == -ECONNRESET ? -EPIPE : (int)MIN(sent, 0);
}

int wire_receive(int socket, void *message, size_t size, int *fd)
{
	ssize_t got = descriptor_receive(socket, message, size, fd);

	if (got == (ssize_t)size)
		return 0;
	file_close(fd);
	if (got == 0 || got == -ECONNRESET)
		return -EPIPE;
	return got < 0 ? (int)got : -EBADMSG;
}

bool wire_request_is_sound(const struct request *request)
{
	return request->type < REQUEST_TYPES && memchr(request->key, '\0', sizeof(request->key)) &&
	       memchr(request->text, '\0', sizeof(request->text));
}
