/* wallpaper, with a PPM as content, or with none to take it away */
#include <errno.h>
#include <stdlib.h>

#include "daemon/worker/control/command.h"

static int start(struct call *call)
{
	call->state = calloc(1, sizeof(struct buffer));
	return call->state ? 0 : -ENOMEM;
}

static int data(struct call *call, const void *bytes, size_t size)
{
	struct buffer *file = call->state;

	if (file->size + size > WALLPAPER_FILE_MAX)
		return error_set(&call->error, -EFBIG, "the picture is over the limit of %d bytes",
				 WALLPAPER_FILE_MAX);
	buffer_add(file, bytes, size);
	return file->failed ? -ENOMEM : 0;
}

static int end(struct call *call)
{
	const struct buffer *file = call->state;
	struct wallpaper *wallpaper = NULL;

	if (file->size && !(wallpaper = wallpaper_parse(file->data, file->size, &call->error)))
		return -EBADMSG;
	stage_set_wallpaper(call->stage, wallpaper);
	return 0;
}

static void release(struct call *call)
{
	buffer_free(call->state);
	free(call->state);
}

const struct command wallpaper_command = {
	.name = "wallpaper", .start = start, .data = data, .end = end, .release = release
};
