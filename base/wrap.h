/* Breaking UTF-8 prose into lines. Each character counts as one column. */
#pragma once

#include <stddef.h>

/* How much of `text` makes one line: up to the last space that fits, if there is one. */
size_t wrap_length(const char *text, size_t width);
