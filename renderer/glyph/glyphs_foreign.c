/* Glyphs that do not come from a face: emoji of two cells, and those of the fallback fonts. */
#include <utf8proc.h>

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

bool glyphs_find_fallback(const struct glyphs *glyphs, enum design_id design, word_t word,
			  int cells, struct wide_bitmap *bitmap)
{
	struct fallback *fallback = glyphs_fallback(glyphs);
	struct glyph_request request = { word_codepoint(word),
					 .width = cells * designs[design].width,
					 .baseline = designs[design].baseline };

	if (!fallback || request.codepoint - CODEPOINT_GLYPH_BASE < GLYPH_COUNT)
		return false;
	/* Some fonts have pictures of joiners and variation selectors. */
	for (int i = 0, count = 0; i < WORD_MARKS && word_mark(word, i); i++)
		if (!utf8proc_get_property((utf8proc_int32_t)word_mark(word, i))->ignorable)
			request.marks[count++] = word_mark(word, i);

	const struct wide_bitmap *found = fallback->find(fallback, &request);

	if (found)
		*bitmap = *found;
	return found;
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

	if (utf8proc_charwidth((utf8proc_int32_t)codepoint) != 2)
		return false;

	struct found_glyph found = glyphs_find(glyphs, id, word);

	if (found.own || (!found.missing && id == DESIGN_ANTOS))
		return false;
	if (!find_emoji(codepoint, 2 * design->width, &bitmap) &&
	    !(found.missing && glyphs_find_fallback(glyphs, id, word, 2, &bitmap)))
		return false;
	style(&bitmap, design, cell);
	for (int y = 0; y < CELL_HEIGHT; y++)
		rows[y] = wide_bitmap_row(&bitmap, y, cell & ESCAPE_RIGHT ? design->width : 0) &
			  design->columns;
	return true;
}
