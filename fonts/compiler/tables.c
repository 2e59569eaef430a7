/* Numbers the characters and prints the tables. None holds a pointer, so none needs relocating. */
#include <stdbool.h>
#include <stdio.h>
#include <uchar.h>

#include "fonts/compiler/compiler.h"
#include "fonts/mosaic.h"

enum { MOSAICS = 128, SEPARATED_MOSAICS = 384, LATIN_LETTERS = 448, LATIN_LETTER_COUNT = 64 };

/*
 * Which character each of the built-in glyph indices is. Programs and saved cells rely on these
 * numbers, so none may ever move. One that is not listed has no character but U+100000 + index.
 */
static const struct {
	unsigned first;
	const char32_t *characters;
} runs[] = {
	{ 192, U"─│┌┐└┘├┤┬┴┼═║╔╗╚╝╠╣╦╩╬╭╮╯╰━┃╴╵╶╷" },
	{ 224, U"←↑→↓↔↕▲▼◀▶■□●○◆◇" },
	{ 240, U"£€¥¢¤§¶°±·•…–—«»" },
	{ 272, U"⏻⚠✓✗ℹ⚙⌂♥★☆⏵⏸⏹⏺⏴⏏" },
	{ 320, U"‘’“”¡¿©®™µ¬¼½¾²³≤≥≠≈∞√♪☺♠♣♦↵►◄\u00A0\uFFFD" },
	{ 352, U"▀▁▂▃▄▅▆▇▉▊▋▍▎▏░▒▓▔▕▖▗▘▙▚▛▜▝▞▟\uE0B0\uE0B1\uE0B2" },
};

static void layout_fill(uint32_t codepoints[BUILTIN_INDEXED])
{
	for (unsigned index = 0; index < BUILTIN_INDEXED; index++)
		codepoints[index] = index >= ' ' && index <= '~' ? index : FONT_INDEX_BASE + index;
	for (unsigned pattern = 1; pattern < MOSAIC_PATTERNS; pattern++) {
		codepoints[MOSAICS + pattern] = mosaic_codepoint(pattern, false);
		codepoints[SEPARATED_MOSAICS + pattern] = mosaic_codepoint(pattern, true);
	}
	for (unsigned i = 0; i < LATIN_LETTER_COUNT; i++)
		codepoints[LATIN_LETTERS + i] = U'À' + i;
	for (size_t run = 0; run < ARRAY_LEN(runs); run++)
		for (size_t i = 0; runs[run].characters[i]; i++)
			codepoints[runs[run].first + i] = runs[run].characters[i];
}

enum { PAGE_COUNT = BUILTIN_CODEPOINT_LIMIT / BUILTIN_PAGE_SIZE };

struct numbering {
	uint32_t codepoints[BUILTIN_INDEXED + FONT_MAX_GLYPHS]; /* By number. */
	unsigned count;
	uint16_t numbers[BUILTIN_CODEPOINT_LIMIT]; /* By code point. */
};

static void number_indices(struct numbering *numbering)
{
	layout_fill(numbering->codepoints);
	for (unsigned index = 0; index < BUILTIN_INDEXED; index++)
		if (numbering->codepoints[index] < BUILTIN_CODEPOINT_LIMIT)
			numbering->numbers[numbering->codepoints[index]] = index;
	numbering->count = BUILTIN_INDEXED;
}

static void number_characters(struct numbering *numbering, const struct font *font)
{
	for (size_t i = 0; i < font->count; i++) {
		uint32_t codepoint = font->glyphs[i].codepoint, index = codepoint - FONT_INDEX_BASE;

		if (index < BUILTIN_INDEXED && numbering->codepoints[index] == codepoint)
			continue;
		if (codepoint >= BUILTIN_CODEPOINT_LIMIT)
			compiler_fail("the built-in font has no place for U+%04X", codepoint);
		if (numbering->numbers[codepoint])
			continue;
		if (numbering->count == ARRAY_LEN(numbering->codepoints))
			compiler_fail("the built-in font has too many glyphs");
		numbering->numbers[codepoint] = numbering->count;
		numbering->codepoints[numbering->count++] = codepoint;
	}
}

static void print_numbers(const uint16_t *numbers, int count)
{
	printf("{");
	for (int i = 0; i < count; i++)
		printf("%u,", numbers[i]);
	printf("}");
}

/* Pages without a character all share page 0. */
static void print_pages(const struct numbering *numbering)
{
	uint16_t pages[PAGE_COUNT] = { 0 }, used = 0;

	printf("const uint16_t builtin_numbers[][BUILTIN_PAGE_SIZE] = {\n{0},\n");
	for (int page = 0; page < PAGE_COUNT; page++) {
		const uint16_t *numbers = &numbering->numbers[page * BUILTIN_PAGE_SIZE];
		bool empty = true;

		for (int i = 0; i < BUILTIN_PAGE_SIZE; i++)
			empty = empty && !numbers[i];
		if (empty)
			continue;
		if (used == UINT8_MAX)
			compiler_fail("the built-in font spans too many pages of Unicode");
		pages[page] = ++used;
		print_numbers(numbers, BUILTIN_PAGE_SIZE);
		printf(",\n");
	}
	printf("};\nconst uint8_t builtin_pages[] = ");
	print_numbers(pages, PAGE_COUNT);
	printf(";\n");
}

static void print_face(const char *design, const char *weight, const struct numbering *numbering,
		       const struct font *face, const struct font *fallback)
{
	static const struct bitmap blank;

	printf("static const struct bitmap %s_%s[] = {\n", design, weight);
	for (unsigned number = 0; number < numbering->count; number++) {
		uint32_t codepoint = numbering->codepoints[number];
		const struct bitmap *bitmap = font_find(face, codepoint);

		if (!bitmap)
			bitmap = font_find(fallback, codepoint);
		if (!bitmap && codepoint < FONT_INDEX_BASE)
			compiler_fail("the %s design lacks U+%04X", design, codepoint);
		printf("{");
		print_numbers((bitmap ? bitmap : &blank)->rows, FONT_HEIGHT);
		printf("},\n");
	}
	printf("};\n");
}

void tables_print(const struct faces faces[DESIGN_COUNT])
{
	static struct numbering numbering;
	uint16_t counts[DESIGN_COUNT];

	printf("/* Made by the build from the sheets in fonts/. */\n");
	printf("#include \"fonts/builtin.h\"\n");
	number_indices(&numbering);
	for (int id = 0; id < DESIGN_COUNT; id++) {
		const struct font *bold = &faces[id].bold;

		number_characters(&numbering, bold);
		counts[id] = (uint16_t)numbering.count;
		print_face(designs[id].name, "bold", &numbering, bold, bold);
		print_face(designs[id].name, "light", &numbering, &faces[id].light, bold);
	}
	printf("const struct bitmap *const builtin_faces[][WEIGHT_COUNT] = {\n");
	for (int id = 0; id < DESIGN_COUNT; id++)
		printf("{%s_bold,%s_light},\n", designs[id].name, designs[id].name);
	printf("};\nconst unsigned builtin_counts[] = ");
	print_numbers(counts, DESIGN_COUNT);
	printf(";\n");
	print_pages(&numbering);
	printf("const uint32_t builtin_codepoints[] = {\n");
	for (unsigned index = 0; index < BUILTIN_INDEXED; index++)
		printf("0x%X,\n", numbering.codepoints[index]);
	printf("};\n");
}

void tables_print_emoji(const struct font *emoji)
{
	printf("const struct font_glyph builtin_emoji[] = {\n");
	for (size_t i = 0; i < emoji->count; i++) {
		printf("{0x%X,{", emoji->glyphs[i].codepoint);
		print_numbers(emoji->glyphs[i].bitmap.rows, FONT_HEIGHT);
		printf("}},\n");
	}
	printf("};\nconst size_t builtin_emoji_count = %zu;\n", emoji->count);
}
