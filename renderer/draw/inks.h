/*
 * The colours that the `tv` look draws with, in place of those that a cell names. All are entries
 * of the same palette, so the frame needs no more than its 256. Private to the renderer.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "renderer/colour/palette.h"

/* What makes two colours alike. */
struct tone {
	int16_t hue; /* In degrees, or -1 for a grey. */
	uint8_t chroma, luma;
};

/* How many entries have some contrast with a paper, from the darkest up and lightest down. */
struct reach {
	uint8_t darker, lighter;
};

struct inks {
	const uint32_t *rgb;
	uint8_t bold[PALETTE_SIZE];   /* What each entry shows as, in bold text. */
	uint8_t papers[PALETTE_SIZE]; /* And as paper, which must leave room for some ink. */

	/* The rest is inks.c's own. */
	uint8_t entries[PALETTE_ANSI], foreground, background;
	int wanted, least; /* Contrasts: what was asked for, and what the palette can give. */
	int lights[PALETTE_SIZE];
	uint8_t by_light[PALETTE_SIZE]; /* The entries, darkest first. */
	struct tone tones[PALETTE_SIZE];
	struct reach readable[PALETTE_SIZE], good[PALETTE_SIZE]; /* By paper. */
	bool has_lifts[PALETTE_SIZE];
	uint8_t (*lifts)[PALETTE_SIZE]; /* By ink and then paper. */
};

/* `rgb` is the frame's copy of the palette's colours. Returns 0 or -ENOMEM. */
int inks_init(struct inks *inks, const uint32_t *rgb);
void inks_release(struct inks *inks);

/* Call before each drawing. Returns whether any choice may now be another. */
bool inks_follow(struct inks *inks, const struct palette *palette, int contrast, bool new_colours);

/* Only for inks_readable(). */
void inks_find_lifts(struct inks *inks, uint8_t ink);

/*
 * An ink with that contrast on the paper, as like `ink` as the palette allows; failing that,
 * the one with the most. Ink of exactly the paper's colour is meant not to be seen, and stays.
 */
static inline uint8_t inks_readable(struct inks *inks, uint8_t ink, uint8_t paper)
{
	if (!inks->has_lifts[ink])
		inks_find_lifts(inks, ink);
	return inks->lifts[ink][paper];
}

/* For text whose paper has been replaced by one that happens to be its ink's colour. */
uint8_t inks_opposite(const struct inks *inks, uint8_t paper);

bool inks_can_be_read(const struct inks *inks, uint8_t ink, uint8_t paper);

/* The cursor's colour on this paper: plain text's or white where those show, and else black. */
uint8_t inks_cursor(const struct inks *inks, const struct palette *palette, uint8_t paper);
