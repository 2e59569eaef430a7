#include "parser/vt100/character.h"

#include <utf8proc.h>

#include "base/utf8.h"

/* Programs count with the C library, which differs from utf8proc in these two ways. */
int character_width(uint32_t codepoint)
{
	const utf8proc_property_t *property = utf8proc_get_property((utf8proc_int32_t)codepoint);

	if (property->boundclass == UTF8PROC_BOUNDCLASS_V ||
	    property->boundclass == UTF8PROC_BOUNDCLASS_T)
		return 0; /* The vowel or the last consonant of a Hangul syllable. */
	if (property->category == UTF8PROC_CATEGORY_MC)
		return 1;
	return property->charwidth;
}

/* The composed form if Unicode has one, else the mark added if there is room for it. */
static word_t with_mark(word_t word, uint32_t mark)
{
	utf8proc_int32_t pair[] = { (utf8proc_int32_t)word_codepoint(word),
				    (utf8proc_int32_t)mark };

	if (word <= UNICODE_MAX &&
	    utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1)
		return (word_t)pair[0];
	for (int i = 0; i < WORD_MARKS && !(word & WORD_SOFT); i++)
		if (!word_mark(word, i))
			return word | (word_t)mark << (1 + i) * WORD_FIELD_BITS;
	return word;
}

void character_combine(struct row *row, int x, uint32_t mark)
{
	word_t letter = row_get(row, x);
	word_t word = with_mark(letter & ~WORD_CONCEALED, mark) | (letter & WORD_CONCEALED);
	int first = x > 0 && cell_has_escape(row->cells[x], ESCAPE_RIGHT) ? x - 1 : x;

	for (; x >= first; x--) {
		cell_t cell = row->cells[x];

		row_put(row, x, word, cell & ~CELL_GLYPH_MASK,
			cell_is_escape(cell) ? cell_glyph(cell) : 0);
	}
}
