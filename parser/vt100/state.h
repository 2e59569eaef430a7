/* All that the terminal remembers, apart from the screen. Rows and columns count from 0. */
#pragma once

#include "parser/dialect.h"
#include "parser/vt100/dld.h"
#include "parser/vt100/parser.h"
#include "parser/vt100/sgr.h"

/* The conformance levels. Sequences give them as a class, which is CLASS_BASE more. */
enum { LEVEL_VT100 = 1, LEVEL_VT200, LEVEL_VT300, LEVEL_VT400, CLASS_BASE = 60 };

/* Bits of `modes`. modes.c has their numbers. */
enum {
	MODE_KEYBOARD_LOCKED = 1 << 0,
	MODE_INSERT = 1 << 1,
	MODE_NO_ECHO = 1 << 2,
	MODE_NEW_LINE = 1 << 3,
	MODE_CURSOR_KEYS = 1 << 4,
	MODE_132_COLUMNS = 1 << 5,
	MODE_SMOOTH_SCROLL = 1 << 6,
	MODE_ORIGIN = 1 << 7,
	MODE_WRAP = 1 << 8,
	MODE_REPEAT = 1 << 9,
	MODE_BLINK = 1 << 10,
	MODE_PRINT_FORM_FEED = 1 << 11,
	MODE_PRINT_EXTENT = 1 << 12,
	MODE_ALLOW_RESIZE = 1 << 13,
	MODE_TAB_WRAPS = 1 << 14,
	MODE_NATIONAL = 1 << 15,
	MODE_REVERSE_WRAP = 1 << 16,
	MODE_KEYPAD = 1 << 17,
	MODE_BACKSPACE_IS_BS = 1 << 18,
	MODE_SIDE_MARGINS = 1 << 19,
	MODE_BRACKETED_PASTE = 1 << 20,
	MODE_SIXEL_FIXED = 1 << 21,
	MODE_SIXEL_CURSOR_RIGHT = 1 << 22,
	MODE_MOUSE_X10 = 1 << 23,
	MODE_MOUSE_CLICK = 1 << 24,
	MODE_MOUSE_DRAG = 1 << 25,
	MODE_MOUSE_ANY = 1 << 26,
	MODE_MOUSE_SGR = 1 << 27,
	MODE_FOCUS = 1 << 28,
	MODE_WHEEL_KEYS = 1 << 29,

	/* At most one of these is set. */
	MODES_MOUSE = MODE_MOUSE_X10 | MODE_MOUSE_CLICK | MODE_MOUSE_DRAG | MODE_MOUSE_ANY,
};

/* Who last protected characters: ordinary erasing spares ISO's, selective erasing DEC's. */
enum protection { PROTECTION_NONE, PROTECTION_DEC, PROTECTION_ISO };

enum { CHARSET_SLOTS = 4 };

struct charsets {
	uint8_t slots[CHARSET_SLOTS]; /* The sets in G0 to G3, as charset.c numbers them. 0 is
					 ASCII. */
	uint8_t left, right;	      /* The slots that GL and GR use. */
	uint8_t single_shift;	      /* The slot for the next character, or 0. */
};

/* What DECSC saves. */
struct saved_cursor {
	struct grid_point at;
	bool pending_wrap;
	bool origin;
	bool protected;
	struct rendition rendition;
	struct charsets charsets;
};

/* All four edges are inside. */
struct rectangle {
	int top, left, bottom, right;
};

enum page { PAGE_MAIN, PAGE_ALTERNATE, PAGE_COUNT };

/* What is known of a character that has been printed before, in the slot that it hashes to. */
struct known_character {
	uint32_t codepoint;
	uint16_t glyph; /* 0 if it needs an escape. */
};

enum { KNOWN_CHARACTERS = 512, SEQUENCE_SLOTS = 256 };

/* The kitty keyboard protocol's flags. */
enum {
	KEYS_DISAMBIGUATE = 1,
	KEYS_EVENTS = 2,
	KEYS_ALTERNATES = 4,
	KEYS_ALL = 8,
	KEYS_TEXT = 16,
	KEYS_KNOWN = 31,
};

enum { KEY_FLAGS_DEPTH = 16, KEYS_DOWN_MAX = 32, OTHER_KEYS_LEVEL_MAX = 2 };

/* A key as that protocol names it. */
struct key_name {
	uint32_t number, shifted, base;
	uint16_t code; /* evdev's, to know its release by. */
	char final;
};

struct keys {
	/* A stack for each page, with the flags in force first. What is not in use is 0. */
	uint8_t flags[PAGE_COUNT][KEY_FLAGS_DEPTH];
	int other_keys;	     /* xterm's modifyOtherKeys. */
	int main_other_keys; /* As it was when the alternate page came. */
	int interrupts;	     /* Presses of Ctrl+C in a row. */

	/* The program has been told that these are down, and is owed their releases. */
	struct key_name down[KEYS_DOWN_MAX];
	int down_count;
};

struct sequence_row;

struct vt100 {
	struct grid *grid; /* The page on show. */
	struct grid_size size;
	int y, x;
	bool pending_wrap; /* The last column has been written: the next character wraps. */
	struct rectangle margins;
	uint32_t modes;

	struct rendition rendition;
	cell_t pen, erase_pen; /* These follow from the rendition. */
	bool protected;	       /* What is printed is protected. */
	enum protection protection;
	struct charsets charsets;
	struct dld dld;
	uint32_t repeatable; /* The character for REP, or 0. */

	struct parser parser;
	struct graphic *graphic; /* The picture that is arriving, or NULL. */
	struct dialect_context *context;
	struct screen *screen;

	enum page page;
	struct grid *pages[PAGE_COUNT];
	struct saved_cursor saved[PAGE_COUNT];

	struct grid_size home_size; /* The user's choice, which a reset goes back to. */
	int narrow_cols;	    /* The width before DECCOLM made it 132. */
	int level;
	int cursor_style;	/* DECSCUSR's parameter. */
	bool eight_bit_replies; /* S8C1T */
	bool exact_extent;	/* DECSACE: attributes change in a rectangle, not a stream. */
	struct {
		uint64_t known, set;
	} saved_modes; /* XTSAVE: a bit for each row of the table of modes. */
	bool tabs[GRID_MAX_COLS];
	struct keys keys;

	struct known_character known[KNOWN_CHARACTERS];
	const struct sequence_row *sequences[SEQUENCE_SLOTS];
};

static inline struct row *vt100_row(const struct vt100 *vt, int y)
{
	return grid_row(vt->grid, y);
}

static inline struct rectangle vt100_whole_screen(const struct vt100 *vt)
{
	return (struct rectangle){ 0, 0, vt->size.rows - 1, vt->size.cols - 1 };
}

/* The area that cursor addresses count from and are kept within. */
static inline struct rectangle vt100_addressable(const struct vt100 *vt)
{
	return vt->modes & MODE_ORIGIN ? vt->margins : vt100_whole_screen(vt);
}

static inline bool vt100_has_side_margins(const struct vt100 *vt)
{
	return vt->margins.left > 0 || vt->margins.right < vt->size.cols - 1;
}

static inline bool vt100_within_sides(const struct vt100 *vt)
{
	return vt->x >= vt->margins.left && vt->x <= vt->margins.right;
}

static inline bool vt100_within_margins(const struct vt100 *vt)
{
	return vt100_within_sides(vt) && vt->y >= vt->margins.top && vt->y <= vt->margins.bottom;
}

/* The last column that the cursor can reach by moving right. */
static inline int vt100_right_limit(const struct vt100 *vt)
{
	int last = row_cols(vt100_row(vt, vt->y), vt->size.cols) - 1;

	return vt->x <= vt->margins.right ? MIN(vt->margins.right, last) : last;
}

static inline void vt100_set_modes(struct vt100 *vt, uint32_t bits, bool on)
{
	vt->modes = on ? vt->modes | bits : vt->modes & ~bits;
}
