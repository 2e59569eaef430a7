/*
 * The TellyMate's eleven font banks, of 256 characters that are 8 pixels by 9 slices.
 *
 * A character that nobody has changed is drawn by the built-in font. The others, and all cells of
 * a row that is not in bank 0, are soft glyphs numbered by bank and character. So the grid alone
 * says which bank each row uses, however it has been scrolled or resized.
 */
#pragma once

#include "renderer/screen/screen.h"

enum { BANK_COUNT = 11, BANK_CHARACTERS = 256, BANK_SLICES = 9 };

/* The last 64 characters of bank 0 can also be redefined singly, until the next reset. */
enum { BANK_FIRST_USER = 192, BANK_USER_CHARACTERS = BANK_CHARACTERS - BANK_FIRST_USER };

/* What an erased cell holds. A font may give the space some ink without filling the screen. */
enum { BANK_ERASED = 0 };

struct definition {
	bool changed; /* Otherwise the slices mean nothing. */
	uint8_t slices[BANK_SLICES];
};

/* Start from zeros and a screen. */
struct banks {
	struct screen *screen;
	struct definition programmed[BANK_COUNT][BANK_CHARACTERS];
	struct definition user[BANK_USER_CHARACTERS];
};

/* The leftmost pixel of a slice is its top bit. */
uint8_t banks_read(const struct banks *banks, int bank, uint8_t character, int slice);

/* These return true if plain cells may hold the character, and so need banks_refresh_rows(). */
bool banks_program(struct banks *banks, int bank, uint8_t character, int slice, uint8_t pixels);
bool banks_redefine(struct banks *banks, uint8_t character, int slice, uint8_t pixels);

void banks_forget_user_characters(struct banks *banks);
/* The screen's glyphs have been replaced. */
void banks_restore_glyphs(struct banks *banks);

int banks_of_row(const struct row *row);
uint8_t banks_character_at(const struct row *row, int x);
void banks_put(const struct banks *banks, struct row *row, int x, int bank, uint8_t character);

void banks_set_row(struct banks *banks, struct row *row, int bank);
/* Stores every cell of the live screen again, in its row's bank. */
void banks_refresh_rows(struct banks *banks);
