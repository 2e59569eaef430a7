/*
 * The colours that the `tv` look draws with, in place of those that a cell names. All are entries
 * of the same palette, so the frame needs no more than its 256. Private to the renderer.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "renderer/palette.h"

struct inks {
	const uint32_t *rgb;
	uint8_t bold[PALETTE_SIZE]; /* What each entry shows as, in bold text. */
	uint8_t plain;		    /* The foreground of plain text. */

	/* The rest is inks.c's own. */
	uint8_t entries[PALETTE_ANSI], background;
	int lights[PALETTE_SIZE];
	bool has_row[PALETTE_SIZE];
	/* By paper and ink: the ink to use, XORed with the ink, or 0 if that is not known yet. */
	uint8_t (*lifts)[PALETTE_SIZE];
};

/* `rgb` is the frame's copy of the palette's colours. Returns 0 or -ENOMEM. */
int inks_init(struct inks *inks, const uint32_t *rgb);
void inks_release(struct inks *inks);

/* Call before each drawing. Returns whether any choice may now be another. */
bool inks_follow(struct inks *inks, const struct palette *palette, bool new_colours);

/*
 * An ink with a contrast of 3:1 on the paper, as like `ink` as the palette allows. Ink of exactly
 * the paper's colour is meant not to be seen, and stays.
 */
uint8_t inks_readable(struct inks *inks, uint8_t ink, uint8_t paper);

/* The cursor's colour on this paper: plain text's or white where those show, and else black. */
uint8_t inks_cursor(const struct inks *inks, const struct palette *palette, uint8_t paper);
