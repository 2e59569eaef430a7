/*
 * The pages that hold data: the Magazine Organisation Table, which says where a page finds its
 * objects and glyphs (section 10); the pages of objects; and those of glyphs, or DRCS (section 14).
 */
#pragma once

#include "parser/teletext/packet.h"

/* Where a decoder finds those pages. Whatever holds them has this as a member. */
struct page_store {
	/* Gets the subpage of data with that low digit in its subcode; false if there is none. */
	bool (*get)(const struct page_store *store, unsigned number, unsigned subpage,
		    struct page *page);
};

enum { DATA_SUBPAGE_MASK = 0xF };

/* The first table of TOP (annex I). */
enum { TOP_TABLE = 0x1F0 };

/* The numbers, within a magazine, of its tables of organisation and of inventory. */
enum { PAGE_ORGANISATION = 0xFE, PAGE_INVENTORY = 0xFD };

/* Whether it is one of those, or the first table of TOP. */
bool table_is_of_nibbles(unsigned number);

/* The nibble at a place in a page that is coded in nibbles, or -1. */
int table_nibble(const struct page *page, int y, int x);

/* Each magazine has one global page of either kind, and seven others. */
enum scope { SCOPE_GLOBAL, SCOPE_NORMAL, SCOPES };

/* As in an invocation: the subpage in the low four bits of `number`, and a pointer above. */
struct object_name {
	enum scope scope;
	enum object_type type;
	unsigned number;
};

/* Where a page's public data are. Page numbers may be PAGE_NONE. */
struct sources {
	unsigned objects[SCOPES], glyphs[SCOPES];
	struct object_name defaults[SCOPES][2]; /* For a page without X/26. */
	unsigned fallback;			/* For one without X/28/0. */
};

enum { FALLBACK_LEFT_PANEL = 2, FALLBACK_RIGHT_PANEL = 4, FALLBACK_SUBSTITUTION = 8 };

/* `store` may be NULL, in these three. */
void table_find_sources(const struct page_store *store, const struct page *page,
			struct sources *sources);

/* Rows 3 to 25 of a page of objects, and then its X/26. */
enum { OBJECT_ROWS = 23, TRIPLETS_MAX = (OBJECT_ROWS + PACKET_DESIGNATIONS) * PACKET_TRIPLETS };

struct triplets {
	int count;
	int32_t at[TRIPLETS_MAX];
};

/* Both return -ENOENT if the store lacks the page, and -EINVAL if the page lacks the item. */

/* Gets the triplets of the object's page, and returns the place of its definition. */
int table_get_object(const struct page_store *store, const struct sources *sources,
		     struct object_name name, struct triplets *triplets);

enum { DRCS_WIDTH = 12, DRCS_HEIGHT = 10, DRCS_A_TABLE = 48, DRCS_TABLES = 16 };

/* Gets a glyph's rows, with the left dot in the top bit. Level 2.5 has none in colours. */
int table_get_glyph(const struct page_store *store, unsigned number, unsigned table, unsigned index,
		    uint16_t rows[DRCS_HEIGHT]);

/* Adds the page's own X/26, up to the last that it has. */
void table_add_enhancements(const struct page *page, struct triplets *triplets);
