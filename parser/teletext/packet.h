/* What packets 26 to 29 say about a page, once a file format has unwrapped them (section 9). */
#pragma once

#include "parser/teletext/page.h"

enum {
	PACKET_HEADER = 0,
	PACKET_CHARACTERS = 26,
	PACKET_LINKS = 27,
	PACKET_PAGE_SETS = 28,
	PACKET_MAGAZINE_SETS = 29,
	PACKET_SERVICE_DATA = 30,
	PACKET_OTHER_DATA = 31,
};

/* X/28/4 repeats the sets of X/28/0, for pages that have only Level 3.5 colours. */
enum { DESIGNATION_STYLE = 0, DESIGNATION_GLYPH_MODES = 3, DESIGNATION_SETS_AGAIN = 4 };
enum { DESIGNATION_SOURCES = 4 };

/* The page, within its magazine, of a header that only ends the one before. */
enum { TIME_FILLER = 0xFF };

enum { ADDRESS_NIBBLES = 6 };

/* X/27/0 is six links, and then a nibble of flags. */
enum { LINK_NIBBLES = PAGE_LINKS * ADDRESS_NIBBLES + 1, SHOW_LABELS = 8 };

/* The fields of a triplet of X/26. An address that is not a column is about a row. */
struct triplet {
	unsigned address, mode, data;
};

static inline struct triplet triplet_split(int32_t bits)
{
	return (struct triplet){ bits & 0x3F, bits >> 6 & 0x1F, bits >> 11 & 0x7F };
}

static inline int32_t triplet_join(struct triplet triplet)
{
	return (int32_t)(triplet.address | triplet.mode << 6 | triplet.data << 11);
}

enum { ADDRESS_LAST = 0x3F };

/* Table 28. An object's type is added to the modes that invoke and define it. */
enum row_mode {
	MODE_SCREEN_COLOUR = 0x00,
	MODE_ROW_COLOUR = 0x01,
	MODE_POSITION = 0x04,
	MODE_ROW_ZERO = 0x07,
	MODE_ORIGIN = 0x10,
	MODE_INVOKE = 0x10,
	MODE_DEFINE = 0x14,
	MODE_GLYPH_TABLE = 0x18,
	MODE_END = 0x1F,
};

enum object_type { OBJECT_NONE, OBJECT_ACTIVE, OBJECT_ADAPTIVE, OBJECT_PASSIVE };

/* The row that a triplet moves to, or -1. */
int triplet_row(struct triplet triplet);

/* Whether it ends the triplets of a page or of an object. */
bool triplet_ends(struct triplet triplet);

/* The triplets in a row of text that has six bits in each code after its first. */
void packet_from_text(const uint8_t text[PAGE_COLS], int32_t triplets[PACKET_TRIPLETS]);

/* Lays the Level 1.5 characters of the page's X/26 over it. */
void packet_lay_characters(struct page *page);

/* The six nibbles that open a header, and that make a link. */
struct page_address {
	unsigned page; /* Without the magazine. */
	unsigned subcode;
	unsigned extra; /* Three bits: C4 to C6, or a link's change of magazine. */
};

/* False if a nibble is negative, and so lost. */
bool packet_read_address(const int nibbles[ADDRESS_NIBBLES], struct page_address *address);

/* X/27/0, after its designation. A link with a lost nibble stays as it was. */
void packet_read_links(struct page *page, const int nibbles[LINK_NIBBLES]);

/* Any other of the packets 26 to 29. Those that only Level 3.5 uses do nothing. */
void packet_read(struct page *page, int packet, unsigned designation,
		 const int32_t triplets[PACKET_TRIPLETS]);

/* X/28/0 is one string of bits, in which fields start at these (table 4). */
enum style_field {
	STYLE_FUNCTION = 0,
	STYLE_CODING = 4,
	STYLE_FIRST_SET = 7,
	STYLE_SECOND_SET = 14,
	STYLE_LEFT_PANEL = 21,
	STYLE_RIGHT_PANEL = 22,
	STYLE_PANELS_WANTED = 23,
	STYLE_PANEL_COLS = 24,
	STYLE_COLOURS = 28,
	STYLE_SCREEN_COLOUR = 220,
	STYLE_ROW_COLOUR = 225,
	STYLE_SUBSTITUTION = 230,
	STYLE_REMAPPING = 231,
};

/* Reads and writes `count` bits of such a string. */
unsigned packet_bits(const int32_t *triplets, int at, int count);
void packet_set_bits(int32_t triplets[PACKET_TRIPLETS], int at, int count, unsigned value);
