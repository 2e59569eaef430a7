/*
 * The screen that log lines are added to, one whole line at a time. Below the last of them it
 * shows the lines that are still being written, which make way for each one that is finished.
 * A long line is wrapped at words, and its later rows are indented.
 */
#pragma once

#include "parser/log/line.h"
#include "renderer/screen/screen.h"

struct log_screen {
	struct screen *screen;
	struct log_line *lines; /* Each writer's. */
	int free_row;		/* Below the finished lines; the number of rows if they fill it. */
	int draft_rows;		/* From there, showing unfinished lines. */
	unsigned scrolled;	/* Counts the rows that have left the top. */

	/* The line that was added last, or NULL. */
	const struct log_line *last;
	int last_rows;
	bool last_goes_on;
};

/* The theme must outlive it. Returns 0 or -ENOMEM. */
int log_screen_init(struct log_screen *log, struct grid_size size, int scrollback,
		    const struct theme *theme);
void log_screen_release(struct log_screen *log);

void log_screen_attach(struct log_screen *log, struct log_line *line);
void log_screen_detach(struct log_screen *log, struct log_line *line);

/* Adds the line, and leaves it empty for the next. */
void log_screen_finish(struct log_screen *log, struct log_line *line);

/* Makes room in a line that is full, by adding all its rows but the last. */
void log_screen_spill(struct log_screen *log, struct log_line *line);

/* Undoes log_screen_finish(), unless something has been written or added since. */
bool log_screen_take_back(struct log_screen *log, struct log_line *line);

/* Call after any of the above, once there is no more text for now. */
void log_screen_show_drafts(struct log_screen *log);

/* Reading the finished lines back. Rows above the screen have a negative `y`. */

int log_screen_first_row(struct log_screen *log);
const struct row *log_screen_row(const struct log_screen *log, int y);
/* How many cells of a row are its line's text, and in *x the first of them. */
int log_screen_row_text(const struct log_screen *log, int y, bool continued, int *x);
/* Adds the line that starts in row `y`, or as many rows as fit, and returns the row after them. */
int log_screen_read(const struct log_screen *log, int y, bool continued, struct log_line *line);

/* Wraps the text anew, or with `clear` drops it. Returns 0 or -ENOMEM. */
int log_screen_resize(struct log_screen *log, struct grid_size size, int scrollback, bool clear);

/* The finished lines; see log_text_snapshot() for the others. A failure leaves the log empty. */
void log_screen_snapshot(struct log_screen *log, int scrollback, struct snapshot *snapshot);

/* Call after changing the theme. */
void log_screen_apply_theme(struct log_screen *log);
