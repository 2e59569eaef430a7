/* A font in memory: bitmaps of ten pixels by twelve, found by code point. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FONT_WIDTH = 10, FONT_HEIGHT = 12 };

/* The most characters that a font of this size may define, and the most bytes of any font. */
enum { FONT_MAX_GLYPHS = 8192, FONT_FILE_MAX = 32 << 20 };

/* Glyph N, of FONT_INDEX_COUNT, is also the code point FONT_INDEX_BASE + N. */
enum { FONT_INDEX_BASE = 0x100000, FONT_INDEX_COUNT = 1024 };

/* Top row first. The rightmost pixel is bit 0. */
struct bitmap {
	uint16_t rows[FONT_HEIGHT];
};

static inline uint16_t bitmap_column(int x)
{
	return (uint16_t)(1U << (FONT_WIDTH - 1 - x));
}

/* Draws a picture in the top left. Its rows are whole bytes, with the leftmost pixel highest. */
void bitmap_unpack(struct bitmap *bitmap, const uint8_t *bytes, int width, int height);

/* Whether the character's glyph must meet its neighbours: lines, blocks, mosaics and the like. */
bool font_joins(uint32_t codepoint);

/* ASCII for its fullwidth form, and any other character as it is. */
static inline uint32_t font_halfwidth(uint32_t codepoint)
{
	return codepoint >= U'！' && codepoint <= U'～' ? codepoint - U'！' + '!' : codepoint;
}

/* The plain letter to show for one that no font has. 0 if none, or if its decomposition says it. */
uint32_t font_base_letter(uint32_t codepoint);

enum { CHARACTER_MARKS = 2 };

/* With its combining marks, of which those not used are 0. */
struct character {
	uint32_t codepoint, marks[CHARACTER_MARKS];
};

struct font_glyph {
	uint32_t codepoint;
	struct bitmap bitmap;
};

/* Start from `{ 0 }`. */
struct font {
	struct font_glyph *glyphs; /* In order of code point. */
	size_t count, capacity;
};

/* Leaves the font empty and ready for use again. */
void font_free(struct font *font);

/* NULL if there is none. The pointer is good until the font next changes. */
const struct bitmap *font_find(const struct font *font, uint32_t codepoint);

/* Makes room, so that the next `extra` calls of font_put() cannot fail. Returns 0 or -ENOMEM. */
int font_reserve(struct font *font, size_t extra);

/* Adds or replaces a glyph. Returns 0 or -ENOMEM. */
int font_put(struct font *font, uint32_t codepoint, struct bitmap bitmap);
