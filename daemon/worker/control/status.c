/* status text|json */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/worker/control/command.h"
#include "daemon/worker/display/output.h"

/* Writes each fact as a "name: value" line, or as a member of one JSON object. */
struct facts {
	struct buffer *out;
	bool json;
};

static void add_raw(const struct facts *facts, const char *name, const char *value)
{
	if (facts->json)
		buffer_printf(facts->out, "%s\"%s\":%s", facts->out->size ? "," : "{", name, value);
	else
		buffer_printf(facts->out, "%s:%*s%s\n", name, MAX(17 - (int)strlen(name), 1), "",
			      value);
}

/* What does not apply is null in JSON, and left out of the text. */
static void add_text(const struct facts *facts, const char *name, const char *value)
{
	if (!facts->json) {
		if (*value)
			add_raw(facts, name, value);
		return;
	}
	add_raw(facts, name, *value ? "" : "null");
	if (*value)
		buffer_add_json(facts->out, value);
}

static void add_number(const struct facts *facts, const char *name, int value)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", value);
	add_raw(facts, name, text);
}

static void add_truth(const struct facts *facts, const char *name, bool value)
{
	static const char *const words[2][2] = { { "no", "yes" }, { "false", "true" } };

	add_raw(facts, name, words[facts->json][value]);
}

static void add_output(const struct facts *facts, const struct output_status *output)
{
	const struct layout *layout = &output->layout;
	const struct rect *picture = &layout->picture;
	char video[48] = "", scale[32] = "", place[64] = "";

	if (output->width)
		snprintf(video, sizeof(video), "%dx%d%s@%d", output->width, output->height,
			 output->interlaced ? "i" : "", output->refresh);
	if (picture->width) {
		snprintf(place, sizeof(place), "%dx%d%+d%+d", picture->width, picture->height,
			 picture->x, picture->y);
		if (layout->cell_width)
			snprintf(scale, sizeof(scale), "typeset");
		else if (!layout->factor_x)
			snprintf(scale, sizeof(scale), "fit");
		else
			snprintf(scale, sizeof(scale), "%dx%d", layout->factor_x, layout->factor_y);
	}
	add_text(facts, "output", output->name);
	add_text(facts, "driver", output->driver);
	add_text(facts, "video_mode", video);
	add_text(facts, "norm", output->norm);
	add_text(facts, "scale", scale);
	add_text(facts, "picture", place);
	add_truth(facts, "hardware_scaled", output->hardware_scaled);
	add_truth(facts, "hardware_scrolled", output->hardware_scrolled);
	add_truth(facts, "flicker_filter", output->flicker_filter);
	add_text(facts, "kernels", output->kernels);
}

static int status_start(struct call *call)
{
	struct stage *stage = call->stage;
	const struct view *view = stage_current_view(stage);
	struct facts facts = { &call->output, strcmp(call->words[0], "json") == 0 };
	struct grid_size size = grid_size(view->screen->grid);
	struct output_status output;
	struct autologin autologin;
	char grid[32];

	link_get_autologin(call->link, &autologin);
	output_get_status(view_output(view), &output);
	snprintf(grid, sizeof(grid), "%dx%d", size.cols, size.rows);
	add_output(&facts, &output);
	add_truth(&facts, "vbi", output.vbi);
	add_text(&facts, "vbi_obstacle",
		 view->settings->vbi && output.vbi_obstacle ? output.vbi_obstacle : "");
	add_text(&facts, "view", view_name(view->id));
	add_text(&facts, "mode", mode_name(size));
	add_text(&facts, "grid", grid);
	add_text(&facts, "dialect", dialect_names[view->settings->dialect]);
	add_number(&facts, "vt", call->start->vt);
	add_text(&facts, "autologin", autologin.user);
	add_text(&facts, "autologin_from", autologin.source);
	add_text(&facts, "autologin_refused", autologin.refusal);
	add_truth(&facts, "active", stage_is_active(stage));
	add_truth(&facts, "blanked", stage_is_asleep(stage));
	add_truth(&facts, "locked", stage_is_locked(stage));
	add_number(&facts, "attached", stage_count_watchers(stage));
	add_number(&facts, "monitor_pid", call->start->monitor_pid);
	add_number(&facts, "worker_pid", getpid());
	add_number(&facts, "frames", output.frames);
	add_text(&facts, "version", TVCON_VERSION);
	if (facts.json)
		buffer_add_text(&call->output, "}\n");
	return 0;
}

const struct command status_command = {
	.name = "status", .min_words = 1, .max_words = 1, .start = status_start
};
