#include "daemon/worker/view/pages/artwork.h"

#include "teletext/house_style.h"
#include "teletext/mosaic.h"

enum { SKY_ROWS = 5, MOON_COL = 31 };

/* clang-format off */
static const char *const name[] = {
	"                                                    ",
	"  ###                                               ",
	"  ###                                               ",
	"#######  ###    ###    ######    ######   ########  ",
	"#######  ###    ###   #######   ########  ######### ",
	"  ###    ###    ###  ####      ####  #### ###   ####",
	"  ###     ###  ###   ###       ###    ### ###    ###",
	"  ###     ###  ###   ###       ###    ### ###    ###",
	"  ###      ######    ####      ####  #### ###    ###",
	"  #####     ####      #######   ########  ###    ###",
	"   ####     ####       ######    ######   ###    ###",
	NULL,
};

static const char *const moon[] = {
	"                ",
	"#      ####     ",
	"      ###       ",
	"     ###      # ",
	"     ###        ",
	"     ###        ",
	"     ###        ",
	"      ###       ",
	"  #    ####     ",
	"                ",
	"                ",
	"             #  ",
	NULL,
};

static const char *const clouds[] = {
	"  ##################          ##########################        ##########",
	"         #######                    ###############                 ######",
	"                      ######                           #####              ",
	NULL,
};

/* The dots are the glow of the sky, and what is left dark is the town. */
static const char *const town[] = {
	"..............................................................................",
	"..............................................................................",
	"........ . . .................................................... ............",
	".......       ................................................... ............",
	"........ . . ............................. . . . ...............   ...........",
	".......... ..............................         ..............   ...........",
	".......... ............... . . ........... . . . ..............     ..........",
	".......... ..............       ............. .................     ..........",
	".........   .............. . . .............. ................       .........",
	"....  ...   ................ ...............   ...............       .........",
	"...    ..   ................ .........  ....   .....         .  ...  ....  ...",
	"..          .......  ......   .......    ...   .....         .  ...  ...    ..",
	".            .....    .....   ......      ..   ..... .. .. .         ..      .",
	"              ...      ....   .....            .....                          ",
	"  ..  ..      ..                .                ...    .. .             ..   ",
	"  ..  ..          ..                 ..   ..                    ..            ",
	"                  ..    ..           ..   ..         ..         ..            ",
	NULL,
};
/* clang-format on */

int artwork_dusk(struct page *page)
{
	static const enum page_colour glow[] = { PAGE_MAGENTA, PAGE_RED,    PAGE_RED,
						 PAGE_YELLOW,  PAGE_YELLOW, PAGE_YELLOW };
	const int haze = 1 + SKY_ROWS, horizon = haze + 1;

	style_canvas(page, 1, SKY_ROWS, PAGE_YELLOW, PAGE_BLUE);
	for (int y = 1; y <= SKY_ROWS; y++)
		page->codes[y][MOON_COL] = CODE_MOSAIC + PAGE_WHITE;
	mosaic_picture(page, MOSAIC_DOTS_DOWN + 1, 4 * MOSAIC_DOTS_ACROSS, name, '#');
	mosaic_picture(page, MOSAIC_DOTS_DOWN + 1, (MOON_COL + 1) * MOSAIC_DOTS_ACROSS, moon, '#');

	style_canvas(page, haze, 1, PAGE_BLUE, PAGE_MAGENTA);
	mosaic_picture(page, haze * MOSAIC_DOTS_DOWN, 3 * MOSAIC_DOTS_ACROSS, clouds, '#');

	for (int i = 0; i < (int)ARRAY_LEN(glow); i++)
		style_canvas(page, horizon + i, 1, glow[i], PAGE_BLACK);
	mosaic_picture(page, horizon * MOSAIC_DOTS_DOWN, MOSAIC_DOTS_ACROSS, town, '.');
	return horizon + (int)ARRAY_LEN(glow);
}

/* In the order of their brightness. Holding the mosaics fills the cells where the colour changes.
 */
static void draw_bars(struct page *page, int y, int rows)
{
	static const enum page_colour bars[] = { PAGE_WHITE,   PAGE_YELLOW, PAGE_CYAN, PAGE_GREEN,
						 PAGE_MAGENTA, PAGE_RED,    PAGE_BLUE };
	const int width = 5, left = 2;

	for (int row = y; row < y + rows; row++) {
		page->codes[row][0] = CODE_HOLD;
		for (int i = 0; i < (int)ARRAY_LEN(bars); i++)
			page->codes[row][left + i * width] = CODE_MOSAIC + bars[i];
	}
	mosaic_fill(page, y * MOSAIC_DOTS_DOWN, (left + 1) * MOSAIC_DOTS_ACROSS,
		    rows * MOSAIC_DOTS_DOWN, (int)ARRAY_LEN(bars) * width * MOSAIC_DOTS_ACROSS);
}

/* Thirty-two codes from `first`, after some attributes. */
static void draw_codes(struct page *page, int y, const char *attributes, int first)
{
	const int left = 4, count = 32;

	page_print(page, y, 0, "%s", attributes);
	for (int i = 0; i < count; i++)
		page->codes[y][left + i] = (uint8_t)(first + i);
}

void artwork_test_page(struct page *page)
{
	int y = STYLE_BODY_ROW;

	style_banner(page, "Test page", PAGE_BLUE, PAGE_WHITE);
	draw_bars(page, y, 3);
	y += 4;
	page->sets.first = 0;
	draw_codes(page, y++, WHITE, ' ');
	draw_codes(page, y++, WHITE, '@');
	draw_codes(page, y++, WHITE, '`');
	page_print(page, y++, 3, CYAN "ÄéñøßŠłğ" GREEN "Ελληνικά" YELLOW "Кириллица" WHITE "©♪°±");
	draw_codes(page, ++y, "\022", ' ');
	draw_codes(page, ++y, "\023" SEPARATED, '`');
	y += 2;
	page_print(page, y, 2,
		   CYAN DOUBLE_HEIGHT "Tall" YELLOW DOUBLE_WIDTH "W i d e " GREEN DOUBLE_SIZE
				      "B o t h ");
	y += 3;
	page_print(page, y++, 2,
		   RED FLASH "Flash" STEADY WHITE "Steady" BLUE NEW_BACKGROUND YELLOW
			     "On a colour  " BLACK_BACKGROUND);
	page_print(page, y, 3, MAGENTA "Press reveal:" GREEN CONCEAL "it works");
}
