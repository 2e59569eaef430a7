/* The colours and glyphs that the settings ask for, and that a reset goes back to. */
#pragma once

#include "base/buffer.h"
#include "base/rgb.h"
#include "renderer/colour/palette.h"
#include "renderer/layout/layout.h"
#include "renderer/screen/wallpaper.h"

struct theme {
	struct palette palette;
	struct glyphs *glyphs;
	struct wallpaper *wallpaper; /* A reference, or NULL. */
	int contrast;		     /* The setting, in hundredths; or 0. */

	/* These decide the shape of a cell: see screen_cell_width(). */
	struct raster raster; /* The display's, or zeros. */
	bool grid_in_numbers; /* So that 80x30 is a grid like any other, and not Wide mode. */
};

/* The least contrast of text, in hundredths, if that is more than the `tv` look gives; or 0. */
static inline int theme_high_contrast(const struct theme *theme)
{
	int least = MAX(theme->contrast, theme->palette.least_contrast);

	return least > CONTRAST_READABLE ? least : 0;
}

/* What to load, and how to get a file's content, since the renderer opens nothing. */
struct theme_source {
	const char *palette;	   /* A name, or a path. */
	const char *font, *glyphs; /* Paths, or "". */
	enum face face;
	enum text_look look;
	int (*read)(void *user, enum theme_file file, const char *path, size_t limit,
		    struct buffer *content, struct error *error);
	void *user;
};

/* The default palette and the built-in font. Returns 0 or -ENOMEM. */
int theme_init(struct theme *theme);
void theme_release(struct theme *theme);

/* Each changes the theme whole or not at all. A fault inside a file is -EBADMSG. */
int theme_load_palette(struct theme *theme, const struct theme_source *source, struct error *error);
int theme_load_glyphs(struct theme *theme, const struct theme_source *source, struct error *error);
