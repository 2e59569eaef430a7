#include "daemon/worker/stage/clipboard.h"

#include <errno.h>

#define NOBODY_LOGGED_IN ((uid_t)-1)

void clipboard_wipe(struct clipboard *clipboard)
{
	if (clipboard->text.data)
		explicit_bzero(clipboard->text.data, clipboard->text.size);
	buffer_free(&clipboard->text);
}

const struct buffer *clipboard_get(struct clipboard *clipboard)
{
	uid_t user = NOBODY_LOGGED_IN;

	link_session_user(clipboard->link, &user);
	if (user != clipboard->owner)
		clipboard_wipe(clipboard);
	clipboard->owner = user;
	return &clipboard->text;
}

int clipboard_set(struct clipboard *clipboard, struct buffer *text)
{
	int result = text->failed ? -ENOMEM : text->size > CLIPBOARD_MAX ? -EFBIG : 0;

	if (result < 0) {
		buffer_free(text);
		return result;
	}
	clipboard_get(clipboard);
	clipboard_wipe(clipboard);
	clipboard->text = *text;
	*text = (struct buffer){ 0 };
	return 0;
}

int clipboard_take_selection(struct clipboard *clipboard, struct selection *selection,
			     const struct screen *screen)
{
	struct buffer text = { 0 };

	selection_add_text(selection, screen, &text);

	int result = text.size || text.failed ? clipboard_set(clipboard, &text) : 0;

	buffer_free(&text);
	return result;
}

int clipboard_paste(struct clipboard *clipboard, struct view *view)
{
	const struct buffer *text = clipboard_get(clipboard);

	return text->size && view->type->paste ? view->type->paste(view, text->data, text->size)
					       : 0;
}
