/* Our own sequence for user glyphs: OSC 6400 ; index ; rows [; index ; rows]... ST. */
#pragma once

#include <stddef.h>

#include "renderer/screen/screen.h"

enum { OSC_GLYPH = 6400 };

/*
 * `text` is what follows the command's semicolon, and need not end in NUL. Each row is three
 * hexadecimal digits, and rows left out are blank. It stops at the first malformed glyph.
 */
void glyph_osc(struct screen *screen, const char *text, size_t size);
