#include "parser/vt100/character.h"

#include <utf8proc.h>

#include "base/utf8.h"

word_t character_compose(word_t word, uint32_t mark)
{
	utf8proc_int32_t pair[] = { (utf8proc_int32_t)word_codepoint(word),
				    (utf8proc_int32_t)mark };

	if ((word & ~WORD_CONCEALED) <= UNICODE_MAX &&
	    utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1)
		return (word_t)pair[0] | (word & WORD_CONCEALED);
	return word;
}

word_t character_with_mark(word_t word, uint32_t mark)
{
	word_t composed = character_compose(word, mark);

	if (composed != word || word & WORD_SOFT || word_note(word))
		return composed;
	return word | (word_t)mark << (word_mark(word, 0) ? 2 : 1) * WORD_FIELD_BITS;
}

void character_replace(struct row *row, int x, word_t word)
{
	int first = x > 0 && cell_has_escape(row->cells[x], ESCAPE_RIGHT) ? x - 1 : x;

	for (; x >= first; x--) {
		cell_t cell = row->cells[x];
		rgb_pen_t rgb = row_rgb(row, x);

		row_put(row, x, word, cell & ~CELL_GLYPH_MASK,
			cell_is_escape(cell) ? cell_glyph(cell) : 0);
		row_set_rgb(row, x, x + 1, rgb);
	}
}
