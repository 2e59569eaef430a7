#include "daemon/worker/stage/appearance.h"

#include <errno.h>
#include <string.h>

#include "base/file.h"
#include "daemon/common/report.h"

static int read_file(void *link, enum theme_file file, const char *path, size_t limit,
		     struct buffer *content, struct error *error)
{
	int fd = link_open_file(link, file, error);
	int result = fd < 0 ? fd : file_read_fd(fd, path, limit, content, error);

	file_close(&fd);
	return result;
}

static struct theme_source source_of(const struct appearance *appearance)
{
	const struct settings *settings = appearance->settings;

	return (struct theme_source){ settings->palette, settings->font, settings->glyphs,
				      settings->face,	 settings->look, read_file,
				      appearance->link };
}

int appearance_load_palette(struct appearance *appearance, struct error *error)
{
	struct theme_source source = source_of(appearance);

	appearance->theme.contrast = settings_contrast(appearance->settings);
	return theme_load_palette(&appearance->theme, &source, error);
}

int appearance_load_glyphs(struct appearance *appearance, struct error *error)
{
	struct theme_source source = source_of(appearance);

	return theme_load_glyphs(&appearance->theme, &source, error);
}

void appearance_set_wallpaper(struct appearance *appearance, struct wallpaper *wallpaper)
{
	wallpaper_unref(appearance->theme.wallpaper);
	appearance->theme.wallpaper = wallpaper;
	appearance->has_own_wallpaper = true;
}

int appearance_load_wallpaper(struct appearance *appearance, struct error *error)
{
	const char *path = appearance->settings->wallpaper;
	struct wallpaper *wallpaper = NULL;
	struct buffer content = { 0 };
	int result = *path ? read_file(appearance->link, THEME_WALLPAPER, path, WALLPAPER_FILE_MAX,
				       &content, error)
			   : 0;

	if (*path && result == 0 &&
	    !(wallpaper = wallpaper_parse(buffer_text(&content), content.size, error))) {
		error_prefix(error, "%s", path);
		result = -EBADMSG;
	}
	buffer_free(&content);
	if (result == 0) {
		appearance_set_wallpaper(appearance, wallpaper);
		appearance->has_own_wallpaper = false;
	}
	return result;
}

void appearance_snapshot(struct appearance *appearance, struct snapshot *snapshot)
{
	struct wallpaper *wallpaper = snapshot->loading ? NULL : appearance->theme.wallpaper;

	if (!snapshot_value(snapshot, appearance->has_own_wallpaper, false, true))
		return;
	wallpaper_snapshot(&wallpaper, snapshot);
	if (snapshot->loading && !snapshot->failed)
		appearance_set_wallpaper(appearance, wallpaper);
}

static void report_text(const char *text)
{
	report("%s", text);
}

void appearance_choose_fallback(struct appearance *appearance)
{
	system_fonts_set(&appearance->system_fonts, appearance->settings->fallback_fonts,
			 report_text);
	glyphs_set_fallback(appearance->theme.glyphs, &appearance->system_fonts.fallback);
}

int appearance_load(struct appearance *appearance, struct error *error)
{
	const struct settings *settings = appearance->settings;

	if (theme_init(&appearance->theme) < 0)
		return error_set(error, -ENOMEM, "no memory to start the worker");
	appearance_follow_size(appearance);
	appearance_choose_fallback(appearance);

	int result = appearance_load_palette(appearance, error);

	if (result < 0 && settings_from_flag(settings, "palette"))
		return result;
	if (result < 0)
		report("%s; using the default palette", error->text);
	result = appearance_load_glyphs(appearance, error);
	if (result < 0 &&
	    (settings_from_flag(settings, "font") || settings_from_flag(settings, "glyphs")))
		return result;
	if (result < 0)
		report("%s; using the built-in font", error->text);
	result = appearance_load_wallpaper(appearance, error);
	if (result < 0 && settings_from_flag(settings, "wallpaper"))
		return result;
	if (result < 0)
		report("%s; showing no wallpaper", error->text);
	return 0;
}

void appearance_release(struct appearance *appearance)
{
	theme_release(&appearance->theme);
	system_fonts_release(&appearance->system_fonts);
}

bool appearance_follow_size(struct appearance *appearance)
{
	bool before = appearance->theme.grid_in_numbers;

	appearance->theme.grid_in_numbers = settings_size_is_grid(appearance->settings);
	return appearance->theme.grid_in_numbers != before;
}

bool appearance_follow_output(struct appearance *appearance, const struct output *output)
{
	struct theme *theme = &appearance->theme;
	struct output_status status;

	output_get_status(output, &status);
	if (!status.raster.width)
		return false;

	struct rect before = layout_room(&theme->raster), room = layout_room(&status.raster);
	bool is_new = room.width != before.width || room.height != before.height ||
		      status.cropping != appearance->cropping;

	appearance->cropping = status.cropping;
	theme->raster = status.raster;
	return is_new;
}
