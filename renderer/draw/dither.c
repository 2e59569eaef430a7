#include "renderer/draw/dither.h"

#include <string.h>

#include "base/rgb.h"

enum { SHARES = 16, PATTERN_SIDE = 4 };

void dither_begin(struct dither *dither, const struct palette *palette)
{
	memcpy(dither->colours, palette->rgb, sizeof(dither->colours));
	memset(dither->borrowed, 0, sizeof(dither->borrowed));
	memset(dither->mixtures, 0, sizeof(dither->mixtures));
	dither->phosphor = palette->phosphor;
	histogram_clear(&dither->histogram);
}

static uint32_t colour_of(const struct dither *dither, uint32_t pixel)
{
	return dither->phosphor ? rgb_tint(dither->phosphor, rgb_luma(pixel))
				: pixel - PIXEL_OPAQUE;
}

void dither_count(struct dither *dither, const struct patch *patch)
{
	for (unsigned x = 0; x < patch->width; x++) {
		const uint32_t *pixels = patch->pixels[x];

		for (int y = 0, end = 1; y < CELL_HEIGHT; y = end++) {
			while (end < CELL_HEIGHT && pixels[end] == pixels[y])
				end++;
			if (pixels[y])
				histogram_add(&dither->histogram, colour_of(dither, pixels[y]),
					      end - y);
		}
	}
}

/* From the last entry down, since programs use the first ones most. */
void dither_choose(struct dither *dither, const bool taken[PALETTE_SIZE])
{
	uint32_t given[PALETTE_SIZE], chosen[PALETTE_SIZE];
	int given_count = 0;

	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		if (taken[entry])
			given[given_count++] = dither->colours[entry];

	int count = histogram_choose(&dither->histogram, given, given_count, chosen,
				     PALETTE_SIZE - given_count);

	for (int entry = PALETTE_SIZE - 1; count > 0; entry--) {
		if (!taken[entry]) {
			dither->colours[entry] = chosen[--count];
			dither->borrowed[entry] = true;
		}
	}
}

/* The product of the ways from `from` to each of the others. */
static int product(uint32_t from, uint32_t a, uint32_t b)
{
	return (rgb_red(a) - rgb_red(from)) * (rgb_red(b) - rgb_red(from)) +
	       (rgb_green(a) - rgb_green(from)) * (rgb_green(b) - rgb_green(from)) +
	       (rgb_blue(a) - rgb_blue(from)) * (rgb_blue(b) - rgb_blue(from));
}

/* The nearest entry, and one that lies beyond the colour as seen from there. */
static struct mixture mix(const struct dither *dither, uint32_t rgb)
{
	int first = colours_nearest(dither->colours, PALETTE_SIZE, rgb);
	uint32_t near = dither->colours[first];

	for (int reach = 2; near != rgb && reach <= SHARES / 2; reach *= 2) {
		int second = colours_nearest(
			dither->colours, PALETTE_SIZE,
			rgb_make(rgb_red(near) + reach * (rgb_red(rgb) - rgb_red(near)),
				 rgb_green(near) + reach * (rgb_green(rgb) - rgb_green(near)),
				 rgb_blue(near) + reach * (rgb_blue(rgb) - rgb_blue(near))));
		uint32_t far = dither->colours[second];
		int whole = product(near, far, far);

		if (whole > 0) {
			int share = (SHARES * product(near, far, rgb) + whole / 2) / whole;

			return (struct mixture){ first, second, CLAMP(share, 0, SHARES), true };
		}
	}
	return (struct mixture){ first, first, 0, true };
}

static struct mixture mixture_of(struct dither *dither, uint32_t pixel)
{
	uint32_t rgb = colour_of(dither, pixel);
	struct mixture *mixture = &dither->mixtures[histogram_slot(&dither->histogram, rgb)];

	if (!mixture->is_known)
		*mixture = mix(dither, rgb);
	return *mixture;
}

/* An ordered pattern, so that a cell is drawn without its neighbours and scrolls unchanged. */
void dither_column(struct dither *dither, const uint32_t pixels[CELL_HEIGHT], int x, uint8_t paper,
		   uint8_t *out, int stride)
{
	static const uint8_t pattern[PATTERN_SIDE][PATTERN_SIDE] = {
		{ 0, 8, 2, 10 }, { 12, 4, 14, 6 }, { 3, 11, 1, 9 }, { 15, 7, 13, 5 }
	};
	const struct mixture clear = { .first = paper };
	const uint8_t *thresholds = pattern[x % PATTERN_SIDE];
	struct mixture mixture = clear;
	uint32_t last = 0;

	for (int y = 0; y < CELL_HEIGHT; y++, out += stride) {
		if (pixels[y] != last)
			mixture = pixels[y] ? mixture_of(dither, pixels[y]) : clear;
		last = pixels[y];
		*out = thresholds[y % PATTERN_SIDE] < mixture.share ? mixture.second
								    : mixture.first;
	}
}
