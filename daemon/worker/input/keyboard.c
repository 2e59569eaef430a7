#include "daemon/worker/input/keyboard.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/utf8.h"
#include "daemon/worker/input/keymap.h"

enum { ASCII_DELETE = 0x7F, VT_KEYS = 12 };

struct keyboard {
	struct xkb_keymap *keymap;
	struct xkb_state *state;
	struct compose compose;
	uint8_t presses[KEY_CNT]; /* On how many keyboards each key is down. */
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
	if (!keyboard->state) {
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

void keyboard_press(struct keyboard *keyboard, unsigned code, struct stroke *stroke)
{
	xkb_keysym_t sym = sym_of(keyboard, code);
	struct key key = translate(keyboard, code);

	*stroke = (struct stroke){ .vt = vt_asked_for(sym, &key), .modifier = is_modifier(sym) };
	push(keyboard, code);
	if (stroke->vt)
		return;
	if (stroke->modifier || compose_key(keyboard, sym, &key, stroke)) {
		if (stroke->count == 0)
			stroke->keys[stroke->count++] = (struct key){ .sym = KEYSYM_OTHER };
		return;
	}
	stroke->keys[stroke->count++] = key;
	stroke->repeats = key.sym <= KEYSYM_F24;
}

void keyboard_release(struct keyboard *keyboard, unsigned code)
{
	if (keyboard->presses[code] > 0 && --keyboard->presses[code] == 0)
		xkb_state_update_key(keyboard->state, code + KEYMAP_EVDEV_OFFSET, XKB_KEY_UP);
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
