/* The whole font, a sheet at a time: code page 437 first, then every character in order. */
#pragma once

#include "renderer/glyph/glyphs.h"

enum { SPECIMEN_COLS = 16, SPECIMEN_ROWS = 8, SPECIMEN_SIZE = SPECIMEN_COLS * SPECIMEN_ROWS };

struct specimen {
	int number, sheets; /* From 0, and how many there are. */
	char title[32];
	int count;
	uint32_t codepoints[SPECIMEN_SIZE];
};

/* Any number will do: it wraps around. */
void specimen_make(struct specimen *specimen, const struct glyphs *glyphs, int number);
