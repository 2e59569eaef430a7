/* Reads a file, a folder, an archive, a stream or a link into a sink. */
#pragma once

#include "base/buffer.h"
#include "teletext/formats/reader.h"

struct loader {
	struct page_sink sink;

	/* Optional, and given sink.user. Each folder, and each file that lies outside them. */
	void (*source)(void *user, const char *path);
	/* Optional. A pipe has given all it has for now. A failure ends the loading. */
	int (*pause)(void *user, struct error *error);
	/* Only a pipe is ever live, and no file in a folder or an archive is a document. */
	struct page_choices choices;
	bool skips_links; /* In a folder that is a stranger's. */
};

/* Whether a command's word is an editor's link, and not the name of a file. */
bool load_is_link(const char *word);

/*
 * `path` may also be a link, or "-" for standard input. In a folder or an archive, a file that
 * cannot be read is a warning. Returns 0 or a negative errno; -ENODATA if standard input is empty.
 */
int load_path(const struct loader *loader, const char *path, struct error *error);
