/* Puts a stage together: the theme, the output, the input and the views. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/common/report.h"
#include "daemon/worker/display/output.h"
#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/presenter.h"
#include "daemon/worker/stage/state.h"
#include "daemon/worker/view/pages/pages.h"

static void on_key(void *stage, const struct key *key)
{
	stage_key(stage, key);
}

static void on_point(void *stage, const struct pointer_report *report)
{
	stage_point(stage, report);
}

static void on_switch_vt(void *user, int vt)
{
	struct stage *stage = user;
	int result = link_switch_vt(stage->link, vt);

	if (result < 0)
		report("cannot switch to VT %d: %s", vt, strerror(-result));
}

static const struct input_events input_events = { .key = on_key,
						  .point = on_point,
						  .switch_vt = on_switch_vt };

/* A flag that cannot be met stops the worker. Anything else leaves the built-in look. */
static int load_theme(struct stage *stage, struct error *error)
{
	const struct settings *settings = &stage->settings;
	int result = stage_load_palette(stage, error);

	if (result < 0 && settings_from_flag(settings, "palette"))
		return result;
	if (result < 0)
		report("%s; using the default palette", error->text);
	result = stage_load_glyphs(stage, error);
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
	    stage->settings.terminal.scrollback <= terminal_options_default().scrollback)
		return result;
	report("%s; using %s lines", error->text, row->fallback);
	stage_destroy_views(stage);
	if (overrides_put(&stage->overrides, row, row->fallback, error) < 0 ||
	    overrides_apply(&stage->overrides, &stage->settings, error) < 0)
		return result;
	return stage_create_views(stage, error);
}

/* The face and the hint depend on the display, which is unknown until it has shown a frame. */
static void on_presented(void *user)
{
	struct stage *stage = user;
	struct output_status output;

	output_get_status(stage->output, &output);

	struct rect safe = output.layout.safe;
	struct rect room = orient_size(output.orientation, safe.width, safe.height);

	/* The headless output has room for any frame. */
	if (strcmp(output.name, "headless") == 0 ||
	    (room.width == stage->theme.room_width && room.height == stage->theme.room_height &&
	     output.cropping == stage->cropping))
		return;
	stage->cropping = output.cropping;
	stage->theme.room_width = room.width;
	stage->theme.room_height = room.height;
	stage_apply_theme(stage);
}

static void fill_vbi(void *user, bool resumes, struct vbi_frame *frame)
{
	pages_transmit(((struct stage *)user)->views[VIEW_PAGES], resumes, frame);
}

static int build(struct stage *stage, struct error *error)
{
	stage->presenter = presenter_create(stage->loop, &stage->settings, &stage->overlay,
					    on_presented, stage);
	if (!stage->presenter || theme_init(&stage->theme) < 0)
		return error_set(error, -ENOMEM, "no memory to start the worker");
	stage->theme.grid_in_numbers = settings_size_is_grid(&stage->settings);
	stage_choose_fallback(stage);
	if (load_theme(stage, error) < 0)
		return -EINVAL;
	stage->output = output_create(stage->loop, stage->link, &stage->settings,
				      &presenter_output_events, stage->presenter, error);
	if (!stage->output)
		return -ENODEV;
	output_set_vbi_source(stage->output, (struct vbi_source){ fill_vbi, stage });
	presenter_set_output(stage->presenter, stage->output);
	stage->input = input_create(stage->loop, stage->link, &stage->settings, &input_events,
				    stage, error);
	return stage->input ? create_views(stage, error) : -ENODEV;
}

struct stage *stage_create(struct loop *loop, struct link *link, const struct worker_start *start,
			   struct error *error)
{
	struct stage *stage = calloc(1, sizeof(*stage));

	if (!stage) {
		error_format(error, "no memory to start the worker");
		return NULL;
	}
	stage->loop = loop;
	stage->link = link;
	stage->settings = start->settings;
	/* What a flag asked for may have gone since the start, and must not end the session now. */
	if (start->restarted)
		memset(stage->settings.from_flag, 0, sizeof(stage->settings.from_flag));
	stage->stored = stage->settings;
	stage->overlay.pointer_x = stage->overlay.pointer_y = POINTER_SPAN / 2;
	stage_read_bindings(stage);
	recovery_init(stage);
	if (build(stage, error) < 0) {
		stage_destroy(stage);
		return NULL;
	}
	if (start->restarted)
		recovery_restore(stage);
	stage_set_active(stage, start->grant.display);
	return stage;
}

void stage_destroy(struct stage *stage)
{
	if (!stage)
		return;
	stage_destroy_views(stage);
	timer_stop(&stage->recovery.timer);
	if (stage->input)
		input_destroy(stage->input);
	if (stage->output)
		output_destroy(stage->output);
	presenter_destroy(stage->presenter);
	overlay_release(&stage->overlay);
	clipboard_wipe(stage);
	theme_release(&stage->theme);
	system_fonts_release(&stage->system_fonts);
	free(stage);
}

void stage_set_active(struct stage *stage, bool active)
{
	struct view *view = stage_current_view(stage);

	if (view->type->focus && active != stage->active)
		view->type->focus(view, active);
	stage->mouse = (struct mouse_state){ 0 };
	stage->overlay.copy_mode.is_on &= active;
	stage->active = active;
	output_set_active(stage->output, active);
	input_set_active(stage->input, active);
	presenter_set_active(stage->presenter, active);
}

void stage_set_keyboard(struct stage *stage, bool active)
{
	input_set_active(stage->input, active);
}

bool stage_is_active(const struct stage *stage)
{
	return stage->active;
}

bool stage_is_asleep(const struct stage *stage)
{
	return presenter_asleep(stage->presenter);
}
