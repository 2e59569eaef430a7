#include "fonts/greymap.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Below this, the area filter leaves no steps to see. */
#define SMOOTHED_FROM 1.4F

enum { MOST_QUARTER = 6, MOST_CROSSINGS = 8 };

void greymap_clear(const struct greymap *map)
{
	memset(map->coverage, 0, (size_t)map->width * map->height);
}

static void add_ink(uint8_t *pixel, uint8_t coverage)
{
	*pixel = MAX(*pixel, coverage);
}

void greymap_fill(const struct greymap *map, int left, int top, int right, int bottom,
		  uint8_t coverage)
{
	for (int y = MAX(top, 0); y < MIN(bottom, map->height); y++)
		for (int x = MAX(left, 0); x < MIN(right, map->width); x++)
			map->coverage[y * map->width + x] = coverage;
}

/* The pixel that a place is in, or the nearest that there is. */
static int pixel_at(float place, int length)
{
	return place <= 0 ? 0 : place >= (float)length ? length - 1 : (int)place;
}

/* It measures in radii of the pen, which makes that round. */
void greymap_line(const struct greymap *map, struct spot from, struct spot to, struct spot pen)
{
	int left = pixel_at(MIN(from.x, to.x) - pen.x / 2, map->width);
	int right = pixel_at(MAX(from.x, to.x) + pen.x / 2, map->width);
	int top = pixel_at(MIN(from.y, to.y) - pen.y / 2, map->height);
	int bottom = pixel_at(MAX(from.y, to.y) + pen.y / 2, map->height);
	struct spot unit = { 2 / pen.x, 2 / pen.y };
	struct spot line = { (to.x - from.x) * unit.x, (to.y - from.y) * unit.y };
	float inverse = 1 / (line.x * line.x + line.y * line.y + 1e-6F);
	float reach = 1 + MAX(unit.x, unit.y) / 2;

	for (int y = top; y <= bottom; y++) {
		float down = ((float)y + 0.5F - from.y) * unit.y;

		for (int x = left; x <= right; x++) {
			float across = ((float)x + 0.5F - from.x) * unit.x;
			float along = (across * line.x + down * line.y) * inverse;

			along = CLAMP(along, 0, 1);

			float dx = across - along * line.x, dy = down - along * line.y;
			float square = dx * dx + dy * dy;

			if (square >= reach * reach)
				continue;
			dx *= unit.x;
			dy *= unit.y;

			/* How far the pixel is inside the pen's edge, in pixels again. */
			float depth = square < 1e-4F
					      ? 1
					      : (sqrtf(square) - square) / sqrtf(dx * dx + dy * dy);

			add_ink(&map->coverage[y * map->width + x], greymap_shade(depth));
		}
	}
}

void greymap_polygon(const struct greymap *map, const struct spot *corners, int count)
{
	for (int y = 0; y < map->height; y++) {
		float level = (float)y + 0.5F;
		int crossings[MOST_CROSSINGS], found = 0;

		for (int i = 0; i < count && found < MOST_CROSSINGS; i++) {
			struct spot from = corners[i ? i - 1 : count - 1], to = corners[i];

			if ((from.y < level) == (to.y < level))
				continue;

			int x = (int)(from.x +
				      (to.x - from.x) * (level - from.y) / (to.y - from.y) + 0.5F);
			int at = found++;

			for (; at > 0 && crossings[at - 1] > x; at--)
				crossings[at] = crossings[at - 1];
			crossings[at] = x;
		}
		for (int i = 1; i < found; i += 2)
			greymap_fill(map, crossings[i - 1], y, crossings[i], y + 1, UINT8_MAX);
	}
}

/* The mean of `count` values, `stride` apart, from one place to another. Beyond them is no ink. */
static uint8_t mean(const uint8_t *values, int stride, int count, float from, float to)
{
	float sum = 0;

	for (int i = pixel_at(from, count); i < count && (float)i < to; i++) {
		float share = MIN(to, (float)i + 1) - MAX(from, (float)i);

		sum += MAX(share, 0) * (float)values[i * stride];
	}
	return (uint8_t)(sum / (to - from) + 0.5F);
}

int greymap_scale(const struct greymap *map, const struct greymap *from, struct spot corner,
		  struct spot size)
{
	if (from->width == 0 || from->height == 0)
		return 0;

	struct spot step = { (float)from->width / size.x, (float)from->height / size.y };
	uint8_t *column = malloc((size_t)from->height);

	if (!column)
		return -ENOMEM;
	for (int x = 0; x < map->width; x++) {
		float left = ((float)x - corner.x) * step.x;

		for (int y = 0; y < from->height; y++)
			column[y] = mean(&from->coverage[y * from->width], 1, from->width, left,
					 left + step.x);
		for (int y = 0; y < map->height; y++) {
			float top = ((float)y - corner.y) * step.y;

			add_ink(&map->coverage[y * map->width + x],
				mean(column, 1, from->height, top, top + step.y));
		}
	}
	free(column);
	return 0;
}

/* Beyond its edges a picture goes on as it is, so that what met them still does. */
static bool has_ink(const struct greymap *map, int x, int y)
{
	return map
		->coverage[CLAMP(y, 0, map->height - 1) * map->width + CLAMP(x, 0, map->width - 1)];
}

/*
 * Whether a corner of a pixel is cut off, to make a slope of a flight of steps. Right angles stay,
 * and pixels that touch only at their corners are joined.
 */
static bool is_cut(const struct greymap *map, int x, int y, int across, int down)
{
	bool own = has_ink(map, x, y);

	if (has_ink(map, x + across, y) == own || has_ink(map, x, y + down) == own)
		return false;
	if (!own && has_ink(map, x - across, y) && has_ink(map, x, y - down))
		return false;
	if (has_ink(map, x + across, y + down) == own)
		return !own;
	return has_ink(map, x + across, y - down) == own ||
	       has_ink(map, x - across, y + down) == own;
}

/* Each quarter of a pixel becomes a square with sides of `side`. */
static void enlarge_quarter(const struct greymap *out, const struct greymap *from, int x, int y,
			    int side)
{
	int across = x % 2 ? 1 : -1, down = y % 2 ? 1 : -1;
	uint8_t own = from->coverage[y / 2 * from->width + x / 2];
	bool cut = is_cut(from, x / 2, y / 2, across, down);

	for (int j = 0; j < side; j++) {
		for (int i = 0; i < side; i++) {
			int beyond = (across > 0 ? i : side - 1 - i) +
				     (down > 0 ? j : side - 1 - j) - side + 1;

			out->coverage[(y * side + j) * out->width + x * side + i] =
				!cut || beyond < 0 ? own
				: beyond == 0	   ? UINT8_MAX / 2
						   : UINT8_MAX - own;
		}
	}
}

int greymap_scale_smoothly(const struct greymap *map, const struct greymap *from,
			   struct spot corner, struct spot size)
{
	if (from->width == 0 || from->height == 0)
		return 0;

	float growth = sqrtf(size.x * size.y / (float)(from->width * from->height));

	if (growth < SMOOTHED_FROM)
		return greymap_scale(map, from, corner, size);

	int side = (int)MIN(ceilf(growth / 2), MOST_QUARTER);
	struct greymap large = { NULL, 2 * side * from->width, 2 * side * from->height };

	large.coverage = calloc((size_t)large.width, (size_t)large.height);
	if (!large.coverage)
		return -ENOMEM;
	for (int y = 0; y < 2 * from->height; y++)
		for (int x = 0; x < 2 * from->width; x++)
			enlarge_quarter(&large, from, x, y, side);

	int result = greymap_scale(map, &large, corner, size);

	free(large.coverage);
	return result;
}

void greymap_embolden(const struct greymap *map, float pixels)
{
	for (int done = 0; (float)done < pixels; done++) {
		int share = (int)(MIN(pixels - (float)done, 1) * 256);

		for (int y = 0; y < map->height; y++) {
			uint8_t *row = &map->coverage[y * map->width];

			/* The last pixel of a gap stays, so that strokes do not run together. */
			for (int x = map->width - 1, next = 0; x > 0; x--) {
				int here = row[x], gain = MAX(row[x - 1] - MAX(here, next), 0);

				row[x] = (uint8_t)(here + gain * share / 256);
				next = here;
			}
		}
	}
}

void greymap_slant(const struct greymap *map, float pixels)
{
	for (int y = 0; y < map->height; y++) {
		uint8_t *row = &map->coverage[y * map->width];
		float shift = pixels * (1 - (float)(2 * y + 1) / (float)map->height);

		/* Each pixel is made of those that are still to be done. */
		for (int i = 0; i < map->width; i++) {
			int x = shift > 0 ? map->width - 1 - i : i;

			row[x] = mean(row, 1, map->width, (float)x - shift, (float)x + 1 - shift);
		}
	}
}
