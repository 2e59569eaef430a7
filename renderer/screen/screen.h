/*
 * Everything that decides a picture: a grid, its colours and glyphs, and the cursor. Dialects
 * and views write a screen; a frame draws it.
 */
#pragma once

#include <stdbool.h>

#include "renderer/screen/grid.h"
#include "renderer/screen/theme.h"

enum cursor_shape {
	CURSOR_BLOCK,
	CURSOR_UNDERSCORE,
	CURSOR_BAR,
};

struct cursor {
	int y, x; /* On the live screen: it moves down, or out of sight, with the view. */
	enum cursor_shape shape;
	bool visible;
	bool blinking;
};

/* Colours around the picture, as 0xRRGGBB. Any later rows have black beside them. */
enum { BORDER_ROWS = 25 };

struct border {
	uint32_t ends; /* Above and below. */
	uint32_t sides[BORDER_ROWS];
};

/* How the theme's wallpaper shows where the screen has its default background. */
enum see_through { SEE_THROUGH_DIMMED, SEE_THROUGH_WHOLE, SEE_THROUGH_NOT };

struct screen {
	/* Owned. A dialect with several pages swaps another in, and keeps this one meanwhile. */
	struct grid *grid;
	/* Optional: that dialect's own list of all its pages, so that a new theme reaches each. */
	struct grid *const *pages;
	int page_count;
	struct palette palette;
	struct glyphs *glyphs;
	struct pictures *pictures;	       /* NULL while there are none. */
	struct tails *tails;		       /* Likewise. */
	const struct true_colour *true_colour; /* Only in the copy that a frame draws. */
	const struct theme *theme;
	struct palette theme_palette; /* The theme as it was when last taken. */
	unsigned theme_definitions;
	struct cursor cursor;
	/* In a menu: the item in hand, which a magnifier and a screen reader follow instead. */
	bool has_focus;
	struct grid_point focus;
	int indent; /* The columns before the text in a row that goes on from the one above. */
	struct border border;
	enum see_through see_through;
	/* Optional: ASCII to show over a blank row, longest wording first. Ends with NULL. */
	const char *const *hints;
	bool alternate;	 /* It is a full-screen program's page. */
	bool reversed;	 /* Every cell has its colours exchanged. */
	bool hidden;	 /* The picture is black. */
	bool held;	 /* A program is midway through an update: wait a little before drawing. */
	bool slow_flash; /* Teletext's rhythm. */
	bool teletext;	 /* Its colours and its cells are a standard's, whatever the look. */
	bool test_card;	 /* Outline the output's safe area. */
};

/* Blank, with a hidden cursor. The theme must outlive it. NULL if memory runs out. */
struct screen *screen_create(struct grid_size size, int scrollback, const struct theme *theme);
void screen_destroy(struct screen *screen);

/*
 * NARROW_CELL_WIDTH with the narrow face, in Wide mode, and for another grid that is then shown at
 * a larger whole factor. Otherwise CELL_WIDTH.
 */
int screen_cell_width(const struct screen *screen);

/*
 * How many square pixels tall a cell of that width is on the display, for whoever sends a picture.
 * It is CELL_HEIGHT unless the text is typeset, and a patch has CELL_HEIGHT rows in any case.
 */
int screen_cell_height(const struct screen *screen);

struct lettering screen_lettering(const struct screen *screen);

/* Room for a row that the grid does not have. */
struct spare_row {
	struct row row;
	cell_t cells[GRID_MAX_COLS];
};

/* As grid_shown_row(), but with entries for its 24-bit colours, and with the hint. */
const struct row *screen_shown_row(const struct screen *screen, int y, struct spare_row *spare);

/* Plain text's colours, without styles. */
cell_t screen_plain_pen(const struct screen *screen);

/* Takes the theme's palette and glyphs again. Cells keep their colours as nearly as they can. */
void screen_reset_theme(struct screen *screen);

/* Takes only whichever has changed in the theme, so what programs set in the other stays. */
void screen_apply_theme(struct screen *screen);

/* Saves or loads all but the grids. After loading, call screen_apply_theme(). */
void screen_snapshot(struct screen *screen, struct snapshot *snapshot);
