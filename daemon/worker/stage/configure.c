#include "daemon/worker/stage/configure.h"

#include <errno.h>
#include <string.h>

#include "daemon/common/report.h"
#include "daemon/worker/display/output.h"
#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/presenter.h"
#include "daemon/worker/stage/theme.h"
#include "daemon/worker/view/view.h"

void stage_out_of_memory(struct view *view)
{
	view->stage->unmet = view;
}

static int check_memory(const struct stage *stage, struct error *error)
{
	if (!stage->unmet)
		return 0;
	return error_set(error, -ENOMEM,
			 "no memory to change the %s view: try a smaller grid or less scrollback",
			 stage->unmet->type->name);
}

static int tell_views(struct stage *stage, const struct settings *before, bool new_theme,
		      struct error *error)
{
	stage->unmet = NULL;
	for (struct view **each = stage->views; *each; each++) {
		struct view *view = *each;

		if (view->type->configure)
			view->type->configure(view, before);
		if (new_theme && view->type->apply_theme)
			view->type->apply_theme(view);
	}
	if (!stage_find_view(stage, stage_current_view(stage)->type->name))
		stage_go_back(stage);
	if (strcmp(before->view, stage->settings.view) != 0 ||
	    (!*before->serial && *stage->settings.serial))
		stage_show(stage, stage_home_view(stage));
	presenter_wake(stage->presenter);
	presenter_request(stage->presenter);
	return check_memory(stage, error);
}

/* A program may have resized a view since the settings last did, so this does not compare. */
static int resize_views(struct stage *stage, struct error *error)
{
	struct view *view;

	for (int i = 0; (view = stage_view_at(stage, i)); i++) {
		struct terminal_plan plan = strcmp(view->type->name, "serial") == 0
						    ? settings_plan_serial(&stage->settings)
						    : settings_plan_console(&stage->settings);

		if (view->type->resize && view->type->resize(view, plan.size, false) < 0)
			stage_out_of_memory(view);
	}
	return check_memory(stage, error);
}

/* Only `row` differs from `before`, so at most one of the first four steps has work to do. */
static int carry_out(struct stage *stage, const struct settings *before,
		     const struct option_row *row, struct error *error)
{
	const char *key = row->name;
	bool palette = strcmp(key, "palette") == 0;
	bool glyphs =
		strcmp(key, "font") == 0 || strcmp(key, "glyphs") == 0 || strcmp(key, "face") == 0;
	int result = output_configure(stage->output, before, error);

	if (result == 0)
		result = input_configure(stage->input, before, error);
	if (result == 0 && palette)
		result = theme_load_palette(stage, error);
	if (result == 0 && glyphs)
		result = theme_load_glyphs(stage, error);
	if (result == 0)
		result = tell_views(stage, before, palette || glyphs, error);
	if (result == 0 && row->flags & SETTING_SIZE)
		result = resize_views(stage, error);
	return result;
}

/* Puts settings into force that differ from the present ones in `row`, or changes nothing. */
static int adopt(struct stage *stage, const struct settings *lasting, const struct overlay *passing,
		 const struct option_row *row, struct error *error)
{
	struct settings before = stage->settings, wanted = *lasting;
	int result = overlay_apply(passing, &wanted, error);

	if (result < 0)
		return result;
	stage->settings = wanted;
	stage->unmet = NULL;
	result = carry_out(stage, &before, row, error);
	if (result == 0) {
		stage->lasting = *lasting;
		stage->passing = *passing;
		return 0;
	}
	stage->settings = before;
	/* The other views have followed the change, and must follow it back. */
	if (stage->unmet)
		(void)tell_views(stage, &wanted, false, NULL);
	return result;
}

int configure_set(struct stage *stage, const char *key, const char *value, int voucher,
		  struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	struct overlay passing = stage->passing;
	struct settings lasting;

	if (!row)
		return -EINVAL;

	int result = voucher >= 0 ? link_set_vouched(stage->link, voucher, &lasting, error)
				  : link_set(stage->link, row->name, value, &lasting, error);

	if (result < 0)
		return result;
	overlay_drop(&passing, row);
	result = adopt(stage, &lasting, &passing, row, error);
	if (result < 0 && link_undo_set(stage->link, &lasting) < 0)
		report("cannot take back the change of %s: reload the settings", row->name);
	return result;
}

int stage_set(struct stage *stage, const char *key, const char *value, struct error *error)
{
	return configure_set(stage, key, value, -1, error);
}

int stage_set_passing(struct stage *stage, const char *key, const char *value, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	struct overlay passing = stage->passing;
	int result = row ? overlay_put(&passing, row, value, error) : -EINVAL;

	return result < 0 ? result : adopt(stage, &stage->lasting, &passing, row, error);
}

void configure_reload(struct stage *stage, const struct settings *settings)
{
	struct settings before = stage->settings;
	struct error error;

	stage->settings = stage->lasting = *settings;
	stage->passing.count = 0;
	if (output_configure(stage->output, &before, &error) < 0)
		report("%s", error.text);
	if (input_configure(stage->input, &before, &error) < 0)
		report("%s", error.text);
	if (theme_load_palette(stage, &error) < 0)
		report("%s", error.text);
	if (theme_load_glyphs(stage, &error) < 0)
		report("%s", error.text);
	if (tell_views(stage, &before, true, &error) < 0)
		report("%s", error.text);
}

int configure_mode(struct stage *stage, const char *mode, bool clear, struct error *error)
{
	struct view *shown = stage_current_view(stage);
	struct view *cleared = shown->type->resize ? shown : stage->views[0];
	struct grid_size size;
	int result = mode_parse(mode, &size, error);

	if (result < 0)
		return result;
	if (strcmp(mode_name(size), "custom") == 0)
		result = stage_set_passing(stage, "grid", mode, error);
	else
		result = stage_set_passing(stage, "mode", mode_name(size), error);
	if (result == 0 && clear && cleared->type->resize(cleared, size, true) < 0)
		return error_set(error, -ENOMEM, "no memory to clear the screen");
	return result;
}

void configure_end_session(struct stage *stage)
{
	const struct option_row *mode = option_find(settings_table, "mode", NULL);
	struct overlay passing = stage->passing;
	struct error error;

	if (overlay_drop(&passing, mode) &&
	    adopt(stage, &stage->lasting, &passing, mode, &error) < 0)
		report("%s", error.text);
}
