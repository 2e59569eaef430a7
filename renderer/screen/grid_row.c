/* The cells of one row. */
#include "renderer/screen/grid.h"

#include <string.h>

#include "base/utf8.h"
#include "renderer/glyph/glyphs.h"

void row_put(struct row *row, int x, word_t character, cell_t pen, unsigned escape_bits)
{
	bool simple = !escape_bits && character <= UNICODE_MAX;
	unsigned glyph = simple ? glyph_index((uint32_t)character) : 0;

	if (glyph < GLYPH_ESCAPES) {
		glyph = escape_bits;
		row->words[x] = character;
	}
	row->cells[x] = cell_make(pen, glyph);
}

word_t row_get(const struct row *row, int x)
{
	cell_t cell = row->cells[x];

	return cell_is_escape(cell) ? row->words[x] : glyph_codepoint(cell_glyph(cell));
}

void row_erase(struct row *row, int from, int to, cell_t pen)
{
	enum { GROUP = 16 }; /* A fixed count, which compilers turn into vector stores. */
	cell_t blank = cell_make(pen, ' ');
	cell_t *cells = row->cells + from;
	int count = to - from;

	for (; count >= GROUP; count -= GROUP, cells += GROUP)
#pragma GCC unroll 16
		for (int x = 0; x < GROUP; x++)
			cells[x] = blank;
	for (; count >= 4; count -= 4, cells += 4)
		cells[0] = cells[1] = cells[2] = cells[3] = blank;
	while (count-- > 0)
		*cells++ = blank;
}

bool row_has_words(const struct row *row, int from, int count)
{
	bool has_words = false;

	for (int x = from; x < from + count; x++)
		has_words |= cell_is_escape(row->cells[x]);
	return has_words;
}

void row_copy(struct row *to, int to_x, const struct row *from, int from_x, int count)
{
	if (count <= 0)
		return;
	if (row_has_words(from, from_x, count))
		memmove(to->words + to_x, from->words + from_x, count * sizeof(word_t));
	memmove(to->cells + to_x, from->cells + from_x, count * sizeof(cell_t));
}
