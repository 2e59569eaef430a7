#include "daemon/worker/input/remote.h"

#include "tests/unit/harness.h"

#define LETTER_RANGES KEY_Q, KEY_P, KEY_A, KEY_L, KEY_Z, KEY_M

static const struct {
	const char *name;
	enum key_source source;
	unsigned ranges[16]; /* Pairs of first and last key. */
} devices[] = {
	{ "keyboard", SOURCE_KEYBOARD, { KEY_ESC, KEY_DELETE } },
	{ "keyboard that claims every key", SOURCE_KEYBOARD, { KEY_ESC, KEY_MAX } },
	{ "barcode reader", SOURCE_KEYBOARD, { LETTER_RANGES, KEY_1, KEY_0 } },
	{ "number pad", SOURCE_KEYBOARD, { KEY_NUMLOCK, KEY_KPDOT } },
	{ "remote", SOURCE_REMOTE, { KEY_1, KEY_0, KEY_UP, KEY_DOWN, KEY_OK, KEY_OK } },
	{ "remote with only a keyboard's codes",
	  SOURCE_REMOTE,
	  { KEY_1, KEY_0, KEY_ENTER, KEY_S } },
	{ "remote with letters", SOURCE_REMOTE, { LETTER_RANGES, KEY_RED, KEY_BLUE } },
	{ "buttons on a board", SOURCE_REMOTE, { KEY_UP, KEY_UP, KEY_ENTER, KEY_ENTER } },
	{ "power button", SOURCE_NONE, { KEY_POWER, KEY_POWER } },
	{ "mouse", SOURCE_NONE, { BTN_LEFT, BTN_TASK } },
};

TEST_EACH(tells_remotes_from_keyboards, devices)
{
	struct libevdev *evdev = libevdev_new();

	for (const unsigned *range = devices[_i].ranges; range[0]; range += 2)
		for (unsigned code = range[0]; code <= range[1]; code++)
			libevdev_enable_event_code(evdev, EV_KEY, code, NULL);
	ck_assert_msg(remote_classify(evdev) == devices[_i].source, "%s", devices[_i].name);
	libevdev_free(evdev);
}

TEST(every_button_is_marked_and_only_digits_are_text)
{
	for (unsigned code = 0; code <= KEY_MAX; code++) {
		struct key key = remote_translate(code);

		ck_assert(key.remote);
		ck_assert(key.sym != KEYSYM_TEXT || (key.text >= '0' && key.text <= '9'));
	}
}

TEST(digits_have_three_spellings)
{
	ck_assert_uint_eq(remote_translate(KEY_NUMERIC_0).text, '0');
	ck_assert_uint_eq(remote_translate(KEY_0).text, '0');
	ck_assert_uint_eq(remote_translate(KEY_9).text, '9');
	ck_assert_uint_eq(remote_translate(KEY_KP4).text, '4');
}

TEST(infrared_and_cec_agree)
{
	ck_assert_int_eq(remote_translate(KEY_TEXT).sym, KEYSYM_TELETEXT);
	ck_assert_int_eq(remote_translate(KEY_DATA).sym, KEYSYM_TELETEXT);
	ck_assert_int_eq(remote_translate(KEY_BACK).sym, KEYSYM_ESCAPE);
	ck_assert_int_eq(remote_translate(KEY_EXIT).sym, KEYSYM_ESCAPE);
	ck_assert_int_eq(remote_translate(KEY_POWER).sym, KEYSYM_OTHER);
}

TEST(only_movement_repeats)
{
	struct key left = remote_translate(KEY_LEFT), ok = remote_translate(KEY_OK);
	struct key digit = remote_translate(KEY_NUMERIC_1);

	ck_assert(remote_repeats(&left));
	ck_assert(!remote_repeats(&ok));
	ck_assert(!remote_repeats(&digit));
}
