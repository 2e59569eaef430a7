/*
 * Glyph, font and palette files, and the control strings that carry glyphs and colours. The first
 * byte picks the reader. A file that is refused must change nothing.
 */
#include <stdlib.h>
#include <string.h>

#include "parser/vt100/dld.h"
#include "parser/vt100/strings.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
	if (!condition)
		abort();
}

static void read_glyph(UNUSED struct screen *screen, const char *data, size_t size)
{
	uint16_t rows[CELL_HEIGHT] = { 0 };
	struct error error;
	bool refused = glyph_parse(data, size, rows, &error) < 0;

	for (int y = 0; y < CELL_HEIGHT; y++)
		require(rows[y] <= (refused ? 0 : GLYPH_ROW_MASK));
}

static void read_font(struct screen *screen, const char *data, size_t size)
{
	unsigned before = glyphs_revision(screen->glyphs);
	struct error error;

	if (glyphs_load_font(screen->glyphs, data, size, &error) < 0)
		require(glyphs_revision(screen->glyphs) == before);
}

static void read_palette(struct screen *screen, const char *data, size_t size)
{
	struct error error;

	if (palette_parse(&screen->palette, data, size, &error) < 0)
		require(memcmp(screen->palette.rgb, screen->theme->palette.rgb,
			       sizeof(screen->palette.rgb)) == 0);
}

/* Each line is a string, after one byte for its command. */
static void read_colours(struct screen *screen, const char *data, size_t size)
{
	const struct dialect_context context = { .screen = screen };

	for (const char *end = data + size, *next; end - data > 1; data = next + (next < end)) {
		next = memchr(data + 1, '\n', (size_t)(end - data - 1));
		next = next ? next : end;
		colour_osc(&context, *data, data + 1, (size_t)(next - data - 1), true);
	}
}

/* A digit for each parameter comes first. */
static void read_soft_font(struct screen *screen, const char *data, size_t size)
{
	struct dld dld = { 0 };
	int parameters[8], count = 0;

	for (; count < (int)MIN(size, ARRAY_LEN(parameters)); count++)
		parameters[count] = data[count] - '0';
	dld_load(&dld, screen, parameters, count, data + count, size - count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static void (*const readers[])(struct screen *, const char *, size_t) = {
		read_glyph, read_font, read_palette, read_colours, read_soft_font, glyph_osc,
	};
	struct theme theme;

	if (size == 0 || theme_init(&theme) < 0)
		return 0;

	struct screen *screen = screen_create((struct grid_size){ 2, 1 }, 0, &theme);

	if (screen)
		readers[data[0] % ARRAY_LEN(readers)](screen, (const char *)data + 1, size - 1);
	screen_destroy(screen);
	theme_release(&theme);
	return 0;
}
