#include "parser/teletext/draw.h"
#include "teletext/json.h"
#include "tests/unit/teletext/support.h"

/* Attributes in octal: 1-7 text, 21-27 mosaics, and the rest as in enum page_code. */
static struct page page_with(int y, const char *codes, size_t size)
{
	struct page page;

	page_init(&page, 0x100);
	memcpy(page.codes[y], codes, size);
	return page;
}

enum { SEPARATED = LOOK_MOSAIC | LOOK_SEPARATED };

static const struct {
	const char *codes;
	size_t size;
	int x;
	struct {
		uint32_t code;
		uint16_t mark, look;
		uint8_t fg, bg;
	} cell;
} row_cases[] = {
	{ BYTES("A"), 0, { 'A', 0, 0, PAGE_WHITE, PAGE_BLACK } },
	/* Colours act after their cell, and a background at its own. */
	{ BYTES("\1A"), 0, { ' ', 0, 0, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("\1A"), 1, { 'A', 0, 0, PAGE_RED, PAGE_BLACK } },
	{ BYTES("\4\35\3A"), 1, { ' ', 0, 0, PAGE_BLUE, PAGE_BLUE } },
	{ BYTES("\4\35\3A\34"), 4, { ' ', 0, 0, PAGE_YELLOW, PAGE_BLACK } },
	{ BYTES("\35\0A"), 2, { 'A', 0, 0, PAGE_BLACK, PAGE_WHITE } },
	{ BYTES("\35\20\177"), 2, { 63, 0, LOOK_MOSAIC, PAGE_BLACK, PAGE_WHITE } },
	/* Flash acts after, and steady and conceal at. */
	{ BYTES("\10A"), 0, { ' ', 0, 0, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("\10A"), 1, { 'A', 0, LOOK_FLASH, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("\10A\11"), 2, { ' ', 0, 0, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("\30A"), 0, { ' ', 0, LOOK_CONCEALED, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("\30A\2B"), 3, { 'B', 0, 0, PAGE_GREEN, PAGE_BLACK } },
	/* Bit 6 is the last dot, and capitals show through mosaics. */
	{ BYTES("\22\140"), 1, { 32, 0, LOOK_MOSAIC, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\22\61"), 1, { 17, 0, LOOK_MOSAIC, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\22Z"), 1, { 'Z', 0, 0, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\22\32\41"), 2, { 1, 0, SEPARATED, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\22\32\31\41"), 3, { 1, 0, LOOK_MOSAIC, PAGE_GREEN, PAGE_BLACK } },
	/* Hold acts at, release after, and the held mosaic keeps the form that it had. */
	{ BYTES("\22\43\36"), 2, { 3, 0, LOOK_MOSAIC, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\22\43\36\21\37"), 4, { 3, 0, LOOK_MOSAIC, PAGE_RED, PAGE_BLACK } },
	{ BYTES("\22\43\36\37\21"), 4, { ' ', 0, 0, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\22\32\43\36\31"), 4, { 3, 0, SEPARATED, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\22\43Z\21\36"), 4, { 3, 0, LOOK_MOSAIC, PAGE_RED, PAGE_BLACK } },
	{ BYTES("\22\43 \36"), 3, { ' ', 0, 0, PAGE_GREEN, PAGE_BLACK } },
	/* A change of mode or size forgets it, but an attribute that changes nothing does not. */
	{ BYTES("\22\43\36\1"), 3, { 3, 0, LOOK_MOSAIC, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\22\43\36\1\21\22"), 5, { ' ', 0, 0, PAGE_RED, PAGE_BLACK } },
	{ BYTES("\22\43\36\15\21"), 4, { ' ', 0, LOOK_TOP, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\15\22\43\36\14"), 4, { ' ', 0, 0, PAGE_GREEN, PAGE_BLACK } },
	{ BYTES("\22\43\36\14"), 3, { 3, 0, LOOK_MOSAIC, PAGE_GREEN, PAGE_BLACK } },
	/* Wide characters cover their neighbours, whose attributes still act. */
	{ BYTES("\16AB"), 2, { 'A', 0, LOOK_RIGHT, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("\16A\1B"), 3, { 'B', 0, LOOK_LEFT, PAGE_RED, PAGE_BLACK } },
	{ BYTES("\17AB"), 2, { 'A', 0, LOOK_TOP | LOOK_RIGHT, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("                                      \16A"),
	  39,
	  { 'A', 0, 0, PAGE_WHITE, PAGE_BLACK } },
	/* A box needs its code twice. */
	{ BYTES("\13A"), 1, { 'A', 0, 0, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("\13\13A"), 1, { ' ', 0, LOOK_BOXED, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("\13\13A\12\12"), 3, { ' ', 0, LOOK_BOXED, PAGE_WHITE, PAGE_BLACK } },
	{ BYTES("\13\13A\12\12"), 4, { ' ', 0, 0, PAGE_WHITE, PAGE_BLACK } },
};

TEST_EACH(attributes_act_at_or_after_their_cell, row_cases)
{
	struct page page = page_with(5, row_cases[_i].codes, row_cases[_i].size);
	struct page_cell cell = cell_of(&page, 5, row_cases[_i].x);

	ck_assert_uint_eq(cell.code, row_cases[_i].cell.code);
	ck_assert_uint_eq(cell.look, row_cases[_i].cell.look);
	ck_assert_uint_eq(cell.fg, row_cases[_i].cell.fg);
	ck_assert_uint_eq(cell.bg, row_cases[_i].cell.bg);
}

TEST(double_height_takes_the_next_row_and_its_background)
{
	struct page page = page_with(3, BYTES("\4\35\3a\15B"));

	page_print(&page, 4, 0, "\15ignored");
	page_print(&page, 5, 0, "kept");
	ck_assert_uint_eq(cell_of(&page, 4, 5).code, 'B');
	ck_assert_uint_eq(cell_of(&page, 4, 5).look, LOOK_BOTTOM);
	ck_assert_uint_eq(cell_of(&page, 4, 3).code, ' ');
	ck_assert_uint_eq(cell_of(&page, 4, 3).bg, PAGE_BLUE);
	assert_row(&page, 5, "kept");
}

static const int short_rows[] = { 0, 23, 24 };

TEST_EACH(double_height_does_nothing_at_the_edges, short_rows)
{
	struct page page = page_with(short_rows[_i], BYTES("        \15A\17B"));

	ck_assert_uint_eq(cell_of(&page, short_rows[_i], 9).look, 0);
	ck_assert_uint_eq(cell_of(&page, short_rows[_i], 11).look, 0);
}

TEST(the_address_is_not_text_unless_the_page_is_headless)
{
	struct page page = page_with(0, BYTES("\15XXXXXX\1Head"));

	assert_row(&page, 0, "        Head");
	ck_assert_uint_eq(cell_of(&page, 0, 8).fg, PAGE_WHITE);
	page.flags = PAGE_HEADLESS;
	assert_row(&page, 0, " XXXXXX Head");
	ck_assert_uint_eq(cell_of(&page, 1, 1).look, LOOK_BOTTOM);
}

TEST(a_subtitle_shows_only_its_boxes)
{
	struct page page = page_with(20, BYTES("out\13\13in\12\12out"));

	page.flags = PAGE_BOXED;
	assert_row(&page, 20, "     in");
	page.codes[20][3] = ' ';
	assert_row(&page, 20, "out  in  out");
}

TEST(reveal_shows_an_inhibited_page)
{
	struct page page = page_with(1, BYTES("A"));
	struct page_cells cells;

	page.flags = PAGE_INHIBIT;
	page_decode(&page, &cells);
	ck_assert_uint_eq(page_cell_text(&cells.at[1][0]), ' ');
	page_cells_reveal(&cells);
	ck_assert_uint_eq(page_cell_text(&cells.at[1][0]), 'A');
}

TEST(the_saa5050_has_no_black_or_width_and_forgets_mosaics)
{
	struct page page = page_with(1, BYTES("\1\0\16AB\22\43\21\36"));

	page.flags = PAGE_SAA5050;
	assert_row(&page, 1, "   AB \U0001FB02");
	ck_assert_uint_eq(cell_of(&page, 1, 3).fg, PAGE_RED);
}

TEST(json_has_codes_colours_and_flags)
{
	struct page page = page_with(1, BYTES("\10\22\32\43\17\1\30# "));
	struct buffer json = { 0 };

	page.subcode = 0x12;
	page_add_json(&(struct receiver){ .level = LEVEL_1_5 }, &page, &json);
	assert_contains(json.data,
			"{\"page\":\"100\",\"subpage\":\"0012\",\"rows\":[[[32,7,0,\"\"],");
	assert_contains(json.data, "[3,2,0,\"sf\"]");
	assert_contains(json.data, "[163,1,0,\"fctl\"],[163,1,0,\"fctr\"]");
	assert_contains(json.data, "[163,1,0,\"fcbl\"],[163,1,0,\"fcbr\"]");
	ck_assert_str_eq(json.data + json.size - 6, "\"]]]}\n");
	buffer_free(&json);
}

TEST(drawing_uses_pure_colours_and_can_zoom_into_double_height)
{
	struct page page = page_with(1, BYTES("\3\10\15E \30x"));
	struct page_cells cells;
	struct theme theme;

	ck_assert_int_eq(theme_init(&theme), 0);
	palette_init_named(&theme.palette, "ant64");

	struct screen *screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, &theme);
	const struct row *row = grid_row(screen->grid, 1);

	page_prepare_screen(screen);
	page_decode(&page, &cells);
	page_draw(&cells, screen, PAGE_STILL);
	ck_assert_uint_eq(screen->palette.rgb[cell_fg(row->cells[3])], 0xFFFF00);
	ck_assert_uint_eq(screen->palette.rgb[cell_bg(row->cells[3])], 0);
	ck_assert_uint_eq(cell_glyph(row->cells[3]), ESCAPE_TOP);
	ck_assert(row->cells[3] & CELL_FLASH && !(row->cells[4] & CELL_FLASH));
	ck_assert_uint_eq(row_get(row, 6), ' ');

	cells.at[1][3].look |= LOOK_ZOOM_BOTTOM;
	page_draw(&cells, screen, PAGE_STILL);
	ck_assert_uint_eq(cell_glyph(row->cells[3]), ESCAPE_BOTTOM);
	for (int y = 0; y < CELL_HEIGHT; y++)
		ck_assert_uint_eq(glyphs_by_word(screen->glyphs, row_get(row, 3))[y],
				  glyphs_by_word(screen->glyphs, 'E')[y / 2]);
	screen_destroy(screen);
	theme_release(&theme);
}
