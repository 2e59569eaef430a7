#include "parser/typing.h"

#include "tests/unit/harness.h"

static const struct {
	const char *bytes;
	size_t taken;
	struct key key;
} keys[] = {
	{ "ab", 1, { .text = 'a' } },
	{ "é", 2, { .text = 0xE9 } },
	{ "\r", 1, { .sym = KEYSYM_ENTER } },
	{ "\n", 1, { .text = 'j', .modifiers = MODIFIER_CTRL } },
	{ "\034", 1, { .text = '\\', .modifiers = MODIFIER_CTRL } },
	{ "\177", 1, { .sym = KEYSYM_BACKSPACE } },
	{ "\033", 1, { .sym = KEYSYM_ESCAPE } },
	{ "\033\033[A", 1, { .sym = KEYSYM_ESCAPE } },
	{ "\033x", 2, { .text = 'x', .modifiers = MODIFIER_ALT } },
	{ "\033O", 2, { .text = 'O', .modifiers = MODIFIER_ALT } },
	{ "\033[Ax", 3, { .sym = KEYSYM_UP } },
	{ "\033OD", 3, { .sym = KEYSYM_LEFT } },
	{ "\033[F", 3, { .sym = KEYSYM_END } },
	{ "\033[1;6C", 6, { KEYSYM_RIGHT, .modifiers = MODIFIER_CTRL | MODIFIER_SHIFT } },
	{ "\033[5;2~", 6, { KEYSYM_PAGE_UP, .modifiers = MODIFIER_SHIFT } },
	{ "\033[24~", 5, { .sym = KEYSYM_F1 + 11 } },
	{ "\033[[B", 4, { .sym = KEYSYM_F1 + 1 } },
	{ "\033[Z", 3, { KEYSYM_TAB, .modifiers = MODIFIER_SHIFT } },
	{ "\033[108;6u", 8, { .text = 'l', .modifiers = MODIFIER_CTRL | MODIFIER_SHIFT } },
	{ "\033[27;5;13~", 10, { KEYSYM_ENTER, .modifiers = MODIFIER_CTRL } },
	{ "\033[200~", 6, { .sym = KEYSYM_OTHER } },
	{ "\033[99999999999u", 14, { .sym = KEYSYM_OTHER } },
	{ "\033[1\r", 3, { .sym = KEYSYM_OTHER } },
	{ "\033[1;", 0, { 0 } },
	{ "\xE2\x82", 0, { 0 } },
};

TEST_EACH(bytes_become_the_key_that_sent_them, keys)
{
	struct key key = { 0 };

	ck_assert_uint_eq(typing_decode(keys[_i].bytes, strlen(keys[_i].bytes), &key),
			  keys[_i].taken);
	ck_assert_int_eq(key.sym, keys[_i].key.sym);
	ck_assert_uint_eq(key.text, keys[_i].key.text);
	ck_assert_uint_eq(key.modifiers, keys[_i].key.modifiers);
}
