#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/unicode.h"
#include "base/utf8.h"
#include "renderer/glyph/glyphs.h"
#include "renderer/screen/grid_internal.h"

void row_put(struct row *row, int x, word_t character, cell_t pen, unsigned escape_bits)
{
	bool simple = !escape_bits && character <= UNICODE_MAX;
	unsigned glyph = simple ? glyph_index((uint32_t)character) : 0;

	if (glyph < GLYPH_ESCAPES) {
		glyph = escape_bits;
		row->words[x] = character;
	}
	row->cells[x] = cell_make(pen, glyph);
	if (x < row->rgb_cols)
		row->rgb[x] = 0;
}

word_t row_get(const struct row *row, int x)
{
	cell_t cell = row->cells[x];

	return cell_is_escape(cell) ? row->words[x] : glyph_codepoint(cell_glyph(cell));
}

static inline void fill_blanks(cell_t *cells, int count, cell_t pen)
{
	enum { GROUP = 16 }; /* A fixed count, which compilers turn into vector stores. */
	cell_t blank = cell_make(pen, ' ');

	for (; count >= GROUP; count -= GROUP, cells += GROUP)
#pragma GCC unroll 16
		for (int x = 0; x < GROUP; x++)
			cells[x] = blank;
	for (; count >= 4; count -= 4, cells += 4)
		cells[0] = cells[1] = cells[2] = cells[3] = blank;
	while (count-- > 0)
		*cells++ = blank;
}

void row_erase(struct row *row, int from, int to, cell_t pen)
{
	fill_blanks(row->cells + from, to - from, pen);
	if (row->rgb_cols)
		row_set_rgb(row, from, to, 0);
}

bool row_has_words(const struct row *row, int from, int count)
{
	bool has_words = false;

	for (int x = from; x < from + count; x++)
		has_words |= cell_is_escape(row->cells[x]);
	return has_words;
}

void row_copy(struct row *to, int to_x, const struct row *from, int from_x, int count)
{
	if (count <= 0)
		return;
	if (row_has_words(from, from_x, count))
		memmove(to->words + to_x, from->words + from_x, count * sizeof(word_t));
	memmove(to->cells + to_x, from->cells + from_x, count * sizeof(cell_t));

	int coloured = CLAMP(from->rgb_cols - from_x, 0, count);

	if (coloured) {
		for (int x = to->rgb_cols; x < to_x; x++)
			to->rgb[x] = 0;
		memmove(to->rgb + to_x, from->rgb + from_x, coloured * sizeof(rgb_pen_t));
		to->rgb_cols = (uint16_t)MAX(to->rgb_cols, to_x + coloured);
	}
	row_set_rgb(to, to_x + coloured, to_x + count, 0);
}

/* Adds a row, and returns the one that it displaces, or NULL. The capacity must not be 0. */
static inline struct row *history_push(struct history *history, struct row *row)
{
	struct row *displaced = history->lapped ? history->slots[history->next] : NULL;

	history->slots[history->next] = row;
	if (++history->next == history->capacity) {
		history->next = 0;
		history->lapped = true;
	}
	if (history->count < history->capacity)
		history->count++;
	return displaced;
}

static int store_init(struct row_store *store, size_t rows, size_t cols)
{
	/* Not calloc(), which may clear the pages and so make them resident. */
	store->rows = reallocarray(NULL, rows, sizeof(struct row));
	store->cells = reallocarray(NULL, rows, cols * sizeof(cell_t));
	store->words = reallocarray(NULL, rows, cols * sizeof(word_t));
	store->rgb = reallocarray(NULL, rows, cols * sizeof(rgb_pen_t));
	return store->rows && store->cells && store->words && store->rgb ? 0 : -ENOMEM;
}

static struct row *store_take(struct row_store *store, size_t cols)
{
	size_t index = store->used++;

	store->rows[index] = (struct row){ .cells = store->cells + index * cols,
					   .words = store->words + index * cols,
					   .rgb = store->rgb + index * cols };
	return &store->rows[index];
}

static struct row *blank(const struct grid *grid, struct row *row, cell_t pen)
{
	row->wide = false;
	row->half = 0;
	row->wrapped = row->prompt = false;
	row->padded = row->rgb_cols = 0;
	fill_blanks(row->cells, grid->size.cols, pen);
	return row;
}

struct grid *grid_create_with_history(struct grid_size size, int scrollback, int lines, cell_t pen)
{
	struct grid *grid = calloc(1, sizeof(*grid));
	int capacity = MAX(scrollback, lines);

	if (!grid)
		return NULL;
	grid->size = size;
	grid->scrollback = scrollback;
	grid->reflow.largest = size;
	grid->rows = grid->track = calloc(2 * (size_t)size.rows, sizeof(struct row *));
	grid->history.capacity = capacity;
	grid->history.slots = reallocarray(NULL, MAX(capacity, 1), sizeof(struct row *));
	if (!grid->rows || !grid->history.slots ||
	    store_init(&grid->store, (size_t)size.rows + capacity, size.cols) < 0) {
		grid_destroy(grid);
		return NULL;
	}
	for (int i = 0; i < lines; i++)
		history_push(&grid->history, blank(grid, store_take(&grid->store, size.cols), pen));
	for (int y = 0; y < size.rows; y++)
		grid->rows[y] = blank(grid, store_take(&grid->store, size.cols), pen);
	return grid;
}

struct grid *grid_create(struct grid_size size, int scrollback, cell_t pen)
{
	return grid_create_with_history(size, scrollback, 0, pen);
}

void grid_destroy(struct grid *grid)
{
	if (!grid)
		return;
	free(grid->history.slots);
	backlog_clear(&grid->backlog);
	free(grid->store.rows);
	free(grid->store.cells);
	free(grid->store.words);
	free(grid->store.rgb);
	free(grid->track);
	free(grid);
}

void grid_replace(struct grid *grid, struct grid *replacement)
{
	struct grid old = *grid;

	*grid = *replacement;
	*replacement = old;
	grid_destroy(replacement);
}

struct grid_size grid_size(const struct grid *grid)
{
	return grid->size;
}

const struct row *grid_shown_row(const struct grid *grid, int y)
{
	return grid_line(grid, y - grid->view_offset);
}

int grid_history_size(const struct grid *grid)
{
	return grid->history.count;
}

const struct row *grid_any_row(const struct grid *grid, int y)
{
	return grid_line(grid, y);
}

void grid_scroll_view(struct grid *grid, int lines)
{
	/* Without the memory for that, the view stops at the backlog. */
	if (lines > 0)
		(void)grid_reflow_backlog(grid);
	grid->view_offset +=
		CLAMP(lines, -grid->view_offset, grid->history.count - grid->view_offset);
}

int grid_view_offset(const struct grid *grid)
{
	return grid->view_offset;
}

int grid_print(struct grid *grid, int y, int x, const char *text, cell_t pen)
{
	struct row *row = grid->rows[y];
	const char *end = text + strlen(text);

	while (text < end) {
		uint32_t codepoint = utf8_next(&text, end);
		int width = unicode_is_control(codepoint) ? 0 : unicode_width(codepoint);

		if (x + width > grid->size.cols)
			break;
		if (width == 2) {
			row_put(row, x++, codepoint, pen, ESCAPE_LEFT);
			row_put(row, x++, codepoint, pen, ESCAPE_RIGHT);
		} else if (width == 1) {
			row_put(row, x++, codepoint, pen, 0);
		}
	}
	return x;
}

void grid_erase_rows(struct grid *grid, int from, int to, cell_t pen)
{
	/* The line above must not run on into whatever is written here next. */
	if (from < to && from > -grid_depth(grid))
		grid_line(grid, from - 1)->wrapped = false;
	/* A cursor in the top row no longer stands in for one that a resize pushed above it. */
	if (from == 0 && to > 0)
		grid->reflow.cursor_above = 0;
	for (int y = from; y < to; y++)
		blank(grid, grid->rows[y], pen);
}

/* A row that is about to join the history displaces the oldest, and must leave no gap. */
static void trim_backlog(struct grid *grid)
{
	if (grid->history.count == grid->history.capacity)
		backlog_clear(&grid->backlog);
	else if (grid_depth(grid) >= grid->scrollback)
		backlog_keep_newest(&grid->backlog, grid->backlog.count - 1);
}

/* Gives a row to the history, and returns one to use in its place. */
static struct row *retire(struct grid *grid, struct row *row)
{
	grid->reflow.scrolled = true;
	grid->grown_by++;
	if (grid->scrollback == 0) {
		grid_clear_history(grid);
		return row;
	}
	if (grid->backlog.count > 0)
		trim_backlog(grid);
	row = history_push(&grid->history, row);
	/* Someone reading the history keeps their place. */
	if (grid->view_offset > 0)
		grid->view_offset = MIN(grid->view_offset + 1, grid->history.count);
	return row ? row : store_take(&grid->store, grid->size.cols);
}

void grid_scroll_up(struct grid *grid, int top, int bottom, cell_t pen)
{
	struct row **rows = grid->rows;
	struct row *spare = top == 0 ? retire(grid, rows[0]) : rows[top];
	int height = bottom - top + 1;

	/* What the row above ran on into is gone. */
	if (top > 0)
		rows[top - 1]->wrapped = false;
	if (height < grid->size.rows)
		memmove(rows + top, rows + top + 1, (height - 1) * sizeof(struct row *));
	else if (rows < grid->track + height)
		grid->rows++;
	else
		grid->rows = memcpy(grid->track, rows + 1, (height - 1) * sizeof(struct row *));
	grid->rows[bottom] = spare;
	spare->reuses++;
	blank(grid, spare, pen);
}

static void scroll_down(struct grid *grid, int top, int bottom, cell_t pen)
{
	struct row **rows = grid->rows;
	struct row *spare = rows[bottom];

	memmove(rows + top + 1, rows + top, (bottom - top) * sizeof(struct row *));
	rows[top] = spare;
	spare->reuses++;
	grid_erase_rows(grid, top, top + 1, pen);
	rows[bottom]->wrapped = false;
}

void grid_scroll(struct grid *grid, int top, int bottom, int lines, cell_t pen)
{
	int height = bottom - top + 1;

	for (int i = MIN(lines, height); i > 0; i--)
		grid_scroll_up(grid, top, bottom, pen);
	for (int i = MAX(lines, -height); i < 0; i++)
		scroll_down(grid, top, bottom, pen);
}

void grid_clear_history(struct grid *grid)
{
	if (grid->backlog.rows)
		backlog_clear(&grid->backlog);
	grid->only_grown = false;
	grid->history.count = 0;
	grid->view_offset = 0;
	grid->reflow.pushed = 0;
	grid->reflow.cursor_above = 0;
}

void grid_copy_lines(struct grid *to, const struct grid *from, int first)
{
	for (int y = first; y < from->size.rows; y++) {
		const struct row *row = grid_line(from, y);
		struct row *copy = y < 0 ? history_row(&to->history, -y) : to->rows[y];
		struct row storage = *copy;

		*copy = *row;
		copy->cells = storage.cells;
		copy->words = storage.words;
		copy->rgb = storage.rgb;
		row_copy(copy, 0, row, 0, from->size.cols);
	}
}

int grid_set_scrollback(struct grid *grid, int scrollback)
{
	if (scrollback == grid->scrollback)
		return 0;
	if (grid_reflow_backlog(grid) < 0)
		return -ENOMEM;

	int kept = MIN(grid->history.count, scrollback);
	struct grid *copy = grid_create_with_history(grid->size, scrollback, kept, 0);

	if (!copy)
		return -ENOMEM;
	grid_copy_lines(copy, grid, -kept);
	copy->reflow = grid->reflow;
	grid_replace(grid, copy);
	return 0;
}

void grid_map_cells(struct grid *grid, cell_t (*change)(cell_t cell, const void *user),
		    const void *user)
{
	for (int y = -grid_depth(grid); y < grid->size.rows; y++) {
		cell_t *cells = grid_line(grid, y)->cells;
		int cols = grid_line_cols(grid, y);

		for (int x = 0; x < cols; x++)
			cells[x] = change(cells[x], user);
	}
	grid->only_grown = false;
	grid->reflow.pen = change(grid->reflow.pen, user);
}

int grid_visit_words(const struct grid *grid, void (*visit)(word_t word, void *user), void *user)
{
	for (int y = grid->size.rows - 1; y >= -grid_depth(grid); y--) {
		const struct row *row = grid_line(grid, y);

		for (int x = grid_line_cols(grid, y) - 1; x >= 0; x--)
			if (cell_is_escape(row->cells[x]))
				visit(row->words[x], user);
	}
	return grid->size.rows + grid_depth(grid);
}
