#include "teletext/inserter/inserter.h"

#include <stdio.h>

#include "parser/teletext/hamming.h"
#include "teletext/encode.h"
#include "teletext/formats/broadcast.h"
#include "tests/unit/teletext/air.h"

enum { FRAMES = 100, FIELD_HALF_LINES = 625 };

/* Noon on 31 January 1982, which is day 45,000, five and a half hours east of Greenwich. */
static const struct moment noon = {
	.utc = 381326400,
	.local = { .tm_hour = 17, .tm_min = 30, .tm_mday = 31, .tm_gmtoff = 19800 }
};

static struct vbi_frame frames[FRAMES];

/* Each row says which subpage it is on. */
static void add_page(struct service *service, unsigned number, int subcode, int rows)
{
	struct page page;

	page_init(&page, number);
	page.subcode = (uint16_t)subcode;
	page.seconds = 1;
	for (int y = 1; y <= rows; y++)
		page_print(&page, y, 0, "%03X/%d", number, subcode);
	ck_assert_int_eq(service_add(service, &page, NULL), 0);
}

static struct service *mixed_service(void)
{
	struct service *service = service_create();

	for (unsigned i = 0; i < 30; i++)
		add_page(service, page_number_from_decimal(100 + i % 4 * 200 + i), 0,
			 1 + (int)i % 23);
	for (int subcode = 1; subcode <= 3; subcode++)
		add_page(service, 0x800, subcode, 20);
	return service;
}

/* Fills `frames`, and returns how many have anything. */
static int transmit(struct inserter *inserter, const struct service *service)
{
	int count = 0;

	for (int i = 0; i < FRAMES; i++) {
		struct moment moment = noon;

		moment.now = i * VBI_FRAME_MS;
		moment.utc += moment.now / 1000;
		moment.local.tm_sec = (int)(moment.now / 1000);
		if (service)
			inserter_feed(inserter, service, 0, &moment);
		count += inserter_fill(inserter, &frames[i]) > 0;
	}
	return count;
}

static void transmit_service(struct service *service, enum inserter_mode mode)
{
	struct inserter *inserter = inserter_create(mode);

	transmit(inserter, service);
	inserter_destroy(inserter);
	service_destroy(service);
}

/* What is kept track of by a set. Times are in half lines. */
struct set {
	char open[PAGE_MAGAZINES + 1][sizeof("FFF/FFFF")];
	int opened_at[PAGE_MAGAZINES + 1];
	int rows;
};

static int byte_at(const uint8_t *packet, int at)
{
	return hamming_decode_nibble(packet[at]) | hamming_decode_nibble(packet[at + 1]) << 4;
}

static void watch_packet(struct set *set, const uint8_t *packet, int time)
{
	struct packet_address address;

	if (!packet_get_address(packet, &address) || address.packet >= PAGE_ROWS)
		return;

	char *open = set->open[address.magazine];

	if (address.packet == PACKET_HEADER) {
		snprintf(open, sizeof(set->open[0]), "%X%02X/%d", address.magazine % 16,
			 byte_at(packet, 2) & 0xFF, byte_at(packet, 4) & 0xF);
		set->opened_at[address.magazine] = time;
		return;
	}
	for (size_t x = 0; x < strlen("100/1"); x++)
		if (parity_decode(packet[2 + x]) != open[x])
			ck_abort_msg("a row is on page %s", open);
	if (time - set->opened_at[address.magazine] < FIELD_HALF_LINES)
		ck_abort_msg("page %s has no time to be cleared", open);
	set->rows++;
}

/* Either field may come first, and a frame may stay for any number of them over two. */
static int watch_frames(int field, int lateness)
{
	struct set set = { 0 };

	for (int i = 0; i < FRAMES; i++)
		for (int last = field + 1 + (lateness ? i * lateness % 4 : 0); field <= last;
		     field++)
			for (int line = 0; line < VBI_FIELD_LINES; line++)
				watch_packet(&set,
					     frames[i].packets[field % 2 * VBI_FIELD_LINES + line],
					     field * FIELD_HALF_LINES + field % 2 + 2 * line);
	return set.rows;
}

TEST_LOOP(a_row_follows_its_own_header_by_20_ms_whatever_is_repeated, 6)
{
	transmit_service(mixed_service(), INSERTER_ENDLESS);
	ck_assert_int_gt(watch_frames(_i % 2, _i / 2), FRAMES * VBI_LINES / 2);
}

static const uint8_t *packet_at(int index)
{
	return frames[index / VBI_LINES].packets[index % VBI_LINES];
}

/* The index of the next such packet from `index` on, or -1. Headers must have this page too. */
static int find_packet(int index, unsigned number, int packet)
{
	for (; index < FRAMES * VBI_LINES; index++) {
		struct packet_address address;

		if (packet_get_address(packet_at(index), &address) &&
		    address.magazine == number >> 8 && address.packet == packet &&
		    (packet || byte_at(packet_at(index), 2) == (int)(number & 0xFF)))
			return index;
	}
	return -1;
}

TEST(a_carousel_turns_in_its_own_time_and_is_erased_only_then)
{
	char seen[8] = "";
	int repeats = 0;

	transmit_service(mixed_service(), INSERTER_ENDLESS);
	for (int at = 0; (at = find_packet(at, 0x800, PACKET_HEADER)) >= 0; at++) {
		char subcode = (char)('0' + hamming_decode_nibble(packet_at(at)[4]));
		size_t turns = strlen(seen);
		bool is_new = turns == 0 || seen[turns - 1] != subcode;

		ck_assert_int_eq(header_has(packet_at(at), HEADER_ERASE), is_new);
		if (is_new) {
			ck_assert_int_eq(at / VBI_LINES * VBI_FRAME_MS / 1000, turns);
			seen[turns] = subcode;
		}
		repeats += !is_new;
	}
	ck_assert_str_eq(seen, "1231");
	ck_assert_int_gt(repeats, 4);
	ck_assert_int_ge(find_packet(0, 0x8FF, PACKET_HEADER), 0);
}

TEST(packet_8_30_tells_the_first_page_and_the_time_each_second)
{
	struct service *service = service_create();
	int at = -1;

	add_page(service, 0x321, 0, 1);
	transmit_service(service, INSERTER_ENDLESS);
	for (int second = 0; second < 4; second++) {
		const uint8_t expected[] = { 0x81 | 11 << 1, 0x05, 0x61,	 0x11,
					     0x23,	     0x11, 0x11 + second };

		at = find_packet(at + 1, 0x800, PACKET_SERVICE_DATA);
		ck_assert_int_eq(at / VBI_LINES * VBI_FRAME_MS, 1000 * second);
		ck_assert_int_eq(byte_at(packet_at(at), 3), 0x21);
		ck_assert_int_eq(byte_at(packet_at(at), 5) << 8 | byte_at(packet_at(at), 7),
				 0xFF7F);
		ck_assert_mem_eq(packet_at(at) + 11, expected, sizeof(expected));
		ck_assert_int_eq(parity_decode(packet_at(
					 find_packet(at + VBI_LINES, 0x321, PACKET_HEADER))[41]),
				 '0' + second);
	}
}

/* As figure 13 draws it, a bit at a time. */
TEST(the_check_word_is_that_of_the_standards_shift_register)
{
	struct encoded_page encoded;
	struct page page;
	unsigned stages = 0;

	page_init(&page, 0x100);
	for (int y = 0; y < PAGE_ROWS; y += 3)
		page_print(&page, y, y, "Some words, and then some more");
	encode_page(&page, &encoded);
	for (int i = PAGE_ADDRESS_COLS; i < (PAGE_ROWS + 1) * PAGE_COLS; i += i == 31 ? 9 : 1) {
		unsigned byte = parity_encode(
			i < PAGE_CELLS ? page.codes[i / PAGE_COLS][i % PAGE_COLS] : ' ');

		for (int bit = 7; bit >= 0; bit--)
			stages = stages << 1 | ((byte >> bit ^ stages >> 6 ^ stages >> 8 ^
						 stages >> 11 ^ stages >> 15) &
						1);
	}
	ck_assert_int_eq(encoded.packets[1][40] << 8 | encoded.packets[1][41], stages & 0xFFFF);
}

TEST(triplets_are_protected_and_a_lost_one_stays_lost)
{
	uint8_t bytes[3];

	for (int32_t data = 0; data < 1 << 18; data += 997) {
		hamming_encode_triplet(data, bytes);
		ck_assert_int_eq(bytes[0] | bytes[1] << 8 | bytes[2] << 16,
				 encode_triplet((uint32_t)data));
	}
	hamming_encode_triplet(-1, bytes);
	ck_assert_int_eq(hamming_decode_triplet(bytes), -1);
}

static const struct {
	uint8_t set;
	const char *text, *seen;
} writings[] = {
	{ SET_UNSTATED, "£5 für Zoë © 20°", NULL }, { SET_ASCII, "#[a_b]{c}^~ £@", NULL },
	{ SET_UNSTATED, "\021é\007ñ", "é ñ" },	    { 0x24, "Привет", NULL },
	{ SET_UNSTATED, "Việt 中", "Viet ?" },
};

TEST_EACH(text_reaches_a_set_as_it_was_written_as_far_as_its_sets_allow, writings)
{
	struct service *service = service_create();
	struct page page;

	page_init(&page, 0x123);
	page.sets.first = writings[_i].set;
	page.option = writings[_i].set < SET_ASCII ? writings[_i].set % SETS_PER_REGION : 0;
	page_print(&page, 5, 0, "%s", writings[_i].text);
	page_print(&page, PAGE_LABEL_ROW, 0, "%s", writings[_i].text);
	page_set_link(&page, LINK_CYAN, 0x8A0, 0x12);
	service_add(service, &page, NULL);
	transmit_service(service, INSERTER_ONCE);

	const struct page *both = read_pages(frames, sizeof(frames), 2);
	const struct page *got = both->flags & PAGE_OPTIONS ? both + 1 : both;
	const char *seen = writings[_i].seen ? writings[_i].seen : writings[_i].text;

	assert_contains(row_text(got, 5), seen);
	assert_contains(row_text(got, PAGE_LABEL_ROW), seen);
	ck_assert_mem_eq(got->links, page.links, sizeof(page.links));
}

TEST(a_serial_broadcast_passes_through_whole_with_each_page_ended)
{
	struct inserter *inserter = inserter_create(INSERTER_ENDLESS);
	char text[16];

	row(1, 1, "Its header was missed");
	for (unsigned i = 0; i < 12; i++) {
		unsigned number = page_number_from_decimal(100 + i / 4 * 100 + i);

		header(number, 0, SERIAL);
		snprintf(text, sizeof(text), "%03X/0", number);
		for (unsigned y = 1; y <= 20; y++)
			row(number >> 8, y, text);
	}
	for (size_t i = 0; i < packets; i++)
		inserter_pass(inserter, stream[i]);
	packets = 0;
	ck_assert_int_lt(transmit(inserter, NULL), 16);
	ck_assert_int_eq(inserter_waiting(inserter), 0);
	ck_assert_int_eq(watch_frames(1, 0), 12 * 20);
	ck_assert(!header_has(packet_at(find_packet(0, 0x100, PACKET_HEADER)), HEADER_SERIAL));
	ck_assert_int_gt(find_packet(0, 0x1FF, PACKET_HEADER),
			 find_packet(0, 0x103, PACKET_HEADER));
	inserter_destroy(inserter);
}

TEST(after_a_restart_each_magazine_begins_with_a_header)
{
	struct inserter *inserter = inserter_create(INSERTER_ENDLESS);
	struct service *service = mixed_service();

	inserter_feed(inserter, service, 0, &noon);
	inserter_fill(inserter, &frames[0]);
	inserter_restart(inserter);
	transmit(inserter, service);
	ck_assert_int_gt(watch_frames(0, 0), 0);
	inserter_destroy(inserter);
	service_destroy(service);
}
