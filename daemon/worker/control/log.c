/* log [hint], then the text as content */
#include "daemon/worker/view/log/log.h"

#include <errno.h>

#include "daemon/worker/control/command.h"

static int log_start(struct call *call)
{
	struct view *log = stage_view(call->stage, VIEW_LOG, NULL);

	if (call->words[0] && log != stage_current_view(call->stage))
		call_warn(call, "the text goes to the log view: Ctrl+Shift+L or `tvcon view log` "
				"shows it");
	call->state = log_writer_create(log);
	return call->state ? 0 : -ENOMEM;
}

static int log_data(struct call *call, const void *bytes, size_t size)
{
	log_writer_feed(call->state, bytes, size);
	return 0;
}

static int log_end(UNUSED struct call *call)
{
	return 0;
}

static void log_release(struct call *call)
{
	log_writer_destroy(call->state);
}

const struct command log_command = {
	.name = "log",
	.access = ACCESS_GROUP,
	.max_words = 1,
	.start = log_start,
	.data = log_data,
	.end = log_end,
	.release = log_release,
};
