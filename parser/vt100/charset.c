/* ISO 2022 as DEC used it: four slots for character sets, and shifts that choose among them. */

#include <string.h>
#include <uchar.h>

#include "parser/vt100/vt100.h"

enum { SEVEN_BITS = 0x7F };

/* Each is ASCII, or with `upper` the top half of ISO 8859-1, with some characters replaced. */
struct charset {
	const char *names; /* What follows ESC ( and its like. Spaces part several. */
	const char *places;
	const char16_t *characters; /* One for each of `places`. */
	bool upper;
	bool has_96;
	bool national; /* Only with DECNRCM: the Linux console gives ESC ( K another meaning. */
};

#define NATIONAL(names, characters)                                  \
	{                                                            \
		names, "#@[\\]^_`{|}~", characters, .national = true \
	}

enum { SET_ASCII, SET_GRAPHICS, SET_VT52_GRAPHICS };

static const struct charset sets[] = {
	[SET_ASCII] = { .names = "B 1" },
	[SET_GRAPHICS] = { "0 2", "_`abcdefghijklmnopqrstuvwxyz{|}~",
			   .characters = u" ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·" },
	[SET_VT52_GRAPHICS] = { "", "_`abcdefghijklmnopqrstuvwxyz{|}~",
				.characters = u"  █⅟³⁵⁷°±→…÷↓⎺⎺⎻⎻──⎼⎽₀₁₂₃₄₅₆₇₈₉¶" },
	{ "A", "#", .characters = u"£" },	      /* British. */
	{ "A", .upper = true, .has_96 = true },	      /* ISO 8859-1. */
	{ "< %5", "(W]w}", u"¤ŒŸœÿ", .upper = true }, /* DEC Supplemental. */
	NATIONAL("4", u"£¾ĳ½|^_`¨ƒ¼´"),		      /* Dutch. */
	NATIONAL("C 5", u"#@ÄÖÅÜ_éäöåü"),	      /* Finnish. */
	NATIONAL("R f", u"£à°ç§^_`éùè¨"),	      /* French. */
	NATIONAL("Q 9", u"#àâçêî_ôéùèû"),	      /* French Canadian. */
	NATIONAL("K", u"#§ÄÖÜ^_`äöüß"),		      /* German. */
	NATIONAL("Y", u"£§°çé^_ùàòèì"),		      /* Italian. */
	NATIONAL("E 6 `", u"#ÄÆØÅÜ_äæøåü"),	      /* Norwegian and Danish. */
	NATIONAL("%6", u"#@ÃÇÕ^_`ãçõ~"),	      /* Portuguese. */
	NATIONAL("Z", u"£§¡Ñ¿^_`°ñç~"),		      /* Spanish. */
	NATIONAL("H 7", u"#ÉÄÖÅÜ_éäöåü"),	      /* Swedish. */
	NATIONAL("=", u"ùàéçêîèôäöüû"),		      /* Swiss. */
};

/* The sets that the host has drawn are numbered from here. */
enum { SET_SOFT = ARRAY_LEN(sets) };

struct charsets vt100_default_charsets(void)
{
	return (struct charsets){ .right = 2 };
}

int vt100_charset_count(void)
{
	return SET_SOFT + DLD_SETS;
}

uint32_t vt100_translate(const struct vt100 *vt, uint8_t byte)
{
	const struct charsets *charsets = &vt->charsets;
	int slot = byte > SEVEN_BITS ? charsets->right : charsets->left;
	int number = charsets->slots[charsets->single_shift ? charsets->single_shift : slot];
	uint8_t place = byte & SEVEN_BITS;

	if (number == SET_ASCII && byte > SEVEN_BITS)
		return byte; /* Until a set is put there, GR is ISO 8859-1. */
	if (number >= SET_SOFT)
		return dld_codepoint(&vt->dld, number - SET_SOFT, place);

	const struct charset *set = &sets[number];
	const char *replaced = set->places ? strchr(set->places, place) : NULL;

	if (!set->has_96 && (place == ' ' || place == ASCII_DELETE))
		return place == ' ' ? ' ' : 0;
	if (replaced)
		return set->characters[replaced - set->places];
	return set->upper ? place + C1_FIRST : place;
}

static bool has_name(const struct charset *set, const char *name)
{
	for (const char *at = set->names; *at; at += strspn(at, " ")) {
		size_t length = strcspn(at, " ");

		if (length == strlen(name) && memcmp(at, name, length) == 0)
			return true;
		at += length;
	}
	return false;
}

/* -1 if there is no such set. */
static int find_set(const struct vt100 *vt, const char *name, bool has_96)
{
	int soft = dld_find(&vt->dld, name);

	if (soft >= 0)
		return SET_SOFT + soft;
	for (int number = 0; number < SET_SOFT; number++)
		if (sets[number].has_96 == has_96 && has_name(&sets[number], name) &&
		    (!sets[number].national || vt->modes & MODE_NATIONAL))
			return number;
	return -1;
}

/* ( ) * + choose a slot for a set of 94, and - . / one from G1 on for a set of 96. */
void vt100_designate(struct vt100 *vt)
{
	const struct sequence *sequence = &vt->parser.sequence;
	int choice = sequence->intermediates[0] - '(';
	int length = sequence->intermediate_count - 1;
	char name[INTERMEDIATES_MAX + 1] = "";

	if (choice < 0 || choice == CHARSET_SLOTS)
		return;
	memcpy(name, sequence->intermediates + 1, length);
	name[length] = (char)sequence->final;

	int number = find_set(vt, name, choice > CHARSET_SLOTS);

	if (number >= 0)
		vt->charsets.slots[choice % CHARSET_SLOTS] = number;
}

void vt100_shift_out(struct vt100 *vt)
{
	vt->charsets.left = 1;
}

void vt100_shift_in(struct vt100 *vt)
{
	vt->charsets.left = 0;
}

static void lock_left(struct vt100 *vt)
{
	vt->charsets.left = 2 + (vt->parser.sequence.final - 'n');
}

static void lock_right(struct vt100 *vt)
{
	vt->charsets.right = 1 + ('~' - vt->parser.sequence.final);
}

static void single_shift(struct vt100 *vt)
{
	vt->charsets.single_shift = 2 + (vt->parser.sequence.final - 'N');
}

static void select_encoding(struct vt100 *vt)
{
	vt->parser.eight_bit = vt->parser.sequence.final == '@';
}

static void select_vt52_graphics(struct vt100 *vt)
{
	vt->charsets.slots[0] = vt->parser.sequence.final == 'F' ? SET_VT52_GRAPHICS : SET_ASCII;
}

const struct sequence_row vt100_charset_sequences[] = {
	{ ESC('n'), LEVEL_VT200, lock_left },		      /* LS2 */
	{ ESC('o'), LEVEL_VT200, lock_left },		      /* LS3 */
	{ ESC('~'), LEVEL_VT200, lock_right },		      /* LS1R */
	{ ESC('}'), LEVEL_VT200, lock_right },		      /* LS2R */
	{ ESC('|'), LEVEL_VT200, lock_right },		      /* LS3R */
	{ ESC('N'), LEVEL_VT100, single_shift },	      /* SS2 */
	{ ESC('O'), LEVEL_VT100, single_shift },	      /* SS3 */
	{ ESC_WITH('%', '@'), LEVEL_VT100, select_encoding }, /* ISO 8859-1 */
	{ ESC_WITH('%', 'G'), LEVEL_VT100, select_encoding }, /* UTF-8 */
	{ VT52('F'), LEVEL_VT100, select_vt52_graphics },
	{ VT52('G'), LEVEL_VT100, select_vt52_graphics },
	{ 0 },
};
