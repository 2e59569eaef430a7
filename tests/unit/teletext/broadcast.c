/* What a receiver makes of a broadcast over time, and of its pages of data. */
#include "teletext/formats/reader.h"
#include "teletext/top.h"
#include "tests/unit/teletext/air.h"

/* The subcodes of page 100 as they are sent, with ! for a damaged header; and those that stay. */
static const struct {
	const char *sent, *kept;
} rotations[] = {
	{ "012", "12" },
	{ "12120", "0" },
	{ "1231231212", "12" },
	{ "123123121", "123" },
	{ "121314121314", "1234" },
	{ "111222333111222333", "123" },
	{ "1231!313", "123" },
	{ "1231!31313131313", "13" },
	{ "1212111111111111", "1" },
	{ "12312123", "123" },
};

TEST_EACH(a_live_carousel_loses_only_what_has_been_withdrawn, rotations)
{
	char kept[16] = "";

	for (const char *sent = rotations[_i].sent; *sent; sent++)
		header(0x100, *sent & 0xF, 0)[0] ^= *sent == '!' ? 3 : 0;

	struct service *service = receive_live();

	for (int i = 0; i < service_count(service, 0x100); i++)
		kept[i] = (char)('0' + service_subcode(service, 0x100, i));
	ck_assert_str_eq(kept, rotations[_i].kept);
	service_destroy(service);
}

TEST(a_page_whose_subcode_is_the_time_does_not_pile_up)
{
	for (unsigned minute = 0; minute < 400; minute++)
		header(0x100, 0x100 + minute / 60 * 0x100 + minute % 60, 0);

	struct service *service = receive_live();

	ck_assert_int_le(service_count(service, 0x100), 201);
	service_destroy(service);
}

TEST(live_each_turn_is_news_and_a_recording_keeps_every_subpage)
{
	for (int live = 0; live < 2; live++) {
		for (const char *sent = "01231"; *sent; sent++)
			header(0x100, *sent & 0xF, 0);
		if (!live)
			receive(4);
	}

	struct service *service = receive_live();

	ck_assert_int_eq(service_find_latest(service, 0x100, 0, 0),
			 service_find(service, 0x100, 1));
	service_destroy(service);
}

TEST(live_a_new_date_is_news)
{
	struct page page;

	header(0x100, 0, 0);
	header(0x100, 0, 0)[8] = 'L';

	struct service *service = receive_live();

	service_get(service, 0x100, 0, &page);
	assert_row(&page, 0, "        Leader");
	service_destroy(service);
}

TEST(packet_8_30_names_the_first_page_and_x27_may_hide_the_labels)
{
	send_nibbles(8, 30, "052FFF7");
	send_nibbles(8, 30, "052FFF7");
	send_nibbles(1, 30, "099FFF3");
	header(0x100, 0, 0);
	send_nibbles(1, 27, "0");
	row(1, 24, "labels");

	const struct page *pages = receive(2);

	ck_assert_uint_eq(pages[0].flags, PAGE_OPTIONS);
	ck_assert_uint_eq(pages[0].links[LINK_INDEX].number, 0x325);
	assert_row(&pages[1], 24, "");
	ck_assert_uint_eq(cell_of(&pages[1], 24, 0).code, 'l');
}

/* Page 123 has the first passive object of page 1E0 by default, which does not say what it is. */
TEST(objects_are_found_through_the_magazines_table_and_follow_its_changes)
{
	struct page_cells cells;
	struct page page;

	header(0x123, 0, 0);
	header(0x1FE, 0x1300, 0);
	send_nibbles(1, 2, "00000010");
	send_nibbles(1, 19, "0FF00000001E001300");
	header(0x1E0, 0x0300, 0);
	send_triplets(1, 1, 1, (int32_t[PACKET_TRIPLETS]){ 0, -1, -1, 2 });
	for (int version = 0; version < 2; version++) {
		if (version)
			header(0x1E0, 0x0310, 0);
		send_triplets(1, 3, 0,
			      (int32_t[PACKET_TRIPLETS]){
				      0, 0, triplet(56, 0x17, 0), triplet(45, 0x04, 0),
				      triplet(7, 0x09, 'A' + version), triplet(63, 0x1F, 0) });
	}

	struct service *service = receive_live();

	ck_assert_int_eq(service_count(service, 0x1E0), 1);
	service_get(service, 0x123, 0, &page);
	page_decode_with(&(struct receiver){ service_store(service), LEVEL_2_5, 0 }, &page, &cells);
	ck_assert_uint_eq(cells.at[5][7].code, 'B');
	service_destroy(service);
}

TEST(top_gives_ranks_and_titles)
{
	uint16_t title[TOP_TITLE_SIZE];
	struct page table;

	header(TOP_TABLE, 0, 0);
	send_nibbles(1, 1, "4800000000680000000050");
	send_nibbles(1, 21, "1F3000011F100002");
	header(0x1F1, 0, GERMAN);

	uint8_t *titles = send_nibbles(1, 1, "10000000000000000000110");

	memcpy(titles + 28, row(1, 23, "B|rse"), TOP_TITLE_SIZE);

	struct service *service = receive_live();

	ck_assert(top_get_table(service, &table));
	ck_assert_uint_eq(top_step(&table, 0x101, 1, TOP_PAGE), 0x110);
	ck_assert_uint_eq(top_step(&table, 0x100, -1, TOP_PAGE), 0x120);
	ck_assert_uint_eq(top_step(&table, 0x110, 1, TOP_GROUP), 0x120);
	ck_assert_uint_eq(top_step(&table, 0x120, 1, TOP_BLOCK), 0x100);
	ck_assert(top_get_title(service, &table, 0x110, 0, title));
	ck_assert_mem_eq(title, u"Börse       ", sizeof(title));
	ck_assert(!top_get_title(service, &table, 0x120, 0, title));
	service_destroy(service);
}

static int count_page(void *user, UNUSED const struct page *page, UNUSED struct error *error)
{
	++*(int *)user;
	return 0;
}

TEST(a_subtitle_that_no_header_ends_is_given_once_it_stands_still)
{
	int count = 0;
	struct page_reader *reader = page_reader_create(
		"air", &(struct page_sink){ .user = &count, .page = count_page, .warn = NULL },
		(struct page_choices){ 0 });

	header(0x100, 0, 0);
	header(0x888, 0, SUBTITLE);
	row(8, 22, "\13\13Hello");
	page_reader_feed(reader, stream, packets * PACKET, NULL);
	packets = 0;
	page_reader_tick(reader, NULL);
	ck_assert_int_eq(count, 0);
	page_reader_tick(reader, NULL);
	ck_assert_int_eq(count, 1);
	page_reader_destroy(reader);
}
