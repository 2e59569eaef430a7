#include "parser/teletext/draw.h"

#include <string.h>
#include <utf8proc.h>

#include "parser/teletext/charset.h"

void page_prepare_screen(struct screen *screen)
{
	palette_init_default(&screen->palette);
	for (int colour = 0; colour < PAGE_COLOURS; colour++)
		screen->palette.rgb[colour] = (colour & PAGE_RED ? 0xFF0000 : 0) |
					      (colour & PAGE_GREEN ? 0x00FF00 : 0) |
					      (colour & PAGE_BLUE ? 0x0000FF : 0);
	screen->palette.foreground = PAGE_WHITE;
	screen->palette.background = PAGE_BLACK;
	screen->slow_flash = true;
	screen->teletext = true;
}

/* A rare letter that the font lacks is still legible without its accent, which stays as text. */
static word_t letter_and_accent(uint32_t codepoint)
{
	utf8proc_int32_t parts[2];
	int boundary = 0;

	if (utf8proc_decompose_char((utf8proc_int32_t)codepoint, parts, ARRAY_LEN(parts),
				    UTF8PROC_DECOMPOSE, &boundary) != 2)
		return codepoint;
	return (word_t)parts[0] | (word_t)parts[1] << WORD_FIELD_BITS;
}

static word_t word_of(const struct page_cell *cell, const struct glyphs *glyphs)
{
	if (cell->look & (LOOK_CONCEALED | LOOK_CLEAR))
		return ' ';
	if (cell->look & LOOK_MOSAIC)
		return glyph_mosaic_codepoint(cell->code, cell->look & LOOK_SEPARATED);

	uint32_t codepoint = charset_unicode(cell->code);

	if (codepoint > CODE_MASK && !glyphs_has(glyphs, codepoint))
		return letter_and_accent(codepoint);
	return codepoint | (word_t)cell->mark << WORD_FIELD_BITS;
}

/*
 * A cell can show half of a glyph but not a quarter. So to zoom into double height, the half
 * becomes soft glyph `number`, which can be halved again.
 */
static word_t half_as_glyph(struct glyphs *glyphs, word_t word, bool bottom, unsigned number)
{
	const uint16_t *whole = glyphs_by_word(glyphs, word);
	word_t soft = word_make_soft(word_codepoint(word), number);
	uint16_t rows[CELL_HEIGHT];

	for (int y = 0; y < CELL_HEIGHT; y++)
		rows[y] = whole[(y + (bottom ? CELL_HEIGHT : 0)) / 2];
	if (memcmp(rows, glyphs_by_word(glyphs, soft), sizeof(rows)) == 0)
		return soft;
	return glyphs_define_soft(glyphs, number, rows) < 0 ? word : soft;
}

static void draw_cell(const struct page_cell *cell, struct screen *screen, struct row *row, int y,
		      int x)
{
	word_t word = word_of(cell, screen->glyphs);
	unsigned halves = cell->look & LOOK_HALVES;
	uint8_t bg = cell->look & LOOK_CLEAR ? PAGE_BLACK : cell->bg;

	/* A space never flashes, so that a page with nothing to flash lets the console sleep. */
	if (word == ' ') {
		row->cells[x] = cell_make(cell_pen(cell->fg, bg, 0), ' ');
		return;
	}
	if (cell->look & (LOOK_ZOOM_TOP | LOOK_ZOOM_BOTTOM)) {
		if (halves & (LOOK_TOP | LOOK_BOTTOM))
			word = half_as_glyph(screen->glyphs, word, halves & LOOK_BOTTOM,
					     (unsigned)(y * PAGE_COLS + x));
		halves &= LOOK_LEFT | LOOK_RIGHT;
		halves |= cell->look & LOOK_ZOOM_TOP ? ESCAPE_TOP : ESCAPE_BOTTOM;
	}
	row_put(row, x, word, cell_pen(cell->fg, bg, cell->look & LOOK_FLASH ? CELL_FLASH : 0),
		halves);
}

void page_draw(const struct page_cells *cells, struct screen *screen)
{
	struct grid_size size = grid_size(screen->grid);

	for (int y = 0; y < MIN(size.rows, PAGE_ROWS); y++) {
		struct row *row = grid_row(screen->grid, y);

		for (int x = 0; x < MIN(size.cols, PAGE_COLS); x++)
			draw_cell(&cells->at[y][x], screen, row, y, x);
	}
}
