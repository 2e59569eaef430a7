/* How many columns a character takes, and how it joins its neighbours into a grapheme cluster. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { UNICODE_NON_JOINER = 0x200C, UNICODE_JOINER = 0x200D };
enum { UNICODE_AS_TEXT = 0xFE0E, UNICODE_AS_EMOJI = 0xFE0F };

enum unicode_class {
	UNICODE_NARROW,
	UNICODE_WIDE,	      /* East Asian Wide or Fullwidth. */
	UNICODE_MARK,	      /* Mn, Me and Cf, but for the soft hyphen and those that prepend. */
	UNICODE_SPACING_MARK, /* Mc, and Hangul's vowels and last consonants. */
	UNICODE_VIRAMA,	      /* It links the consonants on its two sides. */
	UNICODE_CONSONANT,    /* One that a virama can link. */
	UNICODE_FLAG_LETTER,  /* A regional indicator. */
	UNICODE_SKIN_TONE,
	UNICODE_NARROW_EMOJI,
	UNICODE_WIDE_EMOJI,
	UNICODE_WIDENING_EMOJI,	 /* Narrow, unless UNICODE_AS_EMOJI follows. */
	UNICODE_NARROWING_EMOJI, /* Wide, unless UNICODE_AS_TEXT follows. */
};

enum unicode_class unicode_class(uint32_t codepoint);

static inline bool unicode_is_emoji(enum unicode_class class)
{
	return class >= UNICODE_NARROW_EMOJI;
}

/* The columns that the newest Unicode gives a character by itself. Every mark has 0. */
int unicode_class_width(enum unicode_class class);

/*
 * 0, 1 or 2, as programs on this machine count: by the C library for each character that it knows,
 * and by the newest Unicode for the rest.
 */
int unicode_width(uint32_t codepoint);

/* Whether either of those two calls it wide. */
bool unicode_may_be_wide(uint32_t codepoint);

/* For unicode.c. Each is a first code point above a class, in order. */
enum { UNICODE_CLASS_BITS = 4 };
extern const uint32_t unicode_runs[];
extern const int unicode_run_count;
