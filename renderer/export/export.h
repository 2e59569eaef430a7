/* A screen as text, cells, JSON, ANSI or a picture, for `tvcon screen` and `tvcon render`. */
#pragma once

#include "base/buffer.h"
#include "renderer/screen/screen.h"

enum export_format { EXPORT_TEXT, EXPORT_CELLS, EXPORT_PICTURE, EXPORT_JSON, EXPORT_ANSI };

#define EXPORT_FORMAT_NAMES "text", "cells", "png", "json", "ansi"

/* In the order of enum export_format, then NULL. The picture is named "png". */
extern const char *const export_format_names[];

/*
 * A picture is the logical frame: its width and height in 16 bits each, little-endian; 256
 * colours of three bytes, red first; then a byte for each pixel.
 */
enum { PICTURE_COLOURS_AT = 4, PICTURE_PIXELS_AT = PICTURE_COLOURS_AT + 3 * PALETTE_SIZE };

/* Adds the rows on show to `out`. Returns 0 or -ENOMEM. */
int export_screen(const struct screen *screen, enum export_format format, struct buffer *out);

/* Without its last blanks; and with tabs where the host sent them, in place of their spaces. */
enum { ROW_TEXT_TRIMMED = 1, ROW_TEXT_TABS = 2 };

/* Adds columns `from` up to but not including `to` as UTF-8. `how` has those bits. */
void export_row_text(const struct screen *screen, const struct row *row, int from, int to,
		     unsigned how, struct buffer *out);
