/*
 * What each key sends: as terminfo's xterm-256color describes it, until a program asks for xterm's
 * modifyOtherKeys or for the kitty keyboard protocol.
 */

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/utf8.h"
#include "parser/vt100/vt100.h"

enum { FUNCTION_KEYS = 12, CONTROL_BITS = 0x1F };
enum { MODIFIER_LOCKS = MODIFIER_CAPS_LOCK | MODIFIER_NUM_LOCK };

/* A key sends either a letter, or a number and a tilde. */
struct special_key {
	char letter;
	uint8_t number;
};

static const struct special_key special_keys[KEYSYM_F1 + FUNCTION_KEYS] = {
	[KEYSYM_UP] = { .letter = 'A' },
	[KEYSYM_DOWN] = { .letter = 'B' },
	[KEYSYM_RIGHT] = { .letter = 'C' },
	[KEYSYM_LEFT] = { .letter = 'D' },
	[KEYSYM_BEGIN] = { .letter = 'E' },
	[KEYSYM_END] = { .letter = 'F' },
	[KEYSYM_HOME] = { .letter = 'H' },
	[KEYSYM_INSERT] = { .number = 2 },
	[KEYSYM_DELETE] = { .number = 3 },
	[KEYSYM_PAGE_UP] = { .number = 5 },
	[KEYSYM_PAGE_DOWN] = { .number = 6 },
	[KEYSYM_F1] = { .letter = 'P' },
	{ .letter = 'Q' },
	{ .letter = 'R' },
	{ .letter = 'S' },
	{ .number = 15 },
	{ .number = 17 },
	{ .number = 18 },
	{ .number = 19 },
	{ .number = 20 },
	{ .number = 21 },
	{ .number = 23 },
	{ .number = 24 },
};

static PRINTF_LIKE(2, 3) void add(struct typed *typed, const char *format, ...)
{
	size_t room = sizeof(typed->bytes) - typed->size;
	va_list arguments;

	va_start(arguments, format);

	int size = vsnprintf(typed->bytes + typed->size, room, format, arguments);

	va_end(arguments);
	typed->size += MIN((size_t)size, room - 1);
}

static void add_special(const struct vt100 *vt, enum keysym sym, unsigned modifiers,
			struct typed *typed)
{
	if (sym >= KEYSYM_F1 + FUNCTION_KEYS) {
		sym -= FUNCTION_KEYS;
		modifiers |= MODIFIER_SHIFT;
	}

	struct special_key key = special_keys[sym];
	bool single_shift = sym >= KEYSYM_F1 || vt->modes & MODE_CURSOR_KEYS;

	if (vt->parser.vt52) {
		if (key.letter)
			add(typed, "\033%c", key.letter);
	} else if (modifiers) {
		add(typed, "\033[%d;%u%c", key.letter ? 1 : key.number, modifiers + 1,
		    key.letter ? key.letter : '~');
	} else if (key.letter) {
		add(typed, "\033%c%c", single_shift ? 'O' : '[', key.letter);
	} else {
		add(typed, "\033[%d~", key.number);
	}
}

/* With Num Lock on, the keypad types what is printed on it, as in xterm. 0 if it does so now. */
static char application_keypad_letter(const struct vt100 *vt, const struct key *key)
{
	if (!key->keypad || key->num_lock || !(vt->modes & MODE_KEYPAD))
		return 0;
	if (key->sym == KEYSYM_ENTER)
		return 'M';
	if (key->sym != KEYSYM_TEXT)
		return 0;
	if (key->text >= '*' && key->text <= '9')
		return (char)(key->text - '*' + 'j');
	return key->text == '=' ? 'X' : 0;
}

/* The digits and the slash stand in for punctuation that is hard to reach, as on a VT220. */
static uint32_t with_control(uint32_t text)
{
	if (text >= '@' && text <= '~')
		return text & CONTROL_BITS;
	if (text == ' ' || text == '2')
		return 0;
	if (text >= '3' && text <= '7')
		return text - '3' + C0_ESC;
	if (text == '8' || text == '?')
		return ASCII_DELETE;
	return text == '/' || text == '-' ? '_' & CONTROL_BITS : text;
}

static size_t encode_character(const struct vt100 *vt, const struct key *key, char *out)
{
	bool control = key->modifiers & MODIFIER_CTRL;

	switch (key->sym) {
	case KEYSYM_ENTER:
		out[0] = '\r';
		out[1] = '\n';
		return vt->modes & MODE_NEW_LINE ? 2 : 1;
	case KEYSYM_ESCAPE:
		*out = C0_ESC;
		return 1;
	case KEYSYM_TAB:
		*out = '\t';
		return 1;
	case KEYSYM_BACKSPACE:
		*out = control != !!(vt->modes & MODE_BACKSPACE_IS_BS) ? C0_BS : ASCII_DELETE;
		return 1;
	default:
		break;
	}

	uint32_t text = control ? with_control(key->text) : key->text;

	if (!vt->parser.eight_bit)
		return utf8_encode(text, out);
	*out = (char)(text <= UINT8_MAX ? text : '?');
	return 1;
}

/* The character of a key from KEYSYM_TEXT to KEYSYM_BACKSPACE. */
static uint32_t character_of(const struct key *key)
{
	static const uint8_t controls[] = { [KEYSYM_ENTER] = C0_CR,
					    [KEYSYM_ESCAPE] = C0_ESC,
					    [KEYSYM_TAB] = C0_HT,
					    [KEYSYM_BACKSPACE] = ASCII_DELETE };

	return key->sym == KEYSYM_TEXT ? key->text : controls[key->sym];
}

/*
 * The modifiers to report for a character key under modifyOtherKeys, or 0 if it is sent as ever.
 * Level 1 leaves alone whatever has a well-known meaning. At neither does Shift alone change text.
 */
static unsigned other_key_modifiers(const struct vt100 *vt, const struct key *key)
{
	unsigned modifiers = key->modifiers;

	if (!vt->keys.other_keys || vt->parser.vt52 || key->pasted ||
	    (key->sym == KEYSYM_TAB && modifiers == MODIFIER_SHIFT) ||
	    (key->sym == KEYSYM_BACKSPACE && modifiers == MODIFIER_CTRL))
		return 0;
	if (vt->keys.other_keys == OTHER_KEYS_LEVEL_MAX)
		return key->text == ' ' ? modifiers | (key->held & MODIFIER_SHIFT) : modifiers;
	if (key->sym == KEYSYM_ENTER || key->sym == KEYSYM_TAB)
		return modifiers & (MODIFIER_SHIFT | MODIFIER_CTRL) ? modifiers : 0;
	return key->sym == KEYSYM_TEXT && modifiers & MODIFIER_CTRL &&
			       with_control(key->text) == key->text
		       ? modifiers
		       : 0;
}

static void add_as_xterm(const struct vt100 *vt, const struct key *key, struct typed *typed)
{
	char letter = application_keypad_letter(vt, key);

	if (key->sym > KEYSYM_F24 || (key->sym == KEYSYM_TEXT && !key->text))
		return;
	if (letter) {
		add(typed, "\033%c%c", vt->parser.vt52 ? '?' : 'O', letter);
	} else if (key->sym >= KEYSYM_UP) {
		add_special(vt, key->sym, key->modifiers, typed);
	} else if (other_key_modifiers(vt, key)) {
		add(typed, "\033[27;%u;%u~", other_key_modifiers(vt, key) + 1, character_of(key));
	} else if (key->sym == KEYSYM_TAB && key->modifiers & MODIFIER_SHIFT && !vt->parser.vt52) {
		add(typed, "\033[Z");
	} else {
		if (key->modifiers & (MODIFIER_ALT | MODIFIER_META))
			typed->bytes[typed->size++] = C0_ESC;
		typed->size += encode_character(vt, key, typed->bytes + typed->size);
		return;
	}
	typed->size = vt100_shorten_controls(vt, typed->bytes, typed->size);
}

/* The kitty keyboard protocol. */

enum { NUMBER_F3 = 13, NUMBER_F13 = 57376, NUMBER_KEYPAD_0 = 57399, NUMBER_KEYPAD_LEFT = 57417 };
enum { NUMBER_CAPS_LOCK = 57358, NUMBER_NUM_LOCK = 57360, NUMBER_LEFT_SHIFT = 57441 };
enum event { EVENT_PRESS = 1, EVENT_REPEAT, EVENT_RELEASE };

static unsigned key_flags(const struct vt100 *vt)
{
	return vt->parser.vt52 ? 0 : vt->keys.flags[vt->page][0];
}

/* The number that a key of the keypad has to itself, or 0. */
static uint32_t keypad_number(const struct key *key)
{
	static const char characters[] = "0123456789./*-+\r=,";
	static const uint8_t movers[] = { KEYSYM_LEFT,	KEYSYM_RIGHT,	KEYSYM_UP,
					  KEYSYM_DOWN,	KEYSYM_PAGE_UP, KEYSYM_PAGE_DOWN,
					  KEYSYM_HOME,	KEYSYM_END,	KEYSYM_INSERT,
					  KEYSYM_DELETE };

	for (uint32_t i = 0; key->sym <= KEYSYM_ENTER && characters[i]; i++)
		if (character_of(key) == (uint8_t)characters[i])
			return NUMBER_KEYPAD_0 + i;
	for (uint32_t i = 0; i < ARRAY_LEN(movers); i++)
		if (key->sym == movers[i])
			return NUMBER_KEYPAD_LEFT + i;
	return 0;
}

/* Its number is 0 if the protocol has none for it. */
static struct key_name name_of(const struct key *key, unsigned flags)
{
	struct key_name name = { .code = key->code, .final = 'u' };

	if (key->keypad && flags & (KEYS_DISAMBIGUATE | KEYS_ALL) && keypad_number(key)) {
		name.number = keypad_number(key);
	} else if (key->sym == KEYSYM_TEXT && !key->number) {
		name.number = (uint32_t)utf8proc_tolower((utf8proc_int32_t)key->text);
		name.shifted = key->text;
	} else if (key->sym == KEYSYM_TEXT || key->sym == KEYSYM_OTHER) {
		name = (struct key_name){ key->number, key->shifted, key->base, key->code, 'u' };
	} else if (key->sym <= KEYSYM_BACKSPACE) {
		name.number = character_of(key);
	} else if (key->sym == KEYSYM_F1 + 2) { /* Its letter would be a cursor report's. */
		name.number = NUMBER_F3;
		name.final = '~';
	} else if (key->sym < KEYSYM_F1 + FUNCTION_KEYS) {
		struct special_key special = special_keys[key->sym];

		name.number = special.letter ? 1 : special.number;
		name.final = (char)(special.letter ? special.letter : '~');
	} else if (key->sym <= KEYSYM_F24) {
		name.number = NUMBER_F13 + key->sym - KEYSYM_F1 - FUNCTION_KEYS;
	}
	return name;
}

static void add_report(struct typed *typed, unsigned flags, const struct key_name *name,
		       unsigned held, enum event event, uint32_t text)
{
	bool has_shifted = held & MODIFIER_SHIFT && name->shifted && name->shifted != name->number;
	bool has_base = name->base && name->base != name->number;
	bool has_event = flags & KEYS_EVENTS && event != EVENT_PRESS;

	add(typed, "\033[");
	if (name->number != 1 || held || has_event)
		add(typed, "%u", name->number);
	if (flags & KEYS_ALTERNATES && has_shifted)
		add(typed, ":%u", name->shifted);
	if (flags & KEYS_ALTERNATES && has_base)
		add(typed, "%s:%u", has_shifted ? "" : ":", name->base);
	if (held || has_event)
		add(typed, ";%u", held + 1);
	if (has_event)
		add(typed, ":%d", event);
	if (text && flags & KEYS_TEXT)
		add(typed, "%s;%u", held || has_event ? "" : ";", text);
	add(typed, "%c", name->final);
}

static int find_down(const struct keys *keys, uint16_t code)
{
	int index = keys->down_count - 1;

	while (index >= 0 && keys->down[index].code != code)
		index--;
	return index;
}

/* Only a key whose press was reported has a release, and by the name that it had then. */
static void add_release(struct vt100 *vt, int index, unsigned held, struct typed *typed)
{
	struct keys *keys = &vt->keys;

	if (index < 0)
		return;
	if (key_flags(vt) & KEYS_EVENTS)
		add_report(typed, key_flags(vt), &keys->down[index], held, EVENT_RELEASE, 0);
	keys->down_count--;
	memmove(&keys->down[index], &keys->down[index + 1],
		(size_t)(keys->down_count - index) * sizeof(*keys->down));
}

void vt100_release_keys(struct vt100 *vt)
{
	while (vt->keys.down_count > 0) {
		struct typed typed = { .size = 0 };

		add_release(vt, vt->keys.down_count - 1, 0, &typed);
		dialect_send(vt->context, typed.bytes, typed.size);
	}
}

/* Short of KEYS_ALL, these stay as they were, so that one can type `reset` after a crash. */
static bool stays_plain(const struct key *key, const struct key_name *name, unsigned held)
{
	return name->final == 'u' && name->number <= ASCII_DELETE && !(held & ~MODIFIER_LOCKS) &&
	       (key->sym == KEYSYM_ENTER || key->sym == KEYSYM_TAB || key->sym == KEYSYM_BACKSPACE);
}

static bool is_modifier(const struct key *key)
{
	return key->sym == KEYSYM_OTHER &&
	       (key->number >= NUMBER_LEFT_SHIFT ||
		(key->number >= NUMBER_CAPS_LOCK && key->number <= NUMBER_NUM_LOCK));
}

static void add_as_kitty(struct vt100 *vt, const struct key *key, struct typed *typed)
{
	struct keys *keys = &vt->keys;
	unsigned flags = key_flags(vt), held = key->code ? key->held : key->modifiers;
	struct key_name name = name_of(key, flags);
	uint32_t text = key->sym == KEYSYM_TEXT && !key->modifiers ? key->text : 0;
	int down = find_down(keys, key->code);
	enum event event = down < 0 ? EVENT_PRESS : EVENT_REPEAT;

	if (!key->code && name.shifted && name.shifted != name.number)
		held |= MODIFIER_SHIFT;
	if (!name.number || (is_modifier(key) && !(flags & KEYS_ALL)))
		return;
	if (!(flags & KEYS_ALL) && stays_plain(key, &name, held)) {
		typed->size = encode_character(vt, key, typed->bytes);
		return;
	}
	if (text && !(flags & KEYS_ALL))
		typed->size = encode_character(vt, key, typed->bytes);
	else if (!(flags & (KEYS_DISAMBIGUATE | KEYS_ALL)) && key->sym < KEYSYM_UP &&
		 event == EVENT_PRESS)
		add_as_xterm(vt, key, typed);
	else
		add_report(typed, flags, down < 0 ? &name : &keys->down[down], held, event, text);

	if (!(flags & KEYS_EVENTS) || down >= 0)
		return;
	if (key->code && keys->down_count < KEYS_DOWN_MAX)
		keys->down[keys->down_count++] = name;
	else
		add_report(typed, flags, &name, held, EVENT_RELEASE, 0);
}

/*
 * A console has no other window to type `reset` in. So Ctrl+C unlocks the keyboard, and three in a
 * row end the one flag that keeps a shell from reading that word.
 */
static void rescue(struct vt100 *vt, const struct key *key)
{
	enum { INTERRUPTS_NEEDED = 3 };
	struct keys *keys = &vt->keys;

	if (key->sym == KEYSYM_OTHER || key->repeat)
		return;
	if ((key->text != 'c' && key->text != 'C') || !(key->modifiers & MODIFIER_CTRL)) {
		keys->interrupts = 0;
		return;
	}
	vt100_set_modes(vt, MODE_KEYBOARD_LOCKED, false);
	keys->interrupts = key_flags(vt) & KEYS_ALL ? keys->interrupts + 1 : 0;
	if (keys->interrupts == INTERRUPTS_NEEDED) {
		vt100_release_keys(vt);
		memset(keys->flags[vt->page], 0, KEY_FLAGS_DEPTH);
	}
}

struct typed vt100_key(void *state, const struct key *key)
{
	struct vt100 *vt = state;
	struct typed typed = { .echo = !(vt->modes & MODE_NO_ECHO) };

	rescue(vt, key);
	if (key->release)
		add_release(vt, find_down(&vt->keys, key->code), key->held, &typed);
	else if (vt->modes & MODE_KEYBOARD_LOCKED || (key->repeat && !(vt->modes & MODE_REPEAT)))
		return typed;
	else if (key_flags(vt) & (KEYS_DISAMBIGUATE | KEYS_EVENTS | KEYS_ALL) && !key->pasted &&
		 !vt100_is_signal_key(vt, key))
		add_as_kitty(vt, key, &typed);
	else
		add_as_xterm(vt, key, &typed);
	return typed;
}

void vt100_keys_follow_page(struct vt100 *vt)
{
	struct keys *keys = &vt->keys;

	memset(keys->flags[PAGE_ALTERNATE], 0, KEY_FLAGS_DEPTH);
	keys->down_count = keys->button = 0;
	keys->has_remote = keys->has_signal_keys = false;
	if (vt->page == PAGE_ALTERNATE)
		keys->main_other_keys = keys->other_keys;
	else
		keys->other_keys = MIN(keys->other_keys, keys->main_other_keys);
}

/* The oldest flags fall off a full stack. */
static void push_flags(struct vt100 *vt)
{
	uint8_t *stack = vt->keys.flags[vt->page];

	memmove(stack + 1, stack, KEY_FLAGS_DEPTH - 1);
	stack[0] = vt100_parameter(vt, 0) & KEYS_KNOWN;
}

static void pop_flags(struct vt100 *vt)
{
	uint8_t *stack = vt->keys.flags[vt->page];
	size_t count = MIN(vt100_amount(vt), KEY_FLAGS_DEPTH);

	memmove(stack, stack + count, KEY_FLAGS_DEPTH - count);
	memset(stack + KEY_FLAGS_DEPTH - count, 0, count);
}

static void set_flags(struct vt100 *vt)
{
	enum { REPLACE = 1, ADD, REMOVE };
	uint8_t *flags = vt->keys.flags[vt->page], given = vt100_parameter(vt, 0) & KEYS_KNOWN;
	int how = vt100_parameter_or(vt, 1, REPLACE);

	if (how <= REMOVE)
		*flags = how == REPLACE ? given : how == ADD ? *flags | given : *flags & ~given;
}

static void report_flags(struct vt100 *vt)
{
	vt100_reply(vt, REPLY_CSI "?%uu", key_flags(vt));
}

/* Of xterm's resources, only modifyOtherKeys can be changed. Without a number, all are reset. */
enum { RESOURCE_CURSOR_KEYS = 1, RESOURCE_FUNCTION_KEYS, RESOURCE_OTHER_KEYS = 4 };

static void set_key_resource(struct vt100 *vt)
{
	int resource = vt100_parameter(vt, 0), level = vt100_parameter(vt, 1);

	if (resource == RESOURCE_OTHER_KEYS || (resource == 0 && vt100_parameter_count(vt) == 1))
		vt->keys.other_keys = MIN(level, OTHER_KEYS_LEVEL_MAX);
}

static void disable_key_resource(struct vt100 *vt)
{
	if (vt100_parameter(vt, 0) == RESOURCE_OTHER_KEYS)
		vt->keys.other_keys = 0;
}

static void report_key_resource(struct vt100 *vt)
{
	const int values[] = { [RESOURCE_CURSOR_KEYS] = 2,
			       [RESOURCE_FUNCTION_KEYS] = 2,
			       [RESOURCE_OTHER_KEYS] = vt->keys.other_keys };
	int resource = vt100_parameter(vt, 0);

	if (resource <= RESOURCE_OTHER_KEYS)
		vt100_reply(vt, REPLY_CSI ">%d;%dm", resource, values[resource]);
}

const struct sequence_row vt100_key_sequences[] = {
	{ CSI_PRIVATE('>', 'u'), LEVEL_VT100, push_flags },
	{ CSI_PRIVATE('<', 'u'), LEVEL_VT100, pop_flags },
	{ CSI_PRIVATE('=', 'u'), LEVEL_VT100, set_flags },
	{ CSI_PRIVATE('?', 'u'), LEVEL_VT100, report_flags },
	{ CSI_PRIVATE('>', 'm'), LEVEL_VT100, set_key_resource },     /* XTMODKEYS */
	{ CSI_PRIVATE('>', 'n'), LEVEL_VT100, disable_key_resource }, /* XTMODKEYS */
	{ CSI_PRIVATE('?', 'm'), LEVEL_VT100, report_key_resource },  /* XTQMODKEYS */
	{ 0 },
};
