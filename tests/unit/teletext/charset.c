#include "parser/teletext/charset.h"

#include "parser/teletext/draw.h"
#include "parser/teletext/packet.h"
#include "parser/teletext/region.h"
#include "tests/unit/teletext/support.h"

static struct page page_in(unsigned set, const char *text)
{
	struct page page;

	page_init(&page, 0x100);
	page.sets.first = (uint8_t)set;
	page.option = set % SETS_PER_REGION;
	page_print(&page, 1, 0, "%s", text);
	return page;
}

#define OPTIONS "#$@[\\]^_`{|}~"

static const struct {
	unsigned set;
	const char *codes, *text;
} alphabets[] = {
	{ 0x00, OPTIONS "\177", "£$@←½→↑#—¼‖¾÷■" },
	{ 0x01, "Gr|~e", "Größe" },
	{ 0x02, "Sm|rg}s", "Smörgås" },
	{ 0x03, "citt{ pi`", "città più" },
	{ 0x04, "#l`ve fran~ais", "élève français" },
	{ 0x05, "`Espa|a?", "¿España?" },
	{ 0x06, "_e@ k$\\e", "řeč kůže" },
	{ 0x07, OPTIONS, "#¤@[\\]^_`{¦}~" },
	{ 0x08, "]_d~", "Łódź" },
	{ 0x16, "@stanbul da$", "İstanbul dağ" },
	{ 0x1D, "]ur}ev`i{", "Đurđevčić" },
	{ 0x1F, "^n `ar}", "În ţară" },
	{ 0x20, "Beograd ]ur}a", "Београд Ђурђа" },
	{ 0x22, "J$geva", "Jõgeva" },
	{ 0x23, "t\\sti ~", "tęsti į" },
	{ 0x24, "Now&j god", "Новый год" },
	{ 0x25, "Ki&w mysto", "Київ місто" },
	{ 0x37, "<Ekk\\da>", "«Ελλάδα»" },
	{ 0x55, "`a{", "\u05D0\u05D1₪" },
	{ 0x7E, "#", "£" },
	{ SET_ASCII, OPTIONS, OPTIONS },
};

TEST_EACH(each_set_spells_its_language, alphabets)
{
	struct page page = page_in(alphabets[_i].set, alphabets[_i].codes);

	assert_row(&page, 1, alphabets[_i].text);
}

TEST(arabic_letters_keep_their_codes_and_read_as_their_forms)
{
	struct page page = page_in(0x57, "1A");

	ck_assert_uint_eq(cell_of(&page, 1, 1).code, 0xE621);
	assert_row(&page, 1, "1\uFE80");
}

TEST(the_header_chooses_the_option_within_the_region)
{
	struct page page = page_in(0x20, "w");

	page.option = 4;
	assert_row(&page, 1, "в");
}

TEST(escape_switches_to_the_second_set_until_the_row_ends)
{
	struct page page = page_in(0x24, "a\33a\33a\33");

	page_print(&page, 2, 0, "a");
	assert_row(&page, 1, "а а а");
	page.sets.second = 0;
	assert_row(&page, 1, "а a а");
	assert_row(&page, 2, "а");
}

static const struct {
	const char *language;
	unsigned region, option, flags;
	uint32_t shown;
} regions[] = {
	{ "pl_PL.UTF-8", 0, 0, 0, u'ł' },
	{ "pl", 0, 0, PAGE_WESTERN, u'¾' },
	{ NULL, 1, 0, PAGE_WESTERN, u'ł' },
	{ "rus", 0, 4, 0, u'щ' },
	{ "ru_RU", 0, 0, 0, u'¾' },
	{ NULL, 4, 0, 0, u'ђ' },
	{ "el_GR", 0, 1, 0, u'ü' },
	{ "C", 0, 4, 0, u'û' },
	{ NULL, 1, 5, 0, u'è' },
};

TEST_EACH(a_page_that_states_no_set_takes_the_region_or_a_careful_guess, regions)
{
	struct page page = page_in(SET_UNSTATED, "}");
	const char *language = regions[_i].language;
	struct page_cells cells;

	page.option = (uint8_t)regions[_i].option;
	page.flags = (uint16_t)regions[_i].flags;
	page_decode_with(&(struct receiver){ .region = language ? region_of_language(language)
								: regions[_i].region },
			 &page, &cells);
	ck_assert_uint_eq(cells.at[1][0].code, regions[_i].shown);
}

static void enhance(struct page *page, unsigned designation, const int32_t *triplets, size_t count)
{
	int32_t packet[PACKET_TRIPLETS];

	for (size_t i = 0; i < PACKET_TRIPLETS; i++)
		packet[i] = i < count ? triplets[i] : triplet(63, 0x1F, 0x7F);
	page_set_packet(page, SLOT_ENHANCEMENTS + designation, packet);
	packet_lay_characters(page);
}

TEST(x26_lays_accents_and_symbols_over_the_row)
{
	const int32_t triplets[] = {
		triplet(41, 0x04, 0),	triplet(0, 0x12, 'e'),	triplet(1, 0x1F, 'Z'),
		triplet(2, 0x0F, 0x53), triplet(3, 0x02, 0x25), triplet(4, 0x10, '*'),
		triplet(5, 0x10, '#'),	triplet(6, 0x18, 'q'),	triplet(7, 0x00, 'x'),
		triplet(40, 0x04, 0),	triplet(0, 0x1B, 'c'),	triplet(63, 0x1F, 0),
		triplet(1, 0x10, 'x'),
	};
	struct page page = page_in(0, "........");

	enhance(&page, 0, triplets, ARRAY_LEN(triplets));
	assert_row(&page, 1, "éŽ©◣@#q.");
	assert_row(&page, 24, "ç");
	ck_assert_uint_eq(cell_of(&page, 1, 3).code, 0xEF25);
	ck_assert_uint_eq(cell_of(&page, 1, 6).mark, 0x0308);
}

TEST(x26_uses_the_pages_alphabet_and_both_halves_of_double_height)
{
	const int32_t triplets[] = { triplet(41, 0x04, 0), triplet(1, 0x18, 'e'),
				     triplet(2, 0x0F, 0x60) };
	struct page page = page_in(0x24, "\15..");

	enhance(&page, 0, triplets, ARRAY_LEN(triplets));
	assert_row(&page, 1, " ёD");
	ck_assert_uint_eq(cell_of(&page, 2, 1).code, 0x0451);
}

TEST(after_lost_triplets_characters_wait_for_a_row_address)
{
	const int32_t triplets[] = { triplet(20, 0x10, 'a'), triplet(41, 0x04, 0),
				     triplet(0, 0x10, 'b'),  -1,
				     triplet(1, 0x10, 'c'),  triplet(42, 0x04, 0),
				     triplet(0, 0x10, 'd') };
	struct page page = page_in(0, "");

	enhance(&page, 3, triplets, ARRAY_LEN(triplets));
	assert_row(&page, 0, "");
	assert_row(&page, 1, "b");
	assert_row(&page, 2, "d");
}

/* Fills the page with characters from `source`, or with the G0 codes, and draws it. */
static void assert_all_have_glyphs(struct page *page, uint32_t source)
{
	struct page_cells cells;
	struct theme theme;

	ck_assert_int_eq(theme_init(&theme), 0);

	struct screen *screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, &theme);

	for (uint32_t i = 0; i < CHARSET_SIZE; i++) {
		page->codes[1 + i / PAGE_COLS][i % PAGE_COLS] = (uint8_t)(' ' + i);
		page->characters[1 + i / PAGE_COLS][i % PAGE_COLS] =
			source ? source << CHARACTER_SOURCE_SHIFT | (' ' + i) : 0;
	}
	page_decode(page, &cells);
	page_draw(&cells, screen, PAGE_STILL);
	for (int i = 0; i < CHARSET_SIZE; i++) {
		uint32_t codepoint = word_codepoint(
			row_get(grid_row(screen->grid, 1 + i / PAGE_COLS), i % PAGE_COLS));

		if (codepoint < ' ' || !glyphs_has(screen->glyphs, codepoint))
			ck_abort_msg("U+%04X, for code %02X, has no glyph", codepoint, ' ' + i);
	}
	screen_destroy(screen);
	theme_release(&theme);
}

TEST_EACH(every_character_of_every_set_has_a_glyph, alphabets)
{
	struct page page = page_in(alphabets[_i].set, "");

	assert_all_have_glyphs(&page, 0);
	assert_all_have_glyphs(&page, SOURCE_G2);
	assert_all_have_glyphs(&page, SOURCE_G3);
}

TEST_LOOP(every_accented_letter_has_a_glyph, 16)
{
	struct page page = page_in(0, "");

	assert_all_have_glyphs(&page, (uint32_t)(SOURCE_G0 + _i));
}
