/* What a key did, as keyboards and remote controls give it to views and dialects. */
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
	KEYSYM_MIX,
	KEYSYM_OTHER, /* Any other key, or a release. Only a program that asks gets these. */
};

/* The values of xterm's modifier parameter, less one. */
enum { MODIFIER_SHIFT = 1, MODIFIER_ALT = 2, MODIFIER_CTRL = 4, MODIFIER_META = 8 };

/* Only in a key's `held`, where the kitty keyboard protocol has them. */
enum { MODIFIER_CAPS_LOCK = 64, MODIFIER_NUM_LOCK = 128 };

struct key {
	enum keysym sym;
	/* The code point, after layout and compose but not Ctrl: Ctrl+C is 'c' and MODIFIER_CTRL.
	 */
	uint32_t text;
	unsigned modifiers;
	bool keypad;
	bool num_lock;
	bool repeat;
	bool remote;   /* From a remote control, so never for a host. */
	bool pasted;   /* Text, which no keyboard protocol may turn into a report. */
	bool is_stuck; /* Only in a release: sticky keys are holding some of `held` down. */

	/* The rest is for programs that ask for exact keys. Only a real keyboard fills it in. */
	bool release;  /* Then `sym` is KEYSYM_OTHER, and only `code` and `held` are set. */
	uint16_t code; /* evdev's. A key without one has no release to wait for. */
	unsigned held; /* Every modifier and lock, with this event's own effect. */
	/* Its character without Shift; for KEYSYM_OTHER, its number in that protocol, or 0. */
	uint32_t number;
	uint32_t shifted; /* Its character with Shift, or 0. */
	uint32_t base;	  /* The character at its place on a US keyboard, or 0. */
};
