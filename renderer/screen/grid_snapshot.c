/* A grid as part of a snapshot. */
#include "base/utf8.h"
#include "renderer/screen/grid_internal.h"

/* Newer rows are saved alone until they are this many, and this share of the history. */
enum { CHANGES_LEAST_ROWS = 128, CHANGES_SHARE = 8 };

/*
 * Then come `length` cells, a word for each that is an escape, and the 24-bit colours. The other
 * cells are `fill`.
 */
struct row_header {
	cell_t fill;
	uint16_t length, padded;
	uint32_t rgb_cols;
	uint8_t wide, half, wrapped, has_words;
};

void grid_snapshot_size(struct grid_size *size, struct snapshot *snapshot)
{
	snapshot_int(snapshot, &size->cols, GRID_MIN_COLS, GRID_MAX_COLS);
	snapshot_int(snapshot, &size->rows, GRID_MIN_ROWS, GRID_MAX_ROWS);
}

void grid_snapshot_point(struct grid_point *point, struct grid_size size, struct snapshot *snapshot)
{
	snapshot_int(snapshot, &point->y, 0, size.rows - 1);
	snapshot_int(snapshot, &point->x, 0, size.cols - 1);
}

static void save_row(const struct row *row, int cols, struct snapshot *snapshot)
{
	cell_t fill = row->cells[cols - 1];
	int length = cols;

	while (length > 0 && row->cells[length - 1] == fill && !cell_is_escape(fill))
		length--;

	struct row_header header = { fill,	   length,
				     row->padded,  row->rgb_cols,
				     row->wide,	   row->half,
				     row->wrapped, row_has_words(row, 0, length) };

	snapshot_raw(snapshot, header);
	snapshot_bytes(snapshot, row->cells, length * sizeof(cell_t));
	for (int x = 0; header.has_words && x < length; x++)
		if (cell_is_escape(row->cells[x]))
			snapshot_raw(snapshot, row->words[x]);
	snapshot_bytes(snapshot, row->rgb, row->rgb_cols * sizeof(rgb_pen_t));
}

/* No control may reach whoever reads the screen as text. */
static bool is_text(uint32_t codepoint)
{
	return !unicode_is_control(codepoint) && codepoint <= UNICODE_MAX;
}

static bool is_sound(word_t word)
{
	for (int mark = 0; mark < WORD_MARKS; mark++)
		if (word_mark(word, mark) && !is_text(word_mark(word, mark)))
			return false;
	return is_text(word_codepoint(word));
}

/* A row that fails is left blank. */
static void load_row(struct row *row, int cols, struct snapshot *snapshot)
{
	struct row_header header = { 0 };

	snapshot_raw(snapshot, header);
	if (snapshot_check(snapshot, header.length == cols || (header.length < cols &&
							       !cell_is_escape(header.fill))))
		snapshot_bytes(snapshot, row->cells, header.length * sizeof(cell_t));
	for (int x = 0; x < cols && !snapshot->failed; x++) {
		if (x >= header.length) {
			row->cells[x] = header.fill;
		} else if (cell_is_escape(row->cells[x])) {
			row->words[x] = 0;
			snapshot_raw(snapshot, row->words[x]);
			snapshot_check(snapshot, is_sound(row->words[x]));
		}
	}
	row->rgb_cols =
		snapshot_check(snapshot, header.rgb_cols <= (uint32_t)cols) ? header.rgb_cols : 0;
	snapshot_bytes(snapshot, row->rgb, row->rgb_cols * sizeof(rgb_pen_t));
	for (int x = 0; x < row->rgb_cols; x++)
		row->rgb[x] &= rgb_pen(2 * RGB_GIVEN - 1, 2 * RGB_GIVEN - 1);
	snapshot_check(snapshot,
		       !header.half || header.half == ESCAPE_TOP || header.half == ESCAPE_BOTTOM);
	if (snapshot->failed) {
		row_erase(row, 0, cols, 0);
		return;
	}
	row->wide = header.wide;
	row->half = header.half;
	row->wrapped = header.wrapped;
	row->padded = MIN(header.padded, row_cols(row, cols));
}

void row_snapshot(struct row *row, int cols, struct snapshot *snapshot)
{
	if (snapshot->loading)
		load_row(row, cols, snapshot);
	else
		save_row(row, cols, snapshot);
}

static void save(struct grid *grid, struct snapshot *snapshot, bool primary)
{
	/* Without the memory for that, the backlog is left out. */
	(void)grid_reflow_backlog(grid);

	int depth = grid->history.count;
	bool partial = primary && snapshot->has_base && grid->only_grown &&
		       grid->grown_by <=
			       (uint64_t)MIN(depth, MAX(depth / CHANGES_SHARE, CHANGES_LEAST_ROWS));
	int count = partial ? (int)grid->grown_by : depth;

	snapshot_bool(snapshot, &partial);
	snapshot_raw(snapshot, count);
	if (partial)
		snapshot_bool(snapshot,
			      &(bool){ count < depth && grid_line(grid, -count - 1)->wrapped });
	for (int y = -count; y < grid->size.rows; y++)
		save_row(grid_line(grid, y), grid->size.cols, snapshot);
	if (primary && !partial) {
		grid->only_grown = true;
		grid->grown_by = 0;
	}
	snapshot->is_partial |= partial;
}

static void load(struct grid *grid, struct snapshot *snapshot)
{
	size_t most = (size_t)(snapshot->end - snapshot->at) / sizeof(struct row_header);
	int scrollback = grid->scrollback;
	bool partial = false, wrapped = false;

	snapshot_bool(snapshot, &partial);

	int count = snapshot_value(snapshot, 0, 0, (int)MIN(most, INT32_MAX / 2));

	if (partial) {
		snapshot_bool(snapshot, &wrapped);
		if (grid->history.count > 0)
			grid_line(grid, -1)->wrapped = wrapped;
	} else {
		/* A change of size may have left more history than the scrollback allows. */
		struct grid *empty = grid_create(grid->size, MAX(scrollback, count), 0);

		if (empty)
			grid_replace(grid, empty);
		snapshot_check(snapshot, empty);
	}
	for (int i = 0; i < count && !snapshot->failed; i++) {
		load_row(grid->rows[0], grid->size.cols, snapshot);
		grid_scroll_up(grid, 0, grid->size.rows - 1, 0);
	}
	for (int y = 0; y < grid->size.rows; y++)
		load_row(grid->rows[y], grid->size.cols, snapshot);
	grid->scrollback = scrollback;
}

void grid_snapshot(struct grid *grid, struct snapshot *snapshot, bool primary)
{
	struct reflow_memory *reflow = &grid->reflow;

	if (snapshot->loading)
		load(grid, snapshot);
	else
		save(grid, snapshot, primary);
	snapshot_int(snapshot, &grid->view_offset, 0, INT32_MAX);
	grid->view_offset = MIN(grid->view_offset, grid->history.count);
	snapshot_int(snapshot, &reflow->largest.cols, grid->size.cols, GRID_MAX_COLS);
	snapshot_int(snapshot, &reflow->largest.rows, grid->size.rows, GRID_MAX_ROWS);
	snapshot_int(snapshot, &reflow->pushed, INT16_MIN, INT32_MAX / 2);
	snapshot_int(snapshot, &reflow->cursor_above, 0, INT32_MAX / 2);
	snapshot_bool(snapshot, &reflow->scrolled);
}
