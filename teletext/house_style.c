#include "teletext/house_style.h"

#include <string.h>

#include "teletext/mosaic.h"

enum { BANNER_ROWS = 3, BANNER_LEFT = 3 * MOSAIC_DOTS_ACROSS };

void style_start(struct page *page, unsigned number)
{
	page_init(page, number);
	page->sets.first = SET_ASCII;
}

void style_canvas(struct page *page, int y, int rows, enum page_colour ink, enum page_colour paper)
{
	for (; rows > 0; rows--, y++) {
		uint8_t *code = page->codes[y];

		if (paper != PAGE_BLACK) {
			*code++ = CODE_MOSAIC + paper;
			*code++ = CODE_NEW_BACKGROUND;
		}
		*code = CODE_MOSAIC + ink;
	}
}

void style_banner(struct page *page, const char *title, enum page_colour ink,
		  enum page_colour paper)
{
	int top = 2 * MOSAIC_DOTS_DOWN, bottom = top + BANNER_ROWS * MOSAIC_DOTS_DOWN;
	int end = BANNER_LEFT + (int)strlen(title) * LETTER_PITCH;

	/* A lip of the paper's colour above and below gives the letters room. */
	style_canvas(page, 1, 1, paper, PAGE_BLACK);
	mosaic_fill(page, top - 1, 0, 1, PAGE_DOTS_ACROSS);
	style_canvas(page, 2, BANNER_ROWS, ink, paper);
	style_canvas(page, 2 + BANNER_ROWS, 1, paper, PAGE_BLACK);
	mosaic_fill(page, bottom, 0, 1, PAGE_DOTS_ACROSS);

	mosaic_letters(page, top + 1, BANNER_LEFT, title, strlen(title));
	for (int line = 0; line < LETTER_HEIGHT; line += 2)
		mosaic_fill(page, top + 1 + line, end + 2 + line, 1,
			    PAGE_DOTS_ACROSS - end - 4 - line);
}

void style_rule(struct page *page, int y, enum page_colour colour)
{
	style_canvas(page, y, 1, colour, PAGE_BLACK);
	mosaic_fill(page, y * MOSAIC_DOTS_DOWN + 1, 0, 1, PAGE_DOTS_ACROSS);
}
