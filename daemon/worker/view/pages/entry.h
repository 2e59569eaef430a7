/* A page number on its way in: keyed digit by digit, or dialled with the arrows. */
#pragma once

#include "base/key.h"
#include "parser/teletext/decode.h"

enum { ENTRY_DIGITS = 3 };

struct entry {
	uint8_t digits[ENTRY_DIGITS];
	int at;
	bool dialling; /* All three digits are there, and the arrows change them. */
};

/* What a key did to an entry, or to a query. */
enum prompt_state { PROMPT_OPEN, PROMPT_DONE, PROMPT_CANCELLED, PROMPT_NOT_MINE };

/* For keying, start from `{ 0 }`. */
void entry_start_dialling(struct entry *entry, unsigned number);

enum prompt_state entry_key(struct entry *entry, const struct key *key);
unsigned entry_number(const struct entry *entry);

/* In the corner of the header, where the page's number stands. */
void entry_draw(const struct entry *entry, struct page_cells *cells);
