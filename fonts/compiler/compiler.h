/* The steps of the program that turns the sheets into the tables of builtin.h. */
#pragma once

#include <stdnoreturn.h>

#include "base/buffer.h"
#include "fonts/builtin.h"
#include "fonts/compiler/bitmap.h"

/* Says what is wrong and ends the build. */
noreturn void compiler_fail(const char *format, ...) PRINTF_LIKE(1, 2);

/* Adds a glyph that the font must not have yet. */
void compiler_add(struct font *font, uint32_t codepoint, struct bitmap bitmap);

/* The glyphs that are computed, so that they join. Each step may use those before it. */
void boxes_add(struct font *font);
void blocks_add(struct font *font);
void wedges_add(struct font *font);
void fills_add(struct font *font);

/* The same shape with its upright strokes one pixel thinner. */
struct bitmap light_thin(struct bitmap bold);

/* The character of each glyph index. */
void layout_fill(uint32_t codepoints[BUILTIN_INDEXED]);

/* Where `light` lacks a character, the light face has that of `bold`. */
struct faces {
	struct font bold, light;
};

/* Prints the C source. Each design must have all the characters of the one before it. */
void tables_print(const struct faces faces[DESIGN_COUNT]);
void tables_print_emoji(const struct font *emoji);

/* Reads the sheets of strokes, each of which may use those before it, and then prints them all. */
void strokes_read(const char *path, struct buffer *text);
void strokes_print(void);
