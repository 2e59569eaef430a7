#include "parser/log/screen.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "parser/log/stamp.h"

enum { INDENT = 2, INDENT_MIN_COLS = 16 };

int log_screen_init(struct log_screen *log, struct grid_size size, int scrollback,
		    const struct theme *theme)
{
	*log = (struct log_screen){ .screen = screen_create(size, scrollback, theme) };
	return log->screen ? 0 : -ENOMEM;
}

void log_screen_release(struct log_screen *log)
{
	screen_destroy(log->screen);
	log->screen = NULL;
}

void log_screen_attach(struct log_screen *log, struct log_line *line)
{
	struct log_line **place = &log->lines;

	while (*place)
		place = &(*place)->next;
	*place = line;
}

void log_screen_detach(struct log_screen *log, struct log_line *line)
{
	struct log_line **place = &log->lines;

	while (*place != line)
		place = &(*place)->next;
	*place = line->next;
	if (log->last == line)
		log->last = NULL;
}

static void erase_free_rows(struct log_screen *log, int count)
{
	grid_erase_rows(log->screen->grid, log->free_row, log->free_row + count,
			screen_plain_pen(log->screen));
}

static void hide_drafts(struct log_screen *log)
{
	if (log->draft_rows > 0)
		erase_free_rows(log, log->draft_rows);
	log->draft_rows = 0;
}

static int indent_of(const struct log_screen *log, bool continued)
{
	return continued && grid_size(log->screen->grid).cols >= INDENT_MIN_COLS ? INDENT : 0;
}

static int fit(const struct log_screen *log, const struct log_line *line, int from, bool continued)
{
	int cols = grid_size(log->screen->grid).cols;

	return log_line_fit(line, from, cols - indent_of(log, continued),
			    cols - indent_of(log, true));
}

/* Copies a row's worth of the line below all that is on show, and returns where the next starts. */
static int write_row(struct log_screen *log, const struct log_line *line, int from, bool continued)
{
	struct grid *grid = log->screen->grid;
	struct grid_size size = grid_size(grid);
	int x = indent_of(log, continued), count = fit(log, line, from, continued);

	if (log->free_row + log->draft_rows == size.rows) {
		grid_scroll(grid, 0, size.rows - 1, 1, screen_plain_pen(log->screen));
		log->free_row--;
		log->scrolled++;
	}

	struct row *row = grid_row(grid, log->free_row + log->draft_rows);

	log->screen->indent = indent_of(log, true);
	row_copy(row, x, &line->row, from, count);
	row->wrapped = from + count < line->length;
	row->padded = row->wrapped ? size.cols - x - count : 0;
	return from + count;
}

/* Adds rows until at most `keep` cells are left, and returns how many cells they took. */
static int add_rows(struct log_screen *log, struct log_line *line, int keep)
{
	bool continued = log->last_goes_on && log->last == line;
	int from = 0;

	hide_drafts(log);
	if (log->last_goes_on && log->free_row > 0)
		grid_row(log->screen->grid, log->free_row - 1)->wrapped = continued;
	if (!continued)
		log_stamp_shorten(line, grid_size(log->screen->grid).cols);
	log->last = line;
	log->last_rows = 0;
	log->last_goes_on = keep > 0;
	do {
		from = write_row(log, line, from, continued || from > 0);
		log->free_row++;
		log->last_rows++;
	} while (line->length - from > keep);
	return from;
}

void log_screen_finish(struct log_screen *log, struct log_line *line)
{
	line->finished_length = add_rows(log, line, 0);
	line->length = line->column = 0;
}

void log_screen_spill(struct log_screen *log, struct log_line *line)
{
	log_line_remove(line, 0, add_rows(log, line, grid_size(log->screen->grid).cols));
}

bool log_screen_take_back(struct log_screen *log, struct log_line *line)
{
	if (log->last != line || line->finished_length < 0)
		return false;
	hide_drafts(log);
	if (log->last_rows > log->free_row)
		return false;
	log->free_row -= log->last_rows;
	erase_free_rows(log, log->last_rows);
	log->last = NULL;
	line->length = line->finished_length;
	line->finished_length = -1;
	return true;
}

static void show_draft(struct log_screen *log, const struct log_line *line, int most_rows)
{
	int rows = 0, from;

	for (from = 0; from < line->length; rows++)
		from += fit(log, line, from, from > 0);
	for (from = 0; rows > most_rows; rows--)
		from += fit(log, line, from, from > 0);
	for (; rows > 0; rows--, log->draft_rows++)
		from = write_row(log, line, from, from > 0);
}

/* They share half the screen, each showing its end, so that none can hide the finished lines. */
void log_screen_show_drafts(struct log_screen *log)
{
	int room = (grid_size(log->screen->grid).rows + 1) / 2;
	int drafts = 0;

	hide_drafts(log);
	for (const struct log_line *line = log->lines; line; line = line->next)
		drafts += line->length > 0;
	for (const struct log_line *line = log->lines; line && drafts > 0; line = line->next)
		if (line->length > 0 && log->draft_rows < room)
			show_draft(log, line, MAX(room / drafts, 1));
}

int log_screen_first_row(struct log_screen *log)
{
	struct grid *grid = log->screen->grid;
	int offset = grid_view_offset(grid);

	grid_scroll_view(grid, INT_MAX);

	int depth = grid_view_offset(grid);

	grid_scroll_view(grid, offset - depth);
	return -depth;
}

const struct row *log_screen_row(const struct log_screen *log, int y)
{
	return grid_shown_row(log->screen->grid, y + grid_view_offset(log->screen->grid));
}

int log_screen_row_text(const struct log_screen *log, int y, bool continued, int *x)
{
	const struct row *row = log_screen_row(log, y);
	cell_t blank = cell_make(screen_plain_pen(log->screen), ' ');
	int end = grid_size(log->screen->grid).cols - (row->wrapped ? row->padded : 0);

	for (*x = 0; *x < indent_of(log, continued) && row->cells[*x] == blank;)
		++*x;
	while (!row->wrapped && end > *x && row->cells[end - 1] == blank)
		end--;
	return MAX(end - *x, 0);
}

int log_screen_read(const struct log_screen *log, int y, bool continued, struct log_line *line)
{
	do {
		int x, count = log_screen_row_text(log, y, continued, &x);

		row_copy(&line->row, line->length, log_screen_row(log, y), x, count);
		line->length += count;
		continued = log_screen_row(log, y++)->wrapped;
	} while (continued && y < log->free_row && line->length <= LOG_LINE_MAX - GRID_MAX_COLS);
	return y;
}

static void copy_lines(struct log_screen *to, struct log_screen *from, struct log_line *line)
{
	bool continued = false;

	log_line_init(line);
	for (int y = log_screen_first_row(from); y < from->free_row;) {
		y = log_screen_read(from, y, continued, line);
		continued = y < from->free_row && log_screen_row(from, y - 1)->wrapped;
		if (continued)
			log_screen_spill(to, line);
		else
			log_screen_finish(to, line);
	}
}

/* The grid's own way of wrapping knows nothing of words and indents. */
int log_screen_resize(struct log_screen *log, struct grid_size size, int scrollback, bool clear)
{
	if (!clear && grid_size_equal(size, grid_size(log->screen->grid)))
		return grid_set_scrollback(log->screen->grid, scrollback);

	struct screen screen = *log->screen;
	struct log_screen resized = { .screen = &screen };
	struct log_line *line = malloc(sizeof(*line));

	screen.grid = line ? grid_create(size, scrollback, screen_plain_pen(log->screen)) : NULL;
	if (screen.grid && !clear)
		copy_lines(&resized, log, line);
	free(line);
	if (!screen.grid)
		return -ENOMEM;
	grid_replace(log->screen->grid, screen.grid);
	*log = (struct log_screen){ log->screen, log->lines, .free_row = resized.free_row };
	log_screen_show_drafts(log);
	return 0;
}

void log_screen_apply_theme(struct log_screen *log)
{
	const struct palette *was = &log->screen->theme_palette, *is = &log->screen->theme->palette;
	bool recolours = memcmp(was->entries, is->entries, sizeof(is->entries)) != 0 ||
			 was->foreground != is->foreground || was->background != is->background;

	/* Only what is on the grid gets its new colours. */
	for (struct log_line *line = log->lines; line && recolours; line = line->next) {
		if (line->length > 0)
			log_screen_finish(log, line);
	}
	log->last = NULL;
	screen_apply_theme(log->screen);
}

void log_screen_snapshot(struct log_screen *log, int scrollback, struct snapshot *snapshot)
{
	struct grid *grid = log->screen->grid;
	struct grid_size size = grid_size(grid);

	grid_snapshot_size(&size, snapshot);
	if (snapshot->loading)
		snapshot_check(snapshot, log_screen_resize(log, size, scrollback, false) == 0);
	if (!snapshot->failed)
		grid_snapshot(grid, snapshot, true);
	screen_snapshot(log->screen, snapshot);

	int used = snapshot_value(snapshot, log->free_row, 0, size.rows);

	if (!snapshot->loading)
		return;
	*log = (struct log_screen){ log->screen, log->lines,
				    .free_row = snapshot->failed ? 0 : used };
	erase_free_rows(log, grid_size(grid).rows - log->free_row);
	if (!snapshot->failed) {
		screen_apply_theme(log->screen);
		return;
	}
	grid_clear_history(grid);
	screen_reset_theme(log->screen);
}
