/*
 * Archives and compressed files, read through libarchive. That brings a dozen other libraries with
 * it, so it is loaded only when one is met. Nothing is written to disk.
 */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "base/error.h"

/* How many of a file's first bytes it takes to tell. */
enum { UNPACK_SNIFF_SIZE = 512 };

/* For an archive of several files. */
enum { UNPACK_MAX_BYTES = 1 << 30, UNPACK_MAX_ENTRIES = 100000 };

bool unpack_recognise(const void *bytes, size_t size);

struct unpacker;

/*
 * `head` is what has been read from `fd` already. It and `name` must outlive the unpacker, and so
 * must `error`, which all these functions fill in. NULL on failure.
 */
struct unpacker *unpack_open(int fd, const char *name, const void *head, size_t size,
			     struct error *error);
void unpack_close(struct unpacker *unpacker);

struct unpacked {
	const char *path; /* NULL for the content of a file that is only compressed. */
	bool is_file;	  /* Not a device or a symbolic link. A hard link gives its file's bytes. */
};

/* Steps to the next entry that is no folder. Returns 1, 0 at the end, or a negative errno. */
int unpack_next(struct unpacker *unpacker, struct unpacked *entry);

/* Returns the bytes read from that entry, 0 at its end, or a negative errno. */
ssize_t unpack_read(struct unpacker *unpacker, void *bytes, size_t size);
