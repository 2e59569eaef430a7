#include "parser/teletext/packet.h"

enum { TRIPLET_BITS = 18, FUNCTION_DISPLAY = 0 };

int triplet_row(struct triplet triplet)
{
	if (triplet.address < PAGE_COLS)
		return -1;
	if (triplet.mode == MODE_POSITION || triplet.mode == MODE_ROW_COLOUR)
		return triplet.address == PAGE_COLS ? PAGE_LABEL_ROW
						    : (int)triplet.address - PAGE_COLS;
	return triplet.mode == MODE_ROW_ZERO && triplet.address == ADDRESS_LAST ? 0 : -1;
}

bool triplet_ends(struct triplet triplet)
{
	return triplet.address >= PAGE_COLS &&
	       (triplet.mode == MODE_END ||
		(triplet.mode > MODE_DEFINE && triplet.mode <= MODE_DEFINE + OBJECT_PASSIVE));
}

void packet_from_text(const uint8_t text[PAGE_COLS], int32_t triplets[PACKET_TRIPLETS])
{
	for (int i = 0; i < PACKET_TRIPLETS; i++, text += 3)
		triplets[i] = (text[1] & 0x3F) | (text[2] & 0x3F) << 6 | (text[3] & 0x3F) << 12;
}

void packet_lay_characters(struct page *page)
{
	int y = 0; /* Negative while a lost triplet may have changed the row. */

	for (int slot = 0; (page->slots & ENHANCEMENT_SLOTS) >> slot; slot++) {
		const int32_t *packet = page_packet(page, slot);

		for (int i = 0; i < PACKET_TRIPLETS; i++) {
			if (!packet || packet[i] < 0) {
				y = -1;
				continue;
			}

			struct triplet triplet = triplet_split(packet[i]);
			uint32_t character = triplet.mode << CHARACTER_SOURCE_SHIFT | triplet.data;

			if (triplet_ends(triplet))
				return;
			if (triplet_row(triplet) >= 0)
				y = triplet_row(triplet);
			else if (y >= 0 && triplet.address < PAGE_COLS &&
				 triplet.mode != SOURCE_UNICODE &&
				 page_character_is_valid(character))
				page->characters[y][triplet.address] = character;
		}
	}
}

bool packet_read_address(const int nibbles[ADDRESS_NIBBLES], struct page_address *address)
{
	unsigned bits = 0;

	for (int i = 0; i < ADDRESS_NIBBLES; i++) {
		if (nibbles[i] < 0)
			return false;
		bits |= (unsigned)nibbles[i] << 4 * i;
	}
	address->page = bits & 0xFF;
	address->subcode = bits >> 8 & SUBCODE_ANY;
	address->extra = (bits >> 15 & 1) | (bits >> 22) << 1;
	return true;
}

void packet_read_links(struct page *page, const int nibbles[LINK_NIBBLES])
{
	int flags = nibbles[LINK_NIBBLES - 1];

	for (int key = 0; key < PAGE_LINKS; key++) {
		struct page_address link;

		if (packet_read_address(nibbles + key * ADDRESS_NIBBLES, &link))
			page_set_link(page, key,
				      page_number_make(page->number >> 8 ^ link.extra, link.page),
				      link.subcode);
	}
	if (flags >= 0)
		page->flags = (page->flags & ~PAGE_NO_LABELS) |
			      (flags & SHOW_LABELS ? 0 : PAGE_NO_LABELS);
}

unsigned packet_bits(const int32_t *triplets, int at, int count)
{
	unsigned value = 0;

	for (int i = 0; i < count; i++, at++)
		value |= ((unsigned)triplets[at / TRIPLET_BITS] >> at % TRIPLET_BITS & 1) << i;
	return value;
}

void packet_set_bits(int32_t triplets[PACKET_TRIPLETS], int at, int count, unsigned value)
{
	for (int i = 0; i < count; i++, at++) {
		triplets[at / TRIPLET_BITS] &= ~(1 << at % TRIPLET_BITS);
		triplets[at / TRIPLET_BITS] |= (int32_t)(value >> i & 1) << at % TRIPLET_BITS;
	}
}

/* For a packet that is of no use in part. An earlier one stays if this is damaged. */
static void keep_if_whole(struct page *page, enum page_slot slot,
			  const int32_t triplets[PACKET_TRIPLETS])
{
	for (int i = 0; i < PACKET_TRIPLETS; i++)
		if (triplets[i] < 0)
			return;
	page_set_packet(page, slot, triplets);
}

static void read_style(struct page *page, unsigned designation,
		       const int32_t triplets[PACKET_TRIPLETS])
{
	bool stated = page->sets.second != SET_UNSTATED;

	if (triplets[0] < 0 || triplets[1] < 0 ||
	    (designation != DESIGNATION_STYLE && (designation != DESIGNATION_SETS_AGAIN || stated)))
		return;
	/* In M/29 the function's bits are reserved. */
	if (packet_bits(triplets, STYLE_FUNCTION, 4) != FUNCTION_DISPLAY &&
	    !(page->flags & PAGE_MAGAZINE)) {
		page->flags |= PAGE_DATA;
		return;
	}
	page->sets.first = (uint8_t)packet_bits(triplets, STYLE_FIRST_SET, 7);
	page->sets.second = (uint8_t)packet_bits(triplets, STYLE_SECOND_SET, 7);
	if (designation == DESIGNATION_STYLE)
		keep_if_whole(page, SLOT_STYLE, triplets);
}

void packet_read(struct page *page, int packet, unsigned designation,
		 const int32_t triplets[PACKET_TRIPLETS])
{
	if (packet == PACKET_CHARACTERS)
		page_set_packet(page, SLOT_ENHANCEMENTS + designation, triplets);
	else if (packet == PACKET_LINKS && designation == DESIGNATION_SOURCES)
		keep_if_whole(page, SLOT_SOURCES, triplets);
	else if (packet == PACKET_PAGE_SETS && designation == DESIGNATION_GLYPH_MODES)
		keep_if_whole(page, SLOT_GLYPH_MODES, triplets);
	else if (packet != PACKET_LINKS)
		read_style(page, designation, triplets);
}
