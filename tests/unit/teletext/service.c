#include <errno.h>

#include "teletext/cycle.h"
#include "teletext/record.h"
#include "tests/unit/teletext/support.h"

static void add(struct service *service, unsigned number, unsigned subcode, unsigned flags,
		const char *text)
{
	struct page page;

	page_init(&page, number);
	page.subcode = (uint16_t)subcode;
	page.flags = (uint16_t)flags;
	page_print(&page, 1, 0, "%s", text);
	ck_assert_int_eq(service_add(service, &page, NULL), 0);
}

/* Row 1 of each subpage, run together. */
static const char *carousel(const struct service *service, unsigned number)
{
	static char text[64];
	struct page page;

	*text = '\0';
	for (int i = 0; i < service_count(service, number); i++) {
		service_get(service, number, i, &page);
		strncat(text, row_text(&page, 1), 8);
	}
	return text;
}

TEST(files_keep_their_order_and_broadcasts_that_of_their_subcodes)
{
	struct service *service = service_create();

	add(service, 0x100, 2, 0, "a");
	add(service, 0x100, 1, 0, "b");
	add(service, 0x100, 1, 0, "c");
	add(service, 0x200, 3, PAGE_UPDATE, "a");
	add(service, 0x200, 1, PAGE_UPDATE, "b");
	add(service, 0x200, 2, PAGE_UPDATE, "c");
	add(service, 0x200, 3, PAGE_UPDATE, "é");
	ck_assert_str_eq(carousel(service, 0x100), "abc");
	ck_assert_str_eq(carousel(service, 0x200), "bcé");
	service_destroy(service);
}

TEST(pages_without_a_usable_number_get_free_ones)
{
	struct service *service = service_create();

	add(service, PAGE_NONE, 0, 0, "a");
	add(service, PAGE_NONE, 0, PAGE_CONTINUES, "b");
	add(service, 0x1FF, 0, 0, "c");
	add(service, 0x999, 0, 0, "d");
	add(service, 0x101, 0, 0, "e");
	for (int i = 0; i < 800; i++)
		add(service, PAGE_NONE, 0, 0, "f");
	ck_assert_int_eq(service_place_strays(service, NULL), 0);
	ck_assert_str_eq(carousel(service, 0x100), "ab");
	ck_assert_str_eq(carousel(service, 0x101), "e");
	ck_assert_str_eq(carousel(service, 0x102), "c");
	ck_assert_str_eq(carousel(service, 0x103), "d");
	ck_assert_str_eq(carousel(service, 0x10A), "");
	ck_assert_str_eq(carousel(service, 0x899), "fffff");
	service_destroy(service);
}

TEST(stepping_goes_round_and_passes_hidden_pages)
{
	struct service *service = service_create();

	ck_assert_uint_eq(service_step(service, 0x100, 1), PAGE_NONE);
	add(service, 0x1A0, 0, 0, "");
	ck_assert_uint_eq(service_step(service, 0x100, 1), 0x1A0);
	add(service, 0x150, 0, 0, "");
	add(service, 0x899, 0, 0, "");
	ck_assert_uint_eq(service_step(service, 0x150, 1), 0x899);
	ck_assert_uint_eq(service_step(service, 0x899, 1), 0x150);
	ck_assert_uint_eq(service_step(service, 0x100, -1), 0x899);
	service_destroy(service);
}

TEST(a_magazines_set_serves_pages_that_state_none_whenever_it_comes)
{
	struct service *service = service_create();
	struct page page;

	add(service, 0x800, 0, 0, "#$");
	add(service, 0x100, 0, 0, "#$");
	page_init(&page, 0x8FF);
	page.flags = PAGE_MAGAZINE;
	page.sets.first = 0x08;
	service_add(service, &page, NULL);
	page.flags = 0;
	page.number = 0x801;
	page.sets.first = 0;
	page_print(&page, 1, 0, "#$");
	service_add(service, &page, NULL);
	ck_assert_str_eq(carousel(service, 0x800), "#ń");
	ck_assert_str_eq(carousel(service, 0x801), "£$");
	ck_assert_str_eq(carousel(service, 0x100), "£$");
	ck_assert_uint_eq(service_size(service), 3);
	service_destroy(service);
}

TEST(a_withdrawn_subpage_leaves_the_others_in_place)
{
	struct service *service = service_create();

	add(service, 0x100, 1, PAGE_UPDATE, "a");
	add(service, 0x100, 2, PAGE_UPDATE, "b");
	add(service, 0x200, 0, PAGE_UPDATE, "c");
	add(service, 0x100, 1, PAGE_WITHDRAWN, "");
	add(service, 0x100, 9, PAGE_WITHDRAWN, "");
	add(service, 0x100, 3, PAGE_UPDATE, "d");
	add(service, 0x100, 3, PAGE_WITHDRAWN, "");
	ck_assert_str_eq(carousel(service, 0x100), "b");
	ck_assert_str_eq(carousel(service, 0x200), "c");
	ck_assert_uint_eq(service_size(service), 2);
	service_destroy(service);
}

static void collect(void *records, const void *record, size_t size)
{
	buffer_add(records, record, size);
}

TEST(a_whole_service_is_written_as_records_and_read_back)
{
	const struct page *pages = read_pages(
		BYTES("PN,100\nPS,8080\nRE,4\nOL,29,@@HA@pCu_@|wKpZA`UB_wLs_w}w]}_wM@@@@@@@@@@\n"
		      "OL,26,@iD@BIA@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@\nOL,1,b\33[b\n"),
		2);
	struct service *service = service_create(), *copy = service_create();
	struct buffer records = { 0 }, again = { 0 };
	struct service_options options;
	struct page page;

	options_init(&options);
	strcpy(options.cycle, "100,200");
	options.region = 6;
	options_to_page(&options, &page);
	service_add(service, &page, NULL);
	service_add(service, &pages[0], NULL);
	service_add(service, &pages[1], NULL);
	add(service, PAGE_NONE, 0, 0, "stray");
	service_write(service, collect, &records);
	ck_assert_int_eq(service_read(copy, records.data, records.size, NULL), records.size);
	service_place_strays(copy, NULL);
	service_write(copy, collect, &again);
	ck_assert_uint_eq(again.size, records.size);
	ck_assert_mem_eq(again.data, records.data, records.size);
	ck_assert_str_eq(carousel(copy, 0x100), "б b");
	ck_assert_str_eq(carousel(copy, 0x101), "stray");
	ck_assert_str_eq(service_options(copy)->cycle, "100,200");
	ck_assert_uint_eq(service_options(copy)->region, 6);
	service_get(copy, 0x100, 0, &page);
	ck_assert_uint_eq(page.slots, 1 << SLOT_ENHANCEMENTS | 1 << SLOT_STYLE);
	ck_assert_int_eq(service_read(copy, "\1\0", 2, NULL), -EBADMSG);
	buffer_free(&records);
	buffer_free(&again);
	service_destroy(service);
	service_destroy(copy);
}

TEST(a_cycle_goes_in_the_order_given_through_the_pages_that_there_are)
{
	static const unsigned order[] = { 0x300, 0x100, 0x120, 0x10A, 0x300 };
	static const char *const wrong[] = {
		"", "10", "1000", "200-100", "100-", "900", "100;200"
	};
	struct service *service = service_create();
	struct cycle_place place = { 0 };

	ck_assert(!cycle_step("all", service, &place));
	for (size_t i = 0; i < ARRAY_LEN(order); i++)
		add(service, order[i], 0, 0, "");
	for (size_t i = 0; i < ARRAY_LEN(order); i++) {
		ck_assert(cycle_step("300,555, 100-199,10a", service, &place));
		ck_assert_uint_eq(place.number, order[i]);
	}
	for (size_t i = 0; i < ARRAY_LEN(wrong); i++)
		ck_assert_msg(!cycle_is_valid(wrong[i]), "'%s' passes", wrong[i]);
	service_destroy(service);
}

TEST(a_record_keeps_everything_and_refuses_what_is_no_page)
{
	uint8_t record[RECORD_MAX];
	struct page page, copy;

	page_init(&page, 0x8AB);
	page.subcode = 0x3F7E;
	page.seconds = 300;
	page.option = 5;
	page_set_link(&page, LINK_INDEX, 0x123, 4);
	page_print(&page, 24, 38, "\1\U0001FB00");

	size_t size = record_pack(&page, record);

	page_init(&copy, 0);
	ck_assert_int_eq(record_unpack(record, size - 1, &copy), 0);
	ck_assert_int_eq(record_unpack(record, size, &copy), size);
	ck_assert_mem_eq(&page, &copy, offsetof(struct page, packets));

	/* An escape among the characters could reach a terminal through `tvcon screen`. */
	memcpy(record + size - 4, (uint8_t[]){ 0x1B, 0, 0, 0 }, 4);
	ck_assert_int_eq(record_unpack(record, size, &copy), -EBADMSG);
	record[1] = 0;
	ck_assert_int_eq(record_unpack(record, size, &copy), -EBADMSG);
}
