#include "parser/tellymate/banks.h"

#include <string.h>

#include "base/cp437.h"
#include "base/macros.h"

enum { SLICE_LEFT_PIXEL = 0x80, SLICE_WIDTH = 8 };
enum { FIRST_GRAPHIC = 0xB0, LAST_GRAPHIC = 0xDF };

/*
 * The pixel and the slice that each column and row of our cell shows. The last pixel is doubled, as
 * on the device, and so is the fourth, which keeps halves equal and centred figures symmetrical.
 * Each third of the slices gains a row in its middle.
 */
static const uint8_t pixel_of_column[CELL_WIDTH] = { 0, 1, 2, 3, 3, 4, 5, 6, 7, 7 };
static const uint8_t slice_of_row[CELL_HEIGHT] = { 0, 1, 1, 2, 3, 4, 4, 5, 6, 7, 7, 8 };

static uint16_t widen(uint8_t pixels)
{
	uint16_t row = 0;

	for (int x = 0; x < CELL_WIDTH; x++)
		if (pixels & SLICE_LEFT_PIXEL >> pixel_of_column[x])
			row |= GLYPH_LEFT_PIXEL >> x;
	return row;
}

static uint8_t narrow(uint16_t row)
{
	uint8_t pixels = 0;

	for (int x = 0; x < CELL_WIDTH; x++)
		if (row & GLYPH_LEFT_PIXEL >> x)
			pixels |= SLICE_LEFT_PIXEL >> pixel_of_column[x];
	return pixels;
}

/*
 * Graphics shrink the way that characters grow, so that they still join. The specification's
 * letters already fit, but for their descenders, which share the last slice.
 */
static uint8_t built_in_slice(const struct banks *banks, uint8_t character, int slice)
{
	bool graphic = character >= FIRST_GRAPHIC && character <= LAST_GRAPHIC;
	const uint16_t *rows =
		glyphs_find(banks->screen->glyphs, DESIGN_ANTOS, cp437_codepoint(character))
			.bitmap->rows;
	uint16_t merged = 0;

	for (int y = 0; y < CELL_HEIGHT; y++)
		if ((graphic ? slice_of_row[y] : MIN(y, BANK_SLICES - 1)) == slice)
			merged |= rows[y];
	return graphic ? narrow(merged) : (uint8_t)(merged >> (CELL_WIDTH - SLICE_WIDTH));
}

static const struct definition *in_force(const struct banks *banks, int bank, uint8_t character)
{
	if (bank == 0 && character >= BANK_FIRST_USER &&
	    banks->user[character - BANK_FIRST_USER].changed)
		return &banks->user[character - BANK_FIRST_USER];
	return &banks->programmed[bank][character];
}

uint8_t banks_read(const struct banks *banks, int bank, uint8_t character, int slice)
{
	const struct definition *definition = in_force(banks, bank, character);

	return definition->changed ? definition->slices[slice]
				   : built_in_slice(banks, character, slice);
}

static unsigned soft_number(int bank, uint8_t character)
{
	return (unsigned)bank * BANK_CHARACTERS + character;
}

static void define_glyph(struct banks *banks, int bank, uint8_t character)
{
	const struct definition *definition = in_force(banks, bank, character);
	uint16_t rows[CELL_HEIGHT];

	if (definition->changed)
		for (int y = 0; y < CELL_HEIGHT; y++)
			rows[y] = widen(definition->slices[slice_of_row[y]]);
	else
		memcpy(rows, glyphs_by_word(banks->screen->glyphs, cp437_codepoint(character)),
		       sizeof(rows));
	/* Without the memory for it, the character keeps its built-in look. */
	(void)glyphs_define_soft(banks->screen->glyphs, soft_number(bank, character), rows);
}

bool banks_program(struct banks *banks, int bank, uint8_t character, int slice, uint8_t pixels)
{
	struct definition *definition = &banks->programmed[bank][character];
	bool first_change = !definition->changed;

	if (first_change) {
		/* So a program that reads a bank, edits it and writes it back spoils no letter. */
		if (pixels == built_in_slice(banks, character, slice))
			return false;
		for (int i = 0; i < BANK_SLICES; i++)
			definition->slices[i] = built_in_slice(banks, character, i);
	}
	definition->changed = true;
	definition->slices[slice] = pixels;
	define_glyph(banks, bank, character);
	return first_change && bank == 0;
}

bool banks_redefine(struct banks *banks, uint8_t character, int slice, uint8_t pixels)
{
	struct definition *definition = &banks->user[character - BANK_FIRST_USER];
	bool first_change = !definition->changed;

	if (first_change)
		for (int i = 0; i < BANK_SLICES; i++)
			definition->slices[i] = banks_read(banks, 0, character, i);
	definition->changed = true;
	definition->slices[slice] = pixels;
	define_glyph(banks, 0, character);
	return first_change;
}

void banks_forget_user_characters(struct banks *banks)
{
	for (int character = BANK_FIRST_USER; character < BANK_CHARACTERS; character++) {
		struct definition *definition = &banks->user[character - BANK_FIRST_USER];

		if (definition->changed) {
			definition->changed = false;
			define_glyph(banks, 0, (uint8_t)character);
		}
	}
}

void banks_restore_glyphs(struct banks *banks)
{
	for (int bank = 0; bank < BANK_COUNT; bank++)
		for (int character = 0; character < BANK_CHARACTERS; character++)
			if (in_force(banks, bank, (uint8_t)character)->changed)
				define_glyph(banks, bank, (uint8_t)character);
}

int banks_of_row(const struct row *row)
{
	word_t word = row_get(row, 0);

	return word & WORD_SOFT ? (int)(word_soft_glyph(word) / BANK_CHARACTERS) : 0;
}

uint8_t banks_character_at(const struct row *row, int x)
{
	word_t word = row_get(row, x);

	if (word & WORD_SOFT)
		return (uint8_t)(word_soft_glyph(word) % BANK_CHARACTERS);
	return word == ' ' ? BANK_ERASED : (uint8_t)cp437_byte(word_codepoint(word));
}

void banks_put(const struct banks *banks, struct row *row, int x, int bank, uint8_t character)
{
	word_t word = cp437_codepoint(character);

	if (bank != 0 || in_force(banks, bank, character)->changed)
		word = word_make_soft(word_codepoint(word), soft_number(bank, character));
	row_put(row, x, word, screen_plain_pen(banks->screen), 0);
}

void banks_set_row(struct banks *banks, struct row *row, int bank)
{
	int cols = grid_size(banks->screen->grid).cols;

	for (int x = 0; x < cols; x++)
		banks_put(banks, row, x, bank, banks_character_at(row, x));
}

void banks_refresh_rows(struct banks *banks)
{
	struct grid *grid = banks->screen->grid;

	for (int y = 0; y < grid_size(grid).rows; y++)
		banks_set_row(banks, grid_row(grid, y), banks_of_row(grid_row(grid, y)));
}
