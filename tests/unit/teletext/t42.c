#include "parser/teletext/hamming.h"
#include "teletext/formats/reader.h"
#include "tests/unit/teletext/air.h"

static int32_t decode_triplet(uint32_t bits)
{
	return hamming_decode_triplet((uint8_t[]){ bits, bits >> 8, bits >> 16 });
}

TEST_LOOP(one_wrong_bit_in_a_nibble_is_mended_and_two_are_noticed, 16)
{
	for (int one = 0; one < 8; one++) {
		ck_assert_int_eq(hamming_decode_nibble(encode_nibble(_i) ^ 1 << one), _i);
		for (int two = 0; two < one; two++)
			ck_assert_int_eq(
				hamming_decode_nibble(encode_nibble(_i) ^ 1 << one ^ 1 << two), -1);
	}
}

static const int32_t samples[] = { 0, 0x3FFFF, 0x2A5C3, 0x15A3C };

TEST_EACH(so_it_is_in_a_triplet, samples)
{
	uint32_t bits = encode_triplet(samples[_i]);

	ck_assert_int_eq(decode_triplet(bits), samples[_i]);
	for (int one = 0; one < 24; one++) {
		ck_assert_int_eq(decode_triplet(bits ^ 1U << one), samples[_i]);
		for (int two = 0; two < one; two++)
			ck_assert_int_eq(decode_triplet(bits ^ 1U << one ^ 1U << two), -1);
	}
}

TEST(magazines_interleave_and_a_filler_only_ends_a_page)
{
	header(0x1A0, 0x1234, 0)[1] ^= 0x10;
	header(0x888, 0, GERMAN);
	row(1, 1, "one")[-2] ^= 0x02;
	row(8, 1, "[");
	header(0x1FF, 0, 0);
	row(1, 2, "stray");

	const struct page *pages = receive(2);

	ck_assert_uint_eq(pages[0].number, 0x1A0);
	ck_assert_uint_eq(pages[0].subcode, 0x1234);
	assert_row(&pages[0], 0, "        Header");
	assert_row(&pages[0], 1, "one");
	assert_row(&pages[0], 2, "");
	assert_row(&pages[1], 1, "Ä");
}

TEST(in_serial_mode_any_header_ends_a_page)
{
	header(0x100, 0, SERIAL);
	header(0x200, 0, SERIAL);
	row(1, 1, "stray");
	assert_row(receive(2), 1, "");
}

TEST(rows_after_a_damaged_header_or_an_empty_line_go_nowhere)
{
	header(0x100, 0, 0);
	row(1, 2, "good");
	memset(row(1, 2, "") - 2, 0, PACKET);
	header(0x101, 0, 0)[0] ^= 0x03;
	row(1, 2, "lost");
	assert_row(receive(1), 2, "good");
}

TEST(a_repeat_updates_rows_and_erase_clears_them)
{
	header(0x100, 0, 0);
	row(1, 1, "first")[1] ^= 0x80;
	row(1, 2, "kept");
	header(0x100, 0, 0);
	row(1, 1, "first")[2] ^= 0x01;
	header(0x100, 0, 0);
	row(1, 1, "first");
	header(0x100, 0, ERASE);
	row(1, 1, "new");

	const struct page *pages = receive(3);

	assert_row(&pages[0], 1, "f rst");
	assert_row(&pages[1], 1, "first");
	assert_row(&pages[1], 2, "kept");
	assert_row(&pages[2], 1, "new");
	assert_row(&pages[2], 2, "");
}

TEST(packets_26_to_29_are_obeyed)
{
	static const uint8_t link[] = { 0, 3, 2, 0xF, 0xF, 0xF, 0x3 };

	send_triplets(2, 29, 0, (int32_t[PACKET_TRIPLETS]){ 0x37 << 7 });
	header(0x200, 0, 0);
	send_triplets(2, 28, 0, (int32_t[PACKET_TRIPLETS]){ 0x08 << 7 | 0x1 << 14 });
	send_triplets(2, 26, 0,
		      (int32_t[PACKET_TRIPLETS]){ triplet(41, 0x04, 0), triplet(3, 0x12, 'e') });
	row(2, 1, "$\33[e")[3] ^= 0x80;

	uint8_t *links = row(2, 27, "");

	for (size_t i = 0; i < sizeof(link); i++)
		links[i] = encode_nibble(link[i]);

	const struct page *pages = receive(2);

	ck_assert_uint_eq(pages[0].flags, PAGE_MAGAZINE);
	ck_assert_uint_eq(pages[0].sets.first, 0x37);
	assert_row(&pages[1], 1, "ń Äé");
	ck_assert_uint_eq(pages[1].links[LINK_RED].number, 0x323);
}

TEST(noise_that_corrects_to_an_address_spoils_no_row)
{
	header(0x100, 0, 0);
	row(1, 1, "good");

	uint8_t *noise = row(1, 1, "bad");

	noise[-1] ^= 0x04;
	for (int x = 1; x < PAGE_COLS; x += 2)
		noise[x] ^= 0x80;
	assert_row(receive(1), 1, "good");
}

/* Pages 100 to 103. Their border is valid as an address, two bytes from the true one. */
static void add_bordered_pages(struct buffer *file)
{
	for (unsigned page = 0x100; page < 0x104; page++) {
		header(page, 0, 0);
		for (unsigned y = 1; y < PAGE_LABEL_ROW; y++)
			row(1, y, "\2Isss ddd");
	}
	buffer_add(file, stream, packets * PACKET);
	packets = 0;
}

static void assert_whole(const struct page *page, unsigned number)
{
	ck_assert_uint_eq(page->number, number);
	for (int y = 1; y < PAGE_LABEL_ROW; y++)
		ck_assert_mem_eq(page->codes[y], "\2Isss ddd ", 10);
}

TEST_LOOP(a_stream_may_be_joined_at_any_byte, PACKET)
{
	struct buffer file = { 0 };

	add_bordered_pages(&file);
	assert_whole(read_pages(file.data + 1 + _i, file.size - 1 - _i, 3), 0x101);
	buffer_free(&file);
}

TEST_LOOP(a_stream_is_picked_up_again_after_lost_bytes, PACKET - 1)
{
	const size_t gap = 30 * PACKET, lost = 1 + _i;
	struct buffer file = { 0 };

	add_bordered_pages(&file);
	memmove(file.data + gap, file.data + gap + lost, file.size - gap - lost);

	const struct reading *reading = read_file("tape", file.data, file.size - lost);

	assert_contains(reading->warnings, "tape: bytes are missing");
	ck_assert_int_eq(reading->count, 4);
	assert_whole(&reading->pages[0], 0x100);
	assert_whole(&reading->pages[2], 0x102);
	assert_whole(&reading->pages[3], 0x103);
	buffer_free(&file);
}

TEST(a_run_of_headers_is_not_taken_for_a_slip)
{
	for (unsigned turn = 0; turn < 100; turn++)
		header(0x100 + turn % 4, 0, 0);
	stream[9][0] ^= 0x01;
	ck_assert_uint_eq(receive(4)[3].number, 0x103);
}

TEST_LOOP(a_recording_may_open_with_silence_or_noise, 2)
{
	struct buffer file = { 0 };

	add_noise(&file, 100000);
	if (_i)
		memset(file.data, 0, file.size);
	add_bordered_pages(&file);
	assert_whole(read_pages(file.data, file.size, 4), 0x100);
	buffer_free(&file);
}

static int count_page(void *user, UNUSED const struct page *page, UNUSED struct error *error)
{
	++*(int *)user;
	return 0;
}

TEST(a_stream_gives_pages_as_it_comes_however_it_is_cut)
{
	int count = 0;
	struct page_reader *reader = page_reader_create(
		"stream", &(struct page_sink){ .user = &count, .page = count_page, .warn = NULL },
		(struct page_choices){ 0 });

	row(1, 9, "joined midway");
	header(0x100, 0, 0);
	row(1, 1, "a");
	header(0x101, 0, 0);
	header(0x102, 0, 0);
	for (size_t i = 0; i < packets * PACKET; i++)
		ck_assert_int_eq(page_reader_feed(reader, &stream[i / PACKET][i % PACKET], 1, NULL),
				 0);
	ck_assert_int_eq(count, 2);
	page_reader_flush(reader, NULL);
	ck_assert_int_eq(count, 3);
	ck_assert_int_eq(page_reader_finish(reader, NULL), 0);
	ck_assert_int_eq(count, 3);
	page_reader_destroy(reader);
	packets = 0;
}
