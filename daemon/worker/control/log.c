/* The commands that write to the log. */
#include "daemon/worker/view/log/log.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#include "daemon/worker/control/command.h"

static int open_writer(struct call *call, const char *name, bool hint)
{
	struct view *log = stage_view(call->stage, VIEW_LOG, NULL);

	if (hint && !view_is_shown(log))
		call_warn(call, "the text goes to the log view: Ctrl+Shift+L or `tvcon view log` "
				"shows it");
	call->state = log_writer_open(log_writers(log), call->uid, name);
	return call->state ? 0 : -ENOMEM;
}

/* log [hint], then the text as content */
static int log_start(struct call *call)
{
	return open_writer(call, "", call->words[0]);
}

static int log_data(struct call *call, const void *bytes, size_t size)
{
	log_writer_feed(call->state, bytes, size);
	return 0;
}

static int log_end(struct call *call)
{
	log_writer_finish(call->state);
	return 0;
}

static void log_release(struct call *call)
{
	log_writer_close(call->state);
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

/* log-stream NAME FROM [hint]: the caller still has its stream from byte FROM on. */
static int stream_start(struct call *call)
{
	const char *name = call->words[0], *number = call->words[1];
	char *end;
	uint64_t from = strtoull(number, &end, 10);

	if (!*name || strlen(name) > WRITER_NAME_MAX || !isdigit((unsigned char)*number) || *end ||
	    from > INT64_MAX)
		return error_set(&call->error, -EINVAL,
				 "expected a name of up to %d bytes, and a number",
				 WRITER_NAME_MAX);
	if (open_writer(call, name, call->words[2]) < 0)
		return -ENOMEM;

	struct log_writer *writer = call->state;

	call_tell_safe(call, writer->taken);
	log_writer_skip_to(writer, from);
	return 0;
}

static int stream_data(struct call *call, const void *bytes, size_t size)
{
	struct log_writer *writer = call->state;

	log_writer_feed(writer, bytes, size);
	if (writer->safe > call->safe)
		call_tell_safe(call, writer->safe);
	return 0;
}

const struct command log_stream_command = {
	.name = "log-stream",
	.access = ACCESS_GROUP,
	.min_words = 2,
	.max_words = 3,
	.start = stream_start,
	.data = stream_data,
	.end = log_end,
	.release = log_release,
};

static int clear_start(struct call *call)
{
	return log_clear(stage_view(call->stage, VIEW_LOG, NULL));
}

const struct command clear_log_command = { .name = "clear-log", .start = clear_start };
