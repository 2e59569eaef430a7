/*
 * The character cell: four bytes that hold a glyph index, two colours and six styles.
 *
 * What those cannot hold is an escape glyph, 0 to 31, whose bits say how the cell is drawn,
 * and a word in a side array, which holds the character. A 24-bit colour is in a second side array.
 * Plain text touches neither.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The narrow face has narrower cells, and uses the left of a glyph's rows. */
enum { CELL_WIDTH = 10, NARROW_CELL_WIDTH = 8, CELL_HEIGHT = 12 };
enum { GLYPH_COUNT = 1024, GLYPH_ESCAPES = 32, GLYPH_MOSAIC = 128, GLYPH_USER = 512 };

/* Glyph N is also this code point plus N. */
enum { CODEPOINT_GLYPH_BASE = 0x100000 };

/* From the low byte up: low 8 bits of the glyph, foreground, background, attributes. */
typedef uint32_t cell_t;

enum { CELL_FG_SHIFT = 8, CELL_BG_SHIFT = 16, CELL_ATTRIBUTE_SHIFT = 24 };

#define CELL_GLYPH_MASK 0x030000FFU
#define CELL_FG_MASK 0x0000FF00U
#define CELL_BG_MASK 0x00FF0000U
#define CELL_FLASH 0x04000000U
#define CELL_UNDERLINE 0x08000000U
#define CELL_ITALIC 0x10000000U
#define CELL_BOLD 0x20000000U
#define CELL_STRIKEOUT 0x40000000U
#define CELL_REVERSE 0x80000000U
#define CELL_STYLE_MASK 0xFC000000U

/* The bits of an escape glyph. The first four show that half of the character, enlarged. */
enum {
	ESCAPE_LEFT = 1,
	ESCAPE_RIGHT = 2,
	ESCAPE_TOP = 4,
	ESCAPE_BOTTOM = 8,
	ESCAPE_PROTECTED = 16, /* Selective erase leaves it. */
};

/* A pen is a cell without a glyph. */
static inline cell_t cell_pen(uint8_t fg, uint8_t bg, cell_t styles)
{
	return (cell_t)fg << CELL_FG_SHIFT | (cell_t)bg << CELL_BG_SHIFT | styles;
}

static inline cell_t cell_make(cell_t pen, unsigned glyph)
{
	return pen | (glyph & 0xFF) | (glyph >> 8) << CELL_ATTRIBUTE_SHIFT;
}

static inline unsigned cell_glyph(cell_t cell)
{
	return (cell & 0xFF) | (cell >> CELL_ATTRIBUTE_SHIFT & 3) << 8;
}

static inline uint8_t cell_fg(cell_t cell)
{
	return (uint8_t)(cell >> CELL_FG_SHIFT);
}

static inline uint8_t cell_bg(cell_t cell)
{
	return (uint8_t)(cell >> CELL_BG_SHIFT);
}

static inline bool cell_is_escape(cell_t cell)
{
	return (cell & CELL_GLYPH_MASK) < GLYPH_ESCAPES;
}

/* A space that shows nothing but its background. */
static inline bool cell_is_blank(cell_t cell)
{
	return (cell & (CELL_GLYPH_MASK | CELL_UNDERLINE | CELL_STRIKEOUT | CELL_REVERSE)) == ' ';
}

/*
 * A cell's 24-bit foreground and background. Each is RGB_GIVEN and 0xRRGGBB, or 0 to leave the
 * cell's own entry in force. screen_shown_row() turns them into entries.
 */
typedef uint64_t rgb_pen_t;

enum { RGB_GIVEN = 1 << 24 };

static inline rgb_pen_t rgb_pen(uint32_t fg, uint32_t bg)
{
	return (rgb_pen_t)bg << 32 | fg;
}

static inline uint32_t rgb_pen_fg(rgb_pen_t pen)
{
	return (uint32_t)pen;
}

static inline uint32_t rgb_pen_bg(rgb_pen_t pen)
{
	return (uint32_t)(pen >> 32);
}

/*
 * The side word: a code point and up to two combining marks, 21 bits each. With WORD_SOFT, the
 * first mark's place holds instead the number of a soft glyph to draw (see glyphs.h), and the
 * code point only says what the cell is as text.
 */
typedef uint64_t word_t;

enum { WORD_FIELD_BITS = 21, WORD_MARKS = 2 };

#define WORD_SOFT ((word_t)1 << 63)

/*
 * The colours alone cannot tell concealed bold text from bold black on black, which is grey. This
 * bit of the second mark's place is above any mark.
 */
#define WORD_CONCEALED ((word_t)1 << 62)

static inline uint32_t word_field(word_t word, int field)
{
	return (uint32_t)(word >> field * WORD_FIELD_BITS) & ((1U << WORD_FIELD_BITS) - 1);
}

static inline uint32_t word_codepoint(word_t word)
{
	return word_field(word, 0);
}

/*
 * No mark is in plane 15, so a number there in the second mark's place is a note that is never
 * drawn. It names the cluster's tail (see tails.h), or gives the width of a tab that starts here.
 */
enum { NOTE_TAIL = 0xF0000, NOTE_TAB = 0xFF000, NOTE_MASK = 0xFFFFF };

static inline uint32_t word_note(word_t word)
{
	return word & WORD_SOFT ? 0 : word_field(word, 2) & NOTE_MASK;
}

static inline word_t word_with_note(word_t word, uint32_t note)
{
	return (word & ~((word_t)NOTE_MASK << 2 * WORD_FIELD_BITS)) |
	       (word_t)note << 2 * WORD_FIELD_BITS;
}

/* Each of these is 0 if there is none. `mark` is 0 or 1. */
static inline uint32_t word_mark(word_t word, int mark)
{
	if (mark == 0)
		return word & WORD_SOFT ? 0 : word_field(word, 1);
	return word_note(word) < NOTE_TAIL ? word_note(word) : 0;
}

static inline unsigned word_tail(word_t word)
{
	uint32_t note = word_note(word);

	return note >= NOTE_TAIL && note < NOTE_TAB ? note - NOTE_TAIL : 0;
}

static inline int word_tab_width(word_t word)
{
	return word_note(word) >= NOTE_TAB ? (int)(word_note(word) - NOTE_TAB) : 0;
}

static inline word_t word_make_soft(uint32_t codepoint, unsigned soft_glyph)
{
	return WORD_SOFT | (word_t)soft_glyph << WORD_FIELD_BITS | codepoint;
}

static inline unsigned word_soft_glyph(word_t word)
{
	return word_field(word, 1);
}

/* A cell of a picture is a soft space, with this bit and the name of its patch (see pictures.h). */
#define WORD_PICTURE (WORD_SOFT | (word_t)1 << 61)
#define WORD_PATCH_MASK (((word_t)1 << 40) - 1)

static inline word_t word_make_picture(uint64_t patch)
{
	return WORD_PICTURE | (patch & WORD_PATCH_MASK) << WORD_FIELD_BITS | ' ';
}

static inline bool word_is_picture(word_t word)
{
	return (word & WORD_PICTURE) == WORD_PICTURE;
}

static inline uint64_t word_patch(word_t word)
{
	return word >> WORD_FIELD_BITS & WORD_PATCH_MASK;
}
