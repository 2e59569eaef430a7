/* From the `fallback-fonts` setting to the paths of fonts. */
#pragma once

#include "base/buffer.h"

/* Adds the paths in order, each with its NUL. It reads folders, but opens no font. */
void font_search(const char *list, struct buffer *paths);
