/* Characters at an output's own resolution. */
#include "renderer/glyph/glyphs.h"

int glyphs_render(const struct glyphs *glyphs, word_t word, cell_t styles,
		  const struct glyph_box *box, uint8_t *coverage)
{
	int width = designs[box->design].width;
	uint16_t rows[CELL_HEIGHT];

	glyphs_draw(glyphs, box->design, word, styles, rows);
	for (int y = 0; y < box->height; y++) {
		unsigned row = rows[(2 * y + 1) * CELL_HEIGHT / (2 * box->height)];

		for (int x = 0; x < box->width; x++)
			*coverage++ = row & bitmap_column((2 * x + 1) * width / (2 * box->width))
					      ? UINT8_MAX
					      : 0;
	}
	return 0;
}

struct font_cell glyphs_font_cell(const struct glyphs *glyphs)
{
	(void)glyphs;
	return (struct font_cell){ 0 };
}
