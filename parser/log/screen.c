#include "parser/log/screen.h"

#include <errno.h>

#include "base/macros.h"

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

/* Copies a row's worth of the line below all that is on show, and returns where the next starts. */
static int write_row(struct log_screen *log, const struct log_line *line, int from)
{
	struct grid *grid = log->screen->grid;
	struct grid_size size = grid_size(grid);
	int count = log_line_fit(line, from, size.cols);

	if (log->free_row + log->draft_rows == size.rows) {
		grid_scroll(grid, 0, size.rows - 1, 1, screen_plain_pen(log->screen));
		log->free_row--;
	}

	struct row *row = grid_row(grid, log->free_row + log->draft_rows);

	row_copy(row, 0, &line->row, from, count);
	row->wrapped = from + count < line->length;
	row->padded = row->wrapped && count < size.cols;
	return from + count;
}

/* Adds rows until at most `keep` cells are left, and returns how many cells they took. */
static int add_rows(struct log_screen *log, const struct log_line *line, int keep)
{
	int from = 0;

	hide_drafts(log);
	if (log->last_goes_on && log->free_row > 0)
		grid_row(log->screen->grid, log->free_row - 1)->wrapped = log->last == line;
	log->last = line;
	log->last_rows = 0;
	log->last_goes_on = keep > 0;
	do {
		from = write_row(log, line, from);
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
	log_line_shift(line, add_rows(log, line, grid_size(log->screen->grid).cols));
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
	int cols = grid_size(log->screen->grid).cols;
	int rows = 0, from;

	for (from = 0; from < line->length; rows++)
		from += log_line_fit(line, from, cols);
	for (from = 0; rows > most_rows; rows--)
		from += log_line_fit(line, from, cols);
	for (; rows > 0; rows--, log->draft_rows++)
		from = write_row(log, line, from);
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

static void clear_log(struct log_screen *log)
{
	log->free_row = 0;
	erase_free_rows(log, grid_size(log->screen->grid).rows);
	grid_clear_history(log->screen->grid);
}

int log_screen_resize(struct log_screen *log, struct grid_size size, bool clear)
{
	struct grid *grid = log->screen->grid;

	if (!clear && grid_size_equal(size, grid_size(grid)))
		return 0;
	hide_drafts(log);
	if (clear)
		clear_log(log);

	struct grid_point last = { MAX(log->free_row - 1, 0), 0 };
	int result = grid_resize(grid, size, &last, screen_plain_pen(log->screen));

	if (result == 0 && log->free_row > 0)
		log->free_row = last.y + 1;
	while (log->free_row > 0 && log->free_row < grid_size(grid).rows &&
	       grid_row(grid, log->free_row - 1)->wrapped)
		log->free_row++;
	log->last = NULL;
	log->last_goes_on = false;
	log_screen_show_drafts(log);
	return result;
}

void log_screen_apply_theme(struct log_screen *log)
{
	/* Only what is on the grid gets its new colours. */
	for (struct log_line *line = log->lines; line; line = line->next) {
		if (line->length > 0)
			log_screen_finish(log, line);
	}
	log->last = NULL;
	screen_apply_theme(log->screen);
}
