/* Selecting with the keys: a cursor that moves through a screen and its history, and searches. */
#pragma once

#include "daemon/worker/view/query_line.h"
#include "renderer/export/selection.h"

struct copy_mode {
	bool is_on;
	struct mark cursor;
	bool is_asking, not_found;
	struct query_line query;
};

enum copy_outcome {
	COPY_GOES_ON,
	COPY_CANCELLED,
	COPY_WANTED /* The selection is to be copied. */
};

void copy_mode_start(struct copy_mode *mode, const struct screen *screen);

/* Scrolls the screen's view to keep the cursor in it. */
enum copy_outcome copy_mode_key(struct copy_mode *mode, struct selection *selection,
				const struct screen *screen, const struct key *key);

/* Adds the cursor and a line of help to `shown`, which is a copy of what `screen` shows. */
void copy_mode_draw(const struct copy_mode *mode, const struct selection *selection,
		    const struct screen *screen, struct screen *shown);
