/* The character sets of section 15, as Unicode. */
#pragma once

#include <stdint.h>

#include "parser/teletext/page.h"

/* Codes run from a space to CODE_MASK. */
enum { CHARSET_SIZE = 96 };

/*
 * Decoded cells hold private code points, the same as libzvbi's, for G3, which has no exact match
 * in Unicode, and for the shapes of Arabic letters, whose cells do not match Unicode's forms.
 * Those of DRCS count 64 for each table, of which the sixteen global ones come first.
 */
enum { CODEPOINT_G3_BASE = 0xEF00, CODEPOINT_ARABIC_BASE = 0xE600, CODEPOINT_DRCS_BASE = 0xF000 };

static inline bool charset_is_g3(uint32_t codepoint)
{
	return codepoint - CODEPOINT_G3_BASE <= CODE_MASK;
}

struct charset;

/*
 * The set that a page starts each row in, and the one that CODE_SWITCH_SET changes to. `region` is
 * for a page that states none, as in region.h.
 */
const struct charset *charset_first(const struct page *page, unsigned region);
const struct charset *charset_second(const struct page *page, unsigned region);

/* The set with that code in table 32 or 34, if there is one. */
const struct charset *charset_by_code(unsigned code, const struct charset *otherwise);

/* Its code in table 32, or SET_UNSTATED if it has none. */
unsigned charset_code(const struct charset *charset);

/* Fills in the G0 set with its national option, indexed by the code less a space. */
void charset_get_g0(const struct charset *charset, uint16_t table[CHARSET_SIZE]);

/*
 * The code point for an entry of page->characters. Where Unicode has no single one for a letter
 * with its accent, *mark is the combining accent; otherwise it is 0.
 */
uint32_t charset_resolve(const struct charset *charset, uint32_t character, uint16_t *mark);

/* The other way: an entry that X/26 can carry, or 0. *base is the letter without its accents. */
uint32_t charset_encode(const struct charset *charset, uint32_t codepoint, uint32_t *base);

/* The nearest Unicode character to one of those private ones; any other is returned as it is. */
uint32_t charset_unicode(uint32_t codepoint);
