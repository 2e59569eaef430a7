/*
 * Root's word, carried by a worker that cannot forge it: one end of a socket pair, whose maker the
 * kernel remembers, with "KEY\0VALUE\0" or "KEY\0VALUE\0save\0" waiting in it.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "daemon/common/wire.h"

struct voucher {
	char key[REQUEST_KEY_MAX];
	char value[OPTION_TEXT_MAX];
	bool save;
};

/* Never waits. -EPERM unless root or our own user made the pair, in another process. */
int voucher_read(struct voucher *voucher, int fd);

/* Returns 0 or -EBADMSG. */
int voucher_parse(struct voucher *voucher, const char *bytes, size_t size);
