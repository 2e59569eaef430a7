/*
 * A table in a page's width. Cells are wrapped if that is enough. Otherwise the columns are dealt
 * into bands, and each record takes a row or more for each band.
 */
#include <string.h>

#include "client/page/make/layout.h"

/* Wrapping makes a column no narrower than this. */
enum { NARROWEST = 8, BAND_INDENT = 2, HEAD_ROWS_MAX = 4 };

struct table_cell {
	size_t end; /* In the line. It starts where the one before it ends. */
	int row, col;
};

struct column {
	int natural, width;
	int band, x;
};

struct table {
	struct layout *layout;
	struct column columns[LAYOUT_TABLE_COLS];
	int count;
};

void table_open(struct layout *layout)
{
	layout_gap(layout);
	if (layout->is_flat || layout->table_depth++ > 0)
		return;
	layout->table_row = layout->table_col = 0;
	layout->has_head = false;
	memset(layout->alignments, 0, sizeof(layout->alignments));
}

/* The last column takes any cells beyond it. */
void table_end_cell(struct layout *layout, enum alignment alignment)
{
	layout_put(layout, ' ');
	if (layout->table_depth != 1 || layout->table_col == LAYOUT_TABLE_COLS - 1)
		return;

	struct table_cell cell = { phrase_of(&layout->line).count, layout->table_row,
				   layout->table_col++ };

	layout->alignments[cell.col] = alignment;
	buffer_add(&layout->cells, &cell, sizeof(cell));
}

void table_end_row(struct layout *layout, bool is_head)
{
	layout_put(layout, ' ');
	if (layout->table_depth != 1)
		return;

	/* Text that is in no cell is not to be lost. */
	struct table_cell rest = { phrase_of(&layout->line).count, layout->table_row,
				   layout->table_col };

	buffer_add(&layout->cells, &rest, sizeof(rest));
	layout->has_head |= is_head && layout->table_row == 0;
	layout->table_row++;
	layout->table_col = 0;
}

static struct phrase text_of(const struct layout *layout, size_t index)
{
	const struct table_cell *cells = (const void *)layout->cells.data;
	const letter_t *at = phrase_of(&layout->line).at;
	size_t from = index ? cells[index - 1].end : 0, to = cells[index].end;

	while (from < to && letter_code(at[from]) <= ' ')
		from++;
	while (from < to && letter_code(at[to - 1]) <= ' ')
		to--;
	return (struct phrase){ at + from, to - from };
}

/* Starts each column at the least width that it can have. */
static void measure(struct table *table, int col, struct phrase text)
{
	struct column *column = &table->columns[col];
	int room = LAYOUT_COLS - (col ? BAND_INDENT : 0), word = 0;

	if (text.count == 0)
		return;
	table->count = MAX(table->count, col + 1);
	column->natural = MAX(column->natural, (int)MIN(text.count, (size_t)room));
	column->width = MAX(column->width, MIN(column->natural, NARROWEST));
	for (size_t i = 0; i < text.count; i++) {
		word = letter_code(text.at[i]) > ' ' ? word + 1 : 0;
		column->width = MAX(column->width, MIN(word, room));
	}
}

/* Shares out the room that a band has left: first to what would wrap, and then to the gaps. */
static void spread(struct column *columns, int count, int left, int spare)
{
	for (bool grew = true; grew;) {
		grew = false;
		for (int i = 0; i < count && spare > 0; i++) {
			if (columns[i].width < columns[i].natural) {
				columns[i].width++;
				spare--;
				grew = true;
			}
		}
	}

	int gap = spare >= count - 1 ? 2 : 1;

	for (int i = 0; i < count; i++) {
		columns[i].x = left;
		left += columns[i].width + gap;
	}
}

static void make_bands(struct table *table)
{
	for (int first = 0, band = 0; first < table->count; band++) {
		int left = band ? 1 + BAND_INDENT : 1, end = left - 1, next = first;

		for (; next < table->count && end + 1 + table->columns[next].width <= PAGE_COLS;
		     next++) {
			end += 1 + table->columns[next].width;
			table->columns[next].band = band;
		}
		spread(table->columns + first, next - first, left, PAGE_COLS - end);
		first = next;
	}
}

static void put_piece(struct layout_row *row, int x, struct phrase piece, enum page_colour colour)
{
	for (size_t i = 0; i < piece.count; i++)
		row->letters[x + (int)i] = letter_colour(piece.at[i]) == PAGE_WHITE
						   ? letter_make(letter_code(piece.at[i]), colour)
						   : piece.at[i];
}

/* Returns the next column after those of the band. */
static int put_band(struct table *table, struct phrase *texts, int first,
		    const struct layout_row *model, enum page_colour colour)
{
	int end = first;

	while (end < table->count && table->columns[end].band == table->columns[first].band)
		end++;
	for (struct layout_row *row = NULL;; row = NULL) {
		for (int col = first; col < end; col++) {
			const struct column *column = &table->columns[col];

			if (texts[col].count == 0)
				continue;

			struct phrase piece = phrase_take_row(&texts[col], column->width);
			int spare = column->width - (int)piece.count;

			if (!row) {
				row = layout_new_row(table->layout);
				*row = *model;
			}
			put_piece(row, column->x + spare * (int)table->layout->alignments[col] / 2,
				  piece, colour);
		}
		if (!row || table->layout->is_too_long)
			return end;
	}
}

static void put_records(struct table *table, const struct table_cell *cells, size_t count)
{
	struct layout *layout = table->layout;
	struct layout_row model = { .keeps = true };

	for (size_t at = 0; at < count && !layout->is_too_long;) {
		struct phrase texts[LAYOUT_TABLE_COLS];
		size_t before = layout->rows.size / sizeof(model);
		int record = cells[at].row;
		bool is_head = record == 0 && layout->has_head;

		memset(texts, 0, (size_t)table->count * sizeof(*texts));
		for (; at < count && cells[at].row == record; at++)
			texts[cells[at].col] = text_of(layout, at);
		for (int col = 0; col < table->count;)
			col = put_band(table, texts, col, &model,
				       is_head				 ? PAGE_YELLOW
				       : (record + layout->has_head) % 2 ? PAGE_CYAN
									 : PAGE_WHITE);

		size_t after = layout->rows.size / sizeof(model);

		if (is_head && after - before <= HEAD_ROWS_MAX)
			model = (struct layout_row){ .keeps = true,
						     .head_rows = (uint8_t)(after - before),
						     .head_at = (uint32_t)before };
		if (after > before && (!is_head || at == count))
			((struct layout_row *)(void *)layout->rows.data)[after - 1].keeps = false;
	}
}

void table_close(struct layout *layout)
{
	struct table table = { .layout = layout };

	table_end_row(layout, false);
	if (layout->table_depth == 0 || --layout->table_depth > 0 || layout->cells.failed)
		return;

	const struct table_cell *cells = (const void *)layout->cells.data;
	size_t count = layout->cells.size / sizeof(*cells);

	for (size_t i = 0; i < count; i++)
		measure(&table, cells[i].col, text_of(layout, i));
	make_bands(&table);
	put_records(&table, cells, count);
	buffer_truncate(&layout->line, 0);
	buffer_truncate(&layout->cells, 0);
}
