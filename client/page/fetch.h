/* Downloads, through the machine's own git, svn or curl. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

enum { FETCH_SECONDS = 600, FETCH_MAX_BYTES = 256 << 20 };

/* Whether it is one that can be fetched: see making-pages.md. */
int fetch_check(const char *address, struct error *error);

/*
 * Brings the copy in the current folder up to date, and gives the path of its file or folder. After
 * a failure the copy may be in any state, and the next call mends it.
 */
int fetch(const char *address, struct buffer *path, struct error *error);

/* Removes a file, or a folder with all that is in it. It follows no link. */
void fetch_remove(const char *path);
