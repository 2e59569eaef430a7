/*
 * Font files of every kind. One that is refused must change nothing, and one that is taken must
 * have a cell of a sensible size, and draw any character within its box.
 */
#include <stdlib.h>

#include "renderer/glyph/glyphs.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
	if (!condition)
		abort();
}

static void draw_some(const struct glyphs *glyphs, int width, int height, cell_t styles)
{
	static const word_t words[] = { ' ',
					'A',
					'g',
					U'é',
					U'世',
					U'─',
					'a' | (word_t)0x301 << WORD_FIELD_BITS |
						(word_t)0x308 << 2 * WORD_FIELD_BITS };
	struct glyph_box box = { width, height, (width + 1) / 2, height, 1, .design = DESIGN_TV };
	uint8_t *pixels = malloc((size_t)width * (size_t)height);

	for (size_t i = 0; pixels && i < ARRAY_LEN(words); i++)
		require(glyphs_render(glyphs, words[i], styles, &box, pixels) == 0);
	free(pixels);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct glyphs *glyphs = glyphs_create();
	struct error error;

	if (!glyphs)
		return 0;

	unsigned before = glyphs_revision(glyphs);

	if (glyphs_load_font(glyphs, data, size, &error) < 0) {
		require(glyphs_revision(glyphs) == before && error.text[0]);
	} else {
		struct font_cell cell = glyphs_font_cell(glyphs);

		require(cell.width >= 0 && cell.width < 2000 && cell.height >= 0 &&
			cell.height < 2000 && !cell.width == !cell.height);
		draw_some(glyphs, 3, 5, 0);
		draw_some(glyphs, 20, 17, CELL_STYLE_MASK);
	}
	glyphs_destroy(glyphs);
	return 0;
}
