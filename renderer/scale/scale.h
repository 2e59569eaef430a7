/*
 * From the logical frame to an output's pixels: where the picture goes, and putting it there.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "renderer/draw/frame.h"
#include "renderer/scale/geometry.h"
#include "renderer/scale/surface.h"

enum scale_rule { SCALE_AUTO, SCALE_INTEGER, SCALE_FIT, SCALE_FILL };

enum { OVERSCAN_AUTO = -1 };

/* An output, and what its user asked for. */
struct raster {
	int width, height;
	int glass_width, glass_height; /* The shape of the whole raster on the set, as a ratio. */
	bool composite;
	bool flicker_filter;
	enum scale_rule rule;
	int overscan;	      /* Percent hidden at each edge, or OVERSCAN_AUTO. */
	int shift_x, shift_y; /* Pixels to move the picture right and down, within the raster. */
	struct orientation orientation; /* Of the frame. All else is as the raster is scanned. */
};

struct layout {
	struct rect safe;
	struct rect picture;
	int factor_x, factor_y; /* Both 0 when the picture is fitted. */
};

/*
 * The picture always lies within the raster, so even SCALE_INTEGER fits a frame that is larger
 * than that. A glass of 0 by 0 means square pixels.
 */
struct layout layout_compute(const struct raster *raster, int frame_width, int frame_height);

/*
 * Makes the raster to paint for a display that turns it afterwards by itself. False if that would
 * not give the same picture.
 */
bool layout_upright(const struct raster *raster, int frame_width, int frame_height,
		    struct raster *upright);

/* The tables for one raster and one size of frame. */
struct scaler;

/* NULL if memory runs out. */
struct scaler *scaler_create(const struct raster *raster, int frame_width, int frame_height);
void scaler_destroy(struct scaler *scaler);

/*
 * Paints the damaged cells; with NULL for `damage`, the whole raster, borders and all. Fills
 * `rects` with at most `capacity` rectangles that cover what it wrote, and returns how many.
 * The frame must have the size that the scaler was made for.
 */
int scaler_paint(struct scaler *scaler, const struct frame *frame, const struct damage *damage,
		 const struct surface *surface, struct rect *rects, int capacity);

/* Whether moving the surface's lines can scroll such a frame. Every row must be painted alike. */
bool scaler_can_scroll(const struct scaler *scaler, const struct frame *frame);

/* How far down its buffer the surface should move to follow the damage; 0 if that saves nothing. */
int scaler_scroll_lines(const struct scaler *scaler, const struct frame *frame,
			const struct damage *damage);

/* Paints what is left of the damage, on a surface that has moved by that much. */
void scaler_paint_scrolled(struct scaler *scaler, const struct frame *frame,
			   const struct damage *damage, const struct surface *surface);
