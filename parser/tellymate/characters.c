/* The TellyMate's commands for row sizes, font banks and redefined characters. */
#include "base/macros.h"
#include "base/text.h"
#include "parser/tellymate/state.h"

/* A bank holds slice 0 of every character, then slice 1, and so on, in six sections. */
enum { SECTIONS = 6, SECTION_ROWS = 24, SECTION_ROW_BYTES = 16 };
enum { SECTION_SIZE = SECTION_ROWS * SECTION_ROW_BYTES };

static const struct {
	bool wide;
	uint8_t half;
} row_sizes[] = {
	{ false, 0 },	       { true, 0 },
	{ false, ESCAPE_TOP }, { false, ESCAPE_BOTTOM },
	{ true, ESCAPE_TOP },  { true, ESCAPE_BOTTOM },
};

/* -1 unless both are digits. */
static int hex_byte(uint8_t high, uint8_t low)
{
	return hex_digit(high) < 0 || hex_digit(low) < 0 ? -1
							 : hex_digit(high) << 4 | hex_digit(low);
}

void tellymate_set_row(struct glass *glass)
{
	struct row *row = glass_row(glass);
	int size = glass->parameters[0] - '0';
	int bank = size - (int)ARRAY_LEN(row_sizes);

	if (size >= 0 && bank < 0) {
		row->wide = row_sizes[size].wide;
		row->half = row_sizes[size].half;
	} else if (bank >= 0 && bank < BANK_COUNT) {
		banks_set_row(&tellymate_of(glass)->banks, row, bank);
	}
}

/* What is not a pair of digits, or lies outside a small grid, leaves its byte as it was. */
void tellymate_program_section(struct glass *glass)
{
	struct banks *banks = &tellymate_of(glass)->banks;
	int bank = glass->parameters[0] - GLASS_OFFSET;
	int section = glass->parameters[1] - GLASS_OFFSET;
	bool stale = false;

	if (bank >= BANK_COUNT || section >= SECTIONS)
		return;
	for (int y = 0; y < MIN(SECTION_ROWS, glass->size.rows); y++) {
		const struct row *row = grid_row(glass->grid, y);

		for (int i = 0; i < MIN(SECTION_ROW_BYTES, glass->size.cols / 2); i++) {
			int address = section * SECTION_SIZE + y * SECTION_ROW_BYTES + i;
			int pixels = hex_byte(banks_character_at(row, 2 * i),
					      banks_character_at(row, 2 * i + 1));

			if (pixels >= 0)
				stale |= banks_program(banks, bank,
						       (uint8_t)(address % BANK_CHARACTERS),
						       address / BANK_CHARACTERS, (uint8_t)pixels);
		}
	}
	if (stale)
		banks_refresh_rows(banks);
}

/* It always answers, because the sender is waiting: with 0 for what does not exist. */
void tellymate_read_definition(struct glass *glass)
{
	int character = hex_byte(glass->parameters[0], glass->parameters[1]);
	int slice = glass->at.y;
	int bank = glass->at.x;
	uint8_t pixels = 0;

	if (character >= 0 && slice < BANK_SLICES && bank < BANK_COUNT)
		pixels = banks_read(&tellymate_of(glass)->banks, bank, (uint8_t)character, slice);
	tellymate_transmit(glass, &pixels, 1);
}

/* Each slice counts as it arrives, since cancelling a sequence undoes nothing. */
void tellymate_redefine(struct glass *glass)
{
	if (glass->count <= 2 || glass->count % 2 != 0)
		return;

	struct banks *banks = &tellymate_of(glass)->banks;
	const uint8_t *pair = &glass->parameters[glass->count - 2];
	int character = hex_byte(glass->parameters[0], glass->parameters[1]);
	int pixels = hex_byte(pair[0], pair[1]);

	if (character >= BANK_FIRST_USER && pixels >= 0 &&
	    banks_redefine(banks, (uint8_t)character, glass->count / 2 - 2, (uint8_t)pixels))
		banks_refresh_rows(banks);
}
