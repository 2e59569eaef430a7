/* A glyph as a cell shows it: with its combining marks and its styles, at the cell's width. */
#include <string.h>

#include "renderer/glyphs.h"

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

/* For letters that Unicode has no composed form of. */
static void add_marks(const struct glyphs *glyphs, enum design_id design, word_t word,
		      struct bitmap *letter)
{
	bool top_taken = false;

	for (int i = 0; i < WORD_MARKS && word_mark(word, i); i++) {
		struct found_glyph mark = glyphs_find(glyphs, design, word_mark(word, i));

		if (mark.missing)
			continue;
		if (has_ink_on_top(&designs[design], mark.bitmap)) {
			if (top_taken || !make_room_on_top(&designs[design], letter))
				continue;
			top_taken = true;
		}
		for (int y = 0; y < CELL_HEIGHT; y++)
			letter->rows[y] |= mark.bitmap->rows[y];
	}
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
