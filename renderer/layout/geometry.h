/* Rectangles, and turning them and their pixels for a display that is not upright. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct rect {
	int x, y, width, height;
};

struct rect rect_intersect(struct rect a, struct rect b);
struct rect rect_unite(struct rect a, struct rect b);

/* What is done to a picture, in the kernel's order and direction. Zeroed, it is nothing. */
struct orientation {
	bool mirrored; /* Left for right, first. */
	int turns;     /* Then 0 to 3 quarter turns anticlockwise. */
};

static inline bool orientation_is_upright(struct orientation orientation)
{
	return !orientation.mirrored && orientation.turns == 0;
}

static inline bool orientation_is_sideways(struct orientation orientation)
{
	return orientation.turns % 2;
}

/* Anything with a mirror in it undoes itself. */
static inline struct orientation orientation_undo(struct orientation orientation)
{
	if (!orientation.mirrored)
		orientation.turns = (4 - orientation.turns) % 4;
	return orientation;
}

/* Where a part of a picture of `width` by `height` goes. */
struct rect orient_rect(struct orientation orientation, struct rect part, int width, int height);

/* The whole of such a picture, afterwards. */
struct rect orient_size(struct orientation orientation, int width, int height);

/* Copies that part of `in` to its place in `out`. Neither has gaps between its rows. */
void orient_pixels(struct orientation orientation, struct rect part, int width, int height,
		   const uint8_t *in, uint8_t *out);
