#include "daemon/worker/input/rescue.h"

#include <linux/input-event-codes.h>

#include "base/buffer.h"
#include "daemon/worker/input/keymap.h"

/* Runs of keys with consecutive codes. */
static const struct character_row {
	unsigned first;
	const char *plain, *shifted;
} character_rows[] = {
	{ KEY_1, "1234567890-=", "!@#$%^&*()_+" },
	{ KEY_Q, "qwertyuiop[]", "QWERTYUIOP{}" },
	{ KEY_A, "asdfghjkl;'`", "ASDFGHJKL:\"~" },
	{ KEY_BACKSLASH, "\\zxcvbnm,./", "|ZXCVBNM<>?" },
	{ KEY_SPACE, " ", " " },
};

static const struct named_key {
	unsigned code;
	const char *name, *modifier;
} named_keys[] = {
	{ KEY_ESC, "Escape", NULL },
	{ KEY_BACKSPACE, "BackSpace", NULL },
	{ KEY_TAB, "Tab", NULL },
	{ KEY_ENTER, "Return", NULL },
	{ KEY_UP, "Up", NULL },
	{ KEY_DOWN, "Down", NULL },
	{ KEY_LEFT, "Left", NULL },
	{ KEY_RIGHT, "Right", NULL },
	{ KEY_PAGEUP, "Prior", NULL },
	{ KEY_PAGEDOWN, "Next", NULL },
	{ KEY_DELETE, "Delete", NULL },
	{ KEY_LEFTSHIFT, "Shift_L", "Shift" },
	{ KEY_RIGHTSHIFT, "Shift_R", "Shift" },
	{ KEY_LEFTCTRL, "Control_L", "Control" },
	{ KEY_RIGHTCTRL, "Control_R", "Control" },
	{ KEY_LEFTALT, "Alt_L", "Mod1" },
};

static void add_symbols(struct buffer *text)
{
	for (size_t i = 0; i < ARRAY_LEN(character_rows); i++) {
		const struct character_row *row = &character_rows[i];

		for (unsigned at = 0; row->plain[at]; at++)
			buffer_printf(text, "key <%u> { type = \"TWO\", [ U%04X, U%04X ] };",
				      row->first + at, row->plain[at], row->shifted[at]);
	}
	for (unsigned code = KEY_F1; code <= KEY_F10; code++)
		buffer_printf(text, "key <%u> { type = \"ONE\", [ F%u ] };", code,
			      code - KEY_F1 + 1);
	for (size_t i = 0; i < ARRAY_LEN(named_keys); i++) {
		const struct named_key *key = &named_keys[i];

		buffer_printf(text, "key <%u> { type = \"ONE\", [ %s ]", key->code, key->name);
		if (key->modifier)
			buffer_printf(text, ", actions[Group1] = [ SetMods(modifiers = %s) ]",
				      key->modifier);
		buffer_add_text(text, " };");
	}
}

struct xkb_keymap *rescue_keymap_compile(struct xkb_context *context)
{
	struct buffer text = { 0 };
	struct xkb_keymap *keymap = NULL;

	buffer_add_text(&text, "xkb_keymap { xkb_keycodes {");
	for (unsigned code = KEY_ESC; code <= KEY_DELETE; code++)
		buffer_printf(&text, "<%u> = %u;", code, code + KEYMAP_EVDEV_OFFSET);
	buffer_add_text(&text, "}; xkb_types { type \"ONE\" { modifiers = none; };"
			       "type \"TWO\" { modifiers = Shift; map[Shift] = 2; }; };"
			       "xkb_compat { }; xkb_symbols {");
	add_symbols(&text);
	buffer_add_text(&text, "}; };");
	if (!text.failed)
		keymap = xkb_keymap_new_from_string(context, text.data, XKB_KEYMAP_FORMAT_TEXT_V1,
						    XKB_KEYMAP_COMPILE_NO_FLAGS);
	buffer_free(&text);
	return keymap;
}
