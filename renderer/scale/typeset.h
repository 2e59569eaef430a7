/*
 * Makes the lines of the picture out of the frame's tiles, each drawn at the output's own
 * resolution. It is used as a stretcher is. Private to the scaler.
 */
#pragma once

#include "renderer/draw/frame.h"
#include "renderer/layout/layout.h"
#include "renderer/scale/stretch.h"

struct typesetter;

/*
 * For a typeset layout. The stretcher, which must outlive it, is for the cells that hold pictures.
 * NULL if memory runs out.
 */
struct typesetter *typesetter_create(const struct raster *raster, const struct layout *layout,
				     struct stretcher *stretcher);
void typesetter_destroy(struct typesetter *typesetter);

/* Prepare the stretcher too, for `surface_plain`. The frame and the surface must stay. */
void typesetter_prepare(struct typesetter *typesetter, const struct frame *frame,
			const struct surface *surface);

/* Starts on these columns of the picture, which begin and end where cells do. */
void typesetter_begin(struct typesetter *typesetter, struct span columns);

/* Writes them for line `y`, which counts the flicker filter's extra line. From the top down. */
void typesetter_write(struct typesetter *typesetter, int y, uint8_t *out);
