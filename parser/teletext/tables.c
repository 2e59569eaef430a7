#include "parser/teletext/tables.h"

#include <errno.h>

#include "parser/teletext/hamming.h"

/* Figure 20. */
enum { HEX_PAGES_ROW = 9, OBJECT_LINKS_ROW = 19, GLYPH_LINKS_ROW = 21 };
enum { OBJECT_LINK_SIZE = 10, GLYPH_LINK_SIZE = 4, LINK_MASK = 7, USES_GLOBAL = 8 };
enum { FALLBACK_AT = 4, DEFAULT_TYPES_AT = 5, DEFAULT_NUMBERS_AT = 6, FALLBACK_NONE = 1 };

/* Table 15. */
enum { FOR_LEVEL_2_5 = 4, FORMAT_1 = 1 << 10 };

/* Each code of an object or a glyph has six bits, and this one. Anything else is missing. */
enum { DATA_BIT = 0x40, DATA_BITS = 6, FIRST_OBJECT_ROW = 3, POINTER_BITS = 9 };

bool table_is_of_nibbles(unsigned number)
{
	return number == TOP_TABLE || (number & 0xFF) == PAGE_ORGANISATION ||
	       (number & 0xFF) == PAGE_INVENTORY;
}

int table_nibble(const struct page *page, int y, int x)
{
	uint8_t code = page->codes[y][x];

	if (!(page->flags & PAGE_BROADCAST))
		return code & 0xF;
	/* Every word of the Hamming code has odd parity, which gives back its top bit. */
	return hamming_decode_nibble(parity_encode(code));
}

static unsigned nibble_or_zero(const struct page *page, int y, int x)
{
	int nibble = table_nibble(page, y, x);

	return (unsigned)MAX(nibble, 0);
}

static bool get_subpage(const struct page_store *store, unsigned number, unsigned subpage,
			struct page *page)
{
	return store && store->get(store, number, subpage, page);
}

static unsigned link_at(const struct page *table, int y, int x)
{
	int magazine = table_nibble(table, y, x), tens = table_nibble(table, y, x + 1),
	    units = table_nibble(table, y, x + 2);

	if (magazine < 0 || tens < 0 || units < 0)
		return PAGE_NONE;
	return page_number_make((unsigned)magazine, (unsigned)(tens << 4 | units));
}

static void read_object_link(const struct page *table, unsigned link, enum scope scope, bool used,
			     struct sources *sources)
{
	int place = (int)link * OBJECT_LINK_SIZE;
	int y = OBJECT_LINKS_ROW + place / PAGE_COLS, x = place % PAGE_COLS;
	unsigned fallback = nibble_or_zero(table, y, x + FALLBACK_AT);

	sources->objects[scope] = link_at(table, y, x);
	if (scope == SCOPE_NORMAL && !(fallback & FALLBACK_NONE))
		sources->fallback = fallback;
	for (int i = 0; used && i < 2; i++) {
		int at = x + DEFAULT_NUMBERS_AT + 2 * i;

		sources->defaults[scope][i] = (struct object_name){
			scope, nibble_or_zero(table, y, x + DEFAULT_TYPES_AT) >> 2 * i & 3,
			nibble_or_zero(table, y, at) | nibble_or_zero(table, y, at + 1) << 4
		};
	}
}

/* A page has two nibbles. Those whose last digit is a letter come after all the others. */
static void read_organisation(const struct page *table, unsigned number, struct sources *sources)
{
	int tens = number >> 4 & 0xF, units = number & 0xF;
	int y = units < 10 ? 1 + tens / 2 : HEX_PAGES_ROW + tens / 3;
	int x = 2 * (units < 10 ? tens % 2 * 10 + units : tens % 3 * 6 + units - 10);
	unsigned objects = nibble_or_zero(table, y, x), glyphs = nibble_or_zero(table, y, x + 1);

	read_object_link(table, 0, SCOPE_GLOBAL, objects & USES_GLOBAL, sources);
	if (objects & LINK_MASK)
		read_object_link(table, objects & LINK_MASK, SCOPE_NORMAL, true, sources);
	sources->glyphs[SCOPE_GLOBAL] = link_at(table, GLYPH_LINKS_ROW, 0);
	if (glyphs & LINK_MASK)
		sources->glyphs[SCOPE_NORMAL] = link_at(
			table, GLYPH_LINKS_ROW, (int)(glyphs & LINK_MASK) * GLYPH_LINK_SIZE);
}

static void read_own_link(const struct page *page, int32_t bits, unsigned *source)
{
	unsigned link = (unsigned)bits;
	unsigned number = page_number_make(page->number >> 8 ^ link >> 11,
					   (link >> 14 & 0xF) << 4 | (link >> 6 & 0xF));

	if (bits >= 0 && link & FOR_LEVEL_2_5 && link & FORMAT_1 && page_number_is_valid(number))
		*source = number;
}

void table_find_sources(const struct page_store *store, const struct page *page,
			struct sources *sources)
{
	const int32_t *links = page_packet(page, SLOT_SOURCES);
	struct page table;

	*sources = (struct sources){ 0 };
	if (get_subpage(store, (page->number & 0xF00) | PAGE_ORGANISATION, 0, &table))
		read_organisation(&table, page->number, sources);
	for (int scope = 0; links && scope < SCOPES; scope++) {
		read_own_link(page, links[2 * scope], &sources->objects[scope]);
		read_own_link(page, links[2 * (SCOPES + scope)], &sources->glyphs[scope]);
	}
}

static void add_packet(struct triplets *triplets, const int32_t *packet)
{
	for (int i = 0; i < PACKET_TRIPLETS; i++)
		triplets->at[triplets->count++] = packet ? packet[i] : -1;
}

void table_add_enhancements(const struct page *page, struct triplets *triplets)
{
	for (int slot = 0; (page->slots & ENHANCEMENT_SLOTS) >> slot; slot++)
		add_packet(triplets, page_packet(page, slot));
}

static void read_row(const struct page *page, int y, int32_t packet[PACKET_TRIPLETS])
{
	packet_from_text(page->codes[y], packet);
	for (int x = 1; x < PAGE_COLS; x++)
		if (!(page->codes[y][x] & DATA_BIT))
			packet[(x - 1) / 3] = -1;
}

int table_get_object(const struct page_store *store, const struct sources *sources,
		     struct object_name name, struct triplets *triplets)
{
	int32_t packet[PACKET_TRIPLETS];
	struct page page;

	if (!get_subpage(store, sources->objects[name.scope], name.number & DATA_SUBPAGE_MASK,
			 &page))
		return -ENOENT;
	triplets->count = 0;
	for (int y = FIRST_OBJECT_ROW; y < PAGE_ROWS; y++) {
		read_row(&page, y, packet);
		add_packet(triplets, packet);
	}
	add_packet(triplets, page_packet(&page, SLOT_ROW_25));
	table_add_enhancements(&page, triplets);

	/* A row of pointers has four triplets for each type, with two in each (section 10.5.1.2).
	 */
	read_row(&page, 1 + (name.number >> 7 & 3), packet);

	int32_t pointers = packet[(name.number >> 5 & 3) * OBJECT_PASSIVE + name.type];

	if (pointers < 0)
		return -EINVAL;
	return pointers >> (name.number >> 4 & 1) * POINTER_BITS & ((1 << POINTER_BITS) - 1);
}

int table_get_glyph(const struct page_store *store, unsigned number, unsigned table, unsigned index,
		    uint16_t rows[DRCS_HEIGHT])
{
	struct page page;

	if (index >= DRCS_A_TABLE || table >= DRCS_TABLES)
		return -EINVAL;
	if (!get_subpage(store, number, table, &page))
		return -ENOENT;

	const int32_t *modes = page_packet(&page, SLOT_GLYPH_MODES);
	const uint8_t *codes = &page.codes[1 + index / 2][index % 2 * 2 * DRCS_HEIGHT];

	if (modes && packet_bits(modes + 1, (int)index * 4, 4) != 0)
		return -EINVAL;
	for (int y = 0; y < DRCS_HEIGHT; y++, codes += 2) {
		if (!(codes[0] & codes[1] & DATA_BIT))
			return -EINVAL;
		rows[y] = (uint16_t)((codes[0] - DATA_BIT) << DATA_BITS | (codes[1] - DATA_BIT));
	}
	return 0;
}
