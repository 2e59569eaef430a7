/* One font file, read through FreeType. */
#pragma once

#include "base/error.h"
#include "fonts/fallback.h"

struct font_file;

/* NULL if it is missing, damaged or of no use at our size. */
struct font_file *font_file_open(const char *path, struct error *error);
void font_file_close(struct font_file *file);

/* The first character after `codepoint` that it has, or 0. */
uint32_t font_file_next(const struct font_file *file, uint32_t codepoint);

enum { FONT_FILE_SQUEEZED = 1 };

/* Returns 0; FONT_FILE_SQUEEZED if a bitmap had to lose columns; or -EINVAL if it is damaged. */
int font_file_draw(struct font_file *file, const struct glyph_request *request,
		   struct wide_bitmap *bitmap, struct error *error);

bool font_file_has_outlines(const struct font_file *file);

/* Draws on a blank map. Returns 0, or -EINVAL if the glyph is damaged, and the map stays blank. */
int font_file_render(struct font_file *file, const struct greymap_request *request,
		     const struct greymap *map, struct error *error);
