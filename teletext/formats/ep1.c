/* Softel's EP1, and EPX, which is several of them in one file. */
#include <string.h>

#include "parser/teletext/packet.h"
#include "teletext/formats/format.h"

#define EP1_SIGNATURE "\xFE\x01"
#define EPX_SIGNATURE "JWC"

enum { LANGUAGE_AT = 2, ENHANCED_AT = 3, HEADER_SIZE = 6, LENGTH_AT = 8, ENHANCEMENTS_AT = 10 };
enum { ROWS = 24, TRAILER_SIZE = PAGE_COLS + 2, EPX_HEADER_SIZE = 6 };

/* The character set for each language. Any other is 0, which is English. */
static const uint8_t sets[] = {
	[0x07] = 0x06, /* Czech */
	[0x08] = 0x02, /* Danish, which has only the Swedish set */
	[0x0B] = 0x04, /* French */
	[0x0D] = 0x01, /* German */
	[0x0E] = 0x37, /* Greek */
	[0x11] = 0x03, /* Italian */
	[0x14] = 0x08, /* Polish */
	[0x16] = 0x1F, /* Romanian */
	[0x17] = 0x05, /* Spanish */
	[0x18] = 0x02, /* Swedish */
	[0x1C] = 0x16, /* Turkish */
	[0x1E] = 0x1D, /* Serbian */
};

static bool page_starts_at(const struct page_file *file, size_t at)
{
	return at + ENHANCEMENTS_AT <= file->size &&
	       memcmp(file->bytes + at, EP1_SIGNATURE, strlen(EP1_SIGNATURE)) == 0;
}

static size_t first_page_at(const struct page_file *file)
{
	bool several =
		strncmp((const char *)file->bytes, EPX_SIGNATURE, strlen(EPX_SIGNATURE)) == 0;

	return several ? EPX_HEADER_SIZE : 0;
}

static bool recognise(const struct page_file *file)
{
	return page_starts_at(file, first_page_at(file));
}

/* Packets of a designation, which writers get wrong, and a byte for each field of each triplet. */
static void read_enhancements(const uint8_t *bytes, size_t size, struct page *page)
{
	for (unsigned packet = 0; packet < MIN(size / PAGE_COLS, PACKET_DESIGNATIONS); packet++) {
		const uint8_t *fields = bytes + packet * PAGE_COLS + 1;
		int32_t triplets[PACKET_TRIPLETS];

		for (int i = 0; i < PACKET_TRIPLETS; i++, fields += 3)
			triplets[i] = (fields[0] & 0x3F) | (fields[1] & 0x1F) << 6 |
				      (fields[2] & 0x7F) << 11;
		page_set_packet(page, SLOT_ENHANCEMENTS + packet, triplets);
	}
	packet_lay_characters(page);
}

static int read_ep1(struct page_file *file)
{
	int result = 0;

	for (size_t at = first_page_at(file); result == 0 && page_starts_at(file, at);) {
		const uint8_t *bytes = file->bytes + at;
		size_t length =
			bytes[ENHANCED_AT] ? bytes[LENGTH_AT] | bytes[LENGTH_AT + 1] << 8 : 0;
		/* The header states this distance too, but not always rightly. */
		size_t rows_at = bytes[ENHANCED_AT] ? ENHANCEMENTS_AT + length : HEADER_SIZE;
		struct page page;

		at += rows_at + ROWS * PAGE_COLS;
		if (at > file->size)
			return page_file_fail(file, "this EP1 page is cut short by %zu bytes",
					      at - file->size);
		at += TRAILER_SIZE;
		page_init(&page, PAGE_NONE);
		if (bytes[LANGUAGE_AT] < ARRAY_LEN(sets))
			page_choose_set(&page, sets[bytes[LANGUAGE_AT]]);
		page_take_rows(&page, bytes + rows_at, ROWS, PAGE_COLS);
		read_enhancements(bytes + ENHANCEMENTS_AT, length, &page);
		result = page_file_give(file, &page);
	}
	return result;
}

const struct page_format ep1_format = { recognise, read_ep1 };
