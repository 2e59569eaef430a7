#include "daemon/worker/stage/theme.h"

#include <errno.h>
#include <unistd.h>

#include "base/file.h"

static int read_named(struct stage *stage, enum settings_file file, const char *path, size_t limit,
		      struct buffer *content, struct error *error)
{
	int fd = link_open_file(stage->link, file, error);

	if (fd < 0)
		return fd;

	int result = file_read_fd(fd, path, limit, content, error);

	close(fd);
	return result;
}

/* What is wrong inside a file is not the caller's bad usage. */
static int blame_file(const char *path, struct error *error)
{
	error_prefix(error, "%s", path);
	return -EBADMSG;
}

int theme_load_palette(struct stage *stage, struct error *error)
{
	const char *name = stage->settings.palette;
	struct buffer content = { 0 };
	struct palette palette;

	if (palette_init_named(&stage->theme.palette, name) == 0)
		return 0;
	palette_init_default(&palette);

	int result =
		read_named(stage, SETTINGS_FILE_PALETTE, name, PALETTE_FILE_MAX, &content, error);

	if (result == 0 && palette_parse(&palette, content.data, content.size, error) < 0)
		result = blame_file(name, error);
	if (result == 0)
		stage->theme.palette = palette;
	buffer_free(&content);
	return result;
}

static int add_font(struct stage *stage, struct glyphs *glyphs, enum settings_file file,
		    const char *path, struct error *error)
{
	struct buffer content = { 0 };

	if (!*path)
		return 0;

	int result = read_named(stage, file, path, GLYPH_FILE_MAX, &content, error);

	if (result == 0 && glyphs_load_font(glyphs, content.data, content.size, error) < 0)
		result = blame_file(path, error);
	buffer_free(&content);
	return result;
}

int theme_load_glyphs(struct stage *stage, struct error *error)
{
	const struct settings *settings = &stage->settings;
	struct glyphs *glyphs = glyphs_create();

	if (!glyphs)
		return error_set(error, -ENOMEM, "no memory for the font");
	glyphs_set_face(glyphs, settings->face);

	int result = add_font(stage, glyphs, SETTINGS_FILE_FONT, settings->font, error);

	if (result == 0)
		result = add_font(stage, glyphs, SETTINGS_FILE_GLYPHS, settings->glyphs, error);
	if (result == 0 && glyphs_assign(stage->theme.glyphs, glyphs) < 0)
		result = error_set(error, -ENOMEM, "no memory for the font");
	glyphs_destroy(glyphs);
	return result;
}
