#include "tests/unit/teletext/air.h"

#include "base/text.h"
#include "teletext/formats/reader.h"

uint8_t stream[AIR_PACKETS][PACKET];
size_t packets;

uint8_t encode_nibble(unsigned nibble)
{
	unsigned d1 = nibble & 1, d2 = nibble >> 1 & 1, d3 = nibble >> 2 & 1, d4 = nibble >> 3 & 1;
	unsigned bits = (1 ^ d1 ^ d3 ^ d4) | d1 << 1 | (1 ^ d1 ^ d2 ^ d4) << 2 | d2 << 3 |
			(1 ^ d1 ^ d2 ^ d3) << 4 | d3 << 5 | d4 << 7;

	return (uint8_t)(bits | !__builtin_parity(bits) << 6);
}

uint32_t encode_triplet(uint32_t data)
{
	uint32_t bits = 0;
	unsigned sums = 0x1F;

	for (unsigned place = 1; place < 24; place++) {
		if ((place & (place - 1)) == 0)
			continue;
		bits |= (data & 1) << (place - 1);
		sums ^= data & 1 ? place : 0;
		data >>= 1;
	}
	for (unsigned place = 1; place < 24; place *= 2)
		bits |= (uint32_t)((sums & place) != 0) << (place - 1);
	return bits | (uint32_t)!__builtin_parity(bits) << 23;
}

uint8_t *row(unsigned magazine, unsigned number, const char *text)
{
	uint8_t *packet = stream[packets++];

	packet[0] = encode_nibble(magazine % 8 | number << 3);
	packet[1] = encode_nibble(number >> 1);
	for (size_t x = 0; x < PAGE_COLS; x++) {
		uint8_t code = x < strlen(text) ? (uint8_t)text[x] : ' ';

		packet[2 + x] = code | (__builtin_parity(code) ? 0 : 0x80);
	}
	return packet + 2;
}

uint8_t *header(unsigned page, unsigned subcode, uint32_t control)
{
	uint8_t *payload = row(page >> 8, 0, "        Header");

	for (int i = 0; i < 8; i++)
		payload[i] = encode_nibble(((page & 0xFF) | subcode << 8 | control) >> 4 * i);
	return payload;
}

void send_triplets(unsigned magazine, unsigned number, unsigned designation,
		   const int32_t triplets[PACKET_TRIPLETS])
{
	uint8_t *payload = row(magazine, number, "");

	*payload++ = encode_nibble(designation);
	for (int i = 0; i < PACKET_TRIPLETS * 3; i++)
		payload[i] = (uint8_t)(encode_triplet((uint32_t)triplets[i / 3]) >> i % 3 * 8);
}

uint8_t *send_nibbles(unsigned magazine, unsigned number, const char *digits)
{
	uint8_t *payload = row(magazine, number, "");

	for (size_t x = 0; x < PAGE_COLS; x++)
		payload[x] = encode_nibble(x < strlen(digits) ? (unsigned)hex_digit(digits[x]) : 0);
	return payload;
}

static int keep(void *service, const struct page *page, struct error *error)
{
	return service_add(service, page, error);
}

static void ignore(UNUSED void *user, UNUSED const char *text)
{
}

struct service *receive_live(void)
{
	struct service *service = service_create();
	struct page_reader *reader = page_reader_create(
		"air", &(struct page_sink){ .user = service, .page = keep, .warn = ignore },
		(struct page_choices){ .live = true });

	ck_assert_int_eq(page_reader_feed(reader, stream, packets * PACKET, NULL), 0);
	ck_assert_int_eq(page_reader_finish(reader, NULL), 0);
	page_reader_destroy(reader);
	packets = 0;
	return service;
}

const struct page *receive(int count)
{
	size_t size = packets * PACKET;

	packets = 0;
	return read_pages(stream, size, count);
}
