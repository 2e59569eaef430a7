/*
 * A character as the logical frame shows it: a bitmap with its combining marks and its styles, from
 * the built-in font, the user's or the fallback.
 */
#include <string.h>
#include <utf8proc.h>

#include "base/unicode.h"
#include "fonts/builtin.h"
#include "renderer/glyph/glyphs.h"

/* From here to U+FFFF, what is wide is writing. */
enum { ASIAN_FIRST = 0x2E80 };
enum { ITALIC_ROWS = CELL_HEIGHT / 2 };

static bool find_emoji(uint32_t codepoint, int width, struct wide_bitmap *bitmap)
{
	const struct font emoji = { (struct font_glyph *)builtin_emoji, builtin_emoji_count, 0 };
	const struct bitmap *found = codepoint < ASIAN_FIRST || codepoint > UINT16_MAX
					     ? font_find(&emoji, codepoint)
					     : NULL;

	for (int y = 0; found && y < CELL_HEIGHT; y++)
		bitmap->rows[y] = (uint32_t)found->rows[y]
				  << (WIDE_BITS - (width + EMOJI_WIDTH) / 2);
	return found;
}

bool glyph_is_emoji(uint32_t codepoint)
{
	struct wide_bitmap bitmap;

	return unicode_may_be_wide(codepoint) && find_emoji(codepoint, 2 * FONT_WIDTH, &bitmap);
}

/* Some fonts have pictures of joiners and variation selectors. */
struct character glyph_character(word_t word)
{
	struct character character = { .codepoint = word_codepoint(word) };

	for (int i = 0, count = 0; i < WORD_MARKS && word_mark(word, i); i++)
		if (!utf8proc_get_property((utf8proc_int32_t)word_mark(word, i))->ignorable)
			character.marks[count++] = word_mark(word, i);
	return character;
}

static bool find_fallback(const struct glyphs *glyphs, enum design_id design, word_t word,
			  int cells, struct wide_bitmap *bitmap)
{
	struct fallback *fallback = glyphs_fallback(glyphs);
	struct glyph_request request = { glyph_character(word),
					 .width = cells * designs[design].width,
					 .baseline = designs[design].baseline };

	if (!fallback || word_codepoint(word) - CODEPOINT_GLYPH_BASE < GLYPH_COUNT)
		return false;

	const struct wide_bitmap *found = fallback->find(fallback, &request);

	if (found)
		*bitmap = *found;
	return found;
}

static bool has_ink_on_top(const struct design *design, const struct bitmap *bitmap)
{
	for (int y = 0; y < design->mark_rows; y++)
		if (bitmap->rows[y])
			return true;
	return false;
}

/* Lowers a tall letter by leaving out rows that repeat. False if it has too few. */
static bool make_room_on_top(const struct design *design, struct bitmap *letter)
{
	struct bitmap lowered = *letter;
	uint16_t *rows = lowered.rows;

	while (has_ink_on_top(design, &lowered)) {
		int y = design->baseline - 1;

		while (y > 0 && (!rows[y] || rows[y] != rows[y - 1]))
			y--;
		if (y == 0)
			return false;
		memmove(&rows[1], &rows[0], y * sizeof(*rows));
		rows[0] = 0;
	}
	*letter = lowered;
	return true;
}

/* For letters that Unicode has no composed form of. Returns whether all were drawn. */
static bool add_marks(const struct glyphs *glyphs, enum design_id design, word_t word,
		      struct bitmap *letter)
{
	bool top_taken = false;
	int left_out = 0;

	for (int i = 0; i < WORD_MARKS && word_mark(word, i); i++) {
		struct found_glyph mark = glyphs_find(glyphs, design, word_mark(word, i));

		left_out++;
		if (mark.missing)
			continue;
		if (has_ink_on_top(&designs[design], mark.bitmap)) {
			if (top_taken || !make_room_on_top(&designs[design], letter))
				continue;
			top_taken = true;
		}
		for (int y = 0; y < CELL_HEIGHT; y++)
			letter->rows[y] |= mark.bitmap->rows[y];
		left_out--;
	}
	return left_out == 0;
}

/*
 * A character as its first part, with the marks that follow that, and its own. `is_exact` says
 * whether that is all there is to it.
 */
static word_t taken_apart(word_t word, bool *is_exact)
{
	enum { MOST_PARTS = 18 };
	utf8proc_int32_t codepoint = (utf8proc_int32_t)word_codepoint(word);
	utf8proc_int32_t parts[MOST_PARTS + WORD_MARKS] = { codepoint };
	int count = (int)utf8proc_decompose_char(codepoint, parts, MOST_PARTS,
						 UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);

	count = CLAMP(count, 1, MOST_PARTS);
	for (int i = 0; i < WORD_MARKS && word_mark(word, i); i++)
		parts[count++] = (utf8proc_int32_t)word_mark(word, i);
	*is_exact = !utf8proc_get_property(codepoint)->decomp_type && count <= 1 + WORD_MARKS;
	word = (word_t)parts[0];
	for (int i = 1; i < MIN(count, 1 + WORD_MARKS) && utf8proc_charwidth(parts[i]) == 0; i++)
		word |= (word_t)parts[i] << i * WORD_FIELD_BITS;
	return word;
}

/* The first part of a fraction, or of a sign with a stroke through it, would mislead. */
word_t glyphs_likeness(const struct glyphs *glyphs, enum design_id design, word_t word,
		       bool *is_exact)
{
	word_t parts = taken_apart(word, is_exact);
	uint32_t base = word_codepoint(parts);

	if (glyphs_find(glyphs, design, base).missing && font_base_letter(base)) {
		parts = parts - base + font_base_letter(base);
		*is_exact = false;
	}
	if (*utf8proc_category_string((utf8proc_int32_t)word_codepoint(word)) != 'L' ||
	    glyphs_find(glyphs, design, word_codepoint(parts)).missing)
		return 0;
	return parts;
}

/* Our own letter and marks match their neighbours best. Leaves `bitmap` if there is nothing. */
static void improvise(const struct glyphs *glyphs, enum design_id design, word_t word,
		      struct bitmap *bitmap)
{
	bool is_exact, is_whole = false;
	word_t parts = glyphs_likeness(glyphs, design, word, &is_exact);
	struct wide_bitmap foreign;

	if (parts) {
		*bitmap = *glyphs_find(glyphs, design, word_codepoint(parts)).bitmap;
		is_whole = add_marks(glyphs, design, parts, bitmap) && is_exact;
	}
	if (!is_whole && find_fallback(glyphs, design, word, 1, &foreign))
		for (int y = 0; y < CELL_HEIGHT; y++)
			bitmap->rows[y] = wide_bitmap_row(&foreign, y, 0);
}

/* A font that already fits a narrow cell is left as it is. User glyphs are made to join. */
static bool needs_narrowing(const struct glyphs *glyphs, word_t word)
{
	return glyphs_has_wide_font(glyphs) || word & WORD_SOFT ||
	       word_codepoint(word) >= CODEPOINT_GLYPH_BASE;
}

void glyphs_draw(const struct glyphs *glyphs, enum design_id design, word_t word, cell_t styles,
		 uint16_t rows[CELL_HEIGHT])
{
	struct found_glyph found = glyphs_find(glyphs, design, word);
	struct bitmap bitmap = *found.bitmap;
	/* What users draw has the specification's measures, whatever the look. */
	enum design_id measured_by = found.own ? DESIGN_ANTOS : design;
	const struct design *measures = &designs[measured_by];

	if (found.missing)
		improvise(glyphs, design, word, &bitmap);
	else
		add_marks(glyphs, measured_by, word, &bitmap);
	if (found.own && design == DESIGN_NARROW && needs_narrowing(glyphs, word))
		bitmap = bitmap_narrowed(bitmap);
	/* A bold or slanted line would not meet its neighbours. */
	if (styles & (CELL_BOLD | CELL_ITALIC) &&
	    (measured_by == DESIGN_ANTOS || !glyph_is_graphic(word_codepoint(word))))
		measures->style(bitmap.rows, styles & CELL_BOLD, styles & CELL_ITALIC);
	if (styles & CELL_UNDERLINE)
		measures->underline(bitmap.rows);
	if (styles & CELL_STRIKEOUT)
		bitmap.rows[measures->strikeout_row] = measures->columns;
	for (int y = 0; y < CELL_HEIGHT; y++)
		rows[y] = bitmap.rows[y] & designs[design].columns;
}

/* In bold, a stroke grows to the right unless that would join it to the next. */
static void style(struct wide_bitmap *bitmap, const struct design *design, cell_t styles)
{
	uint32_t *rows = bitmap->rows;

	for (int y = 0; styles & CELL_ITALIC && y < ITALIC_ROWS; y++)
		rows[y] >>= 1;
	for (int y = 0; styles & CELL_BOLD && y < CELL_HEIGHT; y++)
		rows[y] |= rows[y] >> 1 & ~(rows[y] << 1);
	if (styles & CELL_UNDERLINE)
		rows[CELL_HEIGHT - 1] = UINT32_MAX;
	if (styles & CELL_STRIKEOUT)
		rows[design->strikeout_row] = UINT32_MAX;
}

bool glyphs_draw_half(const struct glyphs *glyphs, enum design_id id, word_t word, cell_t cell,
		      uint16_t rows[CELL_HEIGHT])
{
	const struct design *design = &designs[id];
	uint32_t codepoint = word_codepoint(word);
	struct wide_bitmap bitmap;

	if (!unicode_may_be_wide(codepoint))
		return false;

	struct found_glyph found = glyphs_find(glyphs, id, word);

	if (found.own || (!found.missing && id == DESIGN_ANTOS))
		return false;
	if (!find_emoji(codepoint, 2 * design->width, &bitmap) &&
	    !(found.missing && find_fallback(glyphs, id, word, 2, &bitmap)))
		return false;
	style(&bitmap, design, cell);
	for (int y = 0; y < CELL_HEIGHT; y++)
		rows[y] = wide_bitmap_row(&bitmap, y, cell & ESCAPE_RIGHT ? design->width : 0) &
			  design->columns;
	return true;
}
