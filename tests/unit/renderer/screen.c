#include "renderer/screen/screen.h"

#include "tests/unit/harness.h"

static const uint16_t stripes[CELL_HEIGHT] = { 0x155, 0x2AA };

static struct screen *screen_with(struct theme *theme)
{
	ck_assert_int_eq(theme_init(theme), 0);

	struct screen *screen = screen_create((struct grid_size){ 4, 1 }, 5, theme);

	ck_assert_ptr_nonnull(screen);
	return screen;
}

TEST(cells_keep_their_meaning_under_a_new_palette)
{
	struct theme theme;
	struct screen *screen = screen_with(&theme);
	uint8_t paper = screen->palette.background;

	grid_print(screen->grid, 0, 1, "r", cell_pen(1, 4, CELL_BOLD));
	grid_print(screen->grid, 0, 2, "c", cell_pen(paper, paper, 0));
	grid_scroll(screen->grid, 0, 0, 1, screen_plain_pen(screen));
	ck_assert_int_eq(palette_init_named(&theme.palette, "ant64"), 0);
	theme.palette.background = theme.palette.entries[2];
	screen_apply_theme(screen);
	grid_scroll_view(screen->grid, 1);

	const cell_t *cells = grid_shown_row(screen->grid, 0)->cells;
	const uint8_t *entries = theme.palette.entries;

	ck_assert_uint_eq(cells[0], cell_make(screen_plain_pen(screen), ' '));
	ck_assert_uint_eq(cells[1], cell_make(cell_pen(entries[1], entries[4], CELL_BOLD), 'r'));
	ck_assert_uint_eq(cells[2], cell_make(cell_pen(entries[2], entries[2], 0), 'c'));
	screen_destroy(screen);
	theme_release(&theme);
}

static bool has_stripes(const struct screen *screen, unsigned index)
{
	return memcmp(glyphs_by_word(screen->glyphs, glyph_codepoint(index)), stripes,
		      sizeof(stripes)) == 0;
}

TEST(only_what_changed_in_the_theme_is_taken_until_a_reset)
{
	struct theme theme;
	struct screen *screen = screen_with(&theme);

	ck_assert_int_eq(glyphs_define(screen->glyphs, GLYPH_USER, stripes), 0);
	palette_set(&theme.palette, 1, 0x111111);
	glyphs_set_face(theme.glyphs, FACE_LIGHT);
	screen_apply_theme(screen);
	ck_assert_int_eq(glyphs_face(screen->glyphs), FACE_LIGHT);
	ck_assert_uint_eq(palette_get(&screen->palette, 1), 0x111111);
	ck_assert(has_stripes(screen, GLYPH_USER));

	palette_set(&screen->palette, 1, 0x222222);
	ck_assert_int_eq(glyphs_define(theme.glyphs, GLYPH_USER + 1, stripes), 0);
	screen_apply_theme(screen);
	ck_assert_uint_eq(palette_get(&screen->palette, 1), 0x222222);
	ck_assert(has_stripes(screen, GLYPH_USER + 1));

	screen_reset_theme(screen);
	ck_assert_uint_eq(palette_get(&screen->palette, 1), 0x111111);
	screen_destroy(screen);
	theme_release(&theme);
}
