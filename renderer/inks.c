#include "renderer/inks.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "renderer/rgb.h"

enum { DIM_COLOURS = PALETTE_ANSI / 2 };
enum { HUE_SECTOR = 60, HUE_CIRCLE = 6 * HUE_SECTOR, GREY_CHROMA = 24 };

/*
 * What a change of ink costs, in steps of luma. Grey is as far from any hue as yellow is from red.
 * Text that must go from lighter than its paper to darker, or back, has lost its brightness
 * anyway, and may as well have a good contrast.
 */
enum { COST_OF_DEGREE = 4, COST_OF_WEAK_CROSSING = 100, COST_OF_UNREADABLE = 1 << 20 };

struct tone {
	int hue; /* In degrees, or -1 for a grey. */
	int chroma, luma;
};

int inks_init(struct inks *inks, const uint32_t *rgb)
{
	/* A row is first touched when text on that paper needs lifting. */
	*inks = (struct inks){ .rgb = rgb, .lifts = malloc(PALETTE_SIZE * sizeof(*inks->lifts)) };
	return inks->lifts ? 0 : -ENOMEM;
}

void inks_release(struct inks *inks)
{
	free(inks->lifts);
}

static int contrast(const struct inks *inks, int a, int b)
{
	return light_contrast(inks->lights[a], inks->lights[b]);
}

/* Without dividing, and with a margin for what was lost in rounding the lights. */
static bool is_readable(const struct inks *inks, int a, int b)
{
	int darker = MIN(inks->lights[a], inks->lights[b]);

	return MAX(inks->lights[a], inks->lights[b]) > CONTRAST_READABLE / 100 * (darker + 1);
}

bool inks_follow(struct inks *inks, const struct palette *palette, bool new_colours)
{
	if (!new_colours && inks->lights[0] && inks->plain == palette->foreground &&
	    inks->background == palette->background &&
	    memcmp(inks->entries, palette->entries, sizeof(inks->entries)) == 0)
		return false;
	inks->plain = palette->foreground;
	inks->background = palette->background;
	memcpy(inks->entries, palette->entries, sizeof(inks->entries));
	memset(inks->has_row, 0, sizeof(inks->has_row));
	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		inks->lights[entry] = rgb_light(inks->rgb[entry]);
		inks->bold[entry] = (uint8_t)entry;
	}
	for (int number = 0; number < DIM_COLOURS; number++)
		inks->bold[inks->entries[number]] = inks->entries[number + DIM_COLOURS];

	/* On a light background, plain text would fade when it was meant to stand out. */
	if (contrast(inks, inks->bold[inks->plain], inks->background) <
	    contrast(inks, inks->plain, inks->background))
		inks->bold[inks->plain] = inks->plain;
	return true;
}

static struct tone tone_of(uint32_t rgb)
{
	int r = rgb_red(rgb), g = rgb_green(rgb), b = rgb_blue(rgb);
	int most = MAX(r, MAX(g, b));
	struct tone tone = { -1, most - MIN(r, MIN(g, b)), rgb_luma(rgb) };

	if (tone.chroma < GREY_CHROMA)
		return tone;
	if (most == r)
		tone.hue = (HUE_CIRCLE + HUE_SECTOR * (g - b) / tone.chroma) % HUE_CIRCLE;
	else if (most == g)
		tone.hue = 2 * HUE_SECTOR + HUE_SECTOR * (b - r) / tone.chroma;
	else
		tone.hue = 4 * HUE_SECTOR + HUE_SECTOR * (r - g) / tone.chroma;
	return tone;
}

static int cost_of_change(struct tone from, struct tone to)
{
	int degrees = abs(from.hue - to.hue);

	if ((from.hue < 0) != (to.hue < 0))
		degrees = HUE_SECTOR;
	return COST_OF_DEGREE * MIN(degrees, HUE_CIRCLE - degrees) + abs(from.luma - to.luma) +
	       abs(from.chroma - to.chroma) / 2;
}

/* If the palette has nothing readable, the entry with the most contrast. */
static uint8_t find_lift(const struct inks *inks, uint8_t ink, uint8_t paper)
{
	struct tone tone = tone_of(inks->rgb[ink]);
	bool lighter = inks->lights[ink] > inks->lights[paper];
	int best = ink, least = INT_MAX;

	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		int ratio = contrast(inks, entry, paper), cost = COST_OF_UNREADABLE - ratio;

		if (is_readable(inks, entry, paper))
			cost = cost_of_change(tone, tone_of(inks->rgb[entry]));
		if (lighter != (inks->lights[entry] > inks->lights[paper]) && ratio < CONTRAST_GOOD)
			cost += COST_OF_WEAK_CROSSING;
		if (cost < least) {
			least = cost;
			best = entry;
		}
	}
	return (uint8_t)best;
}

uint8_t inks_readable(struct inks *inks, uint8_t ink, uint8_t paper)
{
	if (is_readable(inks, ink, paper) || inks->rgb[ink] == inks->rgb[paper])
		return ink;
	if (!inks->has_row[paper])
		memset(inks->lifts[paper], 0, sizeof(inks->lifts[paper]));
	inks->has_row[paper] = true;
	if (!inks->lifts[paper][ink])
		inks->lifts[paper][ink] = ink ^ find_lift(inks, ink, paper);
	return ink ^ inks->lifts[paper][ink];
}

uint8_t inks_cursor(const struct inks *inks, const struct palette *palette, uint8_t paper)
{
	if (contrast(inks, inks->plain, paper) >= CONTRAST_HIGH)
		return inks->plain;

	uint8_t white = palette_nearest(palette, 0xFFFFFF);

	return is_readable(inks, white, paper) ? white : palette_nearest(palette, 0);
}
