/*
 * A frame has 256 colours, but a screen seldom uses many of its palette's. The entries that nothing
 * on show needs are given to the 24-bit colours that are, for one drawing. Cells never hold those
 * entries, so neither the history nor an indexed colour can be harmed.
 */
#pragma once

#include "renderer/screen/screen.h"

/* To be freed. NULL if memory runs out. Little of it is touched until there is a use for it. */
struct true_colour *true_colour_create(void);

/*
 * Returns the screen to draw: `screen` itself, or `copy` with another palette, whose rows from
 * screen_shown_row() match it.
 */
const struct screen *true_colour_plan(struct true_colour *plan, const struct screen *screen,
				      struct screen *copy);

/* In a copy of a row's cells, gives each 24-bit colour an entry: the plan's, or else the nearest.
 */
void true_colour_resolve(const struct screen *screen, const struct row *row, cell_t *cells);
