#include "settings/chord.h"

#include <errno.h>

#include "tests/unit/harness.h"

enum { CTRL = MODIFIER_CTRL, CTRL_SHIFT = MODIFIER_CTRL | MODIFIER_SHIFT };

static const struct {
	const char *text;
	struct key key;
	bool matches;
} keys[] = {
	{ "Ctrl+Shift+V", { .text = 'V', .modifiers = CTRL_SHIFT }, true },
	{ "shift + ctrl + v", { .text = 'v', .modifiers = CTRL_SHIFT }, true },
	{ "Ctrl+V", { .text = 'V', .modifiers = CTRL_SHIFT }, false },
	{ "Ctrl+V, Shift+Insert", { KEYSYM_INSERT, .modifiers = MODIFIER_SHIFT }, true },
	{ "Ctrl+Plus", { .text = '+', .modifiers = CTRL_SHIFT }, true },
	{ "F12", { .sym = KEYSYM_F1 + 11 }, true },
	{ "Ctrl+F", { .text = 'f', .modifiers = CTRL }, true },
	{ "Up", { KEYSYM_UP, .remote = true }, false },
	{ "none", { .sym = KEYSYM_TEXT }, false },
};

TEST_EACH(a_chord_is_one_key, keys)
{
	struct chords chords;

	ck_assert_int_eq(chords_parse(&chords, keys[_i].text, NULL), 0);
	ck_assert_int_eq(chords_match(&chords, &keys[_i].key), keys[_i].matches);
}

static const char *const refusals[][2] = {
	{ "Cntrl+V", "'Cntrl'" }, { "Ctrl+V+W", "'W'" },     { "Ctrl+Shift", "must follow" },
	{ "Shift+V", "typing" },  { "Enter", "typing" },     { "F1,F2,F3,F4", "at most 3" },
	{ "F25", "'F25'" },	  { "Ctrl++", "Ctrl+Plus" },
};

TEST_EACH(a_mistake_is_named, refusals)
{
	struct chords chords;
	struct error error;

	ck_assert_int_eq(chords_parse(&chords, refusals[_i][0], &error), -EINVAL);
	assert_contains(error.text, refusals[_i][1]);
}
