/*
 * fontc FOLDER
 *
 * Prints the built-in font as C, from the sheets in the folder. The light face is made by thinning
 * the letters.
 */
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/file.h"
#include "fonts/compiler/compiler.h"
#include "fonts/scalable/shapes.h"
#include "fonts/sheet.h"

enum { SHEET_MAX = 1 << 20 };

void compiler_fail(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	fputs("fontc: ", stderr);
	vfprintf(stderr, format, arguments);
	fputc('\n', stderr);
	va_end(arguments);
	exit(EXIT_FAILURE);
}

static void add_glyph(struct font *font, uint32_t codepoint, struct bitmap bitmap)
{
	if (font_find(font, codepoint))
		compiler_fail("U+%04X is computed, so no sheet may draw it", codepoint);
	if (font_put(font, codepoint, bitmap) < 0)
		compiler_fail("out of memory");
}

/* The design that is being put together. */
struct work {
	const char *folder;
	struct sheet_set set;
	struct faces *faces;
};

/* `names` ends with NULL. A sheet may build on those before it. */
static void read_sheets(struct work *work, struct font *font, const char *design,
			const char *const *names)
{
	for (; *names; names++) {
		struct buffer data = { 0 };
		struct error error;
		char path[PATH_MAX];

		snprintf(path, sizeof(path), "%s/%s/%s.txt", work->folder, design, *names);
		if (file_read(path, SHEET_MAX, &data, &error) < 0)
			compiler_fail("%s", error.text);
		if (sheet_read_next(&work->set, font, data.data, data.size, &error) < 0)
			compiler_fail("%s: %s", path, error.text);
		buffer_free(&data);
	}
}

#define NAMES(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* Moves a symbol of the antos design off the top and left edges, and onto the tv's baseline. */
static struct bitmap moved(struct font_glyph glyph)
{
	enum { LOGO = FONT_INDEX_BASE + 256, LOGO_CELLS = 8 };
	int down = glyph.bitmap.rows[designs[DESIGN_ANTOS].baseline] ? 1 : 2;
	struct bitmap bitmap = { 0 };

	if (font_joins(glyph.codepoint) || glyph.codepoint - LOGO < LOGO_CELLS)
		return glyph.bitmap;
	for (int y = down; y < FONT_HEIGHT; y++)
		bitmap.rows[y] = glyph.bitmap.rows[y - down] >> 1;
	return bitmap;
}

static void add_symbols(struct work *work, enum design_id id)
{
	struct font symbols = { 0 };

	read_sheets(work, &symbols, designs[id == DESIGN_TV ? DESIGN_ANTOS : id].name,
		    NAMES("symbols", "icons"));
	for (size_t i = 0; i < symbols.count; i++) {
		struct font_glyph glyph = symbols.glyphs[i];

		add_glyph(&work->faces->bold, glyph.codepoint,
			  id == DESIGN_TV ? moved(glyph) : glyph.bitmap);
	}
	font_free(&symbols);
}

/* For a sheet that is drawn once, for every width of cell. */
static void add_shared(const struct work *work, enum design_id id, const char *name)
{
	struct work wide = { .folder = work->folder, .set.width = FONT_WIDTH };
	struct font letters = { 0 };

	read_sheets(&wide, &letters, ".", NAMES(name));
	for (size_t i = 0; i < letters.count; i++) {
		struct font_glyph glyph = letters.glyphs[i];

		add_glyph(&work->faces->bold, glyph.codepoint,
			  id == DESIGN_NARROW ? bitmap_narrowed(glyph.bitmap) : glyph.bitmap);
	}
	font_free(&letters);
}

static bool has_ink(const struct bitmap *bitmap, int x, int y)
{
	return x >= 0 && x < FONT_WIDTH && y >= 0 && y < FONT_HEIGHT &&
	       bitmap->rows[y] & bitmap_column(x);
}

/* Whether the pixel at `x` is all that ties its run to ink in `row`, which is above or below. */
static bool is_only_link(const struct bitmap *thin, int x, int row)
{
	return has_ink(thin, x + 1, row) && !has_ink(thin, x, row);
}

/* For the light face: every run of ink loses its last pixel, which undoes what bold does. */
static struct bitmap thinned(struct bitmap bold)
{
	struct bitmap thin;

	for (int y = 0; y < FONT_HEIGHT; y++) {
		unsigned row = bold.rows[y], lone = row & ~(row << 1) & ~(row >> 1);

		thin.rows[y] = (uint16_t)((row & row << 1) | lone);
	}
	for (int y = 0; y < FONT_HEIGHT; y++)
		for (int x = 0; x < FONT_WIDTH; x++)
			if (has_ink(&bold, x, y) &&
			    (is_only_link(&thin, x, y - 1) || is_only_link(&thin, x, y + 1)))
				thin.rows[y] |= bitmap_column(x);
	return thin;
}

/* Their lines are two pixels thick both ways, so that they do not flicker when interlaced. */
static void add_shapes(struct font *font, int width)
{
	const struct shape_style style = { .stem = 2, .bar = 2, .is_bitmap = true };

	for (uint32_t codepoint = 0; codepoint < BUILTIN_CODEPOINT_LIMIT; codepoint++) {
		uint8_t pixels[FONT_WIDTH * FONT_HEIGHT] = { 0 };
		struct bitmap bitmap = { 0 };

		if (!shapes_draw(&(struct greymap){ pixels, width, FONT_HEIGHT }, codepoint,
				 &style))
			continue;
		for (int i = 0; i < width * FONT_HEIGHT; i++)
			if (pixels[i] > UINT8_MAX / 2)
				bitmap.rows[i / width] |= bitmap_column(i % width);
		add_glyph(font, codepoint, bitmap);
	}
}

static void make_design(struct faces *faces, const char *folder, enum design_id id)
{
	struct work work = { .folder = folder, .set.width = designs[id].width, .faces = faces };
	struct font *bold = &faces->bold;
	const char *name = designs[id].name;

	read_sheets(&work, bold, name,
		    NAMES("ascii", "latin", "greek", "cyrillic", "hebrew", "signs"));
	if (id != DESIGN_ANTOS)
		read_sheets(&work, bold, ".", NAMES("composed"));
	for (size_t i = 0; i < bold->count; i++)
		add_glyph(&faces->light, bold->glyphs[i].codepoint,
			  thinned(bold->glyphs[i].bitmap));
	add_symbols(&work, id);
	read_sheets(&work, bold, ".", NAMES("aliases"));
	add_shared(&work, id, "arabic");
	if (id != DESIGN_ANTOS) {
		read_sheets(&work, bold, name, NAMES("pictures"));
		add_shared(&work, id, "nerd-drawn");
		read_sheets(&work, bold, ".", NAMES("nerd"));
	}
	font_free(&work.set.parts);
	add_shapes(bold, designs[id].width);
}

static void read_strokes(const char *folder, const char *const *names)
{
	for (; *names; names++) {
		struct buffer text = { 0 };
		struct error error;
		char path[PATH_MAX];

		snprintf(path, sizeof(path), "%s/scalable/%s.txt", folder, *names);
		if (file_read(path, SHEET_MAX, &text, &error) < 0)
			compiler_fail("%s", error.text);
		strokes_read(path, &text);
		buffer_free(&text);
	}
}

int main(int argc, char **argv)
{
	static struct faces faces[DESIGN_COUNT];
	static struct font emoji;

	if (argc != 2)
		compiler_fail("name the folder that has the sheets");
	for (enum design_id id = 0; id < DESIGN_COUNT; id++)
		make_design(&faces[id], argv[1], id);
	read_sheets(&(struct work){ .folder = argv[1], .set.width = EMOJI_WIDTH }, &emoji, ".",
		    NAMES("emoji"));
	tables_print(faces);
	tables_print_emoji(&emoji);
	read_strokes(argv[1], NAMES("ascii", "latin", "alphabets", "signs"));
	strokes_print();
	if (fflush(stdout) != 0 || ferror(stdout))
		compiler_fail("cannot write the tables");
	return EXIT_SUCCESS;
}
