#include "parser/teletext/cells.h"

#include <string.h>

#include "base/utf8.h"

void page_cells_reveal(struct page_cells *cells)
{
	for (int y = 0; y < PAGE_ROWS; y++)
		for (int x = 0; x < page_cells_width(cells); x++)
			cells->at[y][x].look &= ~(LOOK_CONCEALED | LOOK_CLEAR);
}

int page_cells_print(struct page_cells *cells, int y, int x, const char *text, enum page_colour fg,
		     enum page_colour bg)
{
	for (const char *end = text + strlen(text); text < end && x < PAGE_COLS; x++)
		cells->at[y][x] =
			(struct page_cell){ .code = utf8_next(&text, end), .fg = fg, .bg = bg };
	return x;
}

void page_cells_print_address(struct page_cells *cells, const char *text)
{
	for (struct page_cell *cell = cells->at[0];
	     *text && cell < cells->at[0] + PAGE_ADDRESS_COLS; cell++) {
		cell->code = (uint8_t)*text++;
		cell->mark = 0;
		cell->look &= LOOK_ON_ROW_COLOUR;
	}
}

void page_cells_print_bar(struct page_cells *cells, int y, const char *text)
{
	for (int x = page_cells_print(cells, y, 0, text, PAGE_WHITE, PAGE_BLUE); x < PAGE_COLS;)
		x = page_cells_print(cells, y, x, " ", PAGE_WHITE, PAGE_BLUE);
}

static void highlight_cell(struct page_cell *cell)
{
	int hue = cell->bg % PAGE_COLOURS;

	cell->fg = PAGE_WHITE;
	cell->bg = hue == PAGE_RED || hue == PAGE_MAGENTA ? PAGE_BLUE : PAGE_RED;
	cell->look &= ~(LOOK_FLASH | LOOK_ON_ROW_COLOUR);
}

void page_cells_highlight(struct page_cells *cells, int y, int x, int width)
{
	int end = x + width + (cells->at[y][x + width - 1].look & LOOK_LEFT ? 1 : 0);

	for (; x < end; x++) {
		if (cells->at[y][x].look & LOOK_TOP)
			highlight_cell(&cells->at[y + 1][x]);
		highlight_cell(&cells->at[y][x]);
	}
}

uint32_t page_cell_text(const struct page_cell *cell)
{
	if (cell->look & (LOOK_RIGHT | LOOK_BOTTOM))
		return 0;
	return cell->look & (LOOK_MOSAIC | LOOK_DRCS | LOOK_CONCEALED | LOOK_CLEAR) ? ' '
										    : cell->code;
}
