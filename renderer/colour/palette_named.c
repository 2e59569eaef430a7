/* The palettes that have names. Each starts as the default one. */
#include <errno.h>
#include <string.h>

#include "base/rgb.h"
#include "renderer/colour/palette.h"

static void keep_default(UNUSED struct palette *palette)
{
}

/* Hue 0 is grey. The others go round the colour wheel of a TV signal, from gold through red. */
static uint32_t ant64_colour(int hue, int luma)
{
	static const struct {
		int u, v;
	} chroma[] = { { 0, 0 },    { -66, 20 },  { -48, 52 },	{ -22, 88 },
		       { 8, 80 },   { 36, 62 },	  { 52, 44 },	{ 64, 22 },
		       { 72, -2 },  { 70, -30 },  { 50, -54 },	{ 22, -78 },
		       { -8, -76 }, { -36, -66 }, { -56, -38 }, { -68, -8 } };
	int y = luma * 17, u = chroma[hue].u, v = chroma[hue].v;

	return rgb_make(y + v * 1140 / 1000, y - (u * 395 + v * 581) / 1000, y + u * 2032 / 1000);
}

static void make_ant64(struct palette *palette)
{
	const struct palette xterm = *palette;

	palette->has_cube = false;
	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		palette->rgb[entry] = ant64_colour(entry / 16, entry % 16);
	for (int number = 0; number < PALETTE_SIZE; number++)
		palette->entries[number] = palette_nearest(palette, xterm.rgb[number]);
	palette->foreground = palette->entries[xterm.foreground];
	palette->background = palette->entries[xterm.background];
}

/* A monochrome monitor, whose plain text is the phosphor's own colour and whose bold is paler. */
static void make_monochrome(struct palette *palette, uint32_t phosphor)
{
	/* In percent of plain text's luma. Blue is the usual background, and so is the darkest. */
	static const uint8_t levels[PALETTE_ANSI] = { 0,  64, 78,  88,	52, 70, 83,  100,
						      58, 92, 108, 118, 86, 96, 113, 124 };
	int plain = rgb_luma(phosphor), brightest = plain * levels[PALETTE_ANSI - 1] / 100;

	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		palette->rgb[entry] =
			rgb_tint(phosphor, entry < PALETTE_ANSI
						   ? plain * levels[entry] / 100
						   : MIN(rgb_luma(palette->rgb[entry]), brightest));
	palette->phosphor = phosphor;
	palette->has_cube = false;
}

static void make_amber(struct palette *palette)
{
	make_monochrome(palette, 0xFFB418);
}

static void make_green(struct palette *palette)
{
	make_monochrome(palette, 0x40F060);
}

/* Dark on light. Colours 1 to 6 and their bold forms are inks, with 4.5:1 on the page. */
static void make_paper(struct palette *palette)
{
	static const uint32_t colours[PALETTE_ANSI] = {
		0x181410, 0xB02820, 0x207028, 0x805C00, 0x2448B8, 0x90309C, 0x106C78, 0xC8C0B0,
		0x686058, 0x901008, 0x085810, 0x644400, 0x103098, 0x741880, 0x00545C, 0xFFFFFF,
	};

	memcpy(palette->rgb, colours, sizeof(colours));
	palette_set(palette, PALETTE_FOREGROUND, 0x282018);
	palette_set(palette, PALETTE_BACKGROUND, 0xECE4D0);
}

/*
 * Every colour has 7:1 on black, but blue: that is the background of mc and dialog, and white has
 * 7:1 on it.
 */
static void make_high_contrast(struct palette *palette)
{
	static const uint32_t colours[PALETTE_ANSI] = {
		0x000000, 0xFF6860, 0x38E048, 0xF0D020, 0x2030D0, 0xF078F0, 0x30D8E8, 0xECECEC,
		0xA0A0A0, 0xFFA8A0, 0xA0FFA0, 0xFFFF80, 0xA8C0FF, 0xFFB8FF, 0xA8FFFF, 0xFFFFFF,
	};

	memcpy(palette->rgb, colours, sizeof(colours));
	palette->least_contrast = CONTRAST_HIGH;
}

/* Red leans to orange and green to blue, and the two differ in brightness as well. */
static void make_colour_blind(struct palette *palette)
{
	static const uint32_t colours[PALETTE_ANSI] = {
		0x000000, 0xD85000, 0x20C8A8, 0xE0D030, 0x2A4EDC, 0xB058A8, 0x58A8FF, 0xD7D7D7,
		0x747478, 0xFF8420, 0x78F8E0, 0xFFF868, 0x7C8CFF, 0xE890D0, 0xA0D4FF, 0xFFFFFF,
	};

	memcpy(palette->rgb, colours, sizeof(colours));
	palette->separates_hues = true;
}

/* In the order of `palette_names`. */
static void (*const makers[])(struct palette *palette) = {
	keep_default, make_ant64,	  make_amber,	     make_green,
	make_paper,   make_high_contrast, make_colour_blind,
};

int palette_init_named(struct palette *palette, const char *name)
{
	int found = palette_find(name);

	if (found < 0)
		return -ENOENT;
	palette_init_default(palette);
	makers[found](palette);
	return 0;
}
