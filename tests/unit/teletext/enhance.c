/* Level 2.5. Attributes in text are in octal, and modes are as in table 27. */
#include "parser/teletext/draw.h"
#include "tests/unit/teletext/support.h"

#define ROW(y) triplet(40 + (y), 0x04, 0)
#define END triplet(63, 0x1F, 0)
#define LETTER(x, code) triplet(x, 0x09, code)
#define FG(x, entry) triplet(x, 0x00, entry)
#define BG(x, entry) triplet(x, 0x03, entry)
#define DISPLAY(x, bits) triplet(x, 0x0C, bits)
/* Of the local object that starts at triplet `at`. */
#define INVOKE(type, at) triplet(40, 0x10 + (type), (at) / 13 << 4 | (at) % 13)
#define DEFINE(type) triplet(56, 0x14 + (type), 0)
#define ENHANCE(...) \
	enhance((int32_t[]){ __VA_ARGS__ }, sizeof((int32_t[]){ __VA_ARGS__ }) / sizeof(int32_t))

static struct page page;
static struct page_cells cells;
static struct service *service;
static int32_t style[PACKET_TRIPLETS];

static void start(const char *first_row)
{
	page_init(&page, 0x100);
	page_print(&page, 1, 0, "%s", first_row);
	memset(style, 0, sizeof(style));
}

static void decode(enum page_level level)
{
	page_decode_with(&(struct receiver){ service_store(service), level, 0 }, &page, &cells);
}

static void enhance(const int32_t *triplets, size_t count)
{
	for (size_t i = 0; i < count + PACKET_TRIPLETS - 1 - (count - 1) % PACKET_TRIPLETS; i++) {
		page.packets[i / PACKET_TRIPLETS][i % PACKET_TRIPLETS] =
			i < count ? triplets[i] : END;
		page.slots |= 1U << i / PACKET_TRIPLETS;
	}
	packet_lay_characters(&page);
	decode(LEVEL_2_5);
}

static void set_style(enum style_field field, int bits, unsigned value)
{
	packet_set_bits(style, field, bits, value);
	page_set_packet(&page, SLOT_STYLE, style);
	decode(LEVEL_2_5);
}

/* The first cells of a row as characters, or their colours as digits in base 32. */
static const char *show(int y, int count, char what)
{
	static char text[PAGE_WIDE_COLS + 1];

	for (int x = 0; x < count; x++) {
		const struct page_cell *cell = &cells.at[y][x];
		const char *digits = "0123456789abcdefghijklmnopqrstuv";

		text[x] = (char)(what == 'f'   ? digits[cell->fg]
				 : what == 'b' ? digits[cell->bg]
					       : (int)cell->code);
	}
	text[count] = '\0';
	return text;
}

#define assert_text(y, text) ck_assert_str_eq(show(y, strlen(text), 't'), text)
#define assert_fg(y, text) ck_assert_str_eq(show(y, strlen(text), 'f'), text)
#define assert_bg(y, text) ck_assert_str_eq(show(y, strlen(text), 'b'), text)

static struct screen *draw(int64_t now, int64_t *next)
{
	static struct theme theme;
	static struct screen *screen;

	if (!screen) {
		ck_assert_int_eq(theme_init(&theme), 0);
		screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, &theme);
	}
	page_fit_screen(&cells, screen);
	page_colour_screen(&cells, screen);
	*next = page_draw(&cells, screen, now);
	return screen;
}

static cell_t drawn(int y, int x, int64_t now)
{
	return grid_row(draw(now, &now)->grid, y)->cells[x];
}

TEST(remapping_moves_the_attributes_to_other_tables_only_at_level_2_5)
{
	int64_t next;

	start("\1\35a\34");
	set_style(STYLE_COLOURS + 12, 12, 0x321);
	set_style(STYLE_REMAPPING, 3, 5);
	assert_fg(1, "nhhh");
	assert_bg(1, "8998");
	ck_assert_uint_eq(draw(0, &next)->palette.rgb[17], 0x112233);
	decode(LEVEL_1_5);
	assert_bg(1, "0110");
}

TEST(the_rows_colour_shows_through_and_replaces_only_the_black_that_was_not_asked_for)
{
	start("a");
	page.codes[1][1] = CODE_TEXT + PAGE_BLACK;
	page.codes[1][2] = CODE_NEW_BACKGROUND;
	set_style(STYLE_SUBSTITUTION, 1, 1);
	ENHANCE(triplet(41, 0x00, 20), triplet(41, 0x01, 9), BG(3, 8), triplet(43, 0x01, 0x60 | 4));
	ck_assert_uint_eq(cell_bg(drawn(1, 0, 0)), 9);
	ck_assert_uint_eq(cell_bg(drawn(1, 2, 0)), PAGE_BLACK);
	ck_assert_uint_eq(cell_bg(drawn(1, 3, 0)), 9);
	ck_assert_uint_eq(cells.style.screen, 20);
	ck_assert_mem_eq(cells.style.rows, "\24\11\24\4\4", 5);
	ck_assert_uint_eq(cells.style.rows[24], 4);
}

TEST(a_triplets_colour_lasts_until_an_attribute_and_wins_in_the_same_cell)
{
	start("ab\1c\2d\34e");
	ENHANCE(ROW(1), FG(1, 20), BG(1, 9), FG(5, 21));
	assert_fg(1, "7kk11lll");
	assert_bg(1, "09999900");
}

TEST(each_level_has_its_own_characters)
{
	start("......");
	ENHANCE(ROW(1), triplet(0, 0x10, '*'), LETTER(1, '*'), triplet(2, 0x01, 0x7F),
		triplet(3, 0x0B, 0x25), triplet(4, 0x08, 0x24), LETTER(4, 'a'), ROW(2),
		LETTER(0, 'a'));
	assert_text(1, "@*");
	ck_assert_uint_eq(cells.at[1][2].look, LOOK_MOSAIC);
	ck_assert_uint_eq(cells.at[1][3].code, 0xEF25);
	ck_assert_uint_eq(cells.at[1][4].code, u'а');
	assert_text(2, "a");
	decode(LEVEL_1_5);
	assert_text(1, "@.....");
	decode(LEVEL_1);
	assert_text(1, "......");
}

TEST(display_attributes_invert_underline_separate_and_conceal)
{
	start("a\21\177bc");
	ENHANCE(ROW(1), DISPLAY(0, 0x30), DISPLAY(3, 0x04));
	assert_fg(1, "0001");
	assert_bg(1, "7710");
	ck_assert_uint_eq(cells.at[1][0].look, LOOK_UNDERLINE);
	ck_assert_uint_eq(cells.at[1][2].look, LOOK_MOSAIC | LOOK_SEPARATED);
	ck_assert_uint_eq(cells.at[1][3].look, LOOK_MOSAIC | LOOK_CONCEALED);
}

TEST(a_triplets_double_size_spares_the_row_below_and_an_attributes_does_not)
{
	start("abcd");
	page_print(&page, 2, 0, "wxyz");
	page_print(&page, 3, 0, "\15a\14");
	page_print(&page, 4, 0, "wxyz");
	ENHANCE(ROW(1), DISPLAY(1, 0x41), DISPLAY(2, 0), ROW(4), BG(2, 4), LETTER(2, 'Q'));
	assert_text(1, "abbd");
	assert_text(2, "wbbz");
	ck_assert_uint_eq(cells.at[2][2].look, LOOK_RIGHT | LOOK_BOTTOM);
	assert_text(4, " aQ ");
	assert_bg(4, "0040");
}

/* The same object, of each type, over red text (section 13.9). */
static const char *const object_colours[] = { NULL, "71133333", "71133311", "77133311" };

TEST_LOOP(an_objects_type_decides_how_far_its_attributes_reach, 3)
{
	start("\1abcdefg");
	ENHANCE(triplet(41, 0x04, 1), INVOKE(_i + 1, 3), END, DEFINE(_i + 1), LETTER(0, 'X'),
		FG(2, 3), LETTER(2, 'Y'), LETTER(3, 'Y'), LETTER(4, 'Z'));
	assert_text(1, " XbYYZfg");
	assert_fg(1, object_colours[_i + 1]);
}

TEST(passive_objects_lie_over_adaptive_and_the_page_over_active_in_any_order)
{
	start("");
	ENHANCE(ROW(1), INVOKE(3, 6), LETTER(1, 'o'), triplet(41, 0x04, 0), INVOKE(1, 8), END,
		DEFINE(3), LETTER(0, 'p'), DEFINE(1), INVOKE(2, 13), LETTER(1, 'c'), LETTER(2, 'c'),
		LETTER(3, 'c'), DEFINE(2), LETTER(0, 'd'), LETTER(3, 'd'));
	assert_text(1, "pocd");
}

TEST(an_object_for_level_3_5_or_one_that_invokes_itself_does_nothing)
{
	start("..");
	ENHANCE(ROW(1), INVOKE(1, 4), INVOKE(1, 6), END, triplet(48, 0x15, 0), LETTER(0, 'x'),
		DEFINE(1), INVOKE(1, 6), LETTER(1, 'y'));
	assert_text(1, ".y");
}

TEST(side_panels_are_reached_by_moving_an_objects_origin)
{
	start("page");
	set_style(STYLE_LEFT_PANEL, 7, 7 | 3 << 3);
	ENHANCE(ROW(1), triplet(40, 0x10, 52), INVOKE(3, 6), triplet(40, 0x10, 69), INVOKE(3, 6),
		END, DEFINE(3), LETTER(0, 'A'), LETTER(1, 'B'));
	ck_assert_int_eq(page_cells_width(&cells), 56);
	ck_assert_uint_eq(cell_glyph(drawn(1, 0, 0)), 'A');
	ck_assert_uint_eq(cell_glyph(drawn(1, 3, 0)), 'p');
	ck_assert_uint_eq(cell_glyph(drawn(1, 55, 0)), 'A');
}

TEST(flashing_may_be_inverted_change_colour_or_travel)
{
	int64_t next;

	start("abcde");
	ENHANCE(ROW(1), triplet(0, 0x07, 2), triplet(1, 0x07, 3), triplet(2, 0x07, 4 << 2 | 1));
	for (int x = 0; x < 5; x++) {
		ck_assert_uint_eq(cell_fg(drawn(1, x, 0)), "\0\7\7\0\0"[x]);
		ck_assert_uint_eq(cell_fg(drawn(1, x, 800)), "\7\17\0\7\0"[x]);
		ck_assert_uint_eq(cell_fg(drawn(1, x, PAGE_STILL)), PAGE_WHITE);
	}
	draw(0, &next);
	ck_assert_int_eq(next, 167);
	decode(LEVEL_1_5);
	draw(0, &next);
	ck_assert_int_eq(next, INT64_MAX);
}

TEST(glyphs_come_from_the_linked_page_and_the_triplets_wait_for_it)
{
	struct page glyphs;
	int64_t next;

	service = service_create();
	start("ab");
	page_set_packet(&page, SLOT_SOURCES,
			(int32_t[PACKET_TRIPLETS]){ [6] = 0xF | 1 << 10 | 3 << 11 | 0xB << 14 });
	ENHANCE(ROW(1), FG(0, 1), triplet(40, 0x18, 0x52), triplet(0, 0x0D, 0x41),
		triplet(1, 0x0D, 0x42));
	assert_text(1, "ab");
	assert_fg(1, "77");

	page_init(&glyphs, 0x2B0);
	glyphs.subcode = 2;
	page_print(&glyphs, 1, 20, "`AD@@@@@@@@@@@@@@@\177\177");
	service_add(service, &glyphs, NULL);
	decode(LEVEL_2_5);
	assert_fg(1, "11");
	ck_assert_uint_eq(cells.at[1][1].code, 'b');

	struct screen *screen = draw(0, &next);
	const uint16_t *rows =
		glyphs_by_word(screen->glyphs, row_get(grid_row(screen->grid, 1), 0));

	ck_assert_uint_eq(rows[0], 0x201);
	ck_assert_uint_eq(rows[1], 0x080);
	ck_assert_uint_eq(rows[CELL_HEIGHT - 1], 0x3FF);
	service_destroy(service);
	service = NULL;
}
