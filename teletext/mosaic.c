#include "teletext/mosaic.h"

#include <string.h>

static const struct {
	const char *letters;
	const char *rows[LETTER_HEIGHT];
} alphabet[] = {
	{ "ABCDEFGHIJKLM",
	  { " ###  ####   #### ####  ##### #####  #### ## ## ####     ## ## ## ##    #   # ",
	    "## ## ## ## ##    ## ## ##    ##    ##    ## ##  ##      ## ## ## ##    ## ## ",
	    "## ## ## ## ##    ## ## ##    ##    ##    ## ##  ##      ## ####  ##    ##### ",
	    "##### ####  ##    ## ## ####  ####  ## ## #####  ##      ## ###   ##    ##### ",
	    "## ## ## ## ##    ## ## ##    ##    ## ## ## ##  ##      ## ####  ##    # # # ",
	    "## ## ## ## ##    ## ## ##    ##    ## ## ## ##  ##   ## ## ## ## ##    #   # ",
	    "## ## ####   #### ####  ##### ##     #### ## ## ####   ###  ## ## ##### #   # " } },
	{ "NOPQRSTUVWXYZ",
	  { "####   ###  ####   ###  ####   #### ##### ## ## ## ## #   # ## ## ## ## ##### ",
	    "## ## ## ## ## ## ## ## ## ## ##     ###  ## ## ## ## #   # ## ## ## ##    ## ",
	    "## ## ## ## ## ## ## ## ## ## ##     ###  ## ## ## ## # # #  ###  ## ##   ##  ",
	    "## ## ## ## ####  ## ## ####   ###   ###  ## ## ## ## #####   #    ####  ###  ",
	    "## ## ## ## ##    ## ## ## ##    ##  ###  ## ## ## ## #####  ###     ##  ##   ",
	    "## ## ## ## ##    ## #  ## ##    ##  ###  ## ##  ###  ## ## ## ##    ## ##    ",
	    "## ##  ###  ##     ## # ## ## ####   ###   ###    #   #   # ## ## ####  ##### " } },
	{ "0123456789",
	  { " ###    ##  ####  ####  ## ## #####  ###  #####  ###   ###  ",
	    "## ##  ###     ##    ## ## ## ##    ##       ## ## ## ## ## ",
	    "## ##   ##     ##    ## ## ## ####  ####     ## ## ## ## ## ",
	    "## ##   ##   ###   ###  #####    ## ## ##   ##   ###   #### ",
	    "## ##   ##  ##       ##    ##    ## ## ##  ##   ## ##    ## ",
	    "## ##   ##  ##       ##    ##    ## ## ##  ##   ## ##    ## ",
	    " ###    ##  ##### ####     ## ####   ###   ##    ###   ###  " } },
	{ ".,:-+'!?/&",
	  { "                               ##    ##   ####     ##  ##   ",
	    "             ##           #    ##    ##      ##    ## #  #  ",
	    "             ##           #    #     ##      ##   ##   ##   ",
	    "                  ####  #####        ##    ###    ##  ### # ",
	    "             ##           #          ##    ##    ##   # ### ",
	    " ##    ##    ##           #                     ##    #  #  ",
	    " ##   ##                             ##    ##   ##     ## # " } },
};

static void light(struct page *page, int y, int x)
{
	/* Bit 5 marks a mosaic, so the last dot is in bit 6. */
	static const uint8_t bits[MOSAIC_DOTS_DOWN][MOSAIC_DOTS_ACROSS] = { { 0x01, 0x02 },
									    { 0x04, 0x08 },
									    { 0x10, 0x40 } };

	if (y < 0 || x < 0 || y >= PAGE_ROWS * MOSAIC_DOTS_DOWN || x >= PAGE_DOTS_ACROSS)
		return;

	uint8_t *code = &page->codes[y / MOSAIC_DOTS_DOWN][x / MOSAIC_DOTS_ACROSS];

	if (*code >= ' ')
		*code |= bits[y % MOSAIC_DOTS_DOWN][x % MOSAIC_DOTS_ACROSS];
}

void mosaic_fill(struct page *page, int y, int x, int height, int width)
{
	for (int down = 0; down < height; down++)
		for (int across = 0; across < width; across++)
			light(page, y + down, x + across);
}

static void draw_line(struct page *page, int y, int x, const char *dots, size_t count, char ink)
{
	for (size_t i = 0; i < count; i++)
		if (dots[i] == ink)
			light(page, y, x + (int)i);
}

void mosaic_picture(struct page *page, int y, int x, const char *const *rows, char ink)
{
	for (; *rows; rows++)
		draw_line(page, y++, x, *rows, strlen(*rows), ink);
}

static void draw_letter(struct page *page, int y, int x, char letter)
{
	for (size_t i = 0; i < ARRAY_LEN(alphabet); i++) {
		const char *found =
			memchr(alphabet[i].letters, letter, strlen(alphabet[i].letters));

		for (int line = 0; found && line < LETTER_HEIGHT; line++)
			draw_line(page, y + line, x,
				  alphabet[i].rows[line] +
					  (found - alphabet[i].letters) * LETTER_PITCH,
				  LETTER_PITCH, '#');
	}
}

void mosaic_letters(struct page *page, int y, int x, const char *text, size_t size)
{
	for (size_t i = 0; i < MIN(size, PAGE_COLS); i++, x += LETTER_PITCH)
		draw_letter(page, y, x,
			    text[i] >= 'a' && text[i] <= 'z' ? text[i] - 'a' + 'A' : text[i]);
}
