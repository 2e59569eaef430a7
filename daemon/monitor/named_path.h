/*
 * Opens a path that root named, without lending root's rights to anybody else. Once the way passes
 * through a folder or a link that another user controls, the rest of it must be open to that user.
 */
#pragma once

#include <sys/stat.h>

/*
 * Returns a descriptor that is non-blocking and close-on-exec. -EINVAL if the node is not of
 * `type`, such as S_IFREG, and -EPERM if that rule forbids it.
 */
int named_path_open(const char *path, mode_t type, int access);
