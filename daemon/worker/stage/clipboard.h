/* The clipboard. It belongs to whoever is logged in, and is wiped when that is somebody else. */
#pragma once

#include "daemon/worker/io/link.h"
#include "daemon/worker/overlay/overlay.h"
#include "daemon/worker/stage/recovery.h"
#include "daemon/worker/view/view.h"

/* Fill in the first two members, and zero the rest. */
struct clipboard {
	struct link *link;
	struct recovery *recovery;
	struct buffer text;
	uid_t owner;
};

void clipboard_wipe(struct clipboard *clipboard);
const struct buffer *clipboard_get(struct clipboard *clipboard);

/* Takes the text, and leaves the buffer empty. Returns 0, -ENOMEM or -EFBIG. */
int clipboard_set(struct clipboard *clipboard, struct buffer *text);
/* Likewise, but an empty selection changes nothing. */
int clipboard_take_selection(struct clipboard *clipboard, struct selection *selection,
			     const struct screen *screen);

/* Types the text into a view that takes a paste. A negative errno if it refuses. */
int clipboard_paste(struct clipboard *clipboard, struct view *view);

void clipboard_snapshot(struct clipboard *clipboard, struct snapshot *snapshot);
