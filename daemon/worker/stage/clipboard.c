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
	if (user != clipboard->owner && clipboard->text.size) {
		clipboard_wipe(clipboard);
		recovery_note_change(clipboard->recovery, SNAPSHOT_CLIPBOARD);
	}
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
	recovery_note_change(clipboard->recovery, SNAPSHOT_CLIPBOARD);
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

/* In pieces, so that saving needs no second copy of a long text. */
void clipboard_snapshot(struct clipboard *clipboard, struct snapshot *snapshot)
{
	struct buffer *text = &clipboard->text;
	size_t size = (size_t)snapshot_value(snapshot, (int)text->size, 0, CLIPBOARD_MAX);
	char piece[4096];

	snapshot_raw(snapshot, clipboard->owner);
	for (size_t at = 0; at < size && !snapshot->failed; at += sizeof(piece)) {
		size_t length = MIN(size - at, sizeof(piece));

		snapshot_bytes(snapshot, snapshot->loading ? piece : text->data + at, length);
		if (snapshot->loading)
			buffer_add(text, piece, length);
	}
	if (snapshot->loading && !snapshot_check(snapshot, !text->failed))
		clipboard_wipe(clipboard);
}
