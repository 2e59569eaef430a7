#include "parser/teletext/draw.h"

#include <string.h>
#include <utf8proc.h>

#include "parser/teletext/charset.h"

/* In milliseconds. The slow flash is on for three quarters of its time, as a screen's own is. */
enum {
	SLOW_PERIOD = 1000,
	SLOW_ON = 750,
	FAST_PERIOD = 500,
	FAST_PACES = FLASH_PACES - FLASH_FIRST
};

/* Soft glyphs: one for each cell, for zooming, and then the page's own. As text those are a shade.
 */
enum { FIRST_DRCS_GLYPH = PAGE_ROWS * PAGE_WIDE_COLS, DRCS_AS_TEXT = 0x2592 };

/* A second black, after the colour map. A wallpaper shows through it and not through a box. */
enum { CLEAR_ENTRY = MAP_COLOURS };

/* One call of page_draw(). */
struct painter {
	const struct page_cells *cells;
	struct screen *screen;
	int64_t now; /* PAGE_STILL leaves all flashing to the screen. */
};

void page_colour_screen(const struct page_cells *cells, struct screen *screen)
{
	const struct page_style *style = &cells->style;
	uint32_t *palette = screen->palette.rgb;

	for (int entry = 0; entry < MAP_COLOURS; entry++) {
		uint32_t rgb = style->colours[entry];

		palette[entry] = ((rgb & 0xF00) << 8 | (rgb & 0xF0) << 4 | (rgb & 0xF)) * 0x11;
	}
	screen->border.ends = palette[style->boxed ? PAGE_BLACK : style->screen];
	for (int y = 0; y < PAGE_ROWS; y++)
		screen->border.sides[y] = palette[style->boxed ? PAGE_BLACK : style->rows[y]];
}

void page_fit_screen(const struct page_cells *cells, struct screen *screen)
{
	struct grid_size size = { page_cells_width(cells), PAGE_ROWS };

	if (grid_size_equal(size, grid_size(screen->grid)))
		return;

	struct grid *grid = grid_create(size, 0, screen_plain_pen(screen));

	if (grid) {
		grid_destroy(screen->grid);
		screen->grid = grid;
	}
}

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
	screen->see_through = SEE_THROUGH_NOT;
}

void page_mix_screen(const struct page_cells *cells, struct screen *screen, bool mixes)
{
	bool is_inset = cells->style.boxed && screen->theme->wallpaper;

	screen->see_through = is_inset ? SEE_THROUGH_WHOLE
			      : mixes  ? SEE_THROUGH_DIMMED
				       : SEE_THROUGH_NOT;
	screen->palette.background = is_inset ? CLEAR_ENTRY : PAGE_BLACK;
	screen->palette.rgb[CLEAR_ENTRY] = 0;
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
	if (cell->look & LOOK_DRCS)
		return word_make_soft(DRCS_AS_TEXT, FIRST_DRCS_GLYPH + cell->mark);
	if (cell->look & LOOK_MOSAIC)
		return glyph_mosaic_codepoint(cell->code, cell->look & LOOK_SEPARATED);

	uint32_t codepoint = charset_unicode(cell->code);

	if (codepoint > CODE_MASK && !glyphs_has(glyphs, codepoint))
		return letter_and_accent(codepoint);
	return codepoint | (word_t)cell->mark << WORD_FIELD_BITS;
}

/* Any definition makes the whole screen be drawn again, so one that changes nothing is left out. */
static bool define_glyph(struct glyphs *glyphs, word_t soft, const uint16_t rows[CELL_HEIGHT])
{
	return memcmp(rows, glyphs_by_word(glyphs, soft), CELL_HEIGHT * sizeof(*rows)) == 0 ||
	       glyphs_define_soft(glyphs, word_soft_glyph(soft), rows) == 0;
}

/* Six dots as five. The middle two become one, which keeps a line or a gap that is one dot wide. */
static unsigned narrow(unsigned dots)
{
	unsigned outer = dots >> 4 & 1, left = dots >> 3 & 1, right = dots >> 2 & 1;

	return (dots >> 4 & 3) << 3 | (left != outer ? left : right) << 2 | (dots & 3);
}

/* A glyph of DRCS is twelve dots by ten, and a cell ten by twelve. */
static void define_drcs(const struct page_cells *cells, struct glyphs *glyphs)
{
	for (int i = 0; i < cells->glyph_count; i++) {
		uint16_t rows[CELL_HEIGHT];

		for (int y = 0; y < CELL_HEIGHT; y++) {
			unsigned dots =
				cells->glyphs[i]
					.rows[(2 * y + 1) * DRCS_HEIGHT / (2 * CELL_HEIGHT)];

			rows[y] = (uint16_t)(narrow(dots >> DRCS_WIDTH / 2) << CELL_WIDTH / 2 |
					     narrow(dots));
		}
		define_glyph(glyphs, word_make_soft(DRCS_AS_TEXT, FIRST_DRCS_GLYPH + (unsigned)i),
			     rows);
	}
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
	return define_glyph(glyphs, soft, rows) ? soft : word;
}

/* Behind a transparent colour is the row's. Where a set would show the programme, it is black. */
static uint8_t seen_colour(const struct page_style *style, const struct page_cell *cell, int y,
			   uint8_t colour)
{
	if (colour != COLOUR_TRANSPARENT)
		return colour;
	return cell->look & LOOK_BOXED && !style->boxed ? PAGE_BLACK : style->rows[y];
}

static bool is_on(enum flash_pace pace, int64_t now)
{
	if (pace == FLASH_SLOW)
		return now % SLOW_PERIOD < SLOW_ON;
	return FLASH_FIRST + now % FAST_PERIOD * FAST_PACES / FAST_PERIOD == pace;
}

static int64_t next_change(int64_t now)
{
	int64_t slow = now - now % SLOW_PERIOD + SLOW_ON, beat = now * FAST_PACES / FAST_PERIOD + 1;
	int64_t fast = (beat * FAST_PERIOD + FAST_PACES - 1) / FAST_PACES;

	return slow > now ? MIN(slow, fast) : fast;
}

static cell_t pen_of(const struct painter *painter, const struct page_cell *cell, int y)
{
	const struct page_style *style = &painter->cells->style;
	uint8_t fg = cell->fg, bg = cell->look & LOOK_ON_ROW_COLOUR ? COLOUR_TRANSPARENT : cell->bg;
	bool flashes = cell->look & LOOK_FLASH, by_screen = painter->now == PAGE_STILL;
	enum flash_kind kind = cell->flash / FLASH_PACES;

	if (cell->look & LOOK_CLEAR)
		return cell_pen(
			fg, style->boxed ? painter->screen->palette.background : style->rows[y], 0);
	if (flashes && !by_screen &&
	    is_on(cell->flash % FLASH_PACES, painter->now) == (kind == FLASH_INVERTED))
		fg = kind == FLASH_COLOUR ? fg ^ PAGE_COLOURS : bg;
	return cell_pen(seen_colour(style, cell, y, fg), seen_colour(style, cell, y, bg),
			(flashes && by_screen ? CELL_FLASH : 0) |
				((cell->look & (LOOK_UNDERLINE | LOOK_CONCEALED)) == LOOK_UNDERLINE
					 ? CELL_UNDERLINE
					 : 0));
}

static void draw_cell(const struct painter *painter, const struct page_cell *cell, struct row *row,
		      int y, int x)
{
	struct glyphs *glyphs = painter->screen->glyphs;
	word_t word = word_of(cell, glyphs);
	unsigned halves = cell->look & LOOK_HALVES;
	cell_t pen = pen_of(painter, cell, y);

	/* A space never flashes, so that a page with nothing to flash lets the console sleep. */
	if (word == ' ' && !(pen & CELL_UNDERLINE)) {
		row->cells[x] = cell_make(pen & ~CELL_FLASH, ' ');
		return;
	}
	if (cell->look & (LOOK_ZOOM_TOP | LOOK_ZOOM_BOTTOM)) {
		if (halves & (LOOK_TOP | LOOK_BOTTOM))
			word = half_as_glyph(glyphs, word, halves & LOOK_BOTTOM,
					     (unsigned)(y * PAGE_WIDE_COLS + x));
		halves &= LOOK_LEFT | LOOK_RIGHT;
		halves |= cell->look & LOOK_ZOOM_TOP ? ESCAPE_TOP : ESCAPE_BOTTOM;
	}
	row_put(row, x, word, pen, halves);
}

static bool has_further_flash(const struct page_cells *cells)
{
	for (int y = 0; y < PAGE_ROWS; y++)
		for (int x = 0; x < page_cells_width(cells); x++)
			if (cells->at[y][x].flash && cells->at[y][x].look & LOOK_FLASH)
				return true;
	return false;
}

int64_t page_draw(const struct page_cells *cells, struct screen *screen, int64_t now)
{
	bool timed = now != PAGE_STILL && has_further_flash(cells);
	const struct painter painter = { cells, screen, timed ? now : PAGE_STILL };
	struct grid_size size = grid_size(screen->grid);
	int width = page_cells_width(cells), left = cells->style.left;

	if (size.cols < width) {
		width = MIN(size.cols, PAGE_COLS);
		left = 0;
	}
	define_drcs(cells, screen->glyphs);
	for (int y = 0; y < MIN(size.rows, PAGE_ROWS); y++) {
		struct row *row = grid_row(screen->grid, y);

		for (int x = 0; x < width; x++)
			draw_cell(&painter, &cells->at[y][x < left ? width - left + x : x - left],
				  row, y, x);
	}
	return timed ? next_change(now) : INT64_MAX;
}
