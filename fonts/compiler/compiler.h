/* The steps of the program that turns the sheets into the tables of builtin.h. */
#pragma once

#include <stdnoreturn.h>

#include "base/buffer.h"
#include "fonts/builtin.h"

/* Says what is wrong and ends the build. */
noreturn void compiler_fail(const char *format, ...) PRINTF_LIKE(1, 2);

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
