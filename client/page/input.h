/* One file's bytes on their way to its reader: from a descriptor, or out of an archive. */
#pragma once

#include "client/page/load.h"

/* One call of load_path(). */
struct load {
	const struct loader *loader;
	struct page_sink sink; /* The loader's, and it keeps the next two. */
	size_t count;
	bool refused; /* The sink has failed, which is no one file's fault. */
	struct error *error;
	struct buffer folders; /* A `struct identity` for each one that has been entered. */
};

enum input_kind { INPUT_FILE, INPUT_PIPE, INPUT_IN_FOLDER };

/* Reads all that `fd` gives. Returns 0 or a negative errno. */
int input_read(struct load *load, int fd, const char *name, enum input_kind kind);

/* These fill in the error and return its code; the first from errno. */
int load_cannot_read(struct load *load, const char *name);
int load_check_name(struct load *load, const char *path);

/* Makes a warning of the error. */
void load_skip(struct load *load);
