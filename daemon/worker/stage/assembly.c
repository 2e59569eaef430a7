#include "daemon/worker/stage/assembly.h"

#include <errno.h>
#include <string.h>

#include "daemon/common/report.h"
#include "daemon/worker/display/output.h"
#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/keys.h"
#include "daemon/worker/stage/presenter.h"
#include "daemon/worker/stage/theme.h"

static void on_key(void *stage, const struct key *key)
{
	keys_dispatch(stage, key);
}

static void on_switch_vt(void *user, int vt)
{
	struct stage *stage = user;
	int result = link_switch_vt(stage->link, vt);

	if (result < 0)
		report("cannot switch to VT %d: %s", vt, strerror(-result));
}

static const struct input_events input_events = { .key = on_key, .switch_vt = on_switch_vt };

/* A flag that cannot be met stops the worker. Anything else leaves the built-in look. */
static int load_theme(struct stage *stage, struct error *error)
{
	const struct settings *settings = &stage->settings;
	int result = theme_load_palette(stage, error);

	if (result < 0 && settings_from_flag(settings, "palette"))
		return result;
	if (result < 0)
		report("%s; using the default palette", error->text);
	result = theme_load_glyphs(stage, error);
	if (result < 0 &&
	    (settings_from_flag(settings, "font") || settings_from_flag(settings, "glyphs")))
		return result;
	if (result < 0)
		report("%s; using the built-in font", error->text);
	return 0;
}

/* Scrollback is what takes the memory. Too much in the file must not cost the console. */
static int create_views(struct stage *stage, struct error *error)
{
	const struct option_row *row = option_find(settings_table, "scrollback", NULL);
	int result = stage_create_views(stage, error);

	if (result == 0 || settings_from_flag(&stage->settings, row->name) ||
	    stage->settings.terminal.scrollback <= SCROLLBACK_DEFAULT)
		return result;
	report("%s; using %s lines", error->text, row->fallback);
	stage_destroy_views(stage);
	if (overlay_put(&stage->passing, row, row->fallback, error) < 0 ||
	    overlay_apply(&stage->passing, &stage->settings, error) < 0)
		return result;
	return stage_create_views(stage, error);
}

int assembly_build(struct stage *stage, struct error *error)
{
	stage->settings = stage->start->settings;
	/* What a flag asked for may have gone since the start, and must not end the session now. */
	if (stage->start->restarted)
		stage->settings.from_flags = 0;
	stage->lasting = stage->settings;
	stage->loop = loop_create();
	stage->presenter = stage->loop ? presenter_create(stage) : NULL;
	if (!stage->presenter || theme_init(&stage->theme) < 0)
		return error_set(error, -ENOMEM, "cannot start the worker: %s", strerror(errno));
	if (load_theme(stage, error) < 0)
		return -EINVAL;
	stage->output = output_create(stage->loop, stage->link, &stage->settings,
				      &presenter_output_events, stage->presenter, error);
	if (!stage->output)
		return -ENODEV;
	stage->input = input_create(stage->loop, stage->link, &stage->settings, &input_events,
				    stage, error);
	if (!stage->input || create_views(stage, error) < 0)
		return -ENODEV;
	assembly_set_active(stage, stage->start->active);
	return 0;
}

void assembly_release(struct stage *stage)
{
	stage_destroy_views(stage);
	if (stage->input)
		input_destroy(stage->input);
	if (stage->output)
		output_destroy(stage->output);
	presenter_destroy(stage->presenter);
	theme_release(&stage->theme);
	loop_destroy(stage->loop);
}

void assembly_set_active(struct stage *stage, bool active)
{
	stage->active = active;
	output_set_active(stage->output, active);
	input_set_active(stage->input, active);
	presenter_wake(stage->presenter);
	presenter_request(stage->presenter);
}
