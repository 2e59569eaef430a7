#include "teletext/formats/reader.h"
#include "tests/unit/teletext/air.h"

enum { SIZE = 188, UNIT = 46, STARTS = 0x4000 };

static uint8_t counters[0x2000];

/* Stuffing goes in an adaptation field, as for video. */
static void add_packet(struct buffer *file, unsigned pid, const void *payload, size_t size)
{
	uint8_t packet[SIZE] = { 0x47, pid >> 8, pid, 0x10 | counters[pid & 0x1FFF]++ % 16 };

	if (size < SIZE - 4) {
		packet[3] |= 0x20;
		packet[4] = (uint8_t)(SIZE - 5 - size);
	}
	memcpy(packet + SIZE - size, payload, size);
	buffer_add(file, packet, SIZE);
}

/* Makes one PES packet of what has been sent. With a `header_size` of 36, units fill the packets.
 */
static void add_pes(struct buffer *file, unsigned pid, uint8_t header_size)
{
	uint8_t start[UNIT] = { 0, 0, 1, 0xBD, 0, 0, 0x80, 0, header_size };
	struct buffer pes = { 0 };

	start[9 + header_size] = 0x10;
	buffer_add(&pes, start, 10U + header_size);
	for (size_t i = 0; i < packets; i++) {
		buffer_add(&pes, "\x02\x2C\xE7\xE4", 4);
		for (int x = 0; x < PACKET; x++) {
			unsigned reversed = 0;

			for (int bit = 0; bit < 8; bit++)
				reversed |= (stream[i][x] >> bit & 1U) << (7 - bit);
			buffer_add_byte(&pes, (uint8_t)reversed);
		}
	}
	for (size_t at = 0; at < pes.size; at += SIZE - 4)
		add_packet(file, pid | (at ? 0 : STARTS), pes.data + at,
			   MIN(pes.size - at, SIZE - 4));
	packets = 0;
	buffer_free(&pes);
}

/* Pages 100 and 101, with eleven rows each, in six packets. */
static void add_pages(struct buffer *file, unsigned pid, const char *text, uint8_t header_size)
{
	for (unsigned page = 0x100; page <= 0x101; page++) {
		header(page, 0, 0);
		for (unsigned y = 1; y <= (page == 0x100 ? 11 : 10); y++)
			row(1, y, text);
	}
	add_pes(file, pid, header_size);
}

/* In two packets, as a long one would be. */
static void add_table(struct buffer *file, unsigned pid, uint8_t table, const char *body,
		      size_t size)
{
	uint8_t section[SIZE] = { 0, table, 0xB0, (uint8_t)(size + 4) };
	uint32_t sum = UINT32_MAX;

	memcpy(section + 4, body, size);
	for (size_t bit = 8; bit < 8 * (size + 4); bit++)
		sum = sum << 1 ^
		      ((sum >> 31 ^ section[bit / 8] >> (7 - bit % 8)) & 1 ? 0x04C11DB7 : 0);
	for (size_t i = 0; i < 4; i++)
		section[4 + size + i] = (uint8_t)(sum >> (24 - 8 * i));
	add_packet(file, pid | STARTS, section, 9);
	add_packet(file, pid, section + 9, size - 1);
}

static const size_t extras[] = { 0, 4, 16 };

TEST_EACH(teletext_is_found_without_tables_at_any_pitch_and_from_any_byte, extras)
{
	struct buffer plain = { 0 }, file = { 0 };

	add_pages(&plain, 0x123, "Hello", _i ? 36 : 5);
	add_noise(&file, _i == 2 ? 77777 : 77);
	for (size_t at = 0; at < plain.size; at += SIZE) {
		buffer_add(&file, plain.data + at, SIZE);
		add_noise(&file, extras[_i]);
	}

	const struct page *pages = read_pages(file.data, file.size, 2);

	assert_row(&pages[0], 11, "Hello");
	assert_row(&pages[1], 10, "Hello");
	buffer_free(&plain);
	buffer_free(&file);
}

enum { LOST, FLAGGED, CUT_SHORT, DAMAGES };

/* The fourth packet has the last row of page 100, and the header of 101. */
TEST_LOOP(rows_whose_header_is_lost_go_to_no_other_page, DAMAGES)
{
	struct buffer file = { 0 };

	for (int i = 0; i < 5; i++)
		add_packet(&file, 0x1FFF, "", 1);

	size_t at = file.size + 3 * SIZE, gap = _i == LOST ? SIZE : _i == CUT_SHORT ? 50 : 0;

	header(0x100, 0, 0);
	for (unsigned y = 1; y <= 11; y++)
		row(1, y, "first");
	header(0x101, 0, 0);
	for (unsigned y = 1; y <= 6; y++)
		row(1, y, "second");
	header(0x102, 0, 0);
	row(1, 1, "third");
	add_pes(&file, 100, 36);
	file.data[at + 1] |= (char)(_i == FLAGGED ? 0x80 : 0);
	at += _i == CUT_SHORT ? 20 : 0;
	memmove(file.data + at, file.data + at + gap, file.size - at - gap);

	const struct reading *reading = read_file("tape", file.data, file.size - gap);

	assert_contains(reading->warnings, "lost or damaged");
	ck_assert_int_eq(reading->count, 2);
	assert_row(&reading->pages[0], 4, "first");
	assert_row(&reading->pages[1], 1, "third");
	buffer_free(&file);
}

TEST(a_packet_that_is_sent_twice_or_followed_by_noise_is_no_loss)
{
	struct buffer plain = { 0 }, file = { 0 };

	add_pages(&plain, 100, "Hello", 5);
	buffer_add(&file, plain.data, 5 * SIZE);
	buffer_add(&file, plain.data + 4 * SIZE, SIZE);
	buffer_add(&file, "stray bytes", 11);
	buffer_add(&file, plain.data + 5 * SIZE, plain.size - 5 * SIZE);
	assert_row(&read_pages(file.data, file.size, 2)[1], 10, "Hello");
	buffer_free(&plain);
	buffer_free(&file);
}

TEST(several_services_are_listed_by_name_and_the_map_gives_a_first_page_and_a_region)
{
	struct buffer file = { 0 };

	add_table(&file, 0x11, 0x42,
		  BYTES("\0\1\xC1\0\0\0\1\xFF"
			"\0\7\xFC\x80\x0A"
			"\x48\x08\1\1X\4\5TVP"));
	add_table(&file, 0x20, 0x02,
		  BYTES("\0\7\xC1\0\0\xE0\x21\xF0\0"
			"\6\xE0\x64\xF0\7"
			"\x56\5pol\x09\x01"));
	add_pages(&file, 100, "one", 36);
	add_pages(&file, 200, "two", 36);

	const struct reading *reading = read_file("mux", file.data, file.size);

	assert_contains(reading->warnings, "--pid 100 (TVP, pol), which is the one in use\n");
	assert_contains(reading->warnings, "--pid 200\n");
	ck_assert_int_eq(reading->count, 3);
	ck_assert_uint_eq(reading->pages[0].links[LINK_INDEX].number, 0x101);
	ck_assert_uint_eq(reading->pages[0].sets.first % 16, 1);
	assert_row(&reading->pages[2], 1, "one");
	buffer_free(&file);
}

TEST(a_stream_of_video_alone_is_refused)
{
	struct buffer file = { 0 };

	for (int i = 0; i < 9; i++)
		add_packet(&file, 100 | STARTS, BYTES("\0\0\1\xE0\0\0\x80\0\0\x10\x02\x2C"));
	assert_contains(read_file("film", file.data, file.size)->error.text, "no Teletext");
	buffer_free(&file);
}
