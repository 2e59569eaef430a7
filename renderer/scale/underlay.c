#include "renderer/scale/underlay.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "renderer/kernels/kernels.h"
#include "renderer/scale/axis.h"

/* The middle of the wallpaper, in the shape that the viewer sees. */
static struct rect choose_part(const struct wallpaper *wallpaper, const struct raster *raster)
{
	struct rect upright = orient_size(raster->orientation, raster->width, raster->height);
	float shape = layout_pixel_aspect(raster) * (float)upright.width / (float)upright.height;
	int width = CLAMP((int)lrintf((float)wallpaper->height * shape), 1, wallpaper->width);
	int height = CLAMP((int)lrintf((float)wallpaper->width / shape), 1, wallpaper->height);

	return (struct rect){ (wallpaper->width - width) / 2, (wallpaper->height - height) / 2,
			      width, height };
}

/* Adds that share of one line of the part, as the raster scans it. */
static void add_line(uint32_t *sums, const struct wallpaper *wallpaper, struct rect part,
		     struct orientation orientation, int y, uint32_t weight)
{
	struct orientation back = orientation_undo(orientation);
	struct rect size = orient_size(orientation, part.width, part.height);
	struct rect first = orient_rect(back, (struct rect){ 0, y, 1, 1 }, size.width, size.height);
	struct rect next = orient_rect(back, (struct rect){ 1, y, 1, 1 }, size.width, size.height);
	int at = (part.y + first.y) * wallpaper->width + part.x + first.x;
	int step = (next.y - first.y) * wallpaper->width + next.x - first.x;

	for (int x = 0; x < size.width; x++, at += step) {
		sums[2 * x] += (wallpaper->pixels[at] & 0xFF00FF) * weight;
		sums[2 * x + 1] += (wallpaper->pixels[at] & 0x00FF00) * weight;
	}
}

int underlay_paint(const struct backdrop *backdrop, const struct raster *raster,
		   const struct surface *surface)
{
	struct rect part = choose_part(backdrop->wallpaper, raster);
	struct rect size = orient_size(raster->orientation, part.width, part.height);
	struct axis across = { 0 }, down = { 0 };
	uint32_t *sums = malloc(2 * (size_t)size.width * sizeof(*sums));
	uint32_t *line = malloc((size_t)raster->width * sizeof(*line));
	uint32_t strength = (uint32_t)backdrop->strength * WEIGHT_ONE / BACKDROP_WHOLE;
	bool has_memory =
		sums && line && axis_init(&across, size.width, raster->width, false) == 0 &&
		axis_init(&down, size.height, raster->height, raster->flicker_filter) == 0;

	for (int y = 0; has_memory && y < raster->height; y++) {
		int at = y + raster->flicker_filter;

		memset(sums, 0, 2 * (size_t)size.width * sizeof(*sums));
		for (int tap = 0; tap < down.taps; tap++)
			add_line(sums, backdrop->wallpaper, part, raster->orientation,
				 down.first[at] + tap, down.weights[at * down.taps + tap]);
		for (int x = 0; x < size.width; x++)
			sums[x] = blend_two((sums[2 * x] >> WEIGHT_SHIFT & 0xFF00FF) |
						    (sums[2 * x + 1] >> WEIGHT_SHIFT & 0x00FF00),
					    strength, backdrop->paper, WEIGHT_ONE - strength);
		plain_resample(line, sums, raster->width, across.first, across.weights,
			       across.taps);
		surface_write(surface, surface_at(surface, 0, y), line, raster->width);
	}
	axis_release(&across);
	axis_release(&down);
	free(sums);
	free(line);
	return has_memory ? 0 : -ENOMEM;
}

void underlay_mix(uint32_t *text, const uint32_t *under, int count)
{
	for (int x = 0; x < count; x++) {
		uint32_t through = text[x] >> 24;

		/* Rounding down leaves room for the text's own rounding, in each channel. */
		if (through == UINT8_MAX)
			text[x] = under[x];
		else if (through)
			text[x] = (text[x] & 0xFFFFFF) +
				  ((under[x] & 0xFF00FF) * (through - 1) >> 8 & 0xFF00FF) +
				  ((under[x] & 0x00FF00) * (through - 1) >> 8 & 0x00FF00);
	}
}
