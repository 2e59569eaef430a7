/*
 * A backdrop at the size of the raster, for the text to be laid over. Text comes as pixels whose
 * top byte is how much they let through, and whose colour is already reduced by as much. Private
 * to the scaler.
 */
#pragma once

#include "renderer/layout/layout.h"
#include "renderer/scale/surface.h"
#include "renderer/screen/wallpaper.h"

#define PIXEL_CLEAR 0xFF000000U

/* Covers the whole raster, cutting off what will not fit its shape. Returns 0 or -ENOMEM. */
int underlay_paint(const struct backdrop *backdrop, const struct raster *raster,
		   const struct surface *surface);

/* Leaves the text opaque. */
void underlay_mix(uint32_t *text, const uint32_t *under, int count);
