#include <errno.h>

#include "tests/unit/teletext/support.h"

static const struct {
	const char *bytes;
	size_t size;
} saved[] = {
	{ BYTES("PN,12300\nOL,1,\033A\033Ma,#\n") },
	{ BYTES("DE,x\r\nPN,12300\r\n\r\nXX,?\r\nOL,01,\033A\033Ma,#\r\n\x1A") },
	{ BYTES("PN,12300\rOL, 1,\033A\033Ma,#\r") },
	{ BYTES("PN,12300\rOL,1,\033A\033Ma,#\r\n") },
	{ BYTES("PN,12300\r\r\nOL,1,old\r\r\nOL,1,\033A\033Ma,#\x1A") },
	{ BYTES("\xEF\xBB\xBFpn,123\n ol,1,\033A\033Ma,#") },
	{ BYTES("PN,12300\nOL,1,\x81\x8D"
		"a,#\n") },
	{ BYTES("PN,12300\nOL,1,\x81\x8D\xE1\xAC\xA3\n") },
	{ BYTES("PN,12300\nOL,1,\001\020a,#\n") },
	{ BYTES("PN,12300\nOL,1,\001\ra,#\n") },
	{ BYTES("PN,12300\nOL,1,\033A\033Ma,#                                   cut off\n") },
	{ BYTES("PN,12300\nOL,1,\033A\033Ma,£\n") },
	{ BYTES("PN,12300\nOL,1,\x81\x8D"
		"a,£\n") },
	{ BYTES("PN,12300\nOL,1,\xC2\x81\xC2\x8D"
		"a,#\n") },
	{ BYTES("\xFF\xFEP\0N\0,\0001\0002\0003\0\n\0O\0L\0,\0001\0,\0\x81\0\x8D\0a\0,\0\xA3\0") },
};

TEST_EACH(every_dialect_and_way_of_saving_reads_the_same, saved)
{
	const struct page *page = read_pages(saved[_i].bytes, saved[_i].size, 1);

	ck_assert_uint_eq(page->number, 0x123);
	assert_row(page, 1, "  a,£");
	ck_assert_uint_eq(cell_of(page, 1, 2).fg, PAGE_RED);
	ck_assert_uint_eq(cell_of(page, 2, 2).look, LOOK_BOTTOM);
}

TEST(status_and_time_run_on_and_after_the_rows_are_for_the_next)
{
	const struct page *pages = read_pages(BYTES("PS,8200\nCT,5,T\nSC,1\nPN,1A001\nOL,1,[\n"
						    "PS,8086\nPN,1A002\nSC,FFFF\nOL,1,[\nCT,99,C\n"
						    "PN,20001\nPS,8000\nOL,1,[\nPN,20002\n"),
					      3);

	assert_row(&pages[0], 1, "Ä");
	assert_row(&pages[1], 1, "ë");
	assert_row(&pages[2], 1, "←");
	ck_assert_uint_eq(pages[0].subcode, 1);
	ck_assert_uint_eq(pages[1].subcode, SUBCODE_ANY);
	ck_assert(pages[1].flags & PAGE_BOXED && pages[1].flags & PAGE_SUPPRESS_HEADER);
	ck_assert_uint_eq(pages[1].seconds, 5);
	ck_assert_uint_eq(pages[2].seconds, 30);
	ck_assert_uint_eq(pages[2].number, 0x200);
}

TEST(regions_are_read_in_either_base_and_x28_overrides_them)
{
	assert_row(read_pages(BYTES("PS,8280\nRE,10\nOL,1,{"), 1), 1, "₪");
	assert_row(read_pages(BYTES("PS,8280\nRE,A\nOL,1,{"), 1), 1, "₪");
	/* Russian, and English as the second set. */
	assert_row(
		read_pages(BYTES("PS,8080\nRE,1\nOL,28,@@HA@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@\n"
				 "OL,1,w\033[w"),
			   1),
		1, "в w");
}

TEST(links_come_from_fl_or_from_x27)
{
	const struct page *page =
		read_pages(BYTES("PN,100\nOL,1,\nFL,101 ,0,1ff,8a0,900,200\n"), 1);
	static const unsigned wanted[] = { 0x101, 0, 0, 0x8A0, 0, 0x200 };

	for (int key = 0; key < PAGE_LINKS; key++)
		ck_assert_uint_eq(page->links[key].number, wanted[key]);
	page = read_pages(BYTES("PN,100\nOL,27,@CBE@@@@@OOOCOOOOOCOOOOOCOOOOOCOOOOOCO@@\n"), 1);
	ck_assert_uint_eq(page->links[LINK_RED].number, 0x123);
	ck_assert_uint_eq(page->links[LINK_RED].subcode, 5);
	ck_assert_uint_eq(page->links[LINK_GREEN].number, 0x800);
	ck_assert_uint_eq(page->links[LINK_YELLOW].number, PAGE_NONE);
}

TEST(x26_packets_are_read_in_the_order_of_their_designations)
{
	assert_row(read_pages(BYTES("OL,26,ABpq\177\177\177@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@\n"
				    "OL,26,@iD@@rr@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@\nOL,1,..."),
			      1),
		   1, "é.c");
}

TEST(without_pn_the_name_gives_the_number_and_sc_the_subpages)
{
	const struct reading *reading =
		read_file("a/P456.TTI", BYTES("SC,1\nOL,1,a\nSC,2\nOL,1,b\n"));

	ck_assert_int_eq(reading->count, 2);
	ck_assert_uint_eq(reading->pages[1].number, 0x456);
	ck_assert_uint_eq(reading->pages[1].subcode, 2);
	ck_assert_uint_eq(read_file("1994.tti", BYTES("OL,1,a"))->pages->number, PAGE_NONE);
	ck_assert_uint_eq(read_pages(BYTES("PN,1FF00\nOL,1,a"), 1)->number, 0x1FF);
	ck_assert_uint_eq(read_pages(BYTES("PN,10000\n"), 1)->number, 0x100);
}

TEST(typed_text_is_read_as_it_was_meant)
{
	assert_row(read_pages(BYTES("OL,1,“Päivää” – 5\u00A0€ e\u0301 Ж\u200B."), 1), 1,
		   "“Päivää” – 5 € é Ж.");
}

TEST(attributes_that_an_editor_converted_are_restored)
{
	const struct reading *reading = read_file("f", BYTES("OL,1,†a‚b\nOL,2,”ÿ\uFFFD\n"));

	assert_row(reading->pages, 1, " a b");
	assert_row(reading->pages, 2, " █");
	ck_assert_uint_eq(cell_of(reading->pages, 1, 1).fg, PAGE_CYAN);
	ck_assert_uint_eq(cell_of(reading->pages, 2, 1).fg, PAGE_BLUE);
	assert_contains(reading->warnings, "f: line 2: an editor has lost a code");
}

TEST(what_cannot_be_read_as_meant_is_warned_of)
{
	assert_contains(read_file("f", BYTES("\nOL,1,caf\xE9 noir"))->warnings,
			"line 2: bytes that are not UTF-8");
	assert_contains(read_file("f", BYTES("OL,1,a\nOL,77,b"))->warnings, "line 2: skipped");
}

TEST(words_in_a_code_page_of_another_alphabet_get_a_warning)
{
	assert_contains(
		read_file("p", BYTES("PN,100\nOL,1,\xCF\xEE\xE3\xEE\xE4\xE0 \xED\xE0\n"))->warnings,
		"UTF-8");
}
