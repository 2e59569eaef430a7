/* Pages as the packets of a broadcast (section 9). */
#pragma once

#include "teletext/header.h"
#include "teletext/vbi.h"

/* Its header, X/27/0, the rows and the packets of its slots. */
enum { ENCODED_MAX = 1 + PAGE_ROWS + PAGE_SLOTS };

struct encoded_page {
	int count;
	uint64_t layout; /* A bit for each packet that it has. Blank rows are left out. */
	uint16_t check;	 /* The CRC of its text. */
	uint8_t packets[ENCODED_MAX][VBI_PACKET_SIZE];
};

/* In the order of annex B.2. Only its codes and packets are sent: see inserter/transcribe.h. */
void encode_page(const struct page *page, struct encoded_page *encoded);

/* Packet 8/30 in format 1: the first page, the date and the time. */
void encode_service_data(uint8_t packet[VBI_PACKET_SIZE], unsigned first_page,
			 const struct moment *moment);

/* A blank packet 8/31, which no set acts on. Zeros would pass for a damaged row. */
void encode_padding(uint8_t packet[VBI_PACKET_SIZE]);

/* Control bits, as four times their byte in a header and their place in its nibble. */
enum header_bit {
	HEADER_ERASE = 4 * 5 + 3, /* C4 */
	HEADER_NEWSFLASH = 4 * 7 + 2,
	HEADER_SUBTITLE,
	HEADER_SUPPRESS,
	HEADER_UPDATE,
	HEADER_OUT_OF_SEQUENCE,
	HEADER_INHIBIT,
	HEADER_SERIAL,
	HEADER_OPTION, /* C12, and then C13 and C14. */
};

/* A bit in a damaged byte is neither set nor changed. */
bool header_has(const uint8_t header[VBI_PACKET_SIZE], enum header_bit bit);
void header_set(uint8_t header[VBI_PACKET_SIZE], enum header_bit bit, bool on);

/* Turns a header into one that ends its page, and opens none. */
void header_make_filler(uint8_t header[VBI_PACKET_SIZE]);
