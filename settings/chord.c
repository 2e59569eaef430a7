#include "settings/chord.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

static const struct name {
	const char *name;
	struct key key;
} names[] = {
	{ "Shift", { .modifiers = MODIFIER_SHIFT } },
	{ "Alt", { .modifiers = MODIFIER_ALT } },
	{ "Ctrl", { .modifiers = MODIFIER_CTRL } },
	{ "Super", { .modifiers = MODIFIER_META } },
	{ "Enter", { .sym = KEYSYM_ENTER } },
	{ "Esc", { .sym = KEYSYM_ESCAPE } },
	{ "Tab", { .sym = KEYSYM_TAB } },
	{ "Backspace", { .sym = KEYSYM_BACKSPACE } },
	{ "Up", { .sym = KEYSYM_UP } },
	{ "Down", { .sym = KEYSYM_DOWN } },
	{ "Right", { .sym = KEYSYM_RIGHT } },
	{ "Left", { .sym = KEYSYM_LEFT } },
	{ "Home", { .sym = KEYSYM_HOME } },
	{ "End", { .sym = KEYSYM_END } },
	{ "Insert", { .sym = KEYSYM_INSERT } },
	{ "Delete", { .sym = KEYSYM_DELETE } },
	{ "PgUp", { .sym = KEYSYM_PAGE_UP } },
	{ "PageUp", { .sym = KEYSYM_PAGE_UP } },
	{ "PgDn", { .sym = KEYSYM_PAGE_DOWN } },
	{ "PageDown", { .sym = KEYSYM_PAGE_DOWN } },
	{ "Space", { .text = ' ' } },
	{ "Plus", { .text = '+' } },
	{ "Minus", { .text = '-' } },
	{ "Comma", { .text = ',' } },
};

/* Adds one part of a chord to `key`. */
static bool read_part(struct key *key, const char *part)
{
	int number;

	for (const struct name *each = names; each < names + ARRAY_LEN(names); each++) {
		if (strcasecmp(part, each->name) != 0)
			continue;
		key->modifiers |= each->key.modifiers;
		key->sym = each->key.sym;
		key->text = each->key.text;
		return true;
	}
	if (toupper((unsigned char)*part) == 'F' &&
	    text_to_int(part + 1, 1, KEYSYM_F24 - KEYSYM_F1 + 1, &number))
		key->sym = KEYSYM_F1 + number - 1;
	else if (*part > ' ' && *part <= '~' && !part[1])
		key->text = (uint32_t)tolower(*part);
	else
		return false;
	return true;
}

static bool is_whole(const struct key *key)
{
	return key->sym != KEYSYM_TEXT || key->text;
}

static int read_chord(struct key *key, char *text, struct error *error)
{
	*key = (struct key){ 0 };
	for (char *part; (part = strsep(&text, "+"));)
		if (is_whole(key) || !read_part(key, part = text_trim(part)))
			return error_set(error, -EINVAL,
					 "'%.20s' is out of place: write keys as in Ctrl+Shift+V, "
					 "Alt+F1 or Ctrl+Plus, or none",
					 part);
	if (!is_whole(key))
		return error_set(error, -EINVAL,
				 "a key must follow the modifiers, as in Ctrl+Shift+V");
	if (key->sym <= KEYSYM_BACKSPACE && !(key->modifiers & ~MODIFIER_SHIFT))
		return error_set(error, -EINVAL,
				 "that key is needed for typing: add Ctrl, Alt or Super");
	return 0;
}

int chords_parse(struct chords *chords, const char *text, struct error *error)
{
	char copy[128], *rest = copy;

	chords->count = 0;
	text_copy(copy, sizeof(copy), text);
	if (!*text || strcasecmp(text, "none") == 0)
		return 0;
	for (char *chord; (chord = strsep(&rest, ","));) {
		if (chords->count == CHORDS_MAX)
			return error_set(error, -EINVAL, "there can be at most %d keys",
					 CHORDS_MAX);
		if (read_chord(&chords->keys[chords->count], chord, error) < 0)
			return -EINVAL;
		chords->count++;
	}
	return 0;
}

/* Whether a sign needs Shift depends on the layout, so a chord need not say. */
static bool matches(const struct key *chord, const struct key *key)
{
	uint32_t text = key->text >= 'A' && key->text <= 'Z' ? key->text - 'A' + 'a' : key->text;
	unsigned free = text < 0x80 && ispunct((int)text) ? MODIFIER_SHIFT & ~chord->modifiers : 0;

	return chord->sym == key->sym && chord->text == text &&
	       chord->modifiers == (key->modifiers & ~free);
}

bool chords_match(const struct chords *chords, const struct key *key)
{
	for (int i = 0; i < chords->count && !key->remote; i++)
		if (matches(&chords->keys[i], key))
			return true;
	return false;
}
