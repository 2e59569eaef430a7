#include "daemon/worker/input/keyboard.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/utf8.h"
#include "daemon/worker/input/keymap.h"

enum { ASCII_DELETE = 0x7F, VT_KEYS = 12 };

/* From LATCHED on, the key counts as down on one more keyboard. */
enum stickiness { LOOSE, TAPPING, LATCHED, SPENT, LOCKED };

struct keyboard {
	struct xkb_keymap *keymap;
	struct xkb_state *state;
	struct xkb_state *trial; /* For asking what a key would give with other modifiers. */
	struct compose compose;
	uint8_t presses[KEY_CNT]; /* On how many keyboards each key is down. */
	bool is_sticky;
	uint8_t stickiness[BTN_MISC];
};

static const struct {
	xkb_keysym_t from;
	enum keysym to;
} named_keys[] = {
	{ XKB_KEY_Return, KEYSYM_ENTER },
	{ XKB_KEY_KP_Enter, KEYSYM_ENTER },
	{ XKB_KEY_Tab, KEYSYM_TAB },
	{ XKB_KEY_ISO_Left_Tab, KEYSYM_TAB },
	{ XKB_KEY_Escape, KEYSYM_ESCAPE },
	{ XKB_KEY_BackSpace, KEYSYM_BACKSPACE },
	{ XKB_KEY_Up, KEYSYM_UP },
	{ XKB_KEY_KP_Up, KEYSYM_UP },
	{ XKB_KEY_Down, KEYSYM_DOWN },
	{ XKB_KEY_KP_Down, KEYSYM_DOWN },
	{ XKB_KEY_Right, KEYSYM_RIGHT },
	{ XKB_KEY_KP_Right, KEYSYM_RIGHT },
	{ XKB_KEY_Left, KEYSYM_LEFT },
	{ XKB_KEY_KP_Left, KEYSYM_LEFT },
	{ XKB_KEY_Home, KEYSYM_HOME },
	{ XKB_KEY_KP_Home, KEYSYM_HOME },
	{ XKB_KEY_End, KEYSYM_END },
	{ XKB_KEY_KP_End, KEYSYM_END },
	{ XKB_KEY_Insert, KEYSYM_INSERT },
	{ XKB_KEY_KP_Insert, KEYSYM_INSERT },
	{ XKB_KEY_Delete, KEYSYM_DELETE },
	{ XKB_KEY_KP_Delete, KEYSYM_DELETE },
	{ XKB_KEY_Page_Up, KEYSYM_PAGE_UP },
	{ XKB_KEY_KP_Page_Up, KEYSYM_PAGE_UP },
	{ XKB_KEY_Page_Down, KEYSYM_PAGE_DOWN },
	{ XKB_KEY_KP_Page_Down, KEYSYM_PAGE_DOWN },
	{ XKB_KEY_KP_Begin, KEYSYM_BEGIN },
	{ XKB_KEY_Menu, KEYSYM_MENU },
};

/* The kitty keyboard protocol numbers these in order, in three runs. */
static const struct {
	uint32_t first;
	xkb_keysym_t syms[16];
} numbered_keys[] = {
	{ 57358,
	  { XKB_KEY_Caps_Lock, XKB_KEY_Scroll_Lock, XKB_KEY_Num_Lock, XKB_KEY_Print,
	    XKB_KEY_Pause } },
	{ 57428,
	  { XKB_KEY_XF86AudioPlay, XKB_KEY_XF86AudioPause, 0, 0, XKB_KEY_XF86AudioStop,
	    XKB_KEY_XF86AudioForward, XKB_KEY_XF86AudioRewind, XKB_KEY_XF86AudioNext,
	    XKB_KEY_XF86AudioPrev, XKB_KEY_XF86AudioRecord, XKB_KEY_XF86AudioLowerVolume,
	    XKB_KEY_XF86AudioRaiseVolume, XKB_KEY_XF86AudioMute } },
	{ 57441,
	  { XKB_KEY_Shift_L, XKB_KEY_Control_L, XKB_KEY_Alt_L, XKB_KEY_Super_L, XKB_KEY_Hyper_L,
	    XKB_KEY_Meta_L, XKB_KEY_Shift_R, XKB_KEY_Control_R, XKB_KEY_Alt_R, XKB_KEY_Super_R,
	    XKB_KEY_Hyper_R, XKB_KEY_Meta_R, XKB_KEY_ISO_Level3_Shift, XKB_KEY_ISO_Level5_Shift } },
};

static const struct {
	const char *name;
	unsigned bit;
} modifiers[] = {
	{ XKB_MOD_NAME_SHIFT, MODIFIER_SHIFT },
	{ XKB_MOD_NAME_ALT, MODIFIER_ALT },
	{ XKB_MOD_NAME_CTRL, MODIFIER_CTRL },
	{ XKB_MOD_NAME_LOGO, MODIFIER_META },
};

static const char *const led_names[] = {
	[LED_NUML] = XKB_LED_NAME_NUM,
	[LED_CAPSL] = XKB_LED_NAME_CAPS,
	[LED_SCROLLL] = XKB_LED_NAME_SCROLL,
};

struct keyboard *keyboard_create(struct xkb_keymap *keymap)
{
	struct keyboard *keyboard = calloc(1, sizeof(*keyboard));

	if (!keyboard) {
		xkb_keymap_unref(keymap);
		return NULL;
	}
	keyboard->keymap = keymap;
	keyboard->state = keymap ? xkb_state_new(keymap) : NULL;
	keyboard->trial = keymap ? xkb_state_new(keymap) : NULL;
	if (!keyboard->state || !keyboard->trial) {
		keyboard_destroy(keyboard);
		return NULL;
	}
	return keyboard;
}

void keyboard_destroy(struct keyboard *keyboard)
{
	if (!keyboard)
		return;
	compose_release(&keyboard->compose);
	xkb_state_unref(keyboard->state);
	xkb_state_unref(keyboard->trial);
	xkb_keymap_unref(keyboard->keymap);
	free(keyboard);
}

void keyboard_copy_locks(struct keyboard *keyboard, const struct keyboard *from)
{
	/* The core modifiers have the same bits in every keymap. */
	xkb_state_update_mask(keyboard->state, 0, 0,
			      xkb_state_serialize_mods(from->state, XKB_STATE_MODS_LOCKED), 0, 0,
			      0);
}

static bool is_on(const struct keyboard *keyboard, const char *modifier)
{
	return xkb_state_mod_name_is_active(keyboard->state, modifier, XKB_STATE_MODS_EFFECTIVE) >
	       0;
}

unsigned keyboard_modifiers(const struct keyboard *keyboard)
{
	unsigned held = 0;

	for (size_t i = 0; i < ARRAY_LEN(modifiers); i++)
		if (is_on(keyboard, modifiers[i].name))
			held |= modifiers[i].bit;
	return held;
}

static unsigned modifiers_and_locks(const struct keyboard *keyboard)
{
	return keyboard_modifiers(keyboard) |
	       (is_on(keyboard, XKB_MOD_NAME_CAPS) ? MODIFIER_CAPS_LOCK : 0) |
	       (is_on(keyboard, XKB_MOD_NAME_NUM) ? MODIFIER_NUM_LOCK : 0);
}

static bool is_plain_modifier(xkb_keysym_t sym)
{
	return sym >= XKB_KEY_Shift_L && sym <= XKB_KEY_Hyper_R && sym != XKB_KEY_Caps_Lock &&
	       sym != XKB_KEY_Shift_Lock;
}

static bool is_modifier(xkb_keysym_t sym)
{
	return (sym >= XKB_KEY_Shift_L && sym <= XKB_KEY_Hyper_R) ||
	       (sym >= XKB_KEY_ISO_Lock && sym <= XKB_KEY_ISO_Level5_Lock) ||
	       sym == XKB_KEY_Mode_switch || sym == XKB_KEY_Num_Lock;
}

static xkb_keysym_t sym_of(const struct keyboard *keyboard, unsigned code)
{
	return xkb_state_key_get_one_sym(keyboard->state, code + KEYMAP_EVDEV_OFFSET);
}

static enum keysym name_key(xkb_keysym_t sym, unsigned code)
{
	uint32_t text = xkb_keysym_to_utf32(sym);

	for (size_t i = 0; i < ARRAY_LEN(named_keys); i++)
		if (named_keys[i].from == sym)
			return named_keys[i].to;
	if (sym >= XKB_KEY_F1 && sym <= XKB_KEY_F24)
		return KEYSYM_F1 + (sym - XKB_KEY_F1);
	/* XKB's usual rules give these to multimedia functions. */
	if (code >= KEY_F13 && code <= KEY_F24)
		return KEYSYM_F24 - (KEY_F24 - code);
	return text >= ' ' && text != ASCII_DELETE ? KEYSYM_TEXT : KEYSYM_OTHER;
}

/* What a key gives with or without Shift. Of the other modifiers, only AltGr's kind counts. */
static xkb_keysym_t sym_at_level(const struct keyboard *keyboard, unsigned code, bool shifted)
{
	enum { SHIFT = 1 << 0, LEVELS_3_AND_5 = 1 << 7 | 1 << 5 }; /* XKB's Mod5 and Mod3. */
	xkb_mod_mask_t mods = xkb_state_serialize_mods(keyboard->state, XKB_STATE_MODS_EFFECTIVE);

	xkb_state_update_mask(
		keyboard->trial, (mods & LEVELS_3_AND_5) | (shifted ? SHIFT : 0), 0, 0, 0, 0,
		xkb_state_serialize_layout(keyboard->state, XKB_STATE_LAYOUT_EFFECTIVE));
	return xkb_state_key_get_one_sym(keyboard->trial, code + KEYMAP_EVDEV_OFFSET);
}

static uint32_t number_of(xkb_keysym_t sym)
{
	for (size_t run = 0; sym && run < ARRAY_LEN(numbered_keys); run++)
		for (uint32_t i = 0; i < ARRAY_LEN(numbered_keys[run].syms); i++)
			if (numbered_keys[run].syms[i] == sym)
				return numbered_keys[run].first + i;
	return 0;
}

/* Adds what the kitty keyboard protocol needs. */
static void identify(const struct keyboard *keyboard, unsigned code, struct key *key)
{
	/* By evdev code, with a blank for each key that is no character. */
	static const char us_layout[] = "  1234567890-=  qwertyuiop[]  asdfghjkl;'` \\zxcvbnm,./";

	key->code = (uint16_t)code;
	key->held = modifiers_and_locks(keyboard);
	if (key->sym == KEYSYM_OTHER) {
		key->number = number_of(sym_at_level(keyboard, code, false));
	} else if (key->sym == KEYSYM_TEXT && !key->keypad) {
		key->number = xkb_keysym_to_utf32(sym_at_level(keyboard, code, false));
		key->shifted = xkb_keysym_to_utf32(sym_at_level(keyboard, code, true));
		if (code < strlen(us_layout) && us_layout[code] != ' ')
			key->base = (uint8_t)us_layout[code];
	}
}

static struct key translate(const struct keyboard *keyboard, unsigned code)
{
	xkb_keysym_t sym = sym_of(keyboard, code);
	struct key key = {
		.sym = name_key(sym, code),
		.keypad = sym >= XKB_KEY_KP_Space && sym <= XKB_KEY_KP_Equal,
		.num_lock = is_on(keyboard, XKB_MOD_NAME_NUM),
		.modifiers = keyboard_modifiers(keyboard),
	};

	/* Shift has done its work if it chose the character, or undid Num Lock. */
	if (key.modifiers == MODIFIER_SHIFT &&
	    (key.sym == KEYSYM_TEXT || (key.keypad && key.num_lock && key.sym != KEYSYM_ENTER)))
		key.modifiers = 0;
	if (key.sym == KEYSYM_TEXT)
		key.text = xkb_keysym_to_utf32(sym);

	/* Ctrl+C must interrupt whichever alphabet is in use, and Ctrl+] work on a dead key. */
	if ((key.modifiers & MODIFIER_CTRL) &&
	    (key.text > ASCII_DELETE || (key.sym == KEYSYM_OTHER && !key.keypad))) {
		uint32_t latin =
			keymap_latin_character(keyboard->keymap, code + KEYMAP_EVDEV_OFFSET);

		if (latin) {
			key.sym = KEYSYM_TEXT;
			key.text = latin;
		}
	}
	identify(keyboard, code, &key);
	return key;
}

/* Alt+F1 is left for the setup menu. */
static int vt_asked_for(xkb_keysym_t sym, const struct key *key)
{
	int number = (int)key->sym - KEYSYM_F1 + 1;

	if (sym >= XKB_KEY_XF86Switch_VT_1 && sym <= XKB_KEY_XF86Switch_VT_12)
		return (int)(sym - XKB_KEY_XF86Switch_VT_1) + 1;
	if (number < 1 || number > VT_KEYS)
		return 0;
	if (key->modifiers == (MODIFIER_CTRL | MODIFIER_ALT))
		return number;
	return key->modifiers == MODIFIER_ALT && number > 1 ? number : 0;
}

/* Adds what composing gives to the stroke, and returns whether that used the key up. */
static bool compose_key(struct keyboard *keyboard, xkb_keysym_t sym, const struct key *key,
			struct stroke *stroke)
{
	char text[COMPOSE_TEXT_MAX];

	if (key->modifiers & ~MODIFIER_SHIFT) {
		compose_cancel(&keyboard->compose);
		return false;
	}

	bool used = compose_feed(&keyboard->compose, sym, text);

	for (const char *at = text, *end = text + strlen(text); at < end;)
		stroke->keys[stroke->count++] =
			(struct key){ .sym = KEYSYM_TEXT, .text = utf8_next(&at, end) };
	return used;
}

static void push(struct keyboard *keyboard, unsigned code)
{
	if (keyboard->presses[code]++ == 0)
		xkb_state_update_key(keyboard->state, code + KEYMAP_EVDEV_OFFSET, XKB_KEY_DOWN);
}

static void lift(struct keyboard *keyboard, unsigned code)
{
	if (keyboard->presses[code] > 0 && --keyboard->presses[code] == 0)
		xkb_state_update_key(keyboard->state, code + KEYMAP_EVDEV_OFFSET, XKB_KEY_UP);
}

static void restick(struct keyboard *keyboard, enum stickiness from, enum stickiness to)
{
	for (unsigned code = 0; keyboard->is_sticky && code < BTN_MISC; code++) {
		if (keyboard->stickiness[code] != from)
			continue;
		keyboard->stickiness[code] = to;
		if (from >= LATCHED && to == LOOSE)
			lift(keyboard, code);
	}
}

void keyboard_set_sticky(struct keyboard *keyboard, bool is_sticky)
{
	for (int from = TAPPING; !is_sticky && from <= LOCKED; from++)
		restick(keyboard, from, LOOSE);
	keyboard->is_sticky = is_sticky;
}

/* Before the key is pushed. What a key has spent lasts until its release, so that it repeats. */
static void stick(struct keyboard *keyboard, unsigned code)
{
	restick(keyboard, SPENT, LOOSE);

	xkb_keysym_t sym = sym_of(keyboard, code);

	if (!keyboard->is_sticky || code >= BTN_MISC ||
	    !(is_plain_modifier(sym) || sym == XKB_KEY_ISO_Level3_Shift)) {
		restick(keyboard, TAPPING, LOOSE);
		restick(keyboard, LATCHED, SPENT);
		return;
	}

	uint8_t *state = &keyboard->stickiness[code];

	if (*state == LOCKED)
		lift(keyboard, code);
	*state = *state == LOCKED ? LOOSE : *state == LATCHED ? LOCKED : TAPPING;
}

void keyboard_press(struct keyboard *keyboard, unsigned code, struct stroke *stroke)
{
	stick(keyboard, code);

	xkb_keysym_t sym = sym_of(keyboard, code);
	struct key key = translate(keyboard, code);

	*stroke = (struct stroke){ .vt = vt_asked_for(sym, &key), .modifier = is_modifier(sym) };
	push(keyboard, code);
	if (stroke->vt)
		return;
	if (stroke->modifier) {
		key.held = modifiers_and_locks(keyboard);
		stroke->keys[stroke->count++] = key;
		return;
	}
	if (compose_key(keyboard, sym, &key, stroke)) {
		if (stroke->count == 0)
			stroke->keys[stroke->count++] = (struct key){ .sym = KEYSYM_OTHER };
		return;
	}
	stroke->keys[stroke->count++] = key;
	stroke->repeats = key.sym <= KEYSYM_F24;
}

struct key keyboard_release(struct keyboard *keyboard, unsigned code)
{
	if (code < BTN_MISC && keyboard->stickiness[code] == TAPPING)
		keyboard->stickiness[code] = LATCHED;
	else
		lift(keyboard, code);
	restick(keyboard, SPENT, LOOSE);
	return (struct key){ .sym = KEYSYM_OTHER,
			     .release = true,
			     .code = (uint16_t)code,
			     .held = modifiers_and_locks(keyboard),
			     .is_stuck = memchr(keyboard->stickiness, LATCHED, BTN_MISC) ||
					 memchr(keyboard->stickiness, LOCKED, BTN_MISC) };
}

bool keyboard_hold(struct keyboard *keyboard, unsigned code)
{
	if (!is_plain_modifier(sym_of(keyboard, code)))
		return false;
	push(keyboard, code);
	return true;
}

struct key keyboard_repeat(struct keyboard *keyboard, unsigned code)
{
	struct key key = translate(keyboard, code);

	key.repeat = true;
	return key;
}

void keyboard_cancel_compose(struct keyboard *keyboard)
{
	compose_cancel(&keyboard->compose);
}

unsigned keyboard_leds(const struct keyboard *keyboard)
{
	unsigned leds = 0;

	for (unsigned led = 0; led < ARRAY_LEN(led_names); led++)
		if (xkb_state_led_name_is_active(keyboard->state, led_names[led]) > 0)
			leds |= 1U << led;
	return leds;
}
