/* Where a wallpaper shows through a page. */
#include "parser/teletext/draw.h"
#include "teletext/house_style.h"
#include "tests/unit/harness.h"

/* Returns how it shows, and whether it does at the first cell of a row and in a box after that. */
static enum see_through draw(unsigned flags, bool has_wallpaper, bool mixes, bool shows[2])
{
	static const char black[] = "P6 1 1 255 \0\0";
	struct page_cells cells;
	struct theme theme;
	struct page page;

	ck_assert_int_eq(theme_init(&theme), 0);
	theme.wallpaper = has_wallpaper ? wallpaper_parse(black, sizeof(black), NULL) : NULL;

	struct screen *screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, &theme);

	style_start(&page, PAGE_FIRST);
	page.flags = (uint16_t)flags;
	page_print(&page, 1, 1, "%c%cboxed", CODE_START_BOX, CODE_START_BOX);
	page_decode(&page, &cells);
	page_prepare_screen(screen);
	page_mix_screen(&cells, screen, mixes);
	page_draw(&cells, screen, PAGE_STILL);
	for (int i = 0; i < 2; i++)
		shows[i] = cell_bg(grid_row(screen->grid, 1)->cells[4 * i]) ==
			   screen->palette.background;

	enum see_through result = screen->see_through;

	screen_destroy(screen);
	theme_release(&theme);
	return result;
}

TEST(a_page_is_opaque_unless_it_is_mixed)
{
	bool shows[2];

	ck_assert_int_eq(draw(0, true, false, shows), SEE_THROUGH_NOT);
	ck_assert_int_eq(draw(0, true, true, shows), SEE_THROUGH_DIMMED);
	ck_assert(shows[0] && shows[1]);
}

TEST(a_newsflash_lies_over_the_wallpaper_in_opaque_boxes)
{
	bool shows[2];

	ck_assert_int_eq(draw(PAGE_BOXED, false, false, shows), SEE_THROUGH_NOT);
	ck_assert_int_eq(draw(PAGE_BOXED, true, false, shows), SEE_THROUGH_WHOLE);
	ck_assert(shows[0] && !shows[1]);
}
