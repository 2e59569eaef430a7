#include "settings/choices.h"

#include <assert.h>
#include <strings.h>

#include "base/rgb.h"

const char *const face_names[] = { "bold", "light", "narrow", NULL };
const char *const look_names[] = { "tv", "antos", NULL };
const char *const page_level_names[] = { "1", "1.5", "2.5", NULL };

const char *const palette_names[] = { "default", "ant64",	  "amber",	  "green",
				      "paper",	 "high-contrast", "colour-blind", NULL };

enum { BLACK = 0, WHITE = 7 };
enum { LEAST_CONTRAST = 130 }; /* Blue on black is above it. */

/* The colours that `foreground` and `background` can name. A test holds them to the renderer's. */
/* clang-format off */
static const struct text_colours {
	uint32_t foreground, background, named[WHITE + 1];
} text_colours[] = {
	{ 0xD7D7D7, 0x000000, /* default */
	  { 0x000000, 0xD83030, 0x30B840, 0xD0A420, 0x2A4EDC, 0xC448C8, 0x20ACBC, 0xD7D7D7 } },
	{ 0xDDDDDD, 0x000000, /* ant64 */
	  { 0x000000, 0xCA3C3A, 0x3DBC3F, 0xC0B824, 0x334BE3, 0xBD45C0, 0x30ACB4, 0xDDDDDD } },
	{ 0xFFB418, 0x000000, /* amber */
	  { 0x000000, 0xA2720F, 0xC68C13, 0xDF9E15, 0x845D0C, 0xB17D11, 0xD39514, 0xFFB418 } },
	{ 0x40F060, 0x000000, /* green */
	  { 0x000000, 0x29983D, 0x32BA4B, 0x38D254, 0x217C32, 0x2DA843, 0x35C750, 0x40F060 } },
	{ 0x282018, 0xECE4D0, /* paper */
	  { 0x181410, 0xB02820, 0x207028, 0x805C00, 0x2448B8, 0x90309C, 0x106C78, 0xC8C0B0 } },
	{ 0xECECEC, 0x000000, /* high-contrast */
	  { 0x000000, 0xFF6860, 0x38E048, 0xF0D020, 0x2030D0, 0xF078F0, 0x30D8E8, 0xECECEC } },
	{ 0xD7D7D7, 0x000000, /* colour-blind */
	  { 0x000000, 0xD85000, 0x20C8A8, 0xE0D030, 0x2A4EDC, 0xB058A8, 0x58A8FF, 0xD7D7D7 } },
};
/* clang-format on */

static_assert(ARRAY_LEN(text_colours) + 1 == ARRAY_LEN(palette_names), "one for each palette");

int palette_find(const char *name)
{
	for (int i = 0; palette_names[i]; i++)
		if (strcasecmp(name, palette_names[i]) == 0)
			return i;
	return -1;
}

static uint32_t colour_of(const struct text_colours *colours, int option, uint32_t plain)
{
	if (option & OPTION_RGB)
		return (uint32_t)(option & ~OPTION_RGB);
	return option == COLOUR_OPTION_AUTO ? plain : colours->named[option - 1];
}

bool palette_hides_text(int palette, const struct terminal_options *options)
{
	const struct text_colours *colours = &text_colours[palette];
	uint32_t ink = colour_of(colours, options->foreground, colours->foreground);
	uint32_t paper = colour_of(colours, options->background, colours->background);
	int chosen = options->foreground | options->background;

	/* A colour that is left to auto gives way: to any #RRGGBB, and to its equal by name. */
	if (options->foreground == COLOUR_OPTION_AUTO ||
	    options->background == COLOUR_OPTION_AUTO) {
		if (chosen & OPTION_RGB)
			return false;
		if (ink == paper)
			paper = colours->named[chosen - 1 == BLACK ? WHITE : BLACK];
	}
	return rgb_contrast(ink, paper) < LEAST_CONTRAST;
}

const char *const dialect_names[] = { "vt100", "tellymate", "rdt64", "m6800", "viewdata", NULL };
static const struct grid_size dialect_sizes[] = {
	{ 0, 0 }, { 38, 25 }, { 64, 25 }, { 80, 24 }, { 40, 24 }
};

static_assert(ARRAY_LEN(dialect_sizes) + 1 == ARRAY_LEN(dialect_names), "one for each dialect");

bool dialect_has_size(int dialect)
{
	return dialect_sizes[dialect].cols > 0;
}

struct grid_size dialect_size(int dialect)
{
	return dialect_has_size(dialect) ? dialect_sizes[dialect] : mode_size(MODE_TERMINAL);
}
