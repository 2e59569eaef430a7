/* A page as it is seen: its cells, and the colours and glyphs that they refer to. */
#pragma once

#include "parser/teletext/tables.h"
#include "renderer/cell.h"

/* The first four are the halves of an enlarged character. */
enum look {
	LOOK_LEFT = ESCAPE_LEFT,
	LOOK_RIGHT = ESCAPE_RIGHT,
	LOOK_TOP = ESCAPE_TOP,
	LOOK_BOTTOM = ESCAPE_BOTTOM,
	LOOK_HALVES = LOOK_LEFT | LOOK_RIGHT | LOOK_TOP | LOOK_BOTTOM,
	LOOK_MOSAIC = 0x10,
	LOOK_SEPARATED = 0x20, /* Only with LOOK_MOSAIC. */
	LOOK_FLASH = 0x40,
	LOOK_CONCEALED = 0x80,
	LOOK_BOXED = 0x100,
	LOOK_CLEAR = 0x200, /* A set would show the programme here, and nothing of the page. */
	/* For a viewer's zoom: that half of whatever the cell would show, enlarged again. */
	LOOK_ZOOM_TOP = 0x400,
	LOOK_ZOOM_BOTTOM = 0x800,
	LOOK_UNDERLINE = 0x1000,
	LOOK_DRCS = 0x2000,
	LOOK_ON_ROW_COLOUR = 0x4000, /* Its row's colour takes the place of its background. */
	LOOK_OBJECT = 0x8000,	     /* Its character lies over the page, enlarged ones and all. */
};

/* How a cell with LOOK_FLASH flashes: one of these, times FLASH_PACES, plus its pace. */
enum flash_kind { FLASH_PLAIN, FLASH_INVERTED, FLASH_COLOUR };

/* The fast ones are on for a third of the time each. */
enum flash_pace { FLASH_SLOW, FLASH_FIRST, FLASH_SECOND, FLASH_THIRD, FLASH_PACES };

/* The colour map is four tables of eight (section 12.4). */
enum { MAP_COLOURS = 32, COLOUR_TRANSPARENT = 8 };

enum { PANEL_COLS = 16, PAGE_WIDE_COLS = PAGE_COLS + PANEL_COLS };

/* Level 2.5 allows a page 24 glyphs of its own, out of this many. */
enum { PAGE_GLYPHS = SCOPES * DRCS_A_TABLE };

struct page_cell {
	uint32_t code; /* A code point, or with LOOK_MOSAIC a pattern from 1 to 63. */
	uint16_t mark; /* A combining accent, or 0; with LOOK_DRCS, an index into `glyphs`. */
	uint16_t look;
	uint8_t fg, bg; /* Entries of the colour map. */
	uint8_t flash;
};

struct page_style {
	uint16_t colours[MAP_COLOURS]; /* 0xRGB */
	uint8_t screen;		       /* The colour above and below the page. */
	uint8_t rows[PAGE_ROWS];       /* The colours beside it, and behind what is transparent. */
	uint8_t fg_table, bg_table;    /* The entries that the eight attributes count from. */
	bool substitutes;	       /* The black that a row starts with is its colour instead. */
	bool boxed;		       /* A newsflash or subtitle. Elsewhere a box is a window. */
	int left, right;	       /* The columns of the side panels. */
};

struct page_glyph {
	uint32_t code;
	uint16_t rows[DRCS_HEIGHT];
};

struct page_cells {
	/* The page, then the right panel, and last the left one. */
	struct page_cell at[PAGE_ROWS][PAGE_WIDE_COLS];
	struct page_style style;
	struct page_glyph glyphs[PAGE_GLYPHS];
	int glyph_count;
};

/* With the side panels. */
static inline int page_cells_width(const struct page_cells *cells)
{
	return PAGE_COLS + cells->style.left + cells->style.right;
}

/* Shows what is concealed, and what the page's control bits leave out. */
void page_cells_reveal(struct page_cells *cells);

/* Writes plain UTF-8 text from column `x`, cut off at the edge. Returns the column after it. */
int page_cells_print(struct page_cells *cells, int y, int x, const char *text, enum page_colour fg,
		     enum page_colour bg);

/* Writes ASCII where the header has the page's address, in the colours that it has there. */
void page_cells_print_address(struct page_cells *cells, const char *text);

/* Fills a row with white text on blue. */
void page_cells_print_bar(struct page_cells *cells, int y, const char *text);

/* Makes characters stand out, with all their parts if they are enlarged. */
void page_cells_highlight(struct page_cells *cells, int y, int x, int width);

/*
 * The character that a reader finds in the cell: a space for a mosaic or what is hidden, and 0 for
 * a part of an enlarged character other than its first.
 */
uint32_t page_cell_text(const struct page_cell *cell);
