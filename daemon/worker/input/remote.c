#include "daemon/worker/input/remote.h"

#include "base/macros.h"

enum { LETTERS = 26 };

/* Keymaps for remotes agree on little, so most meanings have several codes. */
static const struct {
	uint16_t code;
	uint8_t sym;
} buttons[] = {
	{ KEY_UP, KEYSYM_UP },
	{ KEY_DOWN, KEYSYM_DOWN },
	{ KEY_LEFT, KEYSYM_LEFT },
	{ KEY_RIGHT, KEYSYM_RIGHT },
	{ KEY_OK, KEYSYM_ENTER },
	{ KEY_SELECT, KEYSYM_ENTER },
	{ KEY_ENTER, KEYSYM_ENTER },
	{ KEY_KPENTER, KEYSYM_ENTER },
	{ KEY_EXIT, KEYSYM_ESCAPE },
	{ KEY_BACK, KEYSYM_ESCAPE },
	{ KEY_ESC, KEYSYM_ESCAPE },
	{ KEY_CANCEL, KEYSYM_ESCAPE },
	{ KEY_BACKSPACE, KEYSYM_ESCAPE },
	{ KEY_PREVIOUS, KEYSYM_ESCAPE },
	{ KEY_LAST, KEYSYM_ESCAPE },
	{ KEY_CLEAR, KEYSYM_BACKSPACE },
	{ KEY_DELETE, KEYSYM_BACKSPACE },
	{ KEY_PAGEUP, KEYSYM_PAGE_UP },
	{ KEY_PAGEDOWN, KEYSYM_PAGE_DOWN },
	{ KEY_RED, KEYSYM_RED },
	{ KEY_GREEN, KEYSYM_GREEN },
	{ KEY_YELLOW, KEYSYM_YELLOW },
	{ KEY_BLUE, KEYSYM_BLUE },
	{ KEY_CHANNELUP, KEYSYM_CHANNEL_UP },
	{ KEY_CHANNELDOWN, KEYSYM_CHANNEL_DOWN },
	{ KEY_TEXT, KEYSYM_TELETEXT },
	{ KEY_DATA, KEYSYM_TELETEXT },
	{ KEY_MENU, KEYSYM_MENU },
	{ KEY_SETUP, KEYSYM_MENU },
	{ KEY_CONFIG, KEYSYM_MENU },
	{ KEY_OPTION, KEYSYM_MENU },
	{ KEY_ROOT_MENU, KEYSYM_MENU },
	{ KEY_CONTEXT_MENU, KEYSYM_MENU },
	{ KEY_MEDIA_TOP_MENU, KEYSYM_MENU },
	{ KEY_COMPOSE, KEYSYM_MENU },
	{ KEY_INFO, KEYSYM_INFO },
	{ KEY_HELP, KEYSYM_INFO },
	{ KEY_EPG, KEYSYM_INDEX },
	{ KEY_PROGRAM, KEYSYM_INDEX },
	{ KEY_HOME, KEYSYM_INDEX },
	{ KEY_HOMEPAGE, KEYSYM_INDEX },
	{ KEY_PAUSE, KEYSYM_HOLD },
	{ KEY_PAUSECD, KEYSYM_HOLD },
	{ KEY_PLAYPAUSE, KEYSYM_HOLD },
	{ KEY_ZOOM, KEYSYM_ZOOM },
	{ KEY_SCREEN, KEYSYM_ZOOM },
	{ KEY_ZOOMIN, KEYSYM_ZOOM },
	{ KEY_SUBTITLE, KEYSYM_MIX },
};

static const uint16_t digits[][3] = {
	{ KEY_NUMERIC_0, KEY_0, KEY_KP0 }, { KEY_NUMERIC_1, KEY_1, KEY_KP1 },
	{ KEY_NUMERIC_2, KEY_2, KEY_KP2 }, { KEY_NUMERIC_3, KEY_3, KEY_KP3 },
	{ KEY_NUMERIC_4, KEY_4, KEY_KP4 }, { KEY_NUMERIC_5, KEY_5, KEY_KP5 },
	{ KEY_NUMERIC_6, KEY_6, KEY_KP6 }, { KEY_NUMERIC_7, KEY_7, KEY_KP7 },
	{ KEY_NUMERIC_8, KEY_8, KEY_KP8 }, { KEY_NUMERIC_9, KEY_9, KEY_KP9 },
};

struct key remote_translate(unsigned code)
{
	for (size_t i = 0; i < ARRAY_LEN(buttons); i++)
		if (buttons[i].code == code)
			return (struct key){ .sym = buttons[i].sym, .remote = true };
	for (unsigned digit = 0; digit < ARRAY_LEN(digits); digit++)
		for (size_t i = 0; i < ARRAY_LEN(digits[0]); i++)
			if (digits[digit][i] == code)
				return (struct key){ .sym = KEYSYM_TEXT,
						     .text = '0' + digit,
						     .remote = true };
	return (struct key){ .sym = KEYSYM_OTHER, .remote = true };
}

bool remote_owns(unsigned code)
{
	return code >= KEY_OK || code == KEY_BACK;
}

bool remote_repeats(const struct key *key)
{
	return (key->sym >= KEYSYM_UP && key->sym <= KEYSYM_LEFT) || key->sym == KEYSYM_PAGE_UP ||
	       key->sym == KEYSYM_PAGE_DOWN || key->sym == KEYSYM_CHANNEL_UP ||
	       key->sym == KEYSYM_CHANNEL_DOWN;
}

static int count_keys(const struct libevdev *evdev, unsigned first, unsigned last)
{
	int count = 0;

	for (unsigned code = first; code <= last; code++)
		count += libevdev_has_event_code(evdev, EV_KEY, code);
	return count;
}

static bool has_button_from(const struct libevdev *evdev, unsigned first)
{
	for (unsigned code = first; code <= KEY_MAX; code++)
		if (libevdev_has_event_code(evdev, EV_KEY, code) &&
		    remote_translate(code).sym != KEYSYM_OTHER)
			return true;
	return false;
}

enum key_source remote_classify(const struct libevdev *evdev)
{
	bool alphabet = count_keys(evdev, KEY_Q, KEY_P) + count_keys(evdev, KEY_A, KEY_L) +
				count_keys(evdev, KEY_Z, KEY_M) ==
			LETTERS;

	if (alphabet && libevdev_has_event_code(evdev, EV_KEY, KEY_LEFTCTRL))
		return SOURCE_KEYBOARD;
	if (has_button_from(evdev, KEY_OK))
		return SOURCE_REMOTE;
	if (alphabet || libevdev_has_event_code(evdev, EV_KEY, KEY_NUMLOCK))
		return SOURCE_KEYBOARD;
	return has_button_from(evdev, 0) ? SOURCE_REMOTE : SOURCE_NONE;
}
