/* Characters onto the screen, at the cursor. */

#include "base/unicode.h"
#include "parser/vt100/character.h"
#include "parser/vt100/scan.h"
#include "parser/vt100/vt100.h"
#include "renderer/screen/tails.h"

/* `padded` says that the cell under the cursor has been passed over. */
static void wrap(struct vt100 *vt, bool padded)
{
	struct row *row = vt100_row(vt, vt->y);

	/* Text after a picture starts a line of its own. */
	if (!vt100_has_side_margins(vt) &&
	    !(cell_is_escape(row->cells[vt->x]) && word_is_picture(row->words[vt->x]))) {
		row->wrapped = true;
		row->padded = padded;
	}
	vt100_index(vt);
	vt100_move_to(vt, vt->y, vt->margins.left);
}

/* Moves the cursor to where a character of this width fits. Returns false if it fits nowhere. */
static bool make_room(struct vt100 *vt, int width)
{
	if (vt->pending_wrap && vt->modes & MODE_WRAP)
		wrap(vt, false);
	if (width == 1 || vt->x < vt100_right_limit(vt))
		return true;
	if (vt->modes & MODE_WRAP)
		wrap(vt, true);
	else
		vt100_move_to(vt, vt->y, vt->x - 1);
	return vt->x < vt100_right_limit(vt);
}

static void advance(struct vt100 *vt, int x, int limit)
{
	vt->pending_wrap = x > limit;
	vt->x = MIN(x, limit);
}

/* Prints up to `count` of a character in one row. Returns how many: 0 if none fits anywhere. */
static int put(struct vt100 *vt, word_t character, int width, int count)
{
	if (!make_room(vt, width))
		return 0;

	struct row *row = vt100_row(vt, vt->y);
	int limit = vt100_right_limit(vt);
	int room = width == 1 ? limit + 1 - vt->x : (limit + 1 - vt->x) / 2;
	int fitting = CLAMP(room, 1, count);
	int end = vt->x + fitting * width;

	if (vt->modes & MODE_INSERT)
		vt100_shift_cells(vt, row, vt->x, limit, end - vt->x);
	vt100_fill_cells(vt, row, vt->x, end, character, width);
	advance(vt, end, limit);
	return fitting;
}

/* Box drawing, at U+2500, must not share slots with Latin letters. */
static struct known_character *known_slot(struct vt100 *vt, uint32_t codepoint)
{
	return &vt->known[(codepoint ^ codepoint >> 6) % KNOWN_CHARACTERS];
}

/* The column in which the character before the cursor ends, or -1. */
static int last_column(const struct vt100 *vt)
{
	return vt->pending_wrap ? vt->x : vt->x - 1;
}

/* Prints the cluster before the cursor again, if it is to have another width. */
static void change_width(struct vt100 *vt, word_t word, int width)
{
	struct row *row = vt100_row(vt, vt->y);
	int last = last_column(vt), first = last - (last > 0 && is_right_half(row->cells[last]));

	if (last - first + 1 == width ||
	    (vt->pending_wrap && width == 2 && !(vt->modes & MODE_WRAP)))
		return;
	if (vt->modes & MODE_INSERT)
		vt100_shift_cells(vt, row, first, vt100_right_limit(vt), first - last - 1);
	else
		vt100_erase_part(vt, row, first, last + 1);
	vt100_move_to(vt, vt->y, first);
	put(vt, word & ~WORD_CONCEALED, width, 1);
}

/*
 * Adds to the character before the cursor. Only a true mark is drawn with it: the rest of a
 * cluster would be a blob on top, so it goes in the tail. A `width` of 0 leaves that as it is.
 */
static void join(struct vt100 *vt, uint32_t codepoint, bool is_drawn, int width)
{
	struct row *row = vt100_row(vt, vt->y);
	int x = last_column(vt);

	if (x < 0)
		return;

	word_t old = word_tab_width(row_get(row, x)) ? ' ' : row_get(row, x);
	word_t word = (is_drawn ? character_with_mark : character_compose)(old, codepoint);

	if (word == old)
		word = tails_extend(vt->screen, old, codepoint);
	character_replace(row, x, word);
	if (width && word != old)
		change_width(vt, word, width);
}

/*
 * From Myanmar on, scripts stack whole syllables. Only a cluster's first letter would be drawn, and
 * most programs give each of these consonants a cell, so they are not joined.
 */
static bool forms_conjuncts(uint32_t codepoint, enum unicode_class class)
{
	enum { MYANMAR = 0x1000 };

	return class == UNICODE_CONSONANT && codepoint < MYANMAR;
}

/* Mode 2027's rules. Returns whether the character went into the cluster before the cursor. */
static bool join_cluster(struct vt100 *vt, uint32_t codepoint, enum unicode_class class)
{
	enum unicode_class base = unicode_class(vt->repeatable);
	bool is_emoji = unicode_is_emoji(base) && vt->repeatable > ASCII_DELETE;

	if (unicode_class_width(class) == 0) {
		int width = codepoint == UNICODE_AS_EMOJI && base == UNICODE_WIDENING_EMOJI   ? 2
			    : codepoint == UNICODE_AS_TEXT && base == UNICODE_NARROWING_EMOJI ? 1
											      : 0;

		join(vt, codepoint, class != UNICODE_SPACING_MARK, width);
		if (is_emoji)
			vt->is_linking = codepoint == UNICODE_JOINER;
		else if (class != UNICODE_MARK || codepoint == UNICODE_NON_JOINER)
			vt->is_linking = class == UNICODE_VIRAMA;
		return true;
	}

	bool joins =
		vt->is_linking && (is_emoji ? unicode_is_emoji(class)
					    : class == base && forms_conjuncts(codepoint, class));

	if (class == UNICODE_SKIN_TONE)
		joins = is_emoji;
	if (class == UNICODE_FLAG_LETTER)
		joins = base == class && vt->is_linking;
	vt->is_linking = class == UNICODE_FLAG_LETTER && !joins;
	if (joins)
		join(vt, codepoint, false, 2);
	return joins;
}

static int width_of(const struct vt100 *vt, uint32_t codepoint)
{
	return vt->modes & MODE_CLUSTERS ? unicode_class_width(unicode_class(codepoint))
					 : unicode_width(codepoint);
}

void vt100_print(struct vt100 *vt, uint32_t codepoint)
{
	enum unicode_class class = UNICODE_NARROW;

	vt->charsets.single_shift = 0;
	if (vt->modes & MODE_CLUSTERS && codepoint > ASCII_DELETE) {
		class = unicode_class(codepoint);
		if (join_cluster(vt, codepoint, class))
			return;
	}

	int width = width_of(vt, codepoint);

	if (width == 0) {
		join(vt, codepoint, true, 0);
		return;
	}
	/* What may join a cluster, or start one, must come this way each time. */
	if (width == 1 && codepoint > ASCII_DELETE && class == UNICODE_NARROW)
		*known_slot(vt, codepoint) =
			(struct known_character){ codepoint, glyph_index(codepoint) };
	put(vt, codepoint, width, 1);
	vt->repeatable = codepoint;
}

void vt100_print_byte(struct vt100 *vt, uint8_t byte)
{
	uint32_t codepoint = vt100_translate(vt, byte);

	if (codepoint)
		vt100_print(vt, codepoint);
}

/*
 * Returns the length of a character beyond ASCII, or 0. Surrogates and numbers beyond Unicode pass,
 * since they are never among the known characters.
 */
static inline int decode(const uint8_t *at, const uint8_t *end, uint32_t *codepoint)
{
	if (end - at < 3 || (at[1] & 0xC0) != 0x80)
		return 0;
	if (at[0] >= 0xC2 && at[0] < 0xE0) {
		*codepoint = (at[0] & 0x1FU) << 6 | (at[1] & 0x3F);
		return 2;
	}
	*codepoint = (at[0] & 0x0FU) << 12 | (at[1] & 0x3FU) << 6 | (at[2] & 0x3F);
	if ((at[2] & 0xC0) != 0x80)
		return 0;
	if ((at[0] & 0xF0) == 0xE0)
		return *codepoint >= 0x800 ? 3 : 0;
	if (at[0] < 0xF0 || end - at < 4 || (at[3] & 0xC0) != 0x80)
		return 0;
	*codepoint = *codepoint << 6 | (at[3] & 0x3F);
	return *codepoint >= 0x10000 ? 4 : 0;
}

/* Ideographs, Hangul, kana and their punctuation, which are sure to be wide. */
static inline bool is_surely_wide(uint32_t codepoint)
{
	return (codepoint >= 0x4E00 && codepoint <= 0x9FFF) ||
	       (codepoint >= 0xAC00 && codepoint <= 0xD7A3) ||
	       (codepoint >= 0x3041 && codepoint <= 0x3096) ||
	       (codepoint >= 0x3000 && codepoint <= 0x3029) ||
	       (codepoint >= 0xFF01 && codepoint <= 0xFF60) ||
	       (codepoint >= 0x30A0 && codepoint <= 0x30FF);
}

/* Prints those from column `*x` for as long as they fit. */
static const uint8_t *print_wide(struct vt100 *vt, const uint8_t *at, const uint8_t *end, int *x,
				 int limit)
{
	const struct row *row = vt100_row(vt, vt->y);
	cell_t *cells = row->cells, pen = vt->pen;
	word_t *words = row->words;
	int next = *x;

	for (uint32_t codepoint = 0;
	     next < limit && decode(at, end, &codepoint) && is_surely_wide(codepoint);
	     at += 3, next += 2) {
		cells[next] = cell_make(pen, ESCAPE_LEFT);
		cells[next + 1] = cell_make(pen, ESCAPE_RIGHT);
		words[next] = words[next + 1] = codepoint;
	}
	*x = next;
	return at;
}

static bool is_plain_printing(const struct vt100 *vt)
{
	return !vt->pending_wrap && !(vt->modes & MODE_INSERT) &&
	       !(vt->protected | vt->rendition.concealed | vt->charsets.slots[vt->charsets.left] |
		 vt->charsets.single_shift);
}

const uint8_t *vt100_print_run(struct vt100 *vt, const uint8_t *at, const uint8_t *end)
{
	struct row *row = vt100_row(vt, vt->y);
	cell_t *cells = row->cells, pen = vt->pen;
	int x = vt->x, limit = vt100_right_limit(vt);
	uint32_t last = 0;

	if (!is_plain_printing(vt) || is_right_half(cells[x]))
		return at;
	while (x <= limit && at < end) {
		if (*at < ASCII_DELETE) {
			if (*at < ' ')
				break;

			int count = scan_text(cells + x, limit + 1 - x, at, end - at, pen);

			x += count;
			at += count;
			last = at[-1];
			continue;
		}

		uint32_t codepoint = 0;
		int length = decode(at, end, &codepoint);
		const struct known_character *known = known_slot(vt, codepoint);

		if (length == 0 || vt->parser.eight_bit)
			break;
		if (known->codepoint != codepoint) {
			int after = x;

			at = print_wide(vt, at, end, &after, limit);
			if (after == x)
				break;
			x = after;
			last = word_codepoint(row->words[x - 1]);
			continue;
		}
		if (!known->glyph)
			row->words[x] = codepoint;
		cells[x++] = cell_make(pen, known->glyph);
		at += length;
		last = codepoint;
	}
	if (!last)
		return at;
	if (x < vt->size.cols && is_right_half(cells[x]))
		cells[x] = blanked(cells[x]);
	if (vt->rgb | row->rgb_cols)
		row_set_rgb(row, vt->x, x, vt->rgb);
	advance(vt, x, limit);
	vt->repeatable = last;
	return at;
}

/* Once the screen is full of the character, further whole rows of it would change nothing. */
static void repeat(struct vt100 *vt)
{
	uint32_t codepoint = vt->repeatable;

	if (!codepoint)
		return;

	int width = MAX(width_of(vt, codepoint), 1);
	int per_row = MAX((vt->margins.right - vt->margins.left + 1) / width, 1);
	int screenful = vt->size.cols + 2 * vt->size.rows * per_row;
	int count = vt100_amount(vt);

	if (count > screenful)
		count = screenful + (count - screenful) % per_row;
	if (!(vt->modes & MODE_WRAP))
		count = MIN(count, vt->size.cols);
	for (int done = 1; count > 0 && done > 0; count -= done)
		done = put(vt, codepoint, width, count);
}

const struct sequence_row vt100_text_sequences[] = {
	{ CSI('b'), LEVEL_VT100, repeat }, /* REP */
	{ 0 },
};
