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

static void read_sheet(struct sheet_set *set, struct font *font, const char *folder,
		       const char *design, const char *name)
{
	struct buffer data = { 0 };
	struct error error;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s/%s.txt", folder, design, name);
	if (file_read(path, SHEET_MAX, &data, &error) < 0)
		compiler_fail("%s", error.text);
	if (sheet_read_next(set, font, data.data, data.size, &error) < 0)
		compiler_fail("%s: %s", path, error.text);
	buffer_free(&data);
}

static void read_design(struct faces *faces, const char *folder, const struct design *design)
{
	/* In order: a sheet may build on those before it. */
	static const char *const letters[] = { "ascii",	   "latin",  "greek",
					       "cyrillic", "hebrew", "signs" };
	static const char *const symbols[] = { "symbols", "icons" };
	struct sheet_set set = { .width = design->width };
	struct font *bold = &faces->bold;

	for (size_t i = 0; i < ARRAY_LEN(letters); i++)
		read_sheet(&set, bold, folder, design->name, letters[i]);
	for (size_t i = 0; i < bold->count; i++)
		compiler_add(&faces->light, bold->glyphs[i].codepoint,
			     light_thin(bold->glyphs[i].bitmap));
	for (size_t i = 0; i < ARRAY_LEN(symbols); i++)
		read_sheet(&set, bold, folder, design->name, symbols[i]);
	font_free(&set.parts);
}

/* Moves a glyph of the antos design to the others' baseline, as far as the cell allows. */
static struct bitmap moved(struct font_glyph glyph)
{
	enum { LOGO = FONT_INDEX_BASE + 256, LOGO_CELLS = 8 };
	int down = glyph.bitmap.rows[11] ? 0 : glyph.bitmap.rows[10] ? 1 : 2;
	struct bitmap bitmap = { 0 };

	if (font_joins(glyph.codepoint) || glyph.codepoint - LOGO < LOGO_CELLS)
		return glyph.bitmap;
	for (int y = down; y < FONT_HEIGHT; y++)
		bitmap.rows[y] = glyph.bitmap.rows[y - down] >> 1;
	return bitmap;
}

static void derive(struct font *tv, struct font *narrow, const struct font *antos)
{
	for (size_t i = 0; i < antos->count; i++) {
		compiler_add(tv, antos->glyphs[i].codepoint, moved(antos->glyphs[i]));
		compiler_add(narrow, antos->glyphs[i].codepoint,
			     bitmap_narrowed(moved(antos->glyphs[i])));
	}
}

int main(int argc, char **argv)
{
	static struct faces faces[DESIGN_COUNT];

	if (argc != 2)
		compiler_fail("name the folder that has the sheets");
	read_design(&faces[DESIGN_ANTOS], argv[1], &designs[DESIGN_ANTOS]);
	derive(&faces[DESIGN_TV].bold, &faces[DESIGN_NARROW].bold, &faces[DESIGN_ANTOS].bold);
	derive(&faces[DESIGN_TV].light, &faces[DESIGN_NARROW].light, &faces[DESIGN_ANTOS].light);
	for (int id = 0; id < DESIGN_COUNT; id++) {
		cell_width = designs[id].width;
		boxes_add(&faces[id].bold);
		blocks_add(&faces[id].bold);
		wedges_add(&faces[id].bold);
		fills_add(&faces[id].bold);
	}
	tables_print(faces);
	if (fflush(stdout) != 0 || ferror(stdout))
		compiler_fail("cannot write the tables");
	return EXIT_SUCCESS;
}
