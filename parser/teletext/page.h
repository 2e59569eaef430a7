/*
 * One subpage as it is sent and stored: rows of seven-bit codes, and what goes with them. Every
 * file format is read into this, and decode.h says what it looks like. Sections and tables named
 * in this folder are those of ETS 300 706.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/macros.h"
#include "settings/choices.h"

enum { PAGE_ROWS = 25, PAGE_COLS = 40, PAGE_CELLS = PAGE_ROWS * PAGE_COLS };

/* Row 0 opens with the page's address instead of text. Row 24 labels the Fastext keys. */
enum { PAGE_ADDRESS_COLS = 8, PAGE_LABEL_ROW = 24 };

/* A page number is a magazine, 1 to 8, and two hex digits other than FF. */
enum { PAGE_NONE = 0, PAGE_FIRST = 0x100, PAGE_LAST = 0x8FF, PAGE_MAGAZINES = 8 };

enum { PAGE_USUAL_SECONDS = 8 };

/* The bits that a subcode has. With all of them set, a link means any subpage. */
enum { SUBCODE_ANY = 0x3F7F };

enum page_colour {
	PAGE_BLACK,
	PAGE_RED,
	PAGE_GREEN,
	PAGE_YELLOW,
	PAGE_BLUE,
	PAGE_MAGENTA,
	PAGE_CYAN,
	PAGE_WHITE,
	PAGE_COLOURS,
};

/* The spacing attributes (table 26). */
enum page_code {
	CODE_TEXT = 0x00, /* Plus a colour. */
	CODE_FLASH = 0x08,
	CODE_STEADY,
	CODE_END_BOX,
	CODE_START_BOX,
	CODE_NORMAL_SIZE,
	CODE_DOUBLE_HEIGHT,
	CODE_DOUBLE_WIDTH,
	CODE_DOUBLE_SIZE,
	CODE_MOSAIC = 0x10, /* Plus a colour. */
	CODE_CONCEAL = 0x18,
	CODE_CONTIGUOUS,
	CODE_SEPARATED,
	CODE_SWITCH_SET,
	CODE_BLACK_BACKGROUND,
	CODE_NEW_BACKGROUND,
	CODE_HOLD,
	CODE_RELEASE,
	CODE_MASK = 0x7F,
};

static inline bool code_is_colour(uint8_t code)
{
	return code < ' ' && code % CODE_MOSAIC < PAGE_COLOURS;
}

/* In mosaic mode. The other codes stay letters. */
static inline bool code_is_mosaic(uint8_t code)
{
	return code & 0x20;
}

/* A mosaic's six blocks, from bit 0 at the top left. */
static inline uint8_t code_pattern(uint8_t code)
{
	return (code & 0x1F) | (code & 0x40) >> 1;
}

enum page_flag {
	PAGE_BOXED = 1,		  /* C5 or C6: a newsflash or subtitle, of which only boxes show. */
	PAGE_SUPPRESS_HEADER = 2, /* C7 */
	PAGE_INHIBIT = 4,	  /* C10: rows 1 to 24 are not for display. */
	PAGE_HEADLESS = 8,	  /* Row 0 is part of the picture, as in a screen dump. */
	PAGE_TEMPLATE = 0x10,	  /* May hold an inserter's tokens, such as %H. */
	PAGE_DATA = 0x20,	  /* Objects, glyphs or tables: see tables.h. */
	PAGE_UPDATE = 0x40,	  /* Takes the place of any subpage with the same subcode. */
	PAGE_CONTINUES = 0x80,	  /* Of the same page as the one before it, whatever its number. */
	PAGE_MAGAZINE = 0x100,	  /* Not a page: its sets and style are its magazine's (M/29). */
	PAGE_SAA5050 = 0x200,	  /* Made for that chip, which has no black text or double width. */
	PAGE_NO_BLACK = 0x400,	  /* Made in an editor that was set to ignore black text. */
	PAGE_NO_LABELS = 0x800,	  /* X/27/0 says that row 24 is not for display. */
	PAGE_BROADCAST = 0x1000,  /* Any nibbles in its rows are still in their Hamming code. */
	PAGE_WESTERN = 0x2000,	  /* Its file says or implies region 0, so none is guessed. */
	PAGE_WITHDRAWN = 0x4000,  /* Not a page: the subpage with this subcode is off the air. */
	PAGE_OPTIONS = 0x8000,	  /* Not a page: it carries a `struct service_options`. */
	PAGE_NOTICES = PAGE_MAGAZINE | PAGE_WITHDRAWN | PAGE_OPTIONS,
};

/* How the rows of a page of data are protected on the air (table 3). */
enum page_coding {
	CODING_TEXT,
	CODING_TRIPLETS = 2,
	CODING_NIBBLES,
	CODING_TITLES, /* Twice over, eight nibbles and twelve letters. */
};

enum page_key { LINK_RED, LINK_GREEN, LINK_YELLOW, LINK_CYAN, LINK_SPARE, LINK_INDEX, PAGE_LINKS };

/* For the first four. */
static inline enum page_colour link_colour(enum page_key key)
{
	return key == LINK_CYAN ? PAGE_CYAN : (enum page_colour)(PAGE_RED + key);
}

struct page_link {
	uint16_t number; /* Or PAGE_NONE. */
	uint16_t subcode;
};

/* Character sets are codes of tables 32 and 33, which are 8 * region + option; or these. */
enum { SETS_PER_REGION = 8, SET_ASCII = 0x80, SET_UNSTATED = 0xFF };

struct page_sets {
	uint8_t first, second;
};

/* Where a character that is laid over a code comes from: the modes of X/26, or Unicode. */
enum character_source {
	SOURCE_UNICODE = 0x00,
	SOURCE_G3 = 0x02,
	SOURCE_PLAIN_G0 = 0x09, /* Only at Level 2.5, so never in `characters`. */
	SOURCE_G2 = 0x0F,
	SOURCE_G0 = 0x10, /* Plus the number of an accent, up to 15. */
};

enum { CHARACTER_SOURCE_SHIFT = 24, CHARACTER_VALUE_MASK = (1 << CHARACTER_SOURCE_SHIFT) - 1 };

/* A packet of triplets. Each is 18 bits, or negative if it was lost. */
enum { PACKET_TRIPLETS = 13, PACKET_DESIGNATIONS = 16 };

/* Where a page keeps the packets that Level 2.5 needs. Records hold these numbers. */
enum page_slot {
	SLOT_ENHANCEMENTS,		    /* X/26, plus its designation. */
	SLOT_SOURCES = PACKET_DESIGNATIONS, /* X/27/4: the pages of its objects and glyphs. */
	SLOT_STYLE,			    /* X/28/0 or M/29/0: colours and side panels. */
	SLOT_GLYPH_MODES,		    /* X/28/3 */
	SLOT_ROW_25,			    /* Of a page of objects. */
	PAGE_SLOTS,
};

enum { ENHANCEMENT_SLOTS = (1 << PACKET_DESIGNATIONS) - 1 };

struct page {
	uint16_t number; /* As the file gave it, so perhaps impossible; or PAGE_NONE. */
	uint16_t subcode;
	uint16_t flags;
	uint16_t seconds; /* Its time in a carousel; 0 if the file does not say. */
	uint8_t option;	  /* The national option: 4 * C12 + 2 * C13 + C14. */
	uint8_t coding;	  /* enum page_coding */
	struct page_sets sets;
	struct page_link links[PAGE_LINKS];
	uint8_t codes[PAGE_ROWS][PAGE_COLS];
	/* 0, or a source and a value to show instead of the code. An attribute there still acts. */
	uint32_t characters[PAGE_ROWS][PAGE_COLS];
	uint32_t slots; /* A bit for each packet that it has. The others hold anything. */
	int32_t packets[PAGE_SLOTS][PACKET_TRIPLETS];
};

/* Makes it blank. */
void page_init(struct page *page, unsigned number);

/* NULL if it does not have that one. */
static inline const int32_t *page_packet(const struct page *page, enum page_slot slot)
{
	return page->slots & 1U << slot ? page->packets[slot] : NULL;
}

void page_set_packet(struct page *page, enum page_slot slot,
		     const int32_t triplets[PACKET_TRIPLETS]);

/* How long it stays in a carousel, in milliseconds. */
static inline int64_t page_time(const struct page *page)
{
	return INT64_C(1000) * (page->seconds ? page->seconds : PAGE_USUAL_SECONDS);
}

/* Whether a receiver can ask for it. */
bool page_number_is_valid(unsigned number);
/* Whether it is valid and can be keyed with ten digits. Services hide pages at the others. */
bool page_number_is_decimal(unsigned number);
/* The number whose hex digits are the decimal digits of `value`. */
unsigned page_number_from_decimal(unsigned value);
/* Reads all of `text` as a valid number; PAGE_NONE if it is not one. */
unsigned page_number_parse(const char *text);

/* The number of `page`, 00 to FF, in a magazine as three bits give it: 0 is 8. */
unsigned page_number_make(unsigned magazine, unsigned page);

/* The subcode of the subpage at `index` in a carousel that is numbered from 1 (annex A.1). */
uint16_t page_subcode_at(int index);

/* Sets a link, or clears it if the number is not valid. */
void page_set_link(struct page *page, enum page_key key, unsigned number, unsigned subcode);

/* Takes C5 to C14, with C5 in bit 0. */
void page_set_control(struct page *page, unsigned bits);

/* Whether what the page was made for does nothing for this attribute but leave a space. */
bool page_ignores(const struct page *page, uint8_t code);

/* Whether row `y` shows nothing, from column `x` on. */
bool page_row_is_blank(const struct page *page, int y, int x);

/* Whether `character` is one that `characters` may hold. */
bool page_character_is_valid(uint32_t character);

/*
 * Writes UTF-8 text, in which 01 to 1F are attributes, from column `x`. It is cut off at the edge.
 * Returns the column after it.
 */
int page_print(struct page *page, int y, int x, const char *format, ...) PRINTF_LIKE(4, 5);
