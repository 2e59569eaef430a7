/*
 * The built-in font, as the tables that the build makes of the sheets in this folder. Every
 * character has a number, which is the same in every design. Those below BUILTIN_INDEXED are the
 * glyph indices that a cell can hold.
 */
#pragma once

#include "fonts/design.h"

enum { BUILTIN_INDEXED = 512 };

/* Code points below the limit are looked up by page, and then within the page. */
enum { BUILTIN_PAGE_SIZE = 128, BUILTIN_CODEPOINT_LIMIT = 0x20000 };

extern const uint8_t builtin_pages[BUILTIN_CODEPOINT_LIMIT / BUILTIN_PAGE_SIZE];
extern const uint16_t builtin_numbers[][BUILTIN_PAGE_SIZE];
extern const uint32_t builtin_codepoints[BUILTIN_INDEXED];

enum weight { WEIGHT_BOLD, WEIGHT_LIGHT, WEIGHT_COUNT };

/* The glyphs by number. A design lacks the characters whose numbers are not below its count. */
extern const struct bitmap *const builtin_faces[DESIGN_COUNT][WEIGHT_COUNT];
extern const unsigned builtin_counts[DESIGN_COUNT];

/* Emoji for two cells, in order of code point. The rightmost pixel is bit 0 here too. */
enum { EMOJI_WIDTH = 12 };

extern const struct font_glyph builtin_emoji[];
extern const size_t builtin_emoji_count;

/* 0 if no design has the character. */
static inline unsigned builtin_number(uint32_t codepoint)
{
	if (codepoint >= BUILTIN_CODEPOINT_LIMIT)
		return 0;

	unsigned page = builtin_pages[codepoint / BUILTIN_PAGE_SIZE];

	return builtin_numbers[page][codepoint % BUILTIN_PAGE_SIZE];
}
