/*
 * The M6800 terminal's refresh memory: a byte for each cell. With its top bit set, a byte is a
 * field attribute code, which shows as a blank and styles the cells up to the next code or the end
 * of the row. Bytes 1 to 31 are line graphics.
 *
 * The memory is the grid itself. Codes and undisplayed characters are spaces that carry their byte
 * as the number of a soft glyph, which is never defined. So they scroll and wrap with the text, and
 * never reach `tvcon screen`.
 */
#pragma once

#include "renderer/screen/screen.h"

enum {
	FIELD_BLINK = 0x01,
	FIELD_HALF = 0x02,
	FIELD_INVERT = 0x04,
	FIELD_UNDERLINE = 0x08,
	FIELD_HIDDEN = 0x10,
	FIELD_CODE = 0x80,
};

/* The byte of the line graphic that stands in for this character, or the character if none does. */
uint8_t fields_graphic_for(uint8_t character);

uint8_t fields_get(const struct row *row, int x);

/* Stores a byte with no styles. The row looks wrong until fields_apply(). */
void fields_put(struct row *row, int x, uint8_t byte, cell_t pen);

/* Gives each of `cols` cells the look that its field asks for. */
void fields_apply(const struct screen *screen, struct row *row, int cols);
