/*
 * libvideotext: programs for the tvcon console. See sys_videotext(3).
 *
 * It talks to the terminal on standard output, which it flushes first, so calls mix with printf().
 * A function that returns int gives a negative errno on failure. Call it from one thread at a time.
 * Columns and rows count from 0, at the top left.
 */
#ifndef SYS_VIDEOTEXT_H
#define SYS_VIDEOTEXT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Modes, glyphs and colours. These need no set-up call. */

enum sys_videotext_mode {
	SYS_VIDEOTEXT_MODE_USER = 0, /* The size that the user chose. */
	MODE_TERMINAL = 1,	     /* 64x30 */
	MODE_SYSTEM = 2,	     /* 32x15 */
	MODE_VIDEOTEXT = 3,	     /* 40x25 */
	SYS_VIDEOTEXT_MODE_WIDE = 4  /* 80x30 */
};

enum {
	SYS_VIDEOTEXT_GLYPH_WIDTH = 10,
	SYS_VIDEOTEXT_GLYPH_HEIGHT = 12,
	SYS_VIDEOTEXT_MOSAICS = 128, /* Plus a pattern: bit 0 is top left, bit 5 bottom right. */
	SYS_VIDEOTEXT_SEPARATED_MOSAICS = 384,
	SYS_VIDEOTEXT_USER_GLYPHS = 512,
	SYS_VIDEOTEXT_GLYPHS = 1024,
	SYS_VIDEOTEXT_GLYPH_CHARACTERS = 0x100000 /* Plus an index: the character to print. */
};

/* Keeps the text, and the top left of the cell buffer. -ENOTSUP on another terminal. */
int sys_videotext_set_mode(enum sys_videotext_mode mode);

/* `index` is from 512 to 1023. The top row is first, and bit 9 is leftmost. */
int sys_videotext_define_glyph(int index, const uint16_t bitmap[SYS_VIDEOTEXT_GLYPH_HEIGHT]);

/* The palette has 256 colours, which are 0xRRGGBB. Cells that show one change with it. */
int sys_videotext_set_colour(int index, uint32_t rgb);
int sys_videotext_get_colour(int index);

/* Taking the whole screen and the keys. */

enum {
	SYS_VIDEOTEXT_USE_MOUSE = 1, /* It then no longer selects text. */
	SYS_VIDEOTEXT_USE_REMOTE = 2 /* All its buttons but Menu and Text. */
};

int sys_videotext_open(unsigned flags);

/* Puts back the screen, keys, mode and colours. So do exit(), a fatal signal and Ctrl+Z. */
void sys_videotext_close(void);

enum {
	SYS_VIDEOTEXT_HAS_GLYPHS = 1, /* The terminal is tvcon, with its modes and glyphs. */
	SYS_VIDEOTEXT_HAS_FRAMES = 2, /* It tells when a frame is shown. */
	SYS_VIDEOTEXT_HAS_KEY_UP = 4  /* It tells when a key is let go. */
};

/* Which of those the open terminal has. */
unsigned sys_videotext_features(void);

/* A sentence for a negative result. It is not to be freed. */
const char *sys_videotext_strerror(int result);

/* The cell buffer. */

struct sys_videotext_cell {
	uint8_t glyph; /* The low eight bits of its index. */
	uint8_t fg, bg;
	uint8_t attributes; /* The index's two high bits, and the styles. */
};

enum {
	SYS_VIDEOTEXT_GLYPH_HIGH = 0x03,
	SYS_VIDEOTEXT_FLASH = 0x04,
	SYS_VIDEOTEXT_UNDERLINE = 0x08,
	SYS_VIDEOTEXT_ITALIC = 0x10,
	SYS_VIDEOTEXT_BOLD = 0x20,
	SYS_VIDEOTEXT_STRIKEOUT = 0x40,
	SYS_VIDEOTEXT_REVERSE = 0x80
};

/*
 * A cell is at [row * cols + col]. The pointer is good for as long as the program runs. The size is
 * 0 by 0 until sys_videotext_open(). While open, it changes only in sys_videotext_set_mode() and
 * when SYS_VIDEOTEXT_RESIZE is returned.
 */
struct sys_videotext_cell *sys_videotext_cells(void);
int sys_videotext_cols(void);
int sys_videotext_rows(void);

/* These only write in the buffer, and leave out whatever is off the screen. */
void sys_videotext_clear(int fg, int bg);
void sys_videotext_put(int col, int row, int glyph, int fg, int bg, unsigned styles);
/* One line of UTF-8. Returns the column after it. */
int sys_videotext_text(int col, int row, const char *text, int fg, int bg, unsigned styles);
/* A block of mosaic, of which a cell has 2 by 3 in one colour. A negative colour rubs it out. */
void sys_videotext_plot(int x, int y, int colour);

enum {
	SYS_VIDEOTEXT_WAIT = 1,	 /* Return when the display has shown it. */
	SYS_VIDEOTEXT_REDRAW = 2 /* Send every cell, as after something else has printed. */
};

/* Sends the cells that have changed. */
int sys_videotext_present(unsigned flags);

/* Input. */

enum sys_videotext_event_type {
	SYS_VIDEOTEXT_KEY_DOWN = 1,
	SYS_VIDEOTEXT_KEY_REPEAT = 2,
	SYS_VIDEOTEXT_KEY_UP = 3,
	SYS_VIDEOTEXT_MOUSE_DOWN = 4,
	SYS_VIDEOTEXT_MOUSE_MOVE = 5,
	SYS_VIDEOTEXT_MOUSE_UP = 6,
	SYS_VIDEOTEXT_RESIZE = 7,
	SYS_VIDEOTEXT_FOCUS_OUT = 8, /* Another view, console or window has the keys. */
	SYS_VIDEOTEXT_FOCUS_IN = 9
};

/* A key that types a character is that character without Shift, such as 'a' or ' '. */
enum sys_videotext_key {
	SYS_VIDEOTEXT_TAB = 9,
	SYS_VIDEOTEXT_ENTER = 13,  /* Also a remote's OK. */
	SYS_VIDEOTEXT_ESCAPE = 27, /* Also a remote's Back. */
	SYS_VIDEOTEXT_BACKSPACE = 127,

	SYS_VIDEOTEXT_UP = 0x110000, /* Just past Unicode. */
	SYS_VIDEOTEXT_DOWN,
	SYS_VIDEOTEXT_RIGHT,
	SYS_VIDEOTEXT_LEFT,
	SYS_VIDEOTEXT_HOME,
	SYS_VIDEOTEXT_END,
	SYS_VIDEOTEXT_INSERT,
	SYS_VIDEOTEXT_DELETE,
	SYS_VIDEOTEXT_PAGE_UP,
	SYS_VIDEOTEXT_PAGE_DOWN,
	SYS_VIDEOTEXT_SHIFT_KEY,
	SYS_VIDEOTEXT_CTRL_KEY,
	SYS_VIDEOTEXT_ALT_KEY,

	SYS_VIDEOTEXT_F1 = 0x110101, /* F2 to F12 follow. */

	SYS_VIDEOTEXT_RED = 0x110201,
	SYS_VIDEOTEXT_GREEN,
	SYS_VIDEOTEXT_YELLOW,
	SYS_VIDEOTEXT_BLUE,
	SYS_VIDEOTEXT_CHANNEL_UP,
	SYS_VIDEOTEXT_CHANNEL_DOWN,
	SYS_VIDEOTEXT_INFO,
	SYS_VIDEOTEXT_INDEX,
	SYS_VIDEOTEXT_HOLD,
	SYS_VIDEOTEXT_ZOOM,

	SYS_VIDEOTEXT_BUTTON_LEFT = 0x110301,
	SYS_VIDEOTEXT_BUTTON_MIDDLE,
	SYS_VIDEOTEXT_BUTTON_RIGHT,
	SYS_VIDEOTEXT_WHEEL_UP,
	SYS_VIDEOTEXT_WHEEL_DOWN
};

enum {
	SYS_VIDEOTEXT_SHIFT = 1,
	SYS_VIDEOTEXT_ALT = 2,
	SYS_VIDEOTEXT_CTRL = 4,
	SYS_VIDEOTEXT_META = 8,
	SYS_VIDEOTEXT_REMOTE = 0x100 /* The key is a remote control's. */
};

/* What does not apply is 0. Pass over types and keys that you do not know: more may be added. */
struct sys_videotext_event {
	int32_t type;
	int32_t key;  /* Or the mouse's button. */
	int32_t text; /* The character that it typed. */
	int32_t modifiers;
	int32_t col, row; /* Where the mouse is, or the new numbers of columns and rows. */
	int32_t reserved[2];
};

/*
 * Returns 1 with an event, or 0 when the time is up or a signal was caught. A timeout of 0 does not
 * wait, and a negative one has no end.
 */
int sys_videotext_next_event(struct sys_videotext_event *event, int timeout_ms);

/* 1 if the key is down, as of the last event read or frame presented; otherwise 0. */
int sys_videotext_key_held(int key);

/* For poll(), once sys_videotext_next_event() has returned 0. Do not read or close it. */
int sys_videotext_fd(void);

#ifdef __cplusplus
}
#endif

#endif
