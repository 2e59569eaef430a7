/*
 * A subpage packed into about a kilobyte, for keeping in a service and for sending to the daemon.
 * Numbers are little-endian and 16 bits wide unless stated:
 *
 *   the record's size; number, subcode, flags, seconds; option and coding, a byte each; two sets;
 *   six links, each a number and a subcode; 1,000 codes of a byte each;
 *   then entries, each a place and 32 bits. A place below 1,000 is a cell, with the character that
 *   is laid over it. From there they count the triplets of the packets, slot by slot.
 */
#pragma once

#include <stddef.h>

#include "base/buffer.h"
#include "parser/teletext/page.h"

/* Version 1 has no triplets, coding, or flags from PAGE_NO_LABELS on. Its records are still good.
 */
#define RECORD_VERSION "2"
#define RECORD_FIRST_VERSION "1"

enum {
	RECORD_MIN = 2 * (8 + 2 * PAGE_LINKS) + PAGE_CELLS,
	RECORD_ENTRY_SIZE = 6,
	RECORD_PLACES = PAGE_CELLS + PAGE_SLOTS * PACKET_TRIPLETS,
	RECORD_MAX = RECORD_MIN + RECORD_PLACES * RECORD_ENTRY_SIZE,
};

/* Returns the size. */
size_t record_pack(const struct page *page, uint8_t record[RECORD_MAX]);
void record_add(struct buffer *records, const struct page *page);

/*
 * Reads the record that `bytes` starts with, trusting nothing in it. Returns its size, 0 if it is
 * not whole yet, or -EBADMSG.
 */
int record_unpack(const uint8_t *bytes, size_t size, struct page *page);
