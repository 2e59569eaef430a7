/* Makes the lines of the picture out of the frame's rows, a rectangle at a time. Private to the
 * scaler. */
#pragma once

#include "renderer/draw/frame.h"
#include "renderer/kernels/kernels.h"
#include "renderer/layout/geometry.h"
#include "renderer/scale/axis.h"
#include "renderer/scale/surface.h"

struct stretcher {
	struct axis across, down;

	/* The rest is stretch.c's own. */
	int source_width;
	int repeats; /* How often each pixel is repeated across, or 0 if it is resampled. */
	bool blends;
	uint32_t *memory;		/* Of all these lines. */
	uint32_t *source;		/* A row of the frame, in colour. */
	uint32_t *beyond;		/* What the filter finds beyond the picture. */
	uint32_t *mixed;		/* The result of a blend. */
	uint32_t *packed;		/* A line as the surface takes it. */
	uint32_t *ring;			/* The last `down.taps` different rows. */
	size_t pitch;			/* Of every line, in pixels. */
	const uint32_t **rows;		/* Row N of the frame is the line at N & row_mask, */
	size_t row_mask;		/* as ARMv6 has no instruction to divide. */
	const uint32_t **taps;		/* What one blend needs, */
	uint16_t *weights;		/* and how much of each. */
	uint32_t colours[PALETTE_SIZE]; /* As the surface takes them, unless they are blended. */

	/* Since stretcher_prepare(). */
	const struct kernels *kernels;
	const struct surface *surface;
	const uint8_t *pixels;
	bool is_direct; /* Lines need no change to suit the surface. */

	/* Since stretcher_begin(). */
	struct span columns; /* Of the picture. */
	struct span sources; /* The frame's columns that they are made of. */
	int next_row;	     /* The frame's rows before this have been read. */
	int next_slot;
	const uint32_t *last_row, *packed_row;
};

/* Only the sizes of the rectangles count. Returns 0 or -ENOMEM, and must be released either way. */
int stretcher_init(struct stretcher *stretcher, struct rect source, struct rect picture,
		   bool flicker_filter);
void stretcher_release(struct stretcher *stretcher);

/*
 * `pixels` are the frame's, turned as the raster is. They and the surface must stay. With a
 * backdrop, the surface must be `surface_plain`, and gets pixels as underlay.h describes them.
 */
void stretcher_prepare(struct stretcher *stretcher, const struct frame *frame,
		       const uint8_t *pixels, const struct surface *surface);

/* Starts on these columns of the picture, which begin where a pixel of the source does. */
void stretcher_begin(struct stretcher *stretcher, struct span columns);

/* Writes them for line `y` of `down`. Lines must come from the top down. */
void stretcher_write(struct stretcher *stretcher, int y, uint8_t *out);
