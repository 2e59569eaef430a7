#include "tests/unit/fonts/shape.h"

struct pen pen_at(int number)
{
	return (struct pen){ .design = number & 8 ? DESIGN_NARROW : DESIGN_TV,
			     .weight = number & 4 ? WEIGHT_LIGHT : WEIGHT_BOLD,
			     .bold = number & 1,
			     .italic = number & 2 };
}

static unsigned number_of(uint32_t codepoint)
{
	uint32_t index = codepoint - FONT_INDEX_BASE;

	return index < BUILTIN_INDEXED ? index : builtin_number(codepoint);
}

bool shape_exists(enum design_id design, uint32_t codepoint)
{
	return number_of(codepoint) && number_of(codepoint) < builtin_counts[design];
}

struct bitmap shape_with(struct pen pen, uint32_t codepoint)
{
	expect(shape_exists(pen.design, codepoint), "U+%04X has no glyph", codepoint);

	struct bitmap bitmap = builtin_faces[pen.design][pen.weight][number_of(codepoint)];

	designs[pen.design].style(bitmap.rows, pen.bold, pen.italic);
	return bitmap;
}

struct bitmap shape(enum design_id design, uint32_t codepoint)
{
	return shape_with((struct pen){ .design = design }, codepoint);
}

int shape_distance(struct bitmap a, struct bitmap b)
{
	int distance = 0;

	for (int y = 0; y < FONT_HEIGHT; y++)
		distance += __builtin_popcount(a.rows[y] ^ b.rows[y]);
	return distance;
}

int shape_top(struct bitmap bitmap)
{
	int y = 0;

	while (y < FONT_HEIGHT && !bitmap.rows[y])
		y++;
	return y;
}

int shape_bottom(struct bitmap bitmap)
{
	int y = FONT_HEIGHT - 1;

	while (y >= 0 && !bitmap.rows[y])
		y--;
	return y;
}

bool shape_has_ink(struct bitmap bitmap, int x, int y)
{
	return bitmap.rows[y] & bitmap_column(x);
}

unsigned shape_columns(struct bitmap bitmap)
{
	unsigned columns = 0;

	for (int y = 0; y < FONT_HEIGHT; y++)
		columns |= bitmap.rows[y];
	return columns;
}

unsigned shape_column(struct bitmap bitmap, int x)
{
	unsigned column = 0;

	for (int y = 0; y < FONT_HEIGHT; y++)
		column |= (unsigned)shape_has_ink(bitmap, x, y) << y;
	return column;
}

int row_strokes(unsigned row)
{
	return __builtin_popcount(row & ~(row >> 1));
}

static const struct {
	uint32_t first, last;
	enum alphabet alphabet;
} letters[] = {
	{ '0', '9', LATIN },	    { 'A', 'Z', LATIN },      { 'a', 'z', LATIN },
	{ U'µ', U'µ', LATIN },	    { U'À', U'Ö', LATIN },    { U'Ø', U'ö', LATIN },
	{ U'ø', 0x2AF, LATIN },	    { U'Ά', U'Ά', GREEK },    { U'Έ', 0x3FF, GREEK },
	{ 0x400, 0x52F, CYRILLIC }, { 0x5D0, 0x5EA, HEBREW }, { 0x1E00, 0x1EFF, LATIN },
};

enum alphabet alphabet_of(uint32_t codepoint)
{
	for (size_t i = 0; i < ARRAY_LEN(letters); i++)
		if (codepoint >= letters[i].first && codepoint <= letters[i].last)
			return letters[i].alphabet;
	return NO_ALPHABET;
}

uint32_t letter_after(uint32_t codepoint)
{
	for (size_t i = 0; i < ARRAY_LEN(letters); i++)
		for (uint32_t next = MAX(codepoint + 1, letters[i].first); next <= letters[i].last;
		     next++)
			if (shape_exists(DESIGN_TV, next))
				return next;
	return 0;
}
