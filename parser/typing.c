#include "parser/typing.h"

#include <string.h>

#include "base/macros.h"
#include "base/utf8.h"

enum { ESC = 0x1B, DEL = 0x7F, SEQUENCE_MAX = 32, OTHER_KEYS = 27 };

static struct key key_of_character(uint32_t character)
{
	switch (character) {
	case '\r':
		return (struct key){ .sym = KEYSYM_ENTER };
	case '\t':
		return (struct key){ .sym = KEYSYM_TAB };
	case ESC:
		return (struct key){ .sym = KEYSYM_ESCAPE };
	case DEL:
		return (struct key){ .sym = KEYSYM_BACKSPACE };
	case 0:
		return (struct key){ .text = ' ', .modifiers = MODIFIER_CTRL };
	default:
		break;
	}
	if (character < ' ')
		return (struct key){ .text = character + (character < ESC ? 'a' - 1 : '@'),
				     .modifiers = MODIFIER_CTRL };
	if (unicode_is_control(character) || character > UNICODE_MAX)
		return (struct key){ .sym = KEYSYM_OTHER };
	return (struct key){ .text = character };
}

static size_t decode_character(const char *bytes, size_t size, struct key *key)
{
	uint8_t lead = (uint8_t)*bytes;
	size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC2 ? 2 : 1, whole = 1;
	const char *at = bytes;

	while (whole < size && utf8_is_continuation(bytes[whole]))
		whole++;
	if (size < length && whole == size)
		return 0;
	*key = key_of_character(utf8_next(&at, bytes + size));
	return (size_t)(at - bytes);
}

static enum keysym key_of_letter(char letter)
{
	static const char letters[] = "ABCDEHF";
	const char *found = letter ? strchr(letters, letter) : NULL;

	if (letter >= 'P' && letter <= 'S')
		return KEYSYM_F1 + letter - 'P';
	return found ? KEYSYM_UP + (enum keysym)(found - letters) : KEYSYM_OTHER;
}

static enum keysym key_of_number(unsigned number)
{
	static const enum keysym editing[] = { KEYSYM_OTHER,	 KEYSYM_HOME, KEYSYM_INSERT,
					       KEYSYM_DELETE,	 KEYSYM_END,  KEYSYM_PAGE_UP,
					       KEYSYM_PAGE_DOWN, KEYSYM_HOME, KEYSYM_END };
	static const uint8_t functions[] = { 11, 12, 13, 14, 15, 17, 18, 19, 20, 21,
					     23, 24, 25, 26, 28, 29, 31, 32, 33, 34 };

	for (size_t i = 0; i < ARRAY_LEN(functions); i++)
		if (functions[i] == number)
			return KEYSYM_F1 + (enum keysym)i;
	return number < ARRAY_LEN(editing) ? editing[number] : KEYSYM_OTHER;
}

/* xterm's and VT220's keys, the kernel's F1 to F5, and CSI u. It starts with ESC [ or ESC O. */
static size_t decode_sequence(const char *bytes, size_t size, struct key *key)
{
	unsigned numbers[3] = { 0 };
	bool is_kernels = size > 2 && bytes[2] == '[';
	size_t at = is_kernels ? 3 : 2, count = 0;

	for (; at < size && at < SEQUENCE_MAX && bytes[at] >= ' ' && bytes[at] < '@'; at++) {
		count += bytes[at] == ';';
		if (bytes[at] >= '0' && bytes[at] <= '9' && count < ARRAY_LEN(numbers))
			numbers[count] =
				MIN(numbers[count] * 10 + bytes[at] - '0', UNICODE_MAX + 1U);
	}
	if (at == size)
		return 0;

	char final = bytes[at];

	if (is_kernels)
		*key = (struct key){ .sym = final >= 'A' && final <= 'E' ? KEYSYM_F1 + final - 'A'
									 : KEYSYM_OTHER };
	else if (final == 'u' || (final == '~' && numbers[0] == OTHER_KEYS))
		*key = key_of_character(numbers[final == 'u' ? 0 : 2]);
	else if (final == 'Z')
		*key = (struct key){ .sym = KEYSYM_TAB, .modifiers = MODIFIER_SHIFT };
	else
		*key = (struct key){ .sym = final == '~' ? key_of_number(numbers[0])
							 : key_of_letter(final) };
	if (numbers[1] > 1)
		key->modifiers |= (numbers[1] - 1) & (2 * MODIFIER_META - 1);
	return at + (final >= '@');
}

size_t typing_decode(const char *bytes, size_t size, struct key *key)
{
	if (size == 0)
		return 0;
	if (*bytes != ESC || size == 1 || bytes[1] == ESC)
		return decode_character(bytes, size, key);
	if (size > 2 && (bytes[1] == '[' || bytes[1] == 'O'))
		return decode_sequence(bytes, size, key);

	size_t taken = decode_character(bytes + 1, size - 1, key);

	if (taken)
		key->modifiers |= MODIFIER_ALT;
	return taken ? taken + 1 : 0;
}
