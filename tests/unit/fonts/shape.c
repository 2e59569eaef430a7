#include "tests/unit/fonts/shape.h"

struct bitmap shape_in(enum face face, uint32_t codepoint)
{
	struct glyphs *glyphs = glyphs_create();
	struct bitmap bitmap;

	glyphs_set_face(glyphs, face);
	glyphs_set_look(glyphs, LOOK_ANTOS);
	if (!glyphs_has(glyphs, codepoint))
		ck_abort_msg("U+%04X has no glyph", codepoint);
	memcpy(bitmap.rows, glyphs_by_word(glyphs, codepoint), sizeof(bitmap.rows));
	glyphs_destroy(glyphs);
	return bitmap;
}

struct bitmap shape(uint32_t codepoint)
{
	return shape_in(FACE_BOLD, codepoint);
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
