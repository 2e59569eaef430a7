/* The commands that read and change settings. */
#include <errno.h>

#include "daemon/worker/control/command.h"
#include "daemon/worker/display/output.h"
#include "settings/file.h"

/* get [KEY] */
static int get_start(struct call *call)
{
	if (!call->words[0]) {
		settings_dump(stage_settings(call->stage), &call->output);
		return 0;
	}

	int result = settings_get(stage_settings(call->stage), call->words[0], &call->output,
				  &call->error);

	buffer_add_byte(&call->output, '\n');
	return result;
}

const struct command get_command = { .name = "get", .max_words = 1, .start = get_start };

/* It is accepted all the same, as the display or its norm may be changed next. */
static void warn_of_vbi(struct call *call)
{
	struct output_status output;

	output_get_status(view_output(stage_current_view(call->stage)), &output);
	if (stage_settings(call->stage)->vbi && output.vbi_obstacle)
		call_warn(call, "Teletext is not sent: %s", output.vbi_obstacle);
}

/* set KEY VALUE [save], with a voucher from root */
static int set_start(struct call *call)
{
	const struct option_row *row = option_find(settings_table, call->words[0], &call->error);
	const char *value = call->words[1];
	bool save = call->words[2];

	if (!row)
		return -EINVAL;

	int result = stage_set(call->stage, row->name, value, call->is_owner ? call->voucher : -1,
			       &call->error);

	if (result < 0)
		return result;
	if (row->flags & SETTING_AT_START)
		call_warn(call, "%s takes effect when the daemon next starts%s", row->name,
			  save ? "" : ", if it is saved: add --save");
	if (row->offset == offsetof(struct settings, vbi))
		warn_of_vbi(call);
	if (save && link_save(call->link, row->name, &call->error) < 0) {
		error_prefix(&call->error, "%s is set but not saved", row->name);
		return -EIO;
	}
	return 0;
}

const struct command set_command = {
	.name = "set", .min_words = 2, .max_words = 3, .start = set_start
};
