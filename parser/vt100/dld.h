/* DECDLD: character sets that the host draws. They are kept in the last of the user glyphs. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "renderer/screen/screen.h"

enum { DLD_SETS = 2, DLD_SET_SIZE = 96, DLD_FIRST_GLYPH = GLYPH_COUNT - DLD_SETS * DLD_SET_SIZE };

/* The longest string worth keeping: a whole set in the largest matrix, with line ends. */
enum { DLD_STRING_MAX = 16384 };
enum { DLD_NAME_SIZE = 4 };

/* Start from `{ 0 }`, and go back to it on a hard reset. */
struct dld {
	char names[DLD_SETS]
		  [DLD_NAME_SIZE]; /* Up to two intermediates and a final; "" if not loaded. */
	bool has_96[DLD_SETS];
	bool for_132_columns[DLD_SETS];
};

/* DCS parameters { text ST. A parameter that was left out is 0 or negative. */
void dld_load(struct dld *dld, struct screen *screen, const int *parameters, int count,
	      const char *text, size_t size);

/* The set that a designation names, or -1. `name` is what follows ESC ( and its like, as " @". */
int dld_find(const struct dld *dld, const char *name);

/* The character to print for a byte from 0x20 to 0x7F while that set is in use. */
uint32_t dld_codepoint(const struct dld *dld, int set, uint8_t byte);
