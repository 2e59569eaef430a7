/* Changes to the size of the text that no setting asks for: by a key, or by `tvcon mode`. */
#pragma once

#include "daemon/worker/stage/config.h"
#include "daemon/worker/stage/views.h"

struct text_size {
	struct config *config;
	struct views *views;
	struct size_hold
		*holds; /* The newest. Set it to NULL, and none of them changes anything. */
};

/*
 * Changes the size of the text views until the end of the session. With `clear`, the one on show,
 * or else the console, is emptied.
 */
int text_size_set(struct text_size *size, const char *mode, bool clear, struct error *error);

/* Likewise, but only until the hold is released, which frees it. Holds may end in any order. */
int text_size_hold(struct text_size *size, const char *mode, bool clear, struct size_hold **hold,
		   struct error *error);
void text_size_release(struct text_size *size, struct size_hold *hold);

enum size_step { SIZE_LARGER, SIZE_SMALLER, SIZE_ROUND /* Larger, or else the smallest. */ };

/* Moves along MODE_LADDER. False if the view on show has a size of its own. */
bool text_size_step(struct text_size *size, enum size_step step);
