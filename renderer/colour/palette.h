/*
 * The 256 colours that cells refer to. Programs name colours by xterm's numbers; a cell holds
 * an entry. The two are the same in the default palette, but not in every one.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "settings/choices.h"

enum { PALETTE_SIZE = 256, PALETTE_ANSI = 16, PALETTE_FILE_MAX = 1 << 20 };

/* Colours are 0xRRGGBB. */
struct palette {
	uint32_t rgb[PALETTE_SIZE];	/* By entry. */
	uint8_t entries[PALETTE_SIZE];	/* The entry for each of xterm's colour numbers. */
	uint8_t foreground, background; /* The entries of plain text. */

	uint32_t cursor; /* Not 0 if a program has given the cursor a colour. */

	/* A theme's palette asks these of every screen, whatever colours that has. */
	int least_contrast;  /* In hundredths, or 0. */
	bool separates_hues; /* See vision.h. */

	/* The rest is the palette's own. */
	uint32_t phosphor;	       /* If not 0, every colour is a shade of this one. */
	uint32_t wanted[PALETTE_SIZE]; /* By number: the true colour, where an entry stands in. */
	bool plain_set[2];	       /* Plain text no longer follows colour 7, or colour 0. */
	bool has_cube;		       /* Entries from 16 are xterm's. */
};

void palette_init_default(struct palette *palette);

/* -ENOENT unless the name is among `palette_names`. */
int palette_init_named(struct palette *palette, const char *name);

/* Reads a palette file. On failure the error gives the line, and the palette is unchanged. */
int palette_parse(struct palette *palette, const void *data, size_t size, struct error *error);

bool palette_equal(const struct palette *a, const struct palette *b);

/* The entry whose channels are nearest to those of a 24-bit colour. */
uint8_t palette_nearest(const struct palette *palette, uint32_t rgb);

/* The entry that looks most like it, and above all has its hue: for the colours of programs. */
uint8_t palette_match(const struct palette *palette, uint32_t rgb);

/* `ink` at half intensity on `paper`. */
uint32_t colour_faint(uint32_t ink, uint32_t paper);

/* The entry that shows `fg` at half intensity on `bg`. */
uint8_t palette_faint(const struct palette *palette, uint8_t fg, uint8_t bg);

/* Colours that a program can set: xterm's numbers 0 to 255, and these three. */
enum { PALETTE_FOREGROUND = PALETTE_SIZE, PALETTE_BACKGROUND, PALETTE_CURSOR };

uint32_t palette_get(const struct palette *palette, int number);

/*
 * Cells that show the colour change with it. Other numbers that shared its entry move to the
 * nearest, so `entries` may change. Plain text keeps its entries, and follows colours 7 and 0
 * until it is given colours of its own.
 */
void palette_set(struct palette *palette, int number, uint32_t rgb);

/* Gives one colour the value that it has in `initial`. */
void palette_reset(struct palette *palette, const struct palette *initial, int number);

/* Likewise for all 256 numbers. Plain text keeps colours of its own. */
void palette_reset_numbers(struct palette *palette, const struct palette *initial);

/* Reads a colour as X11 writes them (#rgb, rgb:r/g/b, a name); the text need not end in NUL. */
int palette_parse_colour(const char *text, size_t size, uint32_t *rgb);
