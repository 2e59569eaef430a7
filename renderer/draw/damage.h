/* Which cells of a frame have changed, for a buffer that stays where it is and one that scrolls. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "renderer/screen/grid.h"

/* Columns `from` up to but not including `to`. */
struct row_damage {
	uint16_t from, to;
};

struct damage {
	struct row_damage rows[GRID_MAX_ROWS];
	bool borders; /* So has what lies around the picture: the border, or the test card. */

	/* Once the old picture has moved up by `scroll` rows, only `scrolled` is left to paint. */
	int scroll;
	struct row_damage scrolled[GRID_MAX_ROWS];
};

void row_damage_add(struct row_damage *row, int from, int to);

/* Adds `more` to `damage`, for a buffer that has missed several frames. */
void damage_add(struct damage *damage, const struct damage *more);

/*
 * How far the rows have moved up, or down if negative, going by a sum of each one's cells before
 * and now. It is 0 unless moving them would save work.
 */
int damage_find_scroll(const uint32_t *before, const uint32_t *now, int rows);
