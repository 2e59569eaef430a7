/*
 * With the entries in order of light, those that can be read on a paper are a run at each end. So
 * one pass from each end finds an ink's stand-in for every paper at once, which keeps a flood of
 * colours cheap.
 */
#include "renderer/draw/inks.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/rgb.h"

enum { DIM_COLOURS = PALETTE_ANSI / 2, LAST = PALETTE_SIZE - 1 };
enum { HUE_SECTOR = 60, HUE_CIRCLE = 6 * HUE_SECTOR, GREY_CHROMA = 24 };

/* A choice is its cost, in steps of luma, above an entry. So the least is the best. */
enum { COST_SHIFT = 8, NO_CHOICE = 1 << 24 };

/*
 * Text that must go from lighter than its paper to darker, or back, has lost its brightness
 * anyway, and may as well have a good contrast.
 */
enum { COST_OF_DEGREE = 4, COST_OF_WEAK_CROSSING = 100 };

int inks_init(struct inks *inks, const uint32_t *rgb)
{
	/* A row is first touched when something is drawn in its ink. */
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
static bool outshines(const struct inks *inks, int lighter, int darker, int least)
{
	return 100 * inks->lights[lighter] > least * (inks->lights[darker] + 1);
}

bool inks_can_be_read(const struct inks *inks, uint8_t ink, uint8_t paper)
{
	return outshines(inks, ink, paper, inks->least) || outshines(inks, paper, ink, inks->least);
}

static struct tone tone_of(uint32_t rgb)
{
	int r = rgb_red(rgb), g = rgb_green(rgb), b = rgb_blue(rgb);
	int most = MAX(r, MAX(g, b)), chroma = most - MIN(r, MIN(g, b)), hue;

	if (chroma < GREY_CHROMA)
		hue = -1;
	else if (most == r)
		hue = (HUE_CIRCLE + HUE_SECTOR * (g - b) / chroma) % HUE_CIRCLE;
	else if (most == g)
		hue = 2 * HUE_SECTOR + HUE_SECTOR * (b - r) / chroma;
	else
		hue = 4 * HUE_SECTOR + HUE_SECTOR * (r - g) / chroma;
	return (struct tone){ (int16_t)hue, (uint8_t)chroma, (uint8_t)rgb_luma(rgb) };
}

/* By insertion, since qsort() allocates. */
static void sort_by_light(struct inks *inks)
{
	uint8_t *order = inks->by_light;

	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		int at = entry;

		for (; at > 0 && inks->lights[order[at - 1]] > inks->lights[entry]; at--)
			order[at] = order[at - 1];
		order[at] = (uint8_t)entry;
	}
}

/* No paper has a contrast with itself, which ends both runs. */
static void find_reaches(const struct inks *inks, int least, struct reach reaches[PALETTE_SIZE])
{
	const uint8_t *order = inks->by_light;
	uint8_t darker = 0, lighter = 0;

	for (int i = 0; i < PALETTE_SIZE; i++) {
		while (outshines(inks, order[i], order[darker], least))
			darker++;
		while (outshines(inks, order[LAST - lighter], order[LAST - i], least))
			lighter++;
		reaches[order[i]].darker = darker;
		reaches[order[LAST - i]].lighter = lighter;
	}
}

static void choose_bold(struct inks *inks)
{
	uint8_t plain = inks->foreground;

	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		inks->bold[entry] = (uint8_t)entry;
	for (int number = 0; number < DIM_COLOURS; number++)
		inks->bold[inks->entries[number]] = inks->entries[number + DIM_COLOURS];

	/* On a light background, plain text would fade when it was meant to stand out. */
	if (contrast(inks, inks->bold[plain], inks->background) <
	    contrast(inks, plain, inks->background))
		inks->bold[plain] = plain;
}

/* Losing a hue misleads less than taking another, so grey is nearer to yellow than red is. */
static int cost_of_change(struct tone from, struct tone to)
{
	int degrees = (from.hue ^ to.hue) < 0 ? HUE_SECTOR / 2 : abs(from.hue - to.hue);

	return COST_OF_DEGREE * MIN(degrees, HUE_CIRCLE - degrees) + abs(from.luma - to.luma) +
	       abs(from.chroma - to.chroma) / 2;
}

static bool takes_ink(const struct inks *inks, int paper)
{
	return inks->readable[paper].darker || inks->readable[paper].lighter;
}

/* Above 4.5:1, a middling paper has too little contrast with black and white alike. */
static void choose_papers(struct inks *inks)
{
	for (int paper = 0; paper < PALETTE_SIZE; paper++) {
		bool stays = inks->wanted <= CONTRAST_READABLE || takes_ink(inks, paper);
		int best = NO_CHOICE | paper;

		for (int other = 0; !stays && other < PALETTE_SIZE; other++)
			if (takes_ink(inks, other))
				best = MIN(best,
					   cost_of_change(inks->tones[paper], inks->tones[other])
							   << COST_SHIFT |
						   other);
		inks->papers[paper] = (uint8_t)best;
	}
}

bool inks_follow(struct inks *inks, const struct palette *palette, int contrast, bool new_colours)
{
	if (!new_colours && inks->wanted == contrast && inks->foreground == palette->foreground &&
	    inks->background == palette->background &&
	    memcmp(inks->entries, palette->entries, sizeof(inks->entries)) == 0)
		return false;
	inks->foreground = palette->foreground;
	inks->background = palette->background;
	memcpy(inks->entries, palette->entries, sizeof(inks->entries));
	memset(inks->has_lifts, 0, sizeof(inks->has_lifts));
	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		inks->lights[entry] = rgb_light(inks->rgb[entry]);
		inks->tones[entry] = tone_of(inks->rgb[entry]);
	}
	sort_by_light(inks);

	int most = (100 * inks->lights[inks->by_light[LAST]] - 1) /
		   (inks->lights[inks->by_light[0]] + 1);

	inks->wanted = contrast;
	inks->least = MAX(MIN(contrast, most), CONTRAST_READABLE);
	find_reaches(inks, inks->least, inks->readable);
	find_reaches(inks, MAX(inks->least, CONTRAST_GOOD), inks->good);
	choose_papers(inks);
	choose_bold(inks);
	return true;
}

uint8_t inks_opposite(const struct inks *inks, uint8_t paper)
{
	uint8_t darkest = inks->by_light[0], lightest = inks->by_light[LAST];

	return contrast(inks, darkest, paper) > contrast(inks, lightest, paper) ? darkest
										: lightest;
}

/* The best choice among the N darkest entries, and among the N lightest. */
struct choices {
	int darker[PALETTE_SIZE + 1], lighter[PALETTE_SIZE + 1];
};

static uint8_t lift(const struct inks *inks, const struct choices *best, uint8_t ink, int paper)
{
	const int crossing = COST_OF_WEAK_CROSSING << COST_SHIFT;
	struct reach readable = inks->readable[paper], good = inks->good[paper];
	int darker = best->darker[readable.darker], lighter = best->lighter[readable.lighter];

	if (!takes_ink(inks, paper))
		return inks_opposite(inks, (uint8_t)paper);
	if (inks->lights[ink] > inks->lights[paper])
		darker = MIN(darker + crossing, best->darker[good.darker]);
	else
		lighter = MIN(lighter + crossing, best->lighter[good.lighter]);
	return (uint8_t)MIN(darker, lighter);
}

void inks_find_lifts(struct inks *inks, uint8_t ink)
{
	struct tone tone = inks->tones[ink];
	struct reach needless = inks->readable[ink];
	uint8_t *lifts = inks->lifts[ink];
	int choices[PALETTE_SIZE];
	struct choices best;

	best.darker[0] = best.lighter[0] = NO_CHOICE;
	for (int i = 0; i < PALETTE_SIZE; i++) {
		uint8_t entry = inks->by_light[i];

		choices[i] = cost_of_change(tone, inks->tones[entry]) << COST_SHIFT | entry;
		best.darker[i + 1] = MIN(best.darker[i], choices[i]);
	}
	for (int i = 0; i < PALETTE_SIZE; i++)
		best.lighter[i + 1] = MIN(best.lighter[i], choices[LAST - i]);
	memset(lifts, ink, PALETTE_SIZE);
	for (int i = needless.darker; i < PALETTE_SIZE - needless.lighter; i++) {
		uint8_t paper = inks->by_light[i];

		if (inks->rgb[paper] != inks->rgb[ink])
			lifts[paper] = lift(inks, &best, ink, paper);
	}
	inks->has_lifts[ink] = true;
}

uint8_t inks_cursor(const struct inks *inks, const struct palette *palette, uint8_t paper)
{
	if (contrast(inks, inks->foreground, paper) >= CONTRAST_HIGH)
		return inks->foreground;

	uint8_t white = palette_nearest(palette, 0xFFFFFF);

	return inks_can_be_read(inks, white, paper) ? white : palette_nearest(palette, 0);
}
