/*
 * The text format of fonts, which docs/fonts.md describes. The build reads the built-in font with
 * this, and the daemon a user's.
 */
#pragma once

#include <stdbool.h>

#include "base/error.h"
#include "fonts/font.h"

/*
 * Adds the glyphs of a sheet to `font`, whose own the sheet may build on but not define again.
 * After a failure, which gives the line, `font` holds some of them.
 */
int sheet_read(struct font *font, const void *data, size_t size, struct error *error);

enum { SHEET_MAX_PARTS = 256, SHEET_PART_NAME_MAX = 24 };

/* What the sheets of a built-in design have in common. Free `parts` after the last. */
struct sheet_set {
	int width; /* Of every row: up to 16, though only emoji are wider than FONT_WIDTH. */
	struct font parts;
	char part_names[SHEET_MAX_PARTS][SHEET_PART_NAME_MAX];
	int part_count;
};

/* As sheet_read(), for a sheet that may also use the parts of those before it. */
int sheet_read_next(struct sheet_set *set, struct font *font, const void *data, size_t size,
		    struct error *error);

enum pixel { PIXEL_INVALID, PIXEL_BLANK, PIXEL_INK };

/* Reads the character at *text as a pixel of a drawing, and steps over it. */
enum pixel sheet_next_pixel(const char **text);

/* Whether a trimmed line is a comment. */
bool sheet_is_comment(const char *line);
