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

void compiler_add(struct font *font, uint32_t codepoint, struct bitmap bitmap)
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

		compiler_add(&work->faces->bold, glyph.codepoint,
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

		compiler_add(&work->faces->bold, glyph.codepoint,
			     id == DESIGN_NARROW ? bitmap_narrowed(glyph.bitmap) : glyph.bitmap);
	}
	font_free(&letters);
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
		compiler_add(&faces->light, bold->glyphs[i].codepoint,
			     light_thin(bold->glyphs[i].bitmap));
	add_symbols(&work, id);
	read_sheets(&work, bold, ".", NAMES("aliases"));
	add_shared(&work, id, "arabic");
	if (id != DESIGN_ANTOS) {
		read_sheets(&work, bold, name, NAMES("pictures"));
		add_shared(&work, id, "nerd-drawn");
		read_sheets(&work, bold, ".", NAMES("nerd"));
	}
	font_free(&work.set.parts);

	cell_width = designs[id].width;
	boxes_add(bold);
	blocks_add(bold);
	wedges_add(bold);
	fills_add(bold);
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
	read_strokes(argv[1], NAMES("ascii"));
	strokes_print();
	if (fflush(stdout) != 0 || ferror(stdout))
		compiler_fail("cannot write the tables");
	return EXIT_SUCCESS;
}
