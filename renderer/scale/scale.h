/*
 * From a frame to an output's pixels. The layout says whether the frame's own pixels are enlarged,
 * or its tiles typeset at the output's resolution.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "renderer/draw/frame.h"
#include "renderer/layout/layout.h"
#include "renderer/scale/surface.h"

/* The tables for one raster and one size of frame. */
struct scaler;

/* NULL if memory runs out. */
struct scaler *scaler_create(const struct raster *raster, int frame_width, int frame_height);
void scaler_destroy(struct scaler *scaler);

/*
 * Paints the damaged cells; with NULL for `damage`, the whole raster, borders and all. Fills
 * `rects` with at most `capacity` rectangles that cover what it wrote, and returns how many.
 * The frame must have the size and the lettering that the scaler was made for.
 */
int scaler_paint(struct scaler *scaler, const struct frame *frame, const struct damage *damage,
		 const struct surface *surface, struct rect *rects, int capacity);

/*
 * For a display with a second plane: paints the frame's backdrop alone. From then on the text is
 * painted without it, as premultiplied ARGB8888. Returns 0 or -ENOMEM.
 */
int scaler_paint_backdrop(struct scaler *scaler, const struct frame *frame,
			  const struct surface *surface);

/* Whether moving the surface's lines can scroll such a frame. Every row must be painted alike. */
bool scaler_can_scroll(const struct scaler *scaler, const struct frame *frame);

/* How far down its buffer the surface should move to follow the damage; 0 if that saves nothing. */
int scaler_scroll_lines(const struct scaler *scaler, const struct frame *frame,
			const struct damage *damage);

/* Paints what is left of the damage, on a surface that has moved by that much. */
void scaler_paint_scrolled(struct scaler *scaler, const struct frame *frame,
			   const struct damage *damage, const struct surface *surface);
