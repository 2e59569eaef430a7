/*
 * Results on their way to a file or to standard output. A file is replaced whole or not at all.
 * Functions return an exit status.
 */
#pragma once

#include <stddef.h>

#include "base/buffer.h"
#include "base/option.h"
#include "renderer/export/export.h"

/* Whether it is "" or "-". */
bool save_is_standard_output(const char *path);

int save_bytes(const char *path, const struct buffer *bytes);

/* Saves what export_screen() gave. A picture is encoded as PNG, and not sent to a terminal. */
int save_export(const char *path, enum export_format format, const struct buffer *exported);

/* The same for a picture of three bytes a pixel. */
int save_rgb(const char *path, int width, int height, const uint8_t *pixels);

/* What --as and -o ask for. */
struct destination {
	int format; /* enum export_format, or negative for "auto". */
	char path[OPTION_TEXT_MAX];
};

/* The rows of both flags, for a struct `owner` with a member named `destination`. */
/* clang-format off */
#define DESTINATION_ROWS(owner, formats) \
	{ .name = "as", .fallback = "auto", .word = "auto", .type = OPTION_CHOICE, \
	  .choices = (formats), .offset = offsetof(owner, destination.format), \
	  .help = "the format; auto goes by the name of the output, or is text" }, \
	{ .name = "output", .fallback = "", .type = OPTION_TEXT, .argument = "FILE", \
	  .offset = offsetof(owner, destination.path), .help = "the file to write; also -o" }
/* clang-format on */

enum export_format save_format(const struct destination *destination);

/* A result that is written a piece at a time. Start from its path, as for save_bytes(). */
struct writer {
	const char *path;
	struct buffer out; /* The next piece, for the caller to fill and at last to free. */
	bool has_written, is_published;
	int fd;
};

enum { WRITER_PIECE = 64 << 10 };

/*
 * The old file stays while the pieces have WRITER_PIECE bytes or more. A shorter one is the last,
 * or all that a live source has for now: it replaces the file, which then grows. With no bytes at
 * all, the old file stays. Both return 0 or -errno.
 */
int writer_flush(struct writer *writer, struct error *error);
int writer_close(struct writer *writer, struct error *error);
