/*
 * Putting new settings into effect. The monitor holds the true copy, so a change goes there first,
 * and is taken back if the worker cannot carry it out. An override stays in the worker.
 */
#include <errno.h>

#include "base/file.h"
#include "daemon/common/report.h"
#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/presenter.h"
#include "daemon/worker/stage/state.h"

const struct settings *stage_settings(const struct stage *stage)
{
	return &stage->settings;
}

static int read_file(void *link, enum theme_file file, const char *path, size_t limit,
		     struct buffer *content, struct error *error)
{
	int fd = link_open_file(link, file, error);
	int result = fd < 0 ? fd : file_read_fd(fd, path, limit, content, error);

	file_close(&fd);
	return result;
}

static struct theme_source source_of(const struct stage *stage)
{
	const struct settings *settings = &stage->settings;

	return (struct theme_source){ settings->palette, settings->font, settings->glyphs,
				      settings->face,	 settings->look, read_file,
				      stage->link };
}

int stage_load_palette(struct stage *stage, struct error *error)
{
	struct theme_source source = source_of(stage);

	return theme_load_palette(&stage->theme, &source, error);
}

int stage_load_glyphs(struct stage *stage, struct error *error)
{
	struct theme_source source = source_of(stage);

	return theme_load_glyphs(&stage->theme, &source, error);
}

static void report_text(const char *text)
{
	report("%s", text);
}

void stage_choose_fallback(struct stage *stage)
{
	system_fonts_set(&stage->system_fonts, stage->settings.fallback_fonts, report_text);
	glyphs_set_fallback(stage->theme.glyphs, &stage->system_fonts.fallback);
}

static int no_memory(const struct view *view, struct error *error)
{
	return error_set(error, -ENOMEM,
			 "no memory to change the %s view: try a smaller grid or less scrollback",
			 view_name(view->id));
}

void stage_apply_theme(struct stage *stage)
{
	for (int id = 0; id < VIEW_COUNT; id++)
		if (stage->views[id]->type->apply_theme)
			stage->views[id]->type->apply_theme(stage->views[id]);
}

static int tell_views(struct stage *stage, const struct settings *before, bool new_theme,
		      struct error *error)
{
	bool in_numbers = settings_size_is_grid(&stage->settings);
	int result = 0;

	new_theme |= in_numbers != stage->theme.grid_in_numbers;
	stage->theme.grid_in_numbers = in_numbers;
	for (int id = 0; id < VIEW_COUNT; id++) {
		struct view *view = stage->views[id];

		if (view->type->configure && view->type->configure(view, before) < 0)
			result = no_memory(view, error);
	}
	stage_read_bindings(stage);
	if (before->blank != stage->settings.blank)
		presenter_blank_after(stage->presenter, -1);
	if (new_theme)
		stage_apply_theme(stage);
	if (!stage_view(stage, stage_current_view(stage)->id, NULL))
		stage_go_back(stage);
	if (before->view != stage->settings.view || (!*before->serial && *stage->settings.serial))
		stage_show(stage, stage_home_view(stage));
	presenter_wake(stage->presenter);
	presenter_request(stage->presenter, 0);
	return result;
}

bool stage_sizes_view(const struct stage *stage, const struct view *view)
{
	return view->type->resize &&
	       !(view->id == VIEW_SERIAL && dialects[stage->settings.dialect]->size.cols);
}

/* A program may have resized a view since the settings last did, so this does not compare. */
static int resize_views(struct stage *stage, struct error *error)
{
	struct grid_size size = settings_plan_console(&stage->settings).size;

	for (int id = 0; id < VIEW_COUNT; id++) {
		struct view *view = stage_view(stage, id, NULL);

		if (view && stage_sizes_view(stage, view) &&
		    view->type->resize(view, size, false) < 0)
			return no_memory(view, error);
	}
	return 0;
}

/* Only `row` differs from `before`, so at most one of the first five steps has work to do. */
static int carry_out(struct stage *stage, const struct settings *before,
		     const struct option_row *row, struct error *error)
{
	const char *key = row->name;
	bool palette = strcmp(key, "palette") == 0;
	bool glyphs = strcmp(key, "font") == 0 || strcmp(key, "glyphs") == 0 ||
		      strcmp(key, "face") == 0 || strcmp(key, "look") == 0;
	int result = output_configure(stage->output, before, error);

	if (result == 0)
		result = input_configure(stage->input, before, error);
	if (result == 0 && palette)
		result = stage_load_palette(stage, error);
	if (result == 0 && glyphs)
		result = stage_load_glyphs(stage, error);
	if (result == 0 && strcmp(key, "fallback-fonts") == 0)
		stage_choose_fallback(stage);
	if (result == 0)
		result = tell_views(stage, before, palette || glyphs, error);
	if (result == 0 && row->flags & SETTING_SIZE)
		result = resize_views(stage, error);
	return result;
}

/* Puts settings into force that differ from the present ones in `row`, or changes nothing. */
static int adopt(struct stage *stage, const struct settings *stored,
		 const struct overrides *overrides, const struct option_row *row,
		 struct error *error)
{
	struct settings before = stage->settings, wanted = *stored;
	int result = overrides_apply(overrides, &wanted, error);

	if (result < 0)
		return result;
	stage->settings = wanted;
	result = carry_out(stage, &before, row, error);
	if (result == 0) {
		stage->stored = *stored;
		stage->overrides = *overrides;
		recovery_note_change(stage, SNAPSHOT_STAGE);
		return 0;
	}
	stage->settings = before;
	/* The other views have followed the change, and must follow it back. */
	if (result == -ENOMEM)
		(void)tell_views(stage, &wanted, false, NULL);
	return result;
}

static int change(struct stage *stage, const char *key, const char *value, enum author author,
		  int voucher, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	struct overrides overrides = stage->overrides;
	struct settings stored;

	if (!row)
		return -EINVAL;

	int result = author == AUTHOR_ROOT
			     ? link_set_vouched(stage->link, voucher, &stored, error)
			     : link_set(stage->link, row->name, value, author, &stored, error);

	if (result < 0)
		return result;
	overrides_drop(&overrides, row);
	result = adopt(stage, &stored, &overrides, row, error);
	if (result < 0 && link_undo_set(stage->link, &stored) < 0)
		report("cannot take back the change of %s: reload the settings", row->name);
	return result;
}

int stage_set(struct stage *stage, const char *key, const char *value, int voucher,
	      struct error *error)
{
	return change(stage, key, value, voucher >= 0 ? AUTHOR_ROOT : AUTHOR_USER, voucher, error);
}

int stage_set_in_menu(struct stage *stage, const char *key, const char *value, struct error *error)
{
	return change(stage, key, value, AUTHOR_MENU, -1, error);
}

int stage_override(struct stage *stage, const char *key, const char *value, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	struct overrides overrides = stage->overrides;

	if (!row)
		return -EINVAL;
	if (!value && !overrides_drop(&overrides, row))
		return 0;

	int result = value ? overrides_put(&overrides, row, value, error) : 0;

	return result < 0 ? result : adopt(stage, &stage->stored, &overrides, row, error);
}

void stage_reload(struct stage *stage, const struct settings *settings)
{
	struct settings before = stage->settings;
	struct error error;

	stage->size_loans = NULL;
	stage->settings = stage->stored = *settings;
	stage->overrides.count = 0;
	recovery_note_change(stage, SNAPSHOT_STAGE);
	if (output_configure(stage->output, &before, &error) < 0)
		report("%s", error.text);
	if (input_configure(stage->input, &before, &error) < 0)
		report("%s", error.text);
	if (stage_load_palette(stage, &error) < 0)
		report("%s", error.text);
	if (stage_load_glyphs(stage, &error) < 0)
		report("%s", error.text);
	stage_choose_fallback(stage);
	if (tell_views(stage, &before, true, &error) < 0)
		report("%s", error.text);
}

int stage_set_mode(struct stage *stage, const char *mode, bool clear, struct error *error)
{
	struct view *shown = stage_current_view(stage);
	struct view *cleared = shown->type->resize ? shown : stage->views[VIEW_CONSOLE];
	struct grid_size size;
	int result = mode_parse(mode, &size, error);

	if (result == 0)
		result = stage_override(stage, "mode", mode, error);
	if (result == 0 && clear &&
	    cleared->type->resize(cleared, grid_size(cleared->screen->grid), true) < 0)
		return error_set(error, -ENOMEM, "no memory to clear the screen");
	return result;
}

void stage_end_session(struct stage *stage)
{
	struct error error;

	/* The monitor has dropped these. */
	stage->recovery.has_base[VIEW_CONSOLE] = false;
	recovery_note_change(stage, SNAPSHOT_STAGE);
	if (stage_override(stage, "mode", NULL, &error) < 0)
		report("%s", error.text);
	stage->size_loans = NULL;
	clipboard_wipe(stage);
	overlay_clear(&stage->overlay);
	presenter_blank_after(stage->presenter, -1);
}
