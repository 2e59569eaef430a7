/*
 * Resizing a grid. A line is a run of rows joined by `wrapped`. Every line is poured into rows of
 * the new width twice: once to count those rows, and once to fill them. A lazy resize pours only
 * the newest lines, and leaves the rest in the backlog.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "renderer/screen/grid_internal.h"

enum { LEAST_CAPACITY = 64 };

static int make_room(struct backlog *backlog)
{
	if (backlog->first + backlog->count < backlog->capacity)
		return 0;

	int capacity = 2 * backlog->count + LEAST_CAPACITY;
	struct backlog_row **rows = calloc(capacity, sizeof(struct backlog_row *));

	if (!rows)
		return -ENOMEM;
	if (backlog->count > 0)
		memcpy(rows, backlog->rows + backlog->first,
		       backlog->count * sizeof(struct backlog_row *));
	free(backlog->rows);
	backlog->rows = rows;
	backlog->first = 0;
	backlog->capacity = capacity;
	return 0;
}

/* Adds a copy of a row as the newest. */
static int backlog_add(struct backlog *backlog, const struct row *row, int cols)
{
	if (make_room(backlog) < 0)
		return -ENOMEM;

	size_t words = row_has_words(row, 0, cols) ? cols : 0;
	struct backlog_row *copy =
		malloc(sizeof(*copy) + words * sizeof(word_t) + row->rgb_cols * sizeof(rgb_pen_t) +
		       cols * sizeof(cell_t));

	if (!copy)
		return -ENOMEM;
	copy->cols = cols;
	copy->row = *row;
	copy->row.words = copy->storage;
	copy->row.rgb = copy->storage + words;
	copy->row.cells = (cell_t *)(copy->row.rgb + row->rgb_cols);
	row_copy(&copy->row, 0, row, 0, cols);
	backlog->rows[backlog->first + backlog->count++] = copy;
	backlog->room += least_per_row(cols);
	return 0;
}

static void discard(struct backlog *backlog, int age)
{
	struct backlog_row *row = backlog_row(backlog, age);

	backlog->room -= least_per_row(row->cols);
	backlog->count--;
	free(row);
}

static void backlog_keep_oldest(struct backlog *backlog, int count)
{
	while (backlog->count > count)
		discard(backlog, 1);
}

void backlog_keep_newest(struct backlog *backlog, int count)
{
	for (; backlog->count > count; backlog->first++)
		discard(backlog, backlog->count);
}

void backlog_clear(struct backlog *backlog)
{
	backlog_keep_oldest(backlog, 0);
	free(backlog->rows);
	*backlog = (struct backlog){ 0 };
}

/* How many cells a lazy resize goes back to find the start of a line. */
enum { LINE_REACH = 16384 };

/* New rows are numbered from 0, the oldest. */
struct reflow {
	const struct grid *from;
	int first, last; /* The lines that begin in these old rows are poured, */
	int end;	 /* as far as the row above this. */
	struct grid_point old_cursor, old_mark;
	int old_top; /* The oldest row that may be on the new screen. */
	cell_t pen;
	int cols;

	struct grid *to; /* NULL while counting. */
	int top;	 /* The new row that is the first of the screen. */

	struct grid_point at; /* Where the next cell goes. */
	struct grid_point new_cursor, new_mark;
	int new_top;
};

/* Rows `first` to `last` of the old grid. */
struct line {
	int first, last;
	struct grid_point end; /* After the last cell that matters. */
	cell_t fill;	       /* The pen of the blank that follows. */
	uint32_t fill_rgb;     /* Its 24-bit background, or 0. */
	bool goes_on;	       /* In rows that are not poured. */
};

/* The cells of an old row that belong to its line. */
static int text_cols(const struct reflow *reflow, int y)
{
	const struct row *row = grid_line(reflow->from, y);
	int cols = row_cols(row, grid_line_cols(reflow->from, y)), text = cols - row->padded;
	bool has_cursor = y == reflow->old_cursor.y && reflow->old_cursor.x >= text;

	return row->wrapped && cell_is_blank(row->cells[cols - 1]) && !has_cursor ? text : cols;
}

static bool continues(const struct grid *grid, int y)
{
	if (y + 1 == grid->size.rows)
		return false;

	const struct row *row = grid_line(grid, y), *next = grid_line(grid, y + 1);

	return row->wrapped && row->wide == next->wide && row->half == next->half;
}

/* Leaves out the blanks at the end of a line, but not one that the cursor is on. */
static void trim(const struct reflow *reflow, struct line *line)
{
	struct grid_point *end = &line->end, cursor = reflow->old_cursor;

	for (;; end->x = text_cols(reflow, --end->y)) {
		const struct row *row = grid_line(reflow->from, end->y);
		const cell_t *cells = row->cells;
		int least = end->y == cursor.y ? cursor.x + 1 : 0;

		while (end->x > least && cell_is_blank(cells[end->x - 1]) &&
		       cell_bg(cells[end->x - 1]) == cell_bg(line->fill) &&
		       rgb_pen_bg(row_rgb(row, end->x - 1)) == line->fill_rgb)
			end->x--;
		if (end->x > 0 || end->y == line->first)
			return;
	}
}

static struct line line_at(const struct reflow *reflow, int first)
{
	struct line line = { .first = first, .last = first };

	while (line.last + 1 < reflow->end && continues(reflow->from, line.last))
		line.last++;
	line.goes_on = continues(reflow->from, line.last);
	line.end = (struct grid_point){ line.last, text_cols(reflow, line.last) };

	const struct row *row = grid_line(reflow->from, line.last);
	int x = MAX(line.end.x - 1, 0);
	cell_t final = row->cells[x];

	line.fill = cell_is_blank(final) ? final & (CELL_FG_MASK | CELL_BG_MASK) : reflow->pen;
	line.fill_rgb = cell_is_blank(final) ? rgb_pen_bg(row_rgb(row, x)) : 0;
	if (!line.goes_on)
		trim(reflow, &line);
	return line;
}

/* The row being filled; NULL while counting, or if it is too old to keep. */
static struct row *target(const struct reflow *reflow)
{
	int y = reflow->at.y - reflow->top;

	return reflow->to && y >= -reflow->to->history.count ? grid_line(reflow->to, y) : NULL;
}

static void finish_row(struct reflow *reflow, const struct line *line, bool wrapped)
{
	const struct row *model = grid_line(reflow->from, line->first);
	struct row *row = target(reflow);

	if (row) {
		row->wide = model->wide;
		row->half = model->half;
		row->wrapped = wrapped;
		row->padded = wrapped ? row_cols(row, reflow->cols) - reflow->at.x : 0;
		row_erase(row, reflow->at.x, reflow->cols, line->fill);
		row_set_rgb(row, reflow->at.x, reflow->cols, rgb_pen(0, line->fill_rgb));
	}
	reflow->at = (struct grid_point){ reflow->at.y + 1, 0 };
}

/* The mark may be on no text, so it keeps its distance from the last stretch that starts before it.
 */
static void follow_mark(struct reflow *reflow, int y, int x)
{
	struct grid_point mark = reflow->old_mark, at = reflow->at;

	if (y < mark.y || (y == mark.y && x <= mark.x))
		reflow->new_mark =
			(struct grid_point){ at.y + mark.y - y, at.x + MAX(mark.x - x, 0) };
}

static void pour_row(struct reflow *reflow, const struct line *line, int y)
{
	const struct row *row = grid_line(reflow->from, y);
	int length = y == line->end.y ? line->end.x : text_cols(reflow, y);
	int width = row_cols(row, reflow->cols);

	for (int x = 0; x < length;) {
		int count = MIN(length - x, width - reflow->at.x);
		int cursor = reflow->old_cursor.x - x;

		/* The halves of a wide character stay together. */
		if (count > 0 && width > 1 && x + count < length &&
		    cell_has_escape(row->cells[x + count], ESCAPE_RIGHT))
			count--;
		if (count == 0) {
			finish_row(reflow, line, true);
			continue;
		}
		if (y == reflow->old_cursor.y && cursor >= 0 && cursor < count)
			reflow->new_cursor =
				(struct grid_point){ reflow->at.y, reflow->at.x + cursor };
		follow_mark(reflow, y, x);
		if (y == reflow->old_top && x == 0)
			reflow->new_top = reflow->at.y;
		if (target(reflow))
			row_copy(target(reflow), reflow->at.x, row, x, count);
		reflow->at.x += count;
		x += count;
	}
}

static void pour(struct reflow *reflow)
{
	reflow->at = (struct grid_point){ 0, 0 };
	follow_mark(reflow, reflow->first, 0);
	for (int first = reflow->first; first <= reflow->last;) {
		struct line line = line_at(reflow, first);

		if (line.first <= reflow->old_top && reflow->old_top <= line.last)
			reflow->new_top = reflow->at.y;
		for (int y = line.first; y <= line.end.y; y++)
			pour_row(reflow, &line, y);
		finish_row(reflow, &line, line.goes_on);
		first = line.last + 1;
		follow_mark(reflow, first, 0);
	}
}

/* The last row with text or the cursor in it; -1 if there is none. */
static int last_used_row(const struct grid *grid, int cursor_y)
{
	for (int y = grid->size.rows - 1; y >= 0; y--)
		for (int x = 0; x < grid->size.cols; x++)
			if (y == cursor_y || !cell_is_blank(grid->rows[y]->cells[x]))
				return y;
	return -1;
}

/* A screen that is full takes rows back from the history. One that was cleared does not. */
static int recallable_rows(const struct grid *grid, int last_used)
{
	if (last_used < grid->size.rows - 1)
		return 0;
	return grid->reflow.scrolled ? grid_depth(grid)
				     : MIN(grid->reflow.pushed, grid_depth(grid));
}

/*
 * Enough rows for all that the grid held at its largest. Without a limit, a stream could grow the
 * history for ever by filling it and resizing in turn.
 */
static int history_limit(int scrollback, struct grid_size largest, int cols)
{
	return (scrollback + largest.rows) * (largest.cols / least_per_row(cols) + 1);
}

static struct grid_point cursor_before(const struct grid *grid, const struct grid_point *cursor)
{
	if (!cursor)
		return (struct grid_point){ grid->size.rows, 0 };

	int y = CLAMP(cursor->y, 0, grid->size.rows - 1);

	if (y == 0 && !grid->reflow.scrolled)
		y = -MIN(grid->reflow.cursor_above, grid->history.count);

	int cols = row_cols(grid_line(grid, y), grid->size.cols);

	return (struct grid_point){ y, CLAMP(cursor->x, 0, cols - 1) };
}

/*
 * The oldest row that a new size needs: enough to fill the screen, the cursor's, and the start of
 * their first line, if that is within reach.
 */
static int oldest_needed(const struct grid *grid, struct grid_size size, int cursor_y)
{
	int y = 0, lines = 0, cells = 0, oldest = -grid_depth(grid);

	while (y > oldest && (y > cursor_y || (lines < size.rows && cells < size.rows * size.cols)))
		if (continues(grid, --y))
			cells += least_per_row(grid_line_cols(grid, y));
		else
			lines++;
	for (cells = 0; y > oldest && continues(grid, y - 1) && cells < LINE_REACH;)
		cells += grid_line_cols(grid, --y);
	return y;
}

/* Moves the rows above `first` to the backlog of the grid that takes this one's place. */
static int pass_backlog(struct grid *grid, int first, struct grid *successor)
{
	struct backlog *backlog = &grid->backlog;
	struct grid_size largest = successor->reflow.largest;
	int before = backlog->count, unpoured = grid_depth(grid) + first;
	/* As history_limit(): at any width, a row's text takes less than twice the largest row. */
	size_t most_room = 2 * (size_t)largest.cols * (grid->scrollback + largest.rows);

	for (int y = -grid->history.count; y < first; y++) {
		if (backlog_add(backlog, grid_line(grid, y), grid->size.cols) < 0) {
			backlog_keep_oldest(backlog, before);
			return -ENOMEM;
		}
	}
	backlog_keep_oldest(backlog, unpoured);
	while (backlog->room > most_room)
		backlog_keep_newest(backlog, backlog->count - 1);
	successor->backlog = *backlog;
	*backlog = (struct backlog){ 0 };
	return 0;
}

/* Creates the new grid and pours into it, once the rows have been counted. */
static int fill(struct reflow *reflow, struct grid *grid, struct grid_size size)
{
	struct grid_size largest = { MAX(grid->reflow.largest.cols, size.cols),
				     MAX(grid->reflow.largest.rows, size.rows) };
	int kept = MIN(reflow->top, history_limit(grid->scrollback, largest, size.cols));
	/* Nothing is kept that is older than a row which is lost. */
	int first = kept < reflow->top ? -grid_depth(grid) : reflow->first;
	/* With a place for each row in the backlog, new rows displace those one at a time. */
	int capacity = kept + MIN(grid_depth(grid) + first, grid->scrollback);

	reflow->to =
		grid_create_with_history(size, MAX(capacity, grid->scrollback), kept, reflow->pen);
	if (!reflow->to)
		return -ENOMEM;
	pour(reflow);
	reflow->to->scrollback = grid->scrollback;
	reflow->to->reflow = (struct reflow_memory){ .largest = largest,
						     .pushed = reflow->top - reflow->new_top,
						     .pen = reflow->pen };
	return pass_backlog(grid, first, reflow->to);
}

static struct grid_point on_screen(const struct reflow *reflow, struct grid_point point)
{
	return (struct grid_point){ CLAMP(point.y - reflow->top, 0, reflow->to->size.rows - 1),
				    MIN(point.x, reflow->cols - 1) };
}

int grid_resize_as(struct grid *grid, const struct resizing *how)
{
	struct grid_size size = how->size;

	if (grid_size_equal(size, grid->size))
		return 0;

	struct reflow reflow = { .from = grid,
				 .first = -grid_depth(grid),
				 .end = grid->size.rows,
				 .old_cursor = cursor_before(grid, how->cursor),
				 .old_mark = how->mark ? *how->mark : (struct grid_point){ 0, 0 },
				 .pen = how->pen,
				 .cols = size.cols };

	if (how->lazily)
		reflow.first = oldest_needed(grid, size, reflow.old_cursor.y);
	reflow.last = MAX(last_used_row(grid, reflow.old_cursor.y), 0);
	reflow.old_top = -recallable_rows(grid, reflow.last);
	reflow.new_top = reflow.old_top - reflow.first; /* Unless it is among those poured. */
	pour(&reflow);
	reflow.top = MAX(MAX(reflow.new_top, 0), reflow.at.y - size.rows);
	if (fill(&reflow, grid, size) < 0) {
		grid_destroy(reflow.to);
		return -ENOMEM;
	}
	if (how->cursor) {
		reflow.to->reflow.cursor_above = MAX(reflow.top - reflow.new_cursor.y, 0);
		*how->cursor = on_screen(&reflow, reflow.new_cursor);
	}
	if (how->mark)
		*how->mark = on_screen(&reflow, reflow.new_mark);
	grid_replace(grid, reflow.to);
	return 0;
}

int grid_resize(struct grid *grid, struct grid_size size, struct grid_point *cursor, cell_t pen)
{
	return grid_resize_as(grid,
			      &(struct resizing){ .size = size, .cursor = cursor, .pen = pen });
}

int grid_reflow_backlog(struct grid *grid)
{
	if (grid->backlog.count == 0)
		return 0;

	int newer = grid->history.count;
	struct reflow reflow = { .from = grid,
				 .first = -grid_depth(grid),
				 .last = -newer - 1,
				 .end = -newer,
				 .old_cursor = cursor_before(grid, NULL),
				 .old_top = -grid->reflow.pushed,
				 .pen = grid->reflow.pen,
				 .cols = grid->size.cols };

	pour(&reflow);
	reflow.top = reflow.at.y + newer;

	int limit = history_limit(grid->scrollback, grid->reflow.largest, reflow.cols);

	reflow.to = grid_create_with_history(grid->size, grid->scrollback,
					     MIN(reflow.top, MAX(limit, newer)), reflow.pen);
	if (!reflow.to)
		return -ENOMEM;
	pour(&reflow);
	grid_copy_lines(reflow.to, grid, -newer);
	reflow.to->view_offset = grid->view_offset;
	reflow.to->reflow = grid->reflow;
	if (grid->reflow.pushed > newer)
		reflow.to->reflow.pushed = reflow.top - reflow.new_top;
	grid_replace(grid, reflow.to);
	return 0;
}
