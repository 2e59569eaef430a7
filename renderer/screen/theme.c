#include "renderer/screen/theme.h"

#include <errno.h>

int theme_init(struct theme *theme)
{
	*theme = (struct theme){ .glyphs = glyphs_create() };
	palette_init_default(&theme->palette);
	return theme->glyphs ? 0 : -ENOMEM;
}

void theme_release(struct theme *theme)
{
	glyphs_destroy(theme->glyphs);
	wallpaper_unref(theme->wallpaper);
	theme->glyphs = NULL;
	theme->wallpaper = NULL;
}

/* What is wrong inside a file is not the caller's bad usage. */
static int blame_file(const char *path, struct error *error)
{
	error_prefix(error, "%s", path);
	return -EBADMSG;
}

int theme_load_palette(struct theme *theme, const struct theme_source *source, struct error *error)
{
	const char *name = source->palette;
	struct buffer content = { 0 };
	struct palette palette;

	if (palette_init_named(&theme->palette, name) == 0)
		return 0;
	palette_init_default(&palette);

	int result =
		source->read(source->user, THEME_PALETTE, name, PALETTE_FILE_MAX, &content, error);

	if (result == 0 && palette_parse(&palette, content.data, content.size, error) < 0)
		result = blame_file(name, error);
	if (result == 0)
		theme->palette = palette;
	buffer_free(&content);
	return result;
}

static int add_font(const struct theme_source *source, struct glyphs *glyphs, enum theme_file file,
		    const char *path, struct error *error)
{
	struct buffer content = { 0 };

	if (!*path)
		return 0;

	int result = source->read(source->user, file, path, FONT_FILE_MAX, &content, error);

	if (result == 0 && glyphs_load_font(glyphs, content.data, content.size, error) < 0)
		result = blame_file(path, error);
	buffer_free(&content);
	return result;
}

int theme_load_glyphs(struct theme *theme, const struct theme_source *source, struct error *error)
{
	struct glyphs *glyphs = glyphs_create();

	if (!glyphs)
		return error_set(error, -ENOMEM, "no memory for the font");
	glyphs_set_fallback(glyphs, glyphs_fallback(theme->glyphs));
	glyphs_set_face(glyphs, source->face);
	glyphs_set_look(glyphs, source->look);

	int result = add_font(source, glyphs, THEME_FONT, source->font, error);

	if (result == 0)
		result = add_font(source, glyphs, THEME_GLYPHS, source->glyphs, error);
	if (result == 0 && glyphs_assign(theme->glyphs, glyphs) < 0)
		result = error_set(error, -ENOMEM, "no memory for the font");
	glyphs_destroy(glyphs);
	return result;
}
