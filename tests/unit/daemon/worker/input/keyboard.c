#include "daemon/worker/input/keyboard.h"

#include <libevdev/libevdev.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/text.h"
#include "daemon/worker/input/keymap.h"
#include "tests/unit/harness.h"

static const char *const sym_names[KEYSYM_OTHER] = {
	[KEYSYM_ENTER] = "enter", [KEYSYM_ESCAPE] = "esc",   [KEYSYM_TAB] = "tab",
	[KEYSYM_UP] = "up",	  [KEYSYM_HOME] = "home",    [KEYSYM_BEGIN] = "begin",
	[KEYSYM_F1] = "f1",	  [KEYSYM_F1 + 1] = "f2",    [KEYSYM_F1 + 12] = "f13",
	[KEYSYM_MENU] = "menu",	  [KEYSYM_BACKSPACE] = "bs",
};

static void describe(const struct key *key, struct buffer *out)
{
	bool plain = key->sym == KEYSYM_TEXT && !key->modifiers && !key->keypad;

	ck_assert(!key->remote);
	if (key->sym == KEYSYM_OTHER)
		return;
	buffer_printf(out, "%s%s%s%s%s", plain ? "" : "<",
		      key->modifiers & MODIFIER_CTRL ? "C-" : "",
		      key->modifiers & MODIFIER_ALT ? "A-" : "",
		      key->modifiers & MODIFIER_SHIFT ? "S-" : "", key->keypad ? "kp-" : "");
	if (key->sym == KEYSYM_TEXT)
		buffer_add_utf8(out, key->text);
	else
		buffer_add_text(out, sym_names[key->sym]);
	buffer_add_text(out, plain ? "" : ">");
}

/* Presses the keys of "LEFTCTRL+C" in turn, then releases them. */
static void press_chord(struct keyboard *keyboard, char *chord, struct buffer *out)
{
	int codes[4], count = 0;

	for (const char *key; (key = strsep(&chord, "+"));) {
		char name[32];
		struct stroke stroke;

		snprintf(name, sizeof(name), "KEY_%s", key);
		codes[count] = libevdev_event_code_from_name(EV_KEY, name);
		ck_assert_msg(codes[count] > 0, "no %s", name);
		keyboard_press(keyboard, codes[count++], &stroke);
		if (stroke.vt)
			buffer_printf(out, "<vt%d>", stroke.vt);
		for (int i = 0; i < stroke.count; i++)
			describe(&stroke.keys[i], out);
	}
	while (count > 0)
		keyboard_release(keyboard, codes[--count]);
}

static void assert_types(struct keyboard *keyboard, const char *chords, const char *expected)
{
	char copy[256], *rest = copy;
	struct buffer typed = { 0 };

	text_copy(copy, sizeof(copy), chords);
	for (char *chord; (chord = strsep(&rest, " "));)
		press_chord(keyboard, chord, &typed);
	ck_assert_str_eq(buffer_text(&typed), expected);
	buffer_free(&typed);
}

/* The model and options are given, so that those of this machine have no say. */
static struct layout_names names_of(const char *layout, const char *options)
{
	struct layout_names names = { .model = "pc105" };

	text_copy(names.layout, sizeof(names.layout), layout);
	text_copy(names.options, sizeof(names.options),
		  options ? options : "terminate:ctrl_alt_bksp");
	return names;
}

static struct keyboard *create(const char *layout, const char *options)
{
	struct layout_names names = names_of(layout, options);
	struct keyboard *keyboard = keyboard_create(keymap_compile_or_fall_back(&names));

	ck_assert_ptr_nonnull(keyboard);
	return keyboard;
}

static const struct {
	const char *layout, *chords, *typed, *options;
} cases[] = {
	{ "us", "A LEFTSHIFT+A LEFTSHIFT+2 SPACE LEFTSHIFT+SPACE", "aA@  ", NULL },
	{ "us", "CAPSLOCK A 1 LEFTSHIFT+A CAPSLOCK A", "A1aa", NULL },
	{ "us", "LEFTCTRL+C LEFTALT+X LEFTCTRL+LEFTSHIFT+T", "<C-c><A-x><C-S-T>", NULL },
	{ "us", "TAB LEFTSHIFT+TAB LEFTSHIFT+UP BACKSPACE", "<tab><S-tab><S-up><bs>", NULL },
	{ "us", "F13 COMPOSE VOLUMEUP LEFTCTRL+VOLUMEUP", "<f13><menu>", NULL },
	{ "us", "KP7 KP5 KPENTER KPPLUS", "<kp-home><kp-begin><kp-enter><kp-+>", NULL },
	{ "us", "NUMLOCK KP7 LEFTSHIFT+KP7", "<kp-7><kp-home>", NULL },
	{ "us", "LEFTCTRL+LEFTALT+F1 LEFTCTRL+LEFTALT+F12 LEFTALT+F2", "<vt1><vt12><vt2>", NULL },
	{ "us", "LEFTALT+F1 LEFTCTRL+F2 LEFTALT+LEFTSHIFT+F2", "<A-f1><C-f2><A-S-f2>", NULL },
	{ "us", "CAPSLOCK+C", "<C-c>", "ctrl:nocaps" },
	{ "us", "RIGHTALT O C RIGHTALT E EQUAL", "©€", "compose:ralt" },
	{ "us", "RIGHTALT MINUS ESC A", "a", "compose:ralt" },
	{ "gb", "LEFTSHIFT+3 LEFTSHIFT+2", "£\"", NULL },
	{ "fr", "Q W 2 LEFTBRACE E", "azéê", NULL },
	{ "de", "Y SEMICOLON RIGHTALT+Q RIGHTALT+E", "zö@€", NULL },
	{ "de", "EQUAL E EQUAL LEFTSHIFT+E GRAVE SPACE", "éÉ^", NULL },
	{ "de", "GRAVE BACKSPACE A GRAVE ENTER", "a^<enter>", NULL },
	{ "de", "GRAVE LEFTCTRL+C A", "<C-c>a", NULL },
	{ "se", "RIGHTALT+RIGHTBRACE LEFTSHIFT+7", "~/", NULL },
	{ "us,ru", "A LEFTALT+LEFTSHIFT A LEFTCTRL+C", "aф<C-c>", NULL },
	{ "us,ru", "LEFTALT+LEFTSHIFT A CAPSLOCK A", "aф", "grp:caps_toggle" },
	{ "ru", "A LEFTCTRL+D LEFTCTRL+LEFTBRACE LEFTALT+LEFTSHIFT A", "ф<C-d><C-[>a", NULL },
	{ "gr", "SEMICOLON A LEFTCTRL+Z", "ά<C-z>", NULL },
};

TEST_EACH(types, cases)
{
	struct keyboard *keyboard = create(cases[_i].layout, cases[_i].options);

	assert_types(keyboard, cases[_i].chords, cases[_i].typed);
	keyboard_destroy(keyboard);
}

static const struct {
	const char *layout;
	int modifier, code;
	uint32_t number, shifted, base;
} exact[] = {
	{ "us", KEY_LEFTSHIFT, KEY_2, '2', '@', '2' },
	{ "us", KEY_CAPSLOCK, KEY_SLASH, '/', '?', '/' },
	{ "us", KEY_LEFTSHIFT, KEY_LEFTALT, 57443, 0, 0 },
	{ "us", KEY_LEFTALT, KEY_PAUSE, 57362, 0, 0 },
	{ "de", KEY_LEFTCTRL, KEY_Y, 'z', 'Z', 'y' },
	{ "de", KEY_RIGHTALT, KEY_Q, '@', 0x3A9, 'q' },
	{ "ru", KEY_LEFTCTRL, KEY_C, 0x441, 0x421, 'c' },
};

TEST_EACH(a_key_has_its_exact_names, exact)
{
	struct keyboard *keyboard = create(exact[_i].layout, "grp:caps_toggle");
	struct stroke stroke;

	keyboard_press(keyboard, exact[_i].modifier, &stroke);
	keyboard_press(keyboard, exact[_i].code, &stroke);
	ck_assert_uint_eq(stroke.keys[0].number, exact[_i].number);
	ck_assert_uint_eq(stroke.keys[0].shifted, exact[_i].shifted);
	ck_assert_uint_eq(stroke.keys[0].base, exact[_i].base);
	keyboard_destroy(keyboard);
}

TEST(a_modifier_counts_in_its_own_press_but_not_in_its_release)
{
	struct keyboard *keyboard = create("us", NULL);
	struct stroke stroke;

	keyboard_press(keyboard, KEY_LEFTCTRL, &stroke);
	ck_assert_uint_eq(stroke.keys[0].held, MODIFIER_CTRL);
	keyboard_press(keyboard, KEY_RIGHTCTRL, &stroke);
	ck_assert_uint_eq(keyboard_release(keyboard, KEY_LEFTCTRL).held, MODIFIER_CTRL);
	ck_assert_uint_eq(keyboard_release(keyboard, KEY_RIGHTCTRL).held, 0);
	keyboard_destroy(keyboard);
}

static const char *const locales[] = {
	"", "C", "POSIX", "C.UTF-8", "de_DE.ISO-8859-1", "xx.UTF-8"
};

TEST_EACH(composes_in_any_locale, locales)
{
	struct keyboard *keyboard = create("de", NULL);

	clearenv();
	setenv("LANG", locales[_i], 1);
	assert_types(keyboard, "EQUAL C GRAVE O", "ćô");
	keyboard_destroy(keyboard);
}

TEST(accents_stand_alone_without_a_compose_table)
{
	struct keyboard *keyboard = create("de", NULL);

	clearenv();
	setenv("XLOCALEDIR", "/nonexistent", 1);
	assert_types(keyboard, "GRAVE O", "^o");
	keyboard_destroy(keyboard);
}

static const char *const bad_layouts[] = { "klingon", "us(klingon)", "../symbols/us" };

TEST_EACH(a_bad_layout_is_named, bad_layouts)
{
	struct layout_names names = names_of(bad_layouts[_i], NULL);
	struct error error;

	ck_assert_ptr_null(keymap_compile(&names, &error));
	assert_contains(error.text, bad_layouts[_i]);
}

static const struct {
	const char *variable, *value, *typed;
} fallbacks[] = {
	{ "XKB_DEFAULT_LAYOUT", "de", "zZ_<C-c><enter><vt2>" },
	{ "XKB_DEFAULT_LAYOUT", "vulcan", "yY?<C-c><enter><vt2>" },
	{ "XKB_CONFIG_ROOT", "/nonexistent", "yY?<C-c><enter><vt2>" },
};

TEST_EACH(there_is_always_a_keyboard, fallbacks)
{
	setenv(fallbacks[_i].variable, fallbacks[_i].value, 1);

	struct keyboard *keyboard = create("klingon", NULL);

	assert_types(keyboard,
		     "Y LEFTSHIFT+Y RIGHTSHIFT+SLASH LEFTCTRL+C ENTER LEFTCTRL+LEFTALT+F2",
		     fallbacks[_i].typed);
	keyboard_destroy(keyboard);
}

TEST(shift_lasts_until_both_keyboards_let_go)
{
	struct keyboard *keyboard = create("us", NULL);

	ck_assert(keyboard_hold(keyboard, KEY_LEFTSHIFT));
	ck_assert(keyboard_hold(keyboard, KEY_LEFTSHIFT));
	ck_assert(!keyboard_hold(keyboard, KEY_CAPSLOCK));
	keyboard_release(keyboard, KEY_LEFTSHIFT);
	ck_assert_uint_eq(keyboard_repeat(keyboard, KEY_A).text, 'A');
	keyboard_release(keyboard, KEY_LEFTSHIFT);
	ck_assert_uint_eq(keyboard_repeat(keyboard, KEY_A).text, 'a');
	keyboard_destroy(keyboard);
}

TEST(locks_light_leds_and_outlast_the_layout)
{
	struct keyboard *first = create("us", NULL), *second = create("de", NULL);

	ck_assert_uint_eq(keyboard_leds(first), 0);
	assert_types(first, "CAPSLOCK NUMLOCK", "");
	keyboard_copy_locks(second, first);
	ck_assert_uint_eq(keyboard_leds(second), 1 << LED_CAPSL | 1 << LED_NUML);
	assert_types(second, "Y CAPSLOCK Y", "Zz");
	ck_assert_uint_eq(keyboard_leds(second), 1 << LED_NUML);
	keyboard_destroy(first);
	keyboard_destroy(second);
}

static const struct {
	const char *layout, *chords, *typed;
} sticky_cases[] = {
	{ "us", "LEFTSHIFT A A", "Aa" },
	{ "us", "LEFTSHIFT+A A", "Aa" },
	{ "us", "LEFTSHIFT A+B", "Ab" },
	{ "us", "LEFTCTRL LEFTSHIFT T T", "<C-S-T>t" },
	{ "us", "LEFTSHIFT LEFTSHIFT A B LEFTSHIFT C", "ABc" },
	{ "us", "LEFTCTRL LEFTALT F2 A", "<vt2>a" },
	{ "de", "RIGHTALT Q Q", "@q" },
};

TEST_EACH(a_sticky_modifier_lasts_for_one_key_or_until_a_third_tap, sticky_cases)
{
	struct keyboard *keyboard = create(sticky_cases[_i].layout, NULL);

	keyboard_set_sticky(keyboard, true);
	assert_types(keyboard, sticky_cases[_i].chords, sticky_cases[_i].typed);
	assert_types(keyboard, "LEFTSHIFT LEFTSHIFT LEFTCTRL", "");
	keyboard_set_sticky(keyboard, false);
	assert_types(keyboard, "A LEFTSHIFT A", "aa");
	keyboard_destroy(keyboard);
}
