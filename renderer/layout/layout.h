/* How large the picture is on an output, where it goes, and whether it is scaled or typeset. */
#pragma once

#include <stdbool.h>

#include "renderer/glyph/glyphs.h"
#include "renderer/layout/geometry.h"
#include "settings/mode.h"

enum scale_rule { SCALE_AUTO, SCALE_INTEGER, SCALE_FIT, SCALE_FILL };

enum { OVERSCAN_AUTO = -1 };

/* Text that may be drawn at the output's own resolution. With zeros, only its frame is scaled. */
struct lettering {
	struct grid_size grid;
	struct font_cell font;
};

static inline bool lettering_equal(struct lettering a, struct lettering b)
{
	return grid_size_equal(a.grid, b.grid) && a.font.width == b.font.width &&
	       a.font.height == b.font.height && a.font.is_bitmap == b.font.is_bitmap;
}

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
	float subcarrier; /* In cycles a pixel, where colour and brightness share a wire; or 0. */
	struct lettering lettering;
};

struct layout {
	struct rect safe;
	struct rect picture;
	int factor_x, factor_y;	     /* Both 0 unless the frame is enlarged by whole factors. */
	int cell_width, cell_height; /* Both 0 unless the text is typeset. */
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

/* A pixel's width over its height, on the glass and as the viewer sees it. */
float layout_pixel_aspect(const struct raster *raster);

/* The size of the safe area, likewise. Zeros for a raster of zeros. */
struct rect layout_room(const struct raster *raster);

/* The grid that fills the safe area with such cells, large enough for the sofa. Zeros for none. */
struct grid_size layout_grid_for_font(const struct raster *raster, struct font_cell font);

/* See screen_cell_height(). */
int layout_square_cell_height(const struct raster *raster, int cell_width);
