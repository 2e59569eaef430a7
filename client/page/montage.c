#include "client/page/montage.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "parser/teletext/page.h"
#include "renderer/export/export.h"

enum { PAGE_HEIGHT = PAGE_ROWS * CELL_HEIGHT, MONTAGE_ROWS = 100, RGB = 3 };

bool montage_init(struct montage *montage, size_t count, int cols)
{
	size_t page_width = (size_t)cols * CELL_WIDTH;
	size_t width = (count + MONTAGE_ROWS - 1) / MONTAGE_ROWS * page_width;
	size_t height = MIN(count, MONTAGE_ROWS) * PAGE_HEIGHT,
	       size = PICTURE_PIXELS_AT + width * height;
	const uint8_t sizes[] = { width, width >> 8, height, height >> 8 };

	*montage = (struct montage){
		{ .data = calloc(size, 1), .size = size }, width, page_width, 0, 0
	};
	if (montage->picture.data)
		memcpy(montage->picture.data, sizes, sizeof(sizes));
	return montage->picture.data;
}

static uint8_t entry_for(struct montage *montage, const uint8_t rgb[RGB])
{
	uint8_t *colours = (uint8_t *)montage->picture.data + PICTURE_COLOURS_AT;
	int nearest = 0, least = INT_MAX;

	for (int entry = 0; entry < montage->colours; entry++) {
		int distance = 0;

		for (int i = 0; i < RGB; i++)
			distance += abs(colours[entry * RGB + i] - rgb[i]);
		if (distance < least) {
			least = distance;
			nearest = entry;
		}
	}
	if (least == 0 || montage->colours == PALETTE_SIZE)
		return (uint8_t)nearest;
	memcpy(colours + montage->colours * RGB, rgb, RGB);
	return (uint8_t)montage->colours++;
}

void montage_paste(struct montage *montage, const struct buffer *picture)
{
	const uint8_t *bytes = (const uint8_t *)picture->data, *pixel = bytes + PICTURE_PIXELS_AT;
	size_t width = (picture->size - PICTURE_PIXELS_AT) / PAGE_HEIGHT, place = montage->count++;
	uint8_t *line = (uint8_t *)montage->picture.data + PICTURE_PIXELS_AT +
			place % MONTAGE_ROWS * PAGE_HEIGHT * montage->width +
			place / MONTAGE_ROWS * montage->page_width +
			(montage->page_width - width) / 2;
	int entries[PALETTE_SIZE];

	/* The eight that every page has keep their places, and black is what is left bare. */
	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		entries[entry] =
			entry < PAGE_COLOURS
				? entry_for(montage, bytes + PICTURE_COLOURS_AT + entry * RGB)
				: -1;
	for (size_t y = 0; y < PAGE_HEIGHT; y++, line += montage->width) {
		for (size_t x = 0; x < width; x++, pixel++) {
			if (entries[*pixel] < 0)
				entries[*pixel] = entry_for(montage, bytes + PICTURE_COLOURS_AT +
									     *pixel * RGB);
			line[x] = (uint8_t)entries[*pixel];
		}
	}
}
