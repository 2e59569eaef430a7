/* Breaking UTF-8 prose into lines. Each character counts as one column. */
#pragma once

#include <stddef.h>

#include "base/buffer.h"

/* Help is read on our own screen. */
enum { HELP_WIDTH = 64 };

/* How much of `text` makes one line: up to the last space that fits, if there is one. */
size_t wrap_length(const char *text, size_t width);

/*
 * Adds `text` as lines of at most `width` columns. The first is indented by `first` and the others
 * by `rest`. A list of choices that is too long for a line is broken after a `|`.
 */
void wrap_add(struct buffer *out, const char *text, int first, int rest, size_t width);
