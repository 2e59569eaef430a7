/*
 * The inside of the vt100 dialect: all that it remembers apart from the screen, and what its files
 * ask of each other. Rows and columns count from 0.
 */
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
	MODE_CLUSTERS = 1 << 30,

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
	bool has_remote, has_signal_keys; /* Modes 6400 and 6401. */
	uint16_t button, button_code;	  /* The remote's that is down, or 0; and its key's code. */
};

/* A row as it was before a change of width. */
struct old_row {
	bool goes_on;
	int y, x;   /* Where its first cell is now. */
	int bottom; /* The row in which its line now ends. */
};

/* See redraw.c. */
struct redraw {
	bool is_awaited, has_begun;
	struct grid_size size;
	int y, first_y; /* The old row that the stream believes it is in, and the one it was in. */
	int prompt;	/* The old row in which the prompt began, if the shell has marked it. */
	int scrolled;	/* By how many rows `rows` is out of date. */
	struct old_row rows[GRID_MAX_ROWS];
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
	rgb_pen_t rgb;	       /* The pen's 24-bit colours. */
	bool protected;	       /* What is printed is protected. */
	enum protection protection;
	struct charsets charsets;
	struct dld dld;
	uint32_t repeatable; /* The last character, for REP and for clusters; or 0. */
	bool is_linking;     /* Its cluster waits for a second emoji, consonant or flag letter. */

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
	bool at_prompt; /* The last of the shell's marks was for a prompt, and not for output. */
	struct redraw redraw;
	bool awaits_frame;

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

/* Shells that mark no prompts still ask for bracketed paste while they read a command. */
static inline bool vt100_shell_is_editing(const struct vt100 *vt)
{
	return vt->page == PAGE_MAIN && (vt->at_prompt || vt->modes & MODE_BRACKETED_PASTE);
}

static inline void vt100_set_modes(struct vt100 *vt, uint32_t bits, bool on)
{
	vt->modes = on ? vt->modes | bits : vt->modes & ~bits;
}

/* vt100.c. From a parsed sequence to the function that carries it out. Each file that gives
 * sequences a meaning ends with a table of them; to add one, add a function and a row there. */

#define SEQUENCE_ID(kind, marker, intermediate, final) \
	((uint32_t)(kind) << 24 | (marker) << 16 | (intermediate) << 8 | (final))

#define ESC(final) SEQUENCE_ID(KIND_ESC, 0, 0, final)
#define ESC_WITH(intermediate, final) SEQUENCE_ID(KIND_ESC, 0, intermediate, final)
#define CSI(final) SEQUENCE_ID(KIND_CSI, 0, 0, final)
#define CSI_WITH(intermediate, final) SEQUENCE_ID(KIND_CSI, 0, intermediate, final)
#define CSI_PRIVATE(marker, final) SEQUENCE_ID(KIND_CSI, marker, 0, final)
#define DCS_WITH(intermediate, final) SEQUENCE_ID(KIND_DCS, 0, intermediate, final)
#define VT52(final) SEQUENCE_ID(KIND_VT52, 0, 0, final)

/* A table ends with `{ 0 }`. */
struct sequence_row {
	uint32_t id;
	int level; /* Below this conformance level, the sequence is ignored. */
	void (*run)(struct vt100 *vt);
};

extern const struct sequence_row vt100_charset_sequences[], vt100_edit_sequences[],
	vt100_graphics_sequences[], vt100_key_sequences[], vt100_mode_sequences[],
	vt100_motion_sequences[], vt100_rectangle_sequences[], vt100_rendition_sequences[],
	vt100_report_sequences[], vt100_reset_sequences[], vt100_size_sequences[],
	vt100_string_sequences[], vt100_text_sequences[];

static inline int vt100_parameter_count(const struct vt100 *vt)
{
	return parameters_count(&vt->parser.sequence.parameters);
}

/* 0 if it was left out. */
static inline int vt100_parameter(const struct vt100 *vt, int index)
{
	const struct parameters *parameters = &vt->parser.sequence.parameters;

	return index <= parameters->last ? parameters->values[index] : 0;
}

static inline int vt100_parameter_or(const struct vt100 *vt, int index, int fallback)
{
	int value = vt100_parameter(vt, index);

	return value ? value : fallback;
}

/* The first parameter as a number of times, lines or columns: at least 1. */
static inline int vt100_amount(const struct vt100 *vt)
{
	return vt100_parameter_or(vt, 0, 1);
}

/* motion.c */

/* Keeps the cursor on a cell that shows, and cancels a pending wrap. */
static inline void vt100_move_to(struct vt100 *vt, int y, int x)
{
	vt->y = CLAMP(y, 0, vt->size.rows - 1);
	vt->x = CLAMP(x, 0, row_cols(vt100_row(vt, vt->y), vt->size.cols) - 1);
	vt->pending_wrap = false;
}

/* Call when another row has come under the cursor: it may be one of double width. */
static inline void vt100_fit_cursor(struct vt100 *vt)
{
	vt->x = MIN(vt->x, row_cols(vt100_row(vt, vt->y), vt->size.cols) - 1);
}

void vt100_home(struct vt100 *vt);

/* Down a row, scrolling at the bottom margin. */
void vt100_index(struct vt100 *vt);

void vt100_backspace(struct vt100 *vt);
void vt100_tab(struct vt100 *vt);
void vt100_line_feed(struct vt100 *vt);
void vt100_carriage_return(struct vt100 *vt);

void vt100_save_cursor(struct vt100 *vt);
void vt100_restore_cursor(struct vt100 *vt);

void vt100_reset_tabs(struct vt100 *vt);

/* cells.c */

static inline bool is_right_half(cell_t cell)
{
	return cell_has_escape(cell, ESCAPE_RIGHT);
}

/* A space in the same colours. */
static inline cell_t blanked(cell_t cell)
{
	return cell_make(cell & ~CELL_GLYPH_MASK, ' ');
}

/* Blanks a wide character that has a half on each side of the left edge of column `x`. */
static inline void vt100_split(const struct vt100 *vt, struct row *row, int x)
{
	if (x > 0 && x < vt->size.cols && is_right_half(row->cells[x])) {
		row->cells[x - 1] = blanked(row->cells[x - 1]);
		row->cells[x] = blanked(row->cells[x]);
	}
}

/* Blanks columns `from` up to but not including `to`, with no heed to wide characters. */
static inline void vt100_erase_part(const struct vt100 *vt, struct row *row, int from, int to)
{
	row_erase(row, from, to, vt->erase_pen);
	if (vt->rendition.bg.name & COLOUR_RGB)
		row_set_rgb(row, from, to, rgb_pen(0, vt->rendition.bg.name));
}

/* Call after the grid has blanked rows `from` up to but not including `to`. */
static inline void vt100_colour_blank_rows(const struct vt100 *vt, int from, int to)
{
	for (int y = from; vt->rendition.bg.name & COLOUR_RGB && y < to; y++)
		vt100_erase_part(vt, vt100_row(vt, y), 0, vt->size.cols);
}

/* Fills columns `from` up to but not including `to` with a character, in the present rendition. */
void vt100_fill_cells(struct vt100 *vt, struct row *row, int from, int to, word_t character,
		      int width);

/*
 * Erases columns `left` to `right` inclusive. Protected characters stay if the protection in force
 * is `respected`.
 */
void vt100_erase_cells(struct vt100 *vt, struct row *row, int left, int right,
		       enum protection respected);

/* Moves columns `left` to `right` by `count` to the right (left if negative) within themselves. */
void vt100_shift_cells(struct vt100 *vt, struct row *row, int left, int right, int count);

/* Scrolls from row `top` to the bottom margin, between the side margins, up (down if negative). */
void vt100_scroll(struct vt100 *vt, int top, int lines);

/* Shifts from column `left` to the right margin, in each row of the scrolling region. */
void vt100_shift_columns(struct vt100 *vt, int left, int count);

/* Blanks the page on show. */
void vt100_clear_page(struct vt100 *vt);

/* text.c */

/* Any Unicode scalar value that is not a control. */
void vt100_print(struct vt100 *vt, uint32_t codepoint);

/* A byte of GL or GR, which the character sets give its meaning. */
void vt100_print_byte(struct vt100 *vt, uint8_t byte);

/*
 * The quick way, for as long as it gives the same result: ASCII, and UTF-8 for narrow characters
 * seen before, within one row. Returns the first byte that it has left, which may be `at`.
 */
const uint8_t *vt100_print_run(struct vt100 *vt, const uint8_t *at, const uint8_t *end);

/* charset.c */

struct charsets vt100_default_charsets(void);

/* How many sets a slot can choose from. */
int vt100_charset_count(void);

/* The character for a byte of GL or GR, or 0 if it prints nothing. */
uint32_t vt100_translate(const struct vt100 *vt, uint8_t byte);

/* Carries out the escape sequence just parsed, if it puts a set in a slot. */
void vt100_designate(struct vt100 *vt);

void vt100_shift_out(struct vt100 *vt);
void vt100_shift_in(struct vt100 *vt);

/* rendition.c */

/* Works out the pens again, after a change of palette or of the whole rendition. */
void vt100_follow_palette(struct vt100 *vt);

/*
 * A short cut from just after ESC [, for an SGR of nothing but 256-colour and 24-bit colours, which
 * pictures and themes send for every cell. Returns what follows it, or NULL for any other sequence.
 */
const uint8_t *vt100_select_colours(struct vt100 *vt, const uint8_t *at, const uint8_t *end);

/* Sets the cursor's shape and blinking from its style, the modes and the options. */
void vt100_style_cursor(struct vt100 *vt);

/* The DECSCUSR parameter for the cursor as it now looks. */
int vt100_cursor_style(const struct vt100 *vt);

/* size.c */

/* Keeps the text of both pages, and resets the margins. -ENOMEM changes nothing. */
int vt100_resize(struct vt100 *vt, struct grid_size size);

/*
 * The same at the stream's request, so the host is told, and the history is wrapped lazily. A size
 * out of range is ignored.
 */
void vt100_request_size(struct vt100 *vt, struct grid_size size);

/* Empties both pages and the history, and sends the cursor home. */
void vt100_clear_everything(struct vt100 *vt);

void vt100_show_page(struct vt100 *vt, enum page page);

/* redraw.c */

/* OSC 133: a prompt starts at the cursor, or has ended. */
void vt100_mark_prompt(struct vt100 *vt, bool starts);

/* As vt100_resize(), for a change that the stream did not ask for. */
int vt100_resize_under_shell(struct vt100 *vt, struct grid_size size);

/* While a redraw is awaited, sees each token first. Returns whether it has carried it out. */
bool vt100_follow_redraw(struct vt100 *vt);

/* graphics.c */

/* Takes the parser's TOKEN_DATA. The picture ends when the parser has left PARSE_DATA. */
void vt100_graphics_data(struct vt100 *vt, const uint8_t *at, const uint8_t *end);

/* Forgets the rest of a picture that is arriving. */
void vt100_graphics_abandon(struct vt100 *vt);

/* keys.c */

struct typed vt100_key(void *state, const struct key *key);

/* Sends the release of each key that the program believes to be down. */
void vt100_release_keys(struct vt100 *vt);

/* Call when the other page has come. What a program chose on the alternate page ends with it. */
void vt100_keys_follow_page(struct vt100 *vt);

/* mouse.c */

bool vt100_mouse(void *state, const struct mouse *mouse);
void vt100_signal(void *state, enum terminal_signal signal);

/* reports.c. Answers to the host. They arrive as if typed, so a format here is a constant and its
 * arguments are numbers, or text of our own: nothing that a stream chose is ever sent back. */

#define REPLY_CSI "\033["
#define REPLY_DCS "\033P"
#define REPLY_ST "\033\\"

void vt100_reply(struct vt100 *vt, const char *format, ...) PRINTF_LIKE(2, 3);

/* After S8C1T, shortens each ESC pair in `text` to a C1 control. Returns the size left. */
size_t vt100_shorten_controls(const struct vt100 *vt, char *text, size_t size);

/* reset.c */

/* Every mode and setting. The text, the size, the palette and the glyphs stay. */
void vt100_reset_settings(struct vt100 *vt);

/* snapshot.c */

void vt100_snapshot(void *state, struct snapshot *snapshot);

/* videotext.c */

enum { STATUS_NEXT_FRAME = 6400 };

void vt100_await_frame(struct vt100 *vt);
void vt100_frame_over(void *state, bool shown);
bool vt100_remote(void *state, const struct key *key);
/* Whether the key is to send its plain byte, whatever the keyboard's flags. */
bool vt100_is_signal_key(const struct vt100 *vt, const struct key *key);

/* For the table of modes. */
void vt100_change_remote(struct vt100 *vt, bool on);
bool vt100_has_remote(const struct vt100 *vt);
void vt100_change_signal_keys(struct vt100 *vt, bool on);
bool vt100_has_signal_keys(const struct vt100 *vt);
