/*
 * The fonts that are installed on the machine, as a fallback. It opens nothing, and takes no
 * memory, until it is first asked for a glyph. Only this folder of fonts/ does I/O.
 */
#pragma once

#include "base/option.h"
#include "fonts/fallback.h"

/* Start from `{ 0 }`, which has no fonts. */
struct system_fonts {
	struct fallback fallback;

	/* The rest is its own. */
	char list[OPTION_TEXT_MAX];
	void (*report)(const char *text);
	struct font_shelf *shelf;
};

/* Forgets what it has read, and follows a value of the `fallback-fonts` setting. */
void system_fonts_set(struct system_fonts *fonts, const char *list,
		      void (*report)(const char *text));
void system_fonts_release(struct system_fonts *fonts);
