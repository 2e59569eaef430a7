/* The clipboard. It belongs to whoever is logged in, and is wiped when that is somebody else. */
#include <errno.h>

#include "daemon/worker/stage/state.h"

#define NOBODY_LOGGED_IN ((uid_t)-1)

void clipboard_wipe(struct stage *stage)
{
	if (stage->clipboard.data)
		explicit_bzero(stage->clipboard.data, stage->clipboard.size);
	buffer_free(&stage->clipboard);
}

const struct buffer *stage_clipboard(struct stage *stage)
{
	uid_t user = NOBODY_LOGGED_IN;

	link_session_user(stage->link, &user);
	if (user != stage->clipboard_owner)
		clipboard_wipe(stage);
	stage->clipboard_owner = user;
	return &stage->clipboard;
}

int stage_copy(struct stage *stage, struct buffer *text)
{
	int result = text->failed ? -ENOMEM : text->size > CLIPBOARD_MAX ? -EFBIG : 0;

	if (result < 0) {
		buffer_free(text);
		return result;
	}
	stage_clipboard(stage);
	clipboard_wipe(stage);
	stage->clipboard = *text;
	*text = (struct buffer){ 0 };
	return 0;
}

void clipboard_take_selection(struct stage *stage)
{
	struct view *view = stage_current_view(stage);
	struct buffer text = { 0 };

	selection_add_text(&stage->overlay.selection, view->screen, &text);
	if ((text.size || text.failed) && stage_copy(stage, &text) < 0)
		view_bell(view);
	buffer_free(&text);
}

bool clipboard_paste(struct stage *stage)
{
	struct view *view = stage_current_view(stage);

	if (!view->type->paste)
		return false;

	const struct buffer *text = stage_clipboard(stage);

	if (text->size && view->type->paste(view, text->data, text->size) < 0)
		view_bell(view);
	return true;
}
