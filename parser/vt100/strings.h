/* The strings that set, reset and report the palette, and that draw user glyphs. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "parser/dialect.h"
#include "parser/vt100/parser.h"

/*
 * Obeys OSC 4, 10 to 12, 104 and 110 to 112, and ignores any other `command`. `text` is what
 * follows the command's semicolon, and need not end in NUL. Replies end as the query did: in BEL or
 * ST. The palette's `entries` may change; `foreground` and `background` never do.
 */
void colour_osc(const struct dialect_context *context, int command, const char *text, size_t size,
		bool ended_by_bell);

/* The Linux console's ESC ] P nrrggbb and ESC ] R, which have no terminator. */

void colour_linux_set(struct screen *screen, const char digits[LINUX_COLOUR_DIGITS]);
void colour_linux_reset(struct screen *screen);

/* Our own sequence for user glyphs: OSC 6400 ; index ; rows [; index ; rows]... ST. */
enum { OSC_GLYPH = 6400 };

/*
 * `text` is what follows the command's semicolon, and need not end in NUL. Each row is three
 * hexadecimal digits, and rows left out are blank. It stops at the first malformed glyph.
 */
void glyph_osc(struct screen *screen, const char *text, size_t size);
