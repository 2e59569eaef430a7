#include "teletext/record.h"

#include <errno.h>
#include <string.h>

static void put(uint8_t **at, unsigned value)
{
	*(*at)++ = (uint8_t)value;
	*(*at)++ = (uint8_t)(value >> 8);
}

static uint16_t take(const uint8_t **at)
{
	*at += 2;
	return (uint16_t)((*at)[-2] | (*at)[-1] << 8);
}

static void put_entry(uint8_t **at, int place, uint32_t value)
{
	put(at, (unsigned)place);
	put(at, value);
	put(at, value >> 16);
}

static void put_characters(uint8_t **at, const struct page *page)
{
	static const uint32_t none[PAGE_COLS];

	/* Few pages have any: then the first row is empty, and each is the same as the next. */
	if (memcmp(page->characters, none, sizeof(none)) == 0 &&
	    memcmp(page->characters, page->characters + 1,
		   sizeof(page->characters) - sizeof(none)) == 0)
		return;
	for (int y = 0; y < PAGE_ROWS; y++) {
		if (memcmp(page->characters[y], none, sizeof(none)) == 0)
			continue;
		for (int x = 0; x < PAGE_COLS; x++)
			if (page->characters[y][x])
				put_entry(at, y * PAGE_COLS + x, page->characters[y][x]);
	}
}

static void put_packets(uint8_t **at, const struct page *page)
{
	for (int slot = 0; page->slots >> slot; slot++) {
		const int32_t *packet = page_packet(page, slot);

		for (int i = 0; packet && i < PACKET_TRIPLETS; i++)
			put_entry(at, PAGE_CELLS + slot * PACKET_TRIPLETS + i, (uint32_t)packet[i]);
	}
}

size_t record_pack(const struct page *page, uint8_t record[RECORD_MAX])
{
	uint8_t *at = record + 2;

	put(&at, page->number);
	put(&at, page->subcode);
	put(&at, page->flags);
	put(&at, page->seconds);
	put(&at, page->option | page->coding << 8);
	put(&at, page->sets.first);
	put(&at, page->sets.second);
	for (int key = 0; key < PAGE_LINKS; key++) {
		put(&at, page->links[key].number);
		put(&at, page->links[key].subcode);
	}
	memcpy(at, page->codes, PAGE_CELLS);
	at += PAGE_CELLS;
	put_characters(&at, page);
	put_packets(&at, page);

	size_t size = (size_t)(at - record);

	put(&record, (unsigned)size);
	return size;
}

void record_add(struct buffer *records, const struct page *page)
{
	uint8_t record[RECORD_MAX];

	buffer_add(records, record, record_pack(page, record));
}

/* What a record leaves out of a packet is lost, and so is anything that is no triplet. */
static void set_triplet(struct page *page, unsigned place, uint32_t value)
{
	enum { TRIPLET_MAX = 0x3FFFF };
	unsigned slot = place / PACKET_TRIPLETS;

	if (!page_packet(page, slot))
		memset(page->packets[slot], -1, sizeof(page->packets[slot]));
	page->slots |= 1U << slot;
	page->packets[slot][place % PACKET_TRIPLETS] = value > TRIPLET_MAX ? -1 : (int32_t)value;
}

static bool take_entries(const uint8_t *at, const uint8_t *end, struct page *page)
{
	memset(page->characters, 0, sizeof(page->characters));
	page->slots = 0;
	while (at < end) {
		unsigned place = take(&at);
		uint32_t value = take(&at);

		value |= (uint32_t)take(&at) << 16;
		if (place >= PAGE_CELLS && place < RECORD_PLACES)
			set_triplet(page, place - PAGE_CELLS, value);
		else if (place < PAGE_CELLS && page_character_is_valid(value))
			page->characters[place / PAGE_COLS][place % PAGE_COLS] = value;
		else
			return false;
	}
	return true;
}

int record_unpack(const uint8_t *bytes, size_t size, struct page *page)
{
	if (size < 2)
		return 0;

	const uint8_t *at = bytes;
	size_t whole = take(&at);

	if (whole < RECORD_MIN || whole > RECORD_MAX || (whole - RECORD_MIN) % RECORD_ENTRY_SIZE)
		return -EBADMSG;
	if (size < whole)
		return 0;
	page->number = take(&at);
	page->subcode = take(&at) & SUBCODE_ANY;
	page->flags = take(&at);
	page->seconds = take(&at);
	page->option = *at++ % SETS_PER_REGION;
	page->coding = *at++;
	page->sets.first = (uint8_t)take(&at);
	page->sets.second = (uint8_t)take(&at);
	for (int key = 0; key < PAGE_LINKS; key++) {
		unsigned number = take(&at);

		page_set_link(page, key, number, take(&at));
	}
	memcpy(page->codes, at, PAGE_CELLS);
	for (int y = 0; y < PAGE_ROWS; y++)
		for (int x = 0; x < PAGE_COLS; x++)
			page->codes[y][x] &= CODE_MASK;
	return take_entries(at + PAGE_CELLS, bytes + whole, page) ? (int)whole : -EBADMSG;
}
