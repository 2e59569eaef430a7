/*
 * A screen for another terminal. Only printable characters come from the cells: every control and
 * sequence in the result is one that this module chose.
 */
#pragma once

#include "base/buffer.h"
#include "renderer/screen/screen.h"

/* A line for each row, which starts and ends in plain text. */
void ansi_add_screen(const struct screen *screen, struct buffer *out);

/* What a terminal is showing of a screen. Start from `{ 0 }`, and give it a size. */
struct ansi_window {
	struct grid_size size;
	struct grid_point corner; /* The cell of the screen that is at its top left. */
	struct buffer *rows;	  /* As they were last sent. */
	struct buffer cursor;	  /* Likewise. */
};

/* The next update draws everything. Returns 0 or -ENOMEM. */
int ansi_window_resize(struct ansi_window *window, struct grid_size size);
void ansi_window_release(struct ansi_window *window);

/* Adds what has changed. A window that is smaller than the screen moves to keep the cursor in. */
void ansi_window_update(struct ansi_window *window, const struct screen *screen,
			struct buffer *out);
