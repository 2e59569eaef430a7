/* A key press, as keyboards and remote controls give it to views and dialects. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Named KEYSYM_ because <linux/input.h> has taken KEY_. */
enum keysym {
	KEYSYM_TEXT,   /* A character: see `text`. */
	KEYSYM_ENTER,  /* Also a remote's OK. */
	KEYSYM_ESCAPE, /* Also a remote's Back. */
	KEYSYM_TAB,
	KEYSYM_BACKSPACE,
	KEYSYM_UP,
	KEYSYM_DOWN,
	KEYSYM_RIGHT,
	KEYSYM_LEFT,
	KEYSYM_BEGIN, /* The keypad's 5, without Num Lock. */
	KEYSYM_HOME,
	KEYSYM_END,
	KEYSYM_INSERT,
	KEYSYM_DELETE,
	KEYSYM_PAGE_UP,
	KEYSYM_PAGE_DOWN,
	KEYSYM_F1,
	KEYSYM_F24 = KEYSYM_F1 + 23,

	/* From here on, keys that send nothing to a host. */
	KEYSYM_RED,
	KEYSYM_GREEN,
	KEYSYM_YELLOW,
	KEYSYM_BLUE,
	KEYSYM_CHANNEL_UP,
	KEYSYM_CHANNEL_DOWN,
	KEYSYM_TELETEXT,
	KEYSYM_MENU,
	KEYSYM_INFO,
	KEYSYM_INDEX,
	KEYSYM_HOLD,
	KEYSYM_ZOOM,
	KEYSYM_OTHER, /* Any other button: it only wakes the display. */
};

/* The values of xterm's modifier parameter, less one. */
enum { MODIFIER_SHIFT = 1, MODIFIER_ALT = 2, MODIFIER_CTRL = 4, MODIFIER_META = 8 };

struct key {
	enum keysym sym;
	/* The code point, after layout and compose but not Ctrl: Ctrl+C is 'c' and MODIFIER_CTRL.
	 */
	uint32_t text;
	unsigned modifiers;
	bool keypad;
	bool num_lock;
	bool repeat;
	bool remote; /* From a remote control, so never for a host. */
};
