/*
 * Level 2.5's triplets and objects (sections 12.3 and 13), followed through to what they change at
 * each cell. decode.c then lays that over the rows.
 */
#pragma once

#include "parser/teletext/cells.h"
#include "parser/teletext/charset.h"

enum change_part {
	CHANGE_FG = 1,
	CHANGE_BG = 2,
	CHANGE_FLASH = 4,
	CHANGE_DISPLAY = 8,
	CHANGE_ATTRIBUTES = CHANGE_FG | CHANGE_BG | CHANGE_FLASH | CHANGE_DISPLAY,
	CHANGE_CHARACTER = 0x10,
};

/* The display attributes (table 29). */
enum {
	DISPLAY_TALL = 0x01,
	DISPLAY_BOXED = 0x02,
	DISPLAY_CONCEALED = 0x04,
	DISPLAY_INVERTED = 0x10,
	DISPLAY_UNDERLINED = 0x20, /* Or for a mosaic, separated. */
	DISPLAY_WIDE = 0x40,
};

struct change {
	uint32_t code; /* The character: as in a cell, with LOOK_MOSAIC or LOOK_DRCS in `look`. */
	uint16_t mark, look;
	uint8_t parts; /* Which of these count. */
	uint8_t fg, bg, display;
	uint8_t flash; /* As in its triplet. */
	uint8_t steps; /* How many cells ago that was. */
	uint8_t held;  /* The parts that something of a higher priority has set. */
};

/* Columns are as in `struct page_cells`. */
struct changes {
	/* The page's own triplets, and active objects. Their attributes run on along the row. */
	struct change running[PAGE_ROWS][PAGE_WIDE_COLS];
	/* Adaptive and passive objects, which act on that cell alone. */
	struct change placed[PAGE_ROWS][PAGE_WIDE_COLS];
};

/*
 * Also gives `cells` its style and glyphs. Returns false if the page has no triplets to follow, or
 * if they need a page that the store lacks: with only some of them it might not be legible.
 * `store` may be NULL.
 */
bool page_enhance(const struct page_store *store, const struct page *page,
		  const struct charset *charset, struct changes *changes, struct page_cells *cells);
