/* The control socket's place in the file system. Anyone may connect: the worker checks callers. */
#pragma once

#include <stdbool.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <sys/un.h>

#include "base/error.h"

struct listener {
	int fd;
	struct sockaddr_un address; /* Absolute, if that fits. */
	struct stat node;
};

/* Whether a daemon is listening there. */
bool listener_is_taken(const char *path);

/* Makes missing folders, and replaces a socket that nobody listens on, but nothing else. */
int listener_open(struct listener *listener, const char *path, struct error *error);

/* Removes the socket, unless something else has taken its place. */
void listener_close(struct listener *listener);

bool listener_has_call(const struct listener *listener, int fd);

/* The process at the other end of `fd`, and its user; -EPERM unless that is a call to us. */
pid_t listener_caller(const struct listener *listener, int fd, uid_t *user);
