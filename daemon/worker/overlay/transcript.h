/*
 * A screen as edits for the kernel's VT. Speakup speaks each character that is written there, so
 * text that has only moved is moved, and lines that went by between two looks are written too.
 */
#pragma once

#include "daemon/common/mirror.h"
#include "renderer/export/selection.h"

/* Start from `{ 0 }`. */
struct transcript {
	struct grid_size size;
	uint32_t *letters;	  /* What the VT has. */
	struct grid_point cursor; /* The VT's. Its `x` is -1 where only the kernel knows. */
	struct grid_point spoken; /* Text that starts here goes on with the last word. */
	uint32_t pen;
	const struct screen *source; /* Only ever compared. */
	struct mark top;
};

/* The next update starts from a clear VT. */
void transcript_release(struct transcript *transcript);

/*
 * Adds struct mirror_edit to `out`. `shown` is `screen` with the overlay on it. With `has_clock`,
 * the end of the first row is never the only thing to change. Returns 0 or -ENOMEM.
 */
int transcript_update(struct transcript *transcript, const struct screen *screen,
		      const struct screen *shown, bool has_clock, struct buffer *out);
