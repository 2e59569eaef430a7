/* The built-in font, as the tests of its designs look at it. */
#pragma once

#include <uchar.h>

#include "fonts/builtin.h"
#include "tests/unit/harness.h"

/* One way to draw a character. `{ design }` is the default weight, without a style. */
struct pen {
	enum design_id design;
	enum weight weight;
	bool bold, italic;
};

/* Both weights of the tv and narrow designs, in all four styles. */
enum { PENS = 16 };
struct pen pen_at(int number);

/* Whether the design has the character, or the index that the code point stands for. */
bool shape_exists(enum design_id design, uint32_t codepoint);

/* Both fail if it does not. */
struct bitmap shape(enum design_id design, uint32_t codepoint);
struct bitmap shape_with(struct pen pen, uint32_t codepoint);

/* How many pixels differ. */
int shape_distance(struct bitmap a, struct bitmap b);

/* The first and last rows with ink. */
int shape_top(struct bitmap bitmap);
int shape_bottom(struct bitmap bitmap);

/* All the rows laid over each other, and a column with its top in bit 0. */
unsigned shape_columns(struct bitmap bitmap);
unsigned shape_column(struct bitmap bitmap, int x);

bool shape_has_ink(struct bitmap bitmap, int x, int y);

/* How many separate strokes a row crosses. */
int row_strokes(unsigned row);

enum alphabet { NO_ALPHABET, LATIN, GREEK, CYRILLIC, HEBREW };

/* Digits count as Latin. */
enum alphabet alphabet_of(uint32_t codepoint);

/* The next letter or digit of the tv design, or 0 after the last. */
uint32_t letter_after(uint32_t codepoint);

#define FOR_EACH_LETTER(name) \
	for (uint32_t(name) = letter_after(0); (name); (name) = letter_after(name))

/* Runs over a U"..." string. */
#define FOR_EACH_CHARACTER(name, text) for (const char32_t *(name) = (text); *(name); (name)++)

/* As ck_assert_msg(), which is slow in a long loop because it reports every success. */
#define expect(condition, ...) ((condition) ? (void)0 : (void)ck_abort_msg(__VA_ARGS__))
