/*
 * Drawing with mosaics, two dots across and three down to a cell. These only light dots: the rows
 * need a mosaic colour from the caller. Dots that are off the page are left out.
 */
#pragma once

#include "parser/teletext/page.h"

enum { MOSAIC_DOTS_ACROSS = 2, MOSAIC_DOTS_DOWN = 3, LETTER_PITCH = 6, LETTER_HEIGHT = 7 };

enum { PAGE_DOTS_ACROSS = PAGE_COLS * MOSAIC_DOTS_ACROSS };

void mosaic_fill(struct page *page, int y, int x, int height, int width);

/* Lights a dot for each `ink` in the rows of a picture, which end with NULL. */
void mosaic_picture(struct page *page, int y, int x, const char *const *rows, char ink);

/* Large capitals and digits, from `size` bytes of text. */
void mosaic_letters(struct page *page, int y, int x, const char *text, size_t size);
