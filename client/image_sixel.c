#include "client/image_sixel.h"

#include <stdlib.h>
#include <string.h>

#include "base/rgb.h"
#include "renderer/colour/histogram.h"
#include "renderer/colour/palette.h"

/* As many as the console has to spare beside ordinary text, so that it shows them exactly. */
enum { COLOURS = PALETTE_SIZE - PALETTE_ANSI, CLEAR = COLOURS };
enum { BAND_HEIGHT = 6, FIRST_SIXEL = '?', SHORTEST_RUN = 4, HALF_OPAQUE = 128 };

struct colours {
	uint32_t rgb[COLOURS];
	int count;
};

static int percent(int level)
{
	return (level * 100 + UINT8_MAX / 2) / UINT8_MAX;
}

/* The nearest level that a whole percentage gives. */
static int expressible(int level)
{
	return (percent(level) * UINT8_MAX + 50) / 100;
}

static uint32_t rgb_of(const uint8_t *pixel)
{
	return rgb_make(pixel[0], pixel[1], pixel[2]);
}

static bool choose_colours(const struct image *image, struct colours *colours)
{
	struct histogram *histogram = calloc(1, sizeof(*histogram));

	if (!histogram)
		return false;
	for (int i = 0; i < image->size.width * image->size.height; i++) {
		const uint8_t *pixel = image->pixels[i];

		if (pixel[IMAGE_ALPHA] >= HALF_OPAQUE)
			histogram_add(histogram, rgb_of(pixel), 1);
	}
	colours->count = histogram_choose(histogram, NULL, 0, colours->rgb, COLOURS);
	free(histogram);
	return true;
}

static void define_colours(struct colours *colours, struct buffer *out)
{
	for (int i = 0; i < colours->count; i++) {
		int r = rgb_red(colours->rgb[i]), g = rgb_green(colours->rgb[i]);
		int b = rgb_blue(colours->rgb[i]);

		buffer_printf(out, "#%d;2;%d;%d;%d", i, percent(r), percent(g), percent(b));
		colours->rgb[i] = rgb_make(expressible(r), expressible(g), expressible(b));
	}
}

/* Returns a pixel's register, and passes its error on to its neighbours as Floyd and Steinberg do.
 */
static int take_pixel(struct image *image, const struct colours *colours, int x, int y)
{
	static const struct {
		int right, down, sixteenths;
	} heirs[] = { { 1, 0, 7 }, { -1, 1, 3 }, { 0, 1, 5 }, { 1, 1, 1 } };
	const uint8_t *pixel = image->pixels[y * image->size.width + x];

	if (pixel[IMAGE_ALPHA] < HALF_OPAQUE)
		return CLEAR;

	int number = colours_nearest(colours->rgb, colours->count, rgb_of(pixel));
	uint32_t shown = colours->rgb[number];
	int errors[] = { pixel[0] - rgb_red(shown), pixel[1] - rgb_green(shown),
			 pixel[2] - rgb_blue(shown) };

	for (size_t i = 0; i < ARRAY_LEN(heirs); i++) {
		int heir_x = x + heirs[i].right, heir_y = y + heirs[i].down;

		if (heir_x < 0 || heir_x >= image->size.width || heir_y >= image->size.height)
			continue;

		uint8_t *heir = image->pixels[heir_y * image->size.width + heir_x];

		for (int part = 0; part < IMAGE_ALPHA; part++)
			heir[part] = (uint8_t)CLAMP(
				heir[part] + errors[part] * heirs[i].sixteenths / 16, 0, UINT8_MAX);
	}
	return number;
}

static void write_line(int number, const uint8_t *sixels, int width, struct buffer *out)
{
	while (width > 0 && !sixels[width - 1])
		width--;
	if (width == 0)
		return;
	buffer_printf(out, "#%d", number);
	for (int x = 0, run; x < width; x += run) {
		for (run = 1; x + run < width && sixels[x + run] == sixels[x];)
			run++;
		if (run >= SHORTEST_RUN)
			buffer_printf(out, "!%d", run);
		else
			run = 1;
		buffer_add_byte(out, FIRST_SIXEL + sixels[x]);
	}
	buffer_add_byte(out, '$');
}

void image_write_sixel(struct image *image, struct buffer *out)
{
	int width = image->size.width, height = image->size.height;
	uint8_t *lines = calloc(CLEAR + 1, width); /* A band's sixels, for each register. */
	struct colours colours;

	if (!lines || !choose_colours(image, &colours)) {
		free(lines);
		out->failed = true;
		return;
	}
	buffer_printf(out, "\033P0;1q\"1;1;%d;%d", width, height);
	define_colours(&colours, out);
	for (int top = 0; top < height; top += BAND_HEIGHT) {
		memset(lines, 0, (size_t)COLOURS * width);
		for (int y = top; y < MIN(top + BAND_HEIGHT, height); y++)
			for (int x = 0; x < width; x++)
				lines[take_pixel(image, &colours, x, y) * width + x] |=
					1 << (y - top);
		if (top > 0)
			buffer_add_byte(out, '-');
		for (int number = 0; number < colours.count; number++)
			write_line(number, &lines[number * width], width, out);
	}
	buffer_add_text(out, "\033\\");
	free(lines);
}
