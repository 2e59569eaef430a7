#include "teletext/encode.h"

#include <string.h>

#include "parser/teletext/hamming.h"
#include "parser/teletext/tables.h"

enum {
	PAYLOAD = 2,
	CHECKED_HEADER_COLS = 24,
	LINK_CONTROL = 7,
	TITLE_COLS = 20,
	TITLE_NIBBLES = 8
};

/* The first nibble of a row of objects says whether it holds pointers (section 10.5.1). */
enum { LAST_POINTER_ROW = 2, POINTERS = 1 };

/* Table 18, in which bytes are counted from 4. */
enum { ZONE_AT = 11, DATE_AT = 12, TIME_AT = 15, RESERVED_AT = 18, STATUS_AT = 22 };
enum { ZONE_RESERVED = 0x81, ZONE_WEST = 0x40, HALF_HOUR = 1800, DAY = 86400, MJD_OF_1970 = 40587 };

static uint8_t *put_address(uint8_t *packet, unsigned magazine, unsigned number)
{
	packet[0] = hamming_encode_nibble(magazine % PAGE_MAGAZINES | number << 3);
	packet[1] = hamming_encode_nibble(number >> 1);
	return packet + PAYLOAD;
}

static void put_page_address(uint8_t *bytes, struct page_address address)
{
	unsigned bits = address.page | address.subcode << 8 | (address.extra & 1) << 15 |
			(address.extra >> 1) << 22;

	for (int i = 0; i < ADDRESS_NIBBLES; i++)
		bytes[i] = hamming_encode_nibble(bits >> 4 * i);
}

bool header_has(const uint8_t header[VBI_PACKET_SIZE], enum header_bit bit)
{
	int nibble = hamming_decode_nibble(header[bit / 4]);

	return nibble >= 0 && nibble >> bit % 4 & 1;
}

void header_set(uint8_t header[VBI_PACKET_SIZE], enum header_bit bit, bool on)
{
	int nibble = hamming_decode_nibble(header[bit / 4]);

	if (nibble >= 0)
		header[bit / 4] = hamming_encode_nibble(((unsigned)nibble & ~(1U << bit % 4)) |
							(unsigned)on << bit % 4);
}

void header_make_filler(uint8_t header[VBI_PACKET_SIZE])
{
	put_page_address(header + PAYLOAD, (struct page_address){ .page = TIME_FILLER });
	header_set(header, HEADER_UPDATE, false);
	header_set(header, HEADER_OUT_OF_SEQUENCE, true);
}

static void put_text(uint8_t *bytes, const uint8_t *codes, int count)
{
	for (int i = 0; i < count; i++)
		bytes[i] = parity_encode(codes[i]);
}

static void put_triplets(uint8_t *payload, unsigned designation, const int32_t *triplets)
{
	payload[0] = hamming_encode_nibble(designation);
	for (int i = 0; i < PACKET_TRIPLETS; i++)
		hamming_encode_triplet(triplets[i], payload + 1 + 3 * i);
}

/* Returns the payload. `place` is its bit in the layout. */
static uint8_t *add_packet(struct encoded_page *encoded, const struct page *page, unsigned number,
			   unsigned place)
{
	encoded->layout |= UINT64_C(1) << place;
	return put_address(encoded->packets[encoded->count++], page->number >> 8, number);
}

/* A boxed page does not remember which kind it was, but only a subtitle hides its header. */
static void add_header(struct encoded_page *encoded, const struct page *page)
{
	uint8_t *payload = add_packet(encoded, page, PACKET_HEADER, 0), *header = payload - PAYLOAD;
	bool hidden = page->flags & PAGE_SUPPRESS_HEADER;

	memset(payload, HAMMING_ZERO, PAGE_ADDRESS_COLS);
	put_page_address(payload, (struct page_address){ page->number & 0xFF, page->subcode, 0 });
	put_text(payload + PAGE_ADDRESS_COLS, page->codes[0] + PAGE_ADDRESS_COLS,
		 PAGE_COLS - PAGE_ADDRESS_COLS);
	header_set(header, hidden ? HEADER_SUBTITLE : HEADER_NEWSFLASH, page->flags & PAGE_BOXED);
	header_set(header, HEADER_SUPPRESS, hidden);
	header_set(header, HEADER_INHIBIT, page->flags & PAGE_INHIBIT);
	for (int i = 0; i < 3; i++)
		header_set(header, HEADER_OPTION + i, page->option >> (2 - i) & 1);
}

static bool is_all_spaces(const uint8_t codes[PAGE_COLS])
{
	return codes[0] == ' ' && memcmp(codes, codes + 1, PAGE_COLS - 1) == 0;
}

/* The shift register of figure 13. Its taps lie so deep that four bits can go in at a time. */
static unsigned add_to_check(unsigned check, const uint8_t *bytes, int count)
{
	for (int i = 0; i < 2 * count; i++) {
		unsigned nibble = bytes ? bytes[i / 2] >> (i % 2 ? 0 : 4) : i % 2 ? 0 : ' ' >> 4;

		check = check << 4 |
			((nibble ^ check >> 3 ^ check >> 5 ^ check >> 8 ^ check >> 12) & 0xF);
	}
	return check & 0xFFFF;
}

/* Returns where the check word goes, or NULL if the page needs no such packet. */
static uint8_t *add_links(struct encoded_page *encoded, const struct page *page)
{
	bool needed = !is_all_spaces(page->codes[PAGE_LABEL_ROW]);

	for (int key = 0; key < PAGE_LINKS; key++)
		needed |= page->links[key].number != PAGE_NONE;
	if (!needed || page->flags & PAGE_DATA)
		return NULL;

	uint8_t *at = add_packet(encoded, page, PACKET_LINKS, PAGE_ROWS);

	*at++ = hamming_encode_nibble(0);
	for (int key = 0; key < PAGE_LINKS; key++, at += ADDRESS_NIBBLES) {
		struct page_link link = page->links[key];

		put_page_address(at,
				 link.number == PAGE_NONE
					 ? (struct page_address){ TIME_FILLER, SUBCODE_ANY, 0 }
					 : (struct page_address){ link.number & 0xFF, link.subcode,
								  ((link.number ^ page->number) >>
								   8) % PAGE_MAGAZINES });
	}
	*at++ = hamming_encode_nibble(LINK_CONTROL |
				      (page->flags & PAGE_NO_LABELS ? 0 : SHOW_LABELS));
	return at;
}

static void add_slot(struct encoded_page *encoded, const struct page *page, enum page_slot slot,
		     unsigned number, unsigned designation)
{
	if (page_packet(page, slot))
		put_triplets(add_packet(encoded, page, number, PAGE_ROWS + 1 + slot), designation,
			     page->packets[slot]);
}

static void add_enhancements(struct encoded_page *encoded, const struct page *page)
{
	for (unsigned i = 0; i < PACKET_DESIGNATIONS; i++)
		add_slot(encoded, page, SLOT_ENHANCEMENTS + i, PACKET_CHARACTERS, i);
}

/* A broadcast's nibbles are still in their code, which parity completes. */
static void put_row(uint8_t *payload, const struct page *page, int y)
{
	bool has_nibbles = !(page->flags & PAGE_BROADCAST) &&
			   (page->coding == CODING_NIBBLES || page->coding == CODING_TITLES ||
			    table_is_of_nibbles(page->number));
	int32_t triplets[PACKET_TRIPLETS];

	if (page->coding == CODING_TRIPLETS) {
		packet_from_text(page->codes[y], triplets);
		put_triplets(payload,
			     page->flags & PAGE_BROADCAST ? (y <= LAST_POINTER_ROW) * POINTERS
							  : page->codes[y][0],
			     triplets);
		return;
	}
	put_text(payload, page->codes[y], PAGE_COLS);
	for (int x = 0; has_nibbles && x < PAGE_COLS; x++)
		if (page->coding != CODING_TITLES || x % TITLE_COLS < TITLE_NIBBLES)
			payload[x] = hamming_encode_nibble(page->codes[y][x]);
}

static void add_rows(struct encoded_page *encoded, const struct page *page)
{
	unsigned check = add_to_check(0, encoded->packets[0] + PAYLOAD + PAGE_ADDRESS_COLS,
				      CHECKED_HEADER_COLS);

	for (int y = 1; y <= PAGE_ROWS; y++) {
		uint8_t *payload = y == PAGE_ROWS || is_all_spaces(page->codes[y])
					   ? NULL
					   : add_packet(encoded, page, (unsigned)y, (unsigned)y);

		if (payload)
			put_row(payload, page, y);
		check = add_to_check(check, payload, PAGE_COLS);
	}
	encoded->check = (uint16_t)check;
	add_slot(encoded, page, SLOT_ROW_25, PAGE_ROWS, 0);
}

void encode_page(const struct page *page, struct encoded_page *encoded)
{
	encoded->count = 0;
	encoded->layout = 0;
	add_header(encoded, page);

	uint8_t *check = add_links(encoded, page);

	add_slot(encoded, page, SLOT_SOURCES, PACKET_LINKS, DESIGNATION_SOURCES);
	add_slot(encoded, page, SLOT_STYLE, PACKET_PAGE_SETS, DESIGNATION_STYLE);
	add_slot(encoded, page, SLOT_GLYPH_MODES, PACKET_PAGE_SETS, DESIGNATION_GLYPH_MODES);
	if (!(page->flags & PAGE_DATA))
		add_enhancements(encoded, page);
	add_rows(encoded, page);
	if (page->flags & PAGE_DATA)
		add_enhancements(encoded, page);
	if (check) {
		check[0] = (uint8_t)(encoded->check >> 8);
		check[1] = (uint8_t)encoded->check;
	}
}

/* Two decimal digits, each with one added. */
static uint8_t digits_of(int64_t value)
{
	return (uint8_t)((value / 10 % 10 + 1) << 4 | (value % 10 + 1));
}

void encode_service_data(uint8_t packet[VBI_PACKET_SIZE], unsigned first_page,
			 const struct moment *moment)
{
	static const char status[VBI_PACKET_SIZE - STATUS_AT + 1] = "tvcon               ";
	int64_t utc = MAX(moment->utc, 0), day = MJD_OF_1970 + utc / DAY, second = utc % DAY;
	long zone = moment->local.tm_gmtoff / HALF_HOUR;

	memset(packet, 0, VBI_PACKET_SIZE);

	uint8_t *payload = put_address(packet, PAGE_MAGAZINES, PACKET_SERVICE_DATA);

	payload[0] = hamming_encode_nibble(0);
	put_page_address(payload + 1, (struct page_address){ first_page & 0xFF, SUBCODE_ANY,
							     (first_page >> 8) % PAGE_MAGAZINES });
	packet[ZONE_AT] =
		(uint8_t)(ZONE_RESERVED | (zone < 0 ? ZONE_WEST | -zone << 1 : zone << 1));
	packet[DATE_AT] = digits_of(day / 10000) & 0xF;
	packet[DATE_AT + 1] = digits_of(day / 100);
	packet[DATE_AT + 2] = digits_of(day);
	packet[TIME_AT] = digits_of(second / 3600);
	packet[TIME_AT + 1] = digits_of(second / 60 % 60);
	packet[TIME_AT + 2] = digits_of(second % 60);
	memset(packet + RESERVED_AT, HAMMING_ZERO, STATUS_AT - RESERVED_AT);
	put_text(packet + STATUS_AT, (const uint8_t *)status, VBI_PACKET_SIZE - STATUS_AT);
}

void encode_padding(uint8_t packet[VBI_PACKET_SIZE])
{
	memset(put_address(packet, PAGE_MAGAZINES, PACKET_OTHER_DATA), ' ', PAGE_COLS);
}
