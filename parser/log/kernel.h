/* The records of /dev/kmsg, turned into log text that is coloured by level. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

/* A read with less room than this may lose its record. */
enum { KERNEL_RECORD_MAX = 8192 };

/* Start from `{ 0 }`. */
struct kernel_log {
	uint64_t next_sequence;
};

/*
 * Adds the line for one record to `out`, after a line that counts any records lost before it.
 * Adds nothing, and gives -EBADMSG for what is not a record or -EALREADY for one that it has had.
 */
int kernel_log_format(struct kernel_log *log, const char *record, size_t size, struct buffer *out);
