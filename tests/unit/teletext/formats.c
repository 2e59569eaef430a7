/* EP1, dumps, links, Viewdata and Telstar; and files that are none of them. */
#include <errno.h>

#include "tests/unit/teletext/support.h"

static struct buffer file;

/* Rows of spaces that start with these codes in row 1, and end with `row_end`. */
static void add_rows(int rows, const char *codes, const char *row_end)
{
	for (int y = 0; y < rows; y++)
		buffer_printf(&file, "%-40s%s", y == 1 ? codes : "", row_end);
}

static void add_link(const char *before, int rows, const char *codes, const char *after)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

	buffer_add_text(&file, before);
	for (int bit = 0, value = 0; bit < (rows * PAGE_COLS * 7 + 5) / 6 * 6; bit++) {
		size_t x = (size_t)(bit / 7 - PAGE_COLS);

		value = (value << 1 | ((x < strlen(codes) ? codes[x] : ' ') >> (6 - bit % 7) & 1)) &
			63;
		if (bit % 6 == 5)
			buffer_add_byte(&file, (uint8_t)digits[value]);
	}
	buffer_add_text(&file, after);
}

static const struct page *read_built(int count)
{
	const struct page *pages = read_pages(file.data, file.size, count);

	buffer_free(&file);
	return pages;
}

static void assert_refused(const char *reason)
{
	const struct reading *reading = read_file("name", buffer_text(&file), file.size);

	ck_assert_int_eq(reading->result, -EINVAL);
	assert_contains(reading->error.text, "name");
	assert_contains(reading->error.text, reason);
	buffer_free(&file);
}

TEST(ep1_has_a_language_and_may_have_enhancements)
{
	buffer_add(&file, BYTES("JWC\2\0\0\xFE\1\x0D\0\0\0"));
	add_rows(25, "[", "");
	buffer_add(&file, BYTES("\0\0\xFE\1\x09\xC2\x28\0\xC2\0\x28\0"));
	buffer_add(&file, (uint8_t[40]){ 1, 41, 0x04, 0, 1, 0x12, 'e', 0x7F, 0x1F, 0x7F }, 40);
	add_rows(24, "[e", "");

	const struct page *pages = read_built(2);

	assert_row(&pages[0], 1, "Ä");
	assert_row(&pages[1], 1, "←é");
	buffer_add(&file, BYTES("\xFE\1\x09\0\0\0"));
	add_rows(23, "", "");
	assert_refused("cut short by 40 bytes");
}

static const struct {
	int rows;
	const char *codes, *row_end, *trailer;
} dumps[] = {
	{ 24, "\1ab", "", "" },
	{ 25,
	  "\x81\xE1"
	  "b",
	  "", "" },
	{ 25, "\1ab", "", "\x1A" },
	{ 25, "\1ab", "", "twenty-four spare bytes." },
	{ 25, "\1ab", "\n", "" },
	{ 24, "\1ab", "\r\n", "" },
};

TEST_EACH(dumps_are_known_by_their_size, dumps)
{
	add_rows(dumps[_i].rows, dumps[_i].codes, dumps[_i].row_end);
	buffer_add_text(&file, dumps[_i].trailer);

	bool memory = file.size == 1024;
	const struct page *page = read_built(1);

	assert_row(page, 1, " ab");
	ck_assert_uint_eq(cell_of(page, 1, 1).fg, PAGE_RED);
	ck_assert_uint_eq(page->flags, PAGE_HEADLESS | PAGE_WESTERN | (memory ? PAGE_SAA5050 : 0));
}

static const struct {
	const char *before, *after, *text;
	int rows;
} links[] = {
	{ "https://edit.tf/#0:", "\n", " a←", 25 },
	{ "http://edit.tf/#9%3A", "", " aÄ", 24 },
	{ "5:", "==:what=ever", " a[", 25 },
	{ "[InternetShortcut]\r\nURL=https://zxnet.co.uk/teletext/editor/#0:", ":PS=8080:RE=4",
	  " аШ", 25 },
	{ "#0:", ":X280=00377F0000:PS=380", " αΫ", 25 },
	{ "#0:", ":X26=AEpyyB", " é←", 25 },
};

TEST_EACH(links_hold_a_page_and_its_settings, links)
{
	add_link(links[_i].before, links[_i].rows, "\1a[", links[_i].after);
	assert_row(read_built(1), 1, links[_i].text);
}

static const struct {
	const char *before, *after;
	enum page_colour colour;
} blacks[] = { { "#0:", "", PAGE_RED },
	       { "#8:", "", PAGE_BLACK },
	       { "#0:", ":PN=100", PAGE_BLACK } };

TEST_EACH(a_link_says_whether_black_is_a_colour, blacks)
{
	add_link(blacks[_i].before, 25, "\1\20A", blacks[_i].after);
	ck_assert_uint_eq(cell_of(read_built(1), 1, 2).fg, blacks[_i].colour);
}

TEST(a_list_of_links_is_a_service_and_a_link_may_be_wrapped_or_old)
{
	add_link("#0:", 25, "a", ":PN=1a001:SC=2:X270=12300012003F7F\n");
	buffer_add_text(&file, "#0:");
	for (int cell = 0; cell < 24 * PAGE_COLS; cell++)
		buffer_add_text(&file, cell == 41 ? "62" : cell == 50 ? "2\r\n0" : "20");

	const struct page *pages = read_built(2);

	ck_assert_uint_eq(pages[0].number, 0x1A0);
	ck_assert_uint_eq(pages[0].subcode, 2);
	ck_assert_uint_eq(pages[0].links[LINK_GREEN].number, 0x200);
	assert_row(&pages[1], 1, " b");
	add_link("https://edit.tf/#0:", 20, "a", "");
	assert_refused("copy it again");
}

TEST(a_link_may_follow_a_label_or_stand_in_markup)
{
	add_link("News #1: https://edit.tf/#0:", 25, "a", "\n");
	add_link("[Sport](https://edit.tf/#0:", 25, "b", ") and ");
	add_link("<a href=\"https://edit.tf/#0:", 25, "c", ":PN=123\">x</a>");

	const struct page *pages = read_built(3);

	assert_row(&pages[1], 1, "b");
	ck_assert_uint_eq(pages[2].number, 0x123);
}

TEST(a_link_may_have_level_2_5_colours)
{
	struct page_cells cells;

	add_link("#8:", 25, "a", ":X280=00007F1014123");
	buffer_printf(&file, "%045d1F0913", 0);
	page_decode_with(&(struct receiver){ .level = LEVEL_2_5 }, read_built(1), &cells);
	ck_assert_int_eq(cells.style.left, 4);
	ck_assert_uint_eq(cells.style.colours[16], 0x123);
	ck_assert_uint_eq(cells.style.screen, 31);
	ck_assert_uint_eq(cells.style.rows[3], 9);
	ck_assert_uint_eq(cells.at[1][0].fg, 15);
}

static const char *const other_texts[] = { "#!/bin/sh\necho '\033Chello'\n",
					   "; colours\nred=\033A\n", "title=\033Cnews\n" };

TEST_EACH(settings_and_scripts_that_quote_an_attribute_are_no_frames, other_texts)
{
	buffer_add_text(&file, other_texts[_i]);
	assert_refused("not a page");
}

TEST(an_accent_typed_apart_joins_its_letter_in_a_telstar_frame)
{
	assert_row(
		read_pages(
			BYTES("{\"content\": {\"type\": \"markup\", \"data\": \"cafe\\u0301 o\"}}"),
			1),
		1, "café o");
}

TEST(a_viewdata_stream_has_a_subpage_for_each_clearing)
{
	const struct page *pages = read_pages(BYTES("\f\fone\r\n\033Ared\ftwo"), 2);

	assert_row(&pages[0], 0, "one");
	assert_row(&pages[0], 1, " red");
	assert_row(&pages[1], 0, "two");
}

TEST(viewdata_may_have_been_saved_with_other_line_ends)
{
	assert_row(read_pages(BYTES("\fone\ntwo"), 1), 1, "two");
	assert_row(read_pages(BYTES("\fone\rtwo"), 1), 1, "two");
	assert_row(read_pages(BYTES("\f0\r\n1\n2\r3\n\r4\r\r\n5"), 1), 5, "5");
	/* A stream that moves the cursor in other ways means its line feeds. */
	assert_row(read_pages(BYTES("\fone\t\ntwo\r"), 1), 1, "    two");
}

TEST(viewdata_may_have_even_parity_or_attributes_in_the_top_half)
{
	assert_row(read_pages(BYTES("\x0C\x8D\x0A\x1B\x41\xE1\xE2"), 1), 1, " ab");

	const struct page *page = read_pages(BYTES("\x81name\f\f\x82.\r\n\x8D"
						   "big"),
					     1);

	assert_row(page, 0, " name   .");
	ck_assert_uint_eq(cell_of(page, 1, 1).look, LOOK_TOP);
}

TEST(a_telstar_frame_has_a_title_content_and_footer)
{
	buffer_add_text(
		&file, "{\"pid\": {\"page-no\": 290, \"frame-id\": \"k\"},\n"
		       "\"routing-table\": [100.0, \"291\", 2902], \"header-text\": \"[G]Top\",\n");
	add_link("\"title\": {\"type\": \"edit.tf,2\", \"data\": \"http://edit.tf/#0:", 25, "Title",
		 "\"},");
	buffer_add_text(
		&file,
		"\"content\": {\"type\": \"markup\", \"data\": \"[R]é[?][H]x\\r\\n[b][m-]\"},"
		"\"footer\": {\"type\": \"rawV\", \"data\": \"\\u001bAend\"}}");

	const struct page *page = read_built(1);

	assert_row(page, 0, " Top                     290k");
	assert_row(page, 1, "Title");
	assert_row(page, 3, " é←?→ x");
	ck_assert_uint_eq(cell_of(page, 4, 39).code, 12);
	assert_row(page, 5, " end");
	ck_assert_uint_eq(page->number, 0x290);
	ck_assert_uint_eq(page->subcode, 0x11);
	ck_assert_uint_eq(page->links[LINK_INDEX].number, 0x100);
	ck_assert_uint_eq(page->links[LINK_RED].number, 0x291);
	ck_assert_uint_eq(page->links[LINK_GREEN].number, PAGE_NONE);
}

TEST(telstar_has_headlines_plain_codes_and_redirections)
{
	const struct page *pages = read_pages(
		BYTES("[{\"pid\": {}, \"title\": {\"type\": \"markup\", \"data\": \"[y[Hi]]\"},"
		      "\"content\": {\"type\": \"rawT\", \"data\": \"\\u0002a\\u0000b\"}},"
		      "{\"pid\": {}, \"redirect\": {\"page-no\": 7, \"frame-id\": \"c\"}}]"),
		2);

	ck_assert_uint_eq(cell_of(pages, 2, 1).look, LOOK_MOSAIC);
	ck_assert_uint_eq(cell_of(pages, 2, 1).fg, PAGE_YELLOW);
	assert_row(&pages[0], 5, " a b");
	assert_row(&pages[1], 2, " This frame leads to 7c");
}

static const struct {
	const char *bytes;
	size_t size;
	const char *reason;
} others[] = {
	{ BYTES(""), "is empty" },
	{ BYTES("# Notes\n\nSee PN, and OL, in the manual.\n"), "not a page" },
	{ BYTES("Привет, мир\n"), "not a page" },
	{ BYTES("\033[1;32mOK\033[0m started\n"), "not a page" },
	{ BYTES("\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\1\x90"), "not a page" },
	{ BYTES("{\"name\": \"package\"}"), "not a Telstar frame" },
	{ BYTES("{\"pid\":\n\n{]"), "line 3" },
	{ BYTES("{\"content\": {\"type\": \"gif\", \"data\": \"x\"}}"), "has a type other than" },
};

TEST_EACH(other_files_are_refused_with_the_reason, others)
{
	buffer_add(&file, others[_i].bytes, others[_i].size);
	assert_refused(others[_i].reason);
}

TEST(prose_of_a_dumps_size_and_noise_are_no_pages)
{
	static const size_t sizes[] = { 960, 1000, 1024, 70000 };

	for (int line = 0; line < 50; line++)
		buffer_add_text(&file, "twenty bytes a line\n");
	assert_refused("not a page");
	for (size_t i = 0; i < ARRAY_LEN(sizes); i++) {
		add_noise(&file, sizes[i]);
		assert_refused("not a page");
	}
}

TEST(a_chart_of_every_byte_is_a_dump)
{
	for (int cell = 0; cell < PAGE_CELLS; cell++)
		buffer_add_byte(&file, (uint8_t)cell);
	ck_assert_uint_eq(read_built(1)->codes[1][0], PAGE_COLS);
}
