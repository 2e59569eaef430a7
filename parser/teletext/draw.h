/* Decoded cells onto a screen. */
#pragma once

#include "parser/teletext/decode.h"
#include "renderer/screen/screen.h"

/*
 * Gives the screen Teletext's slow flash, and its eight pure colours as palette entries 0 to 7.
 * Call it again whenever the screen has taken a theme.
 */
void page_prepare_screen(struct screen *screen);

/* A moment at which everything that flashes shows. */
enum { PAGE_STILL = -1 };

/*
 * Draws at the top left, as much as fits, with the side panels if the screen is wide enough for
 * them. Level 2.5's ways to flash are drawn as they are at `now`, in milliseconds. Returns when
 * they will next change, or INT64_MAX.
 */
int64_t page_draw(const struct page_cells *cells, struct screen *screen, int64_t now);

/* Makes a screen as wide as the page. If memory runs out it stays as it is. */
void page_fit_screen(const struct page_cells *cells, struct screen *screen);

/* Gives the screen the page's colour map, as palette entries 0 to 31, and its border. */
void page_colour_screen(const struct page_cells *cells, struct screen *screen);

/*
 * Lets a wallpaper stand for the programme: around the boxes of a newsflash or a subtitle, and
 * behind the black of any other page if it `mixes`. Call it before page_draw().
 */
void page_mix_screen(const struct page_cells *cells, struct screen *screen, bool mixes);
