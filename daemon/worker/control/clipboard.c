/* copy, with the text as content; and paste, which answers with it */
#include <errno.h>
#include <stdlib.h>

#include "daemon/worker/control/access.h"

static int check_owner(struct call *call)
{
	if (call->is_owner || call->by_session)
		return 0;
	return error_set(
		&call->error, -EPERM,
		"permission denied: the clipboard is for the user who is logged in on the console");
}

static int copy_start(struct call *call)
{
	if (check_owner(call) < 0)
		return -EPERM;
	call->state = calloc(1, sizeof(struct buffer));
	return call->state ? 0 : -ENOMEM;
}

static int copy_data(struct call *call, const void *bytes, size_t size)
{
	struct buffer *text = call->state;

	if (text->size + size > CLIPBOARD_MAX)
		return error_set(
			&call->error, -EFBIG,
			"the text is over the clipboard's limit of %d MiB, so nothing was copied",
			CLIPBOARD_MAX >> 20);
	buffer_add(text, bytes, size);
	return 0;
}

static int copy_end(struct call *call)
{
	return stage_copy(call->stage, call->state);
}

static void copy_release(struct call *call)
{
	buffer_free(call->state);
	free(call->state);
}

const struct command copy_command = {
	.name = "copy",
	.start = copy_start,
	.data = copy_data,
	.end = copy_end,
	.release = copy_release,
};

static int paste_start(struct call *call)
{
	if (check_owner(call) < 0 || !access_past_lock(call))
		return -EPERM;

	const struct buffer *text = stage_clipboard(call->stage);

	buffer_add(&call->output, buffer_text(text), text->size);
	return 0;
}

const struct command paste_command = { .name = "paste", .start = paste_start };
