#include "renderer/screen/wallpaper.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/rgb.h"
#include "renderer/screen/screen.h"

enum { CHANNELS = 3, STRENGTH_STEP = 4 };

/* Text that has little contrast to begin with keeps this much of it. */
enum { CONTRAST_KEPT_PERCENT = 70 };

static struct wallpaper *create(int width, int height)
{
	struct wallpaper *wallpaper =
		malloc(sizeof(*wallpaper) + (size_t)width * (size_t)height * sizeof(uint32_t));

	if (wallpaper)
		*wallpaper =
			(struct wallpaper){ .references = 1, .width = width, .height = height };
	return wallpaper;
}

struct wallpaper *wallpaper_ref(struct wallpaper *wallpaper)
{
	if (wallpaper)
		wallpaper->references++;
	return wallpaper;
}

void wallpaper_unref(struct wallpaper *wallpaper)
{
	if (wallpaper && --wallpaper->references == 0)
		free(wallpaper);
}

static void find_extremes(struct wallpaper *wallpaper)
{
	int least = INT_MAX, most = 0;

	for (int i = 0; i < wallpaper->width * wallpaper->height; i++) {
		uint32_t rgb = wallpaper->pixels[i] &= 0xFFFFFF;
		int light = rgb_light(rgb);

		if (light < least) {
			least = light;
			wallpaper->darkest = rgb;
		}
		if (light > most) {
			most = light;
			wallpaper->lightest = rgb;
		}
	}
}

/* The next number of the header, after any spaces and comments. 0 if there is none. */
static int read_number(const uint8_t **at, const uint8_t *end)
{
	int number = 0;

	for (bool in_comment = false; *at < end; ++*at) {
		in_comment = **at == '#' || (in_comment && **at != '\n');
		if (!in_comment && !isspace(**at))
			break;
	}
	for (; *at < end && isdigit(**at); ++*at)
		number = MIN(number, UINT16_MAX) * 10 + **at - '0';
	return number;
}

struct wallpaper *wallpaper_parse(const void *data, size_t size, struct error *error)
{
	bool is_ppm = size > 2 && memcmp(data, "P6", 2) == 0;
	const uint8_t *end = (const uint8_t *)data + size, *at = is_ppm ? end - size + 2 : end;
	int width = read_number(&at, end), height = read_number(&at, end);
	struct wallpaper *wallpaper = NULL;

	if (!width || !height || read_number(&at, end) != UINT8_MAX)
		error_format(error, "it is not an 8-bit PPM; `tvcon show --behind` takes others");
	else if (MAX(width, height) > WALLPAPER_MAX_SIDE)
		error_format(error, "a side is over the limit of %d pixels", WALLPAPER_MAX_SIDE);
	else if (end - at <= (ptrdiff_t)CHANNELS * width * height)
		error_format(error, "the picture is cut short");
	else if (!(wallpaper = create(width, height)))
		error_format(error, "no memory for the picture");
	if (!wallpaper)
		return NULL;
	for (int i = 0; i < width * height; i++, at += CHANNELS)
		wallpaper->pixels[i] = rgb_make(at[1], at[2], at[3]);
	find_extremes(wallpaper);
	return wallpaper;
}

void wallpaper_snapshot(struct wallpaper **wallpaper, struct snapshot *snapshot)
{
	struct wallpaper *own = *wallpaper;
	int width = snapshot_value(snapshot, own ? own->width : 0, 0, WALLPAPER_MAX_SIDE);
	int height = snapshot_value(snapshot, own ? own->height : 0, 0, WALLPAPER_MAX_SIDE);

	if (snapshot->failed || !width || !height)
		return;
	if (snapshot->loading)
		own = create(width, height);
	if (!own) {
		snapshot->failed = true;
		return;
	}
	for (int y = 0; y < height; y++)
		snapshot_bytes(snapshot, &own->pixels[y * width], (size_t)width * sizeof(uint32_t));
	if (snapshot->loading && snapshot->failed)
		wallpaper_unref(own);
	else if (snapshot->loading)
		find_extremes(*wallpaper = own);
}

static uint32_t mix(uint32_t rgb, uint32_t paper, int strength)
{
	int rest = BACKDROP_WHOLE - strength;

	return rgb_make((rgb_red(rgb) * strength + rgb_red(paper) * rest) / BACKDROP_WHOLE,
			(rgb_green(rgb) * strength + rgb_green(paper) * rest) / BACKDROP_WHOLE,
			(rgb_blue(rgb) * strength + rgb_blue(paper) * rest) / BACKDROP_WHOLE);
}

struct backdrop backdrop_of(const struct screen *screen)
{
	const struct palette *palette = &screen->palette;
	struct wallpaper *wallpaper = screen->theme->wallpaper;

	if (!wallpaper || screen->see_through == SEE_THROUGH_NOT || screen->hidden ||
	    screen->test_card)
		return (struct backdrop){ 0 };

	uint32_t ink = palette->rgb[palette->foreground], paper = palette->rgb[palette->background];
	uint32_t rival =
		rgb_light(ink) > rgb_light(paper) ? wallpaper->lightest : wallpaper->darkest;
	int wanted = MIN(rgb_contrast(ink, paper) * CONTRAST_KEPT_PERCENT / 100, CONTRAST_GOOD);
	int strength = screen->see_through == SEE_THROUGH_WHOLE ? BACKDROP_WHOLE : 0;

	wanted = MAX(wanted, theme_high_contrast(screen->theme));
	while (strength < BACKDROP_WHOLE &&
	       rgb_contrast(ink, mix(rival, paper, strength + STRENGTH_STEP)) >= wanted)
		strength += STRENGTH_STEP;
	return (struct backdrop){ wallpaper, palette->background, paper, strength,
				  mix(rival, paper, strength) };
}
