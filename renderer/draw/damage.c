#include "renderer/draw/damage.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"

/* Moving the rows must save drawing one in this many. */
enum { WORTHWHILE_SHARE = 4 };

void row_damage_add(struct row_damage *row, int from, int to)
{
	if (from >= to)
		return;
	if (row->from < row->to) {
		from = MIN(from, row->from);
		to = MAX(to, row->to);
	}
	*row = (struct row_damage){ (uint16_t)from, (uint16_t)to };
}

/* What comes in at the end is in the later damage. */
static void follow_scroll(struct row_damage rows[GRID_MAX_ROWS], int scroll)
{
	int gone = MIN(abs(scroll), GRID_MAX_ROWS), kept = GRID_MAX_ROWS - gone;

	memmove(&rows[scroll < 0 ? gone : 0], &rows[scroll < 0 ? 0 : gone],
		(size_t)kept * sizeof(*rows));
	memset(&rows[scroll < 0 ? 0 : kept], 0, (size_t)gone * sizeof(*rows));
}

void damage_add(struct damage *damage, const struct damage *more)
{
	if (more->scroll)
		follow_scroll(damage->scrolled, more->scroll);
	for (int y = 0; y < GRID_MAX_ROWS; y++) {
		if (!(more->rows[y].to | more->scrolled[y].to))
			continue;
		row_damage_add(&damage->rows[y], more->rows[y].from, more->rows[y].to);
		row_damage_add(&damage->scrolled[y], more->scrolled[y].from, more->scrolled[y].to);
	}
	damage->scroll += more->scroll;
	damage->borders |= more->borders;
}

static int count_matches(const uint32_t *before, const uint32_t *now, int rows, int scroll)
{
	int count = 0;

	for (int y = MAX(-scroll, 0); y < MIN(rows, rows - scroll); y++)
		count += now[y] == before[y + scroll];
	return count;
}

int damage_find_scroll(const uint32_t *before, const uint32_t *now, int rows)
{
	int best = 0, most = count_matches(before, now, rows, 0) + rows / WORTHWHILE_SHARE;

	for (int distance = 1; rows - distance > most; distance++) {
		for (int scroll = distance; scroll >= -distance; scroll -= 2 * distance) {
			int count = count_matches(before, now, rows, scroll);

			best = count > most ? scroll : best;
			most = MAX(most, count);
		}
	}
	return best;
}
