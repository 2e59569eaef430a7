/* Files that gzip has packed, which is how distributions ship bitmap fonts. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

bool gzip_recognise(const void *data, size_t size);

/* Adds what the data holds to `out`; -EFBIG past `limit` bytes. */
int gzip_unpack(const void *data, size_t size, size_t limit, struct buffer *out,
		struct error *error);
