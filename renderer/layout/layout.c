#include "renderer/layout/layout.h"

#include "base/macros.h"

/* What a set shows of a composite signal. */
enum { COMPOSITE_SAFE_SAMPLES = 640, COMPOSITE_SAFE_LINES_PERCENT = 90 };

/* Whole factors are given up when they fill less than this of both axes of the safe area. */
enum { GOOD_FILL_PERCENT = 80 };

/* A typeset cell's height on the glass, in percent of its width: from 10x12 to 8x20. */
enum { SQUATTEST_PERCENT = 120, TALLEST_PERCENT = 250 };

/* Below this no letter has a shape, and the frame is fitted instead. */
enum { LEAST_CELL_WIDTH = 4, LEAST_CELL_HEIGHT = 6 };

/* A font's own grid has cells as large as will leave this many. A bitmap's come in steps. */
enum { FONT_GRID_COLS = 64, FONT_GRID_ROWS = 24, BITMAP_GRID_ROWS = 22 };

enum { HD_WIDTH = 16, HD_HEIGHT = 9, HD_LINES = 720 };

struct size {
	int width, height;
};

/* The shape of one pixel on the glass. */
struct shape {
	int64_t width, height;
};

static int divide_rounding(int64_t dividend, int64_t divisor)
{
	return (int)((dividend + divisor / 2) / MAX(divisor, 1));
}

static struct shape pixel_shape(const struct raster *raster)
{
	if (raster->glass_width <= 0 || raster->glass_height <= 0)
		return (struct shape){ 1, 1 };
	return (struct shape){ (int64_t)raster->glass_width * raster->height,
			       (int64_t)raster->glass_height * raster->width };
}

static int without_overscan(int length, int percent)
{
	return MAX(length - 2 * divide_rounding((int64_t)length * percent, 100), 1);
}

static struct size safe_size(const struct raster *raster)
{
	if (raster->overscan != OVERSCAN_AUTO)
		return (struct size){ without_overscan(raster->width, raster->overscan),
				      without_overscan(raster->height, raster->overscan) };
	if (raster->composite)
		return (struct size){ MIN(raster->width, COMPOSITE_SAFE_SAMPLES),
				      MAX(raster->height * COMPOSITE_SAFE_LINES_PERCENT / 100, 1) };
	return (struct size){ raster->width, raster->height };
}

/*
 * How many pixels, side by side and one above another, make something like a square. The limits
 * of 3:4 and 3:2 keep 480i and 576i square on both shapes of set, and 240p and 288p tall.
 */
static struct size square_of(struct shape pixel)
{
	if (4 * pixel.width < 3 * pixel.height)
		return (struct size){ MAX(divide_rounding(pixel.height, pixel.width), 2), 1 };
	if (2 * pixel.width >= 3 * pixel.height)
		return (struct size){ 1, divide_rounding(pixel.width, pixel.height) };
	return (struct size){ 1, 1 };
}

/* The largest that fit; 0 by 0 if 1x does not. */
static struct size whole_factors(struct size frame, struct size room, struct shape pixel)
{
	struct size most = { room.width / frame.width, room.height / frame.height };
	struct size square = square_of(pixel);

	if (most.width == 0 || most.height == 0)
		return (struct size){ 0, 0 };

	int times = MAX(MIN(most.width / square.width, most.height / square.height), 1);

	return (struct size){ MIN(times * square.width, most.width),
			      MIN(times * square.height, most.height) };
}

static bool fills_well(int64_t length, int64_t room)
{
	return length * 100 >= room * GOOD_FILL_PERCENT;
}

/* 0 by 0 if the picture is to be fitted. */
static struct size choose_factors(const struct raster *raster, struct size frame, struct size safe)
{
	struct size factors = whole_factors(frame, safe, pixel_shape(raster));
	bool is_cropped = raster->composite || raster->overscan != OVERSCAN_AUTO;

	switch (raster->rule) {
	case SCALE_INTEGER:
		if (!factors.width && frame.width <= raster->width &&
		    frame.height <= raster->height)
			return (struct size){ 1, 1 };
		return factors;
	case SCALE_AUTO:
		if (!is_cropped || fills_well(frame.width * factors.width, safe.width) ||
		    fills_well(frame.height * factors.height, safe.height))
			return factors;
		break;
	case SCALE_FILL:
		if (safe.width % frame.width == 0 && safe.height % frame.height == 0)
			return (struct size){ safe.width / frame.width,
					      safe.height / frame.height };
		break;
	case SCALE_FIT:
		break;
	}
	return (struct size){ 0, 0 };
}

/* As large as there is room for, with the frame's pixels square on the glass. */
static struct size fitted_size(struct size frame, struct size room, struct shape pixel)
{
	int64_t across = frame.width * pixel.height, down = frame.height * pixel.width;

	if (room.width * down <= room.height * across)
		return (struct size){ room.width,
				      MAX(divide_rounding(room.width * down, across), 1) };
	return (struct size){ MAX(divide_rounding(room.height * across, down), 1), room.height };
}

static int place(int length, int raster_length, int shift)
{
	int slack = raster_length - length;

	return CLAMP(slack / 2 + shift, 0, slack);
}

static struct rect centre(struct size size, const struct raster *raster)
{
	return (struct rect){ place(size.width, raster->width, raster->shift_x),
			      place(size.height, raster->height, raster->shift_y), size.width,
			      size.height };
}

/* Between the raster's axes and the viewer's, either way. */
static struct size turn(const struct raster *raster, struct size size)
{
	struct rect turned = orient_size(raster->orientation, size.width, size.height);

	return (struct size){ turned.width, turned.height };
}

static struct shape upright_pixel(const struct raster *raster)
{
	struct shape pixel = pixel_shape(raster);

	return orientation_is_sideways(raster->orientation)
		       ? (struct shape){ pixel.height, pixel.width }
		       : pixel;
}

float layout_pixel_aspect(const struct raster *raster)
{
	struct shape pixel = upright_pixel(raster);

	return (float)pixel.width / (float)pixel.height;
}

/* As much of the room as leaves its height between those percents of its width, on the glass. */
static struct size shaped_cell(struct size room, struct shape pixel, int least, int most)
{
	int width = divide_rounding(room.height * pixel.height * 100, least * pixel.width);
	int height = divide_rounding(room.width * pixel.width * most, 100 * pixel.height);

	return (struct size){ MIN(room.width, width), MIN(room.height, height) };
}

static struct size cell_like_font(struct size room, struct shape pixel, struct font_cell font)
{
	int percent = MAX(divide_rounding(100 * (int64_t)font.height, font.width), 1);

	return shaped_cell(room, pixel, percent, percent);
}

/* The font's own shape. A bitmap is kept to whole factors, if those are nearly as large. */
static struct size cell_for_font(const struct raster *raster, struct size room)
{
	struct font_cell font = raster->lettering.font;
	struct shape pixel = upright_pixel(raster);
	struct size cell = cell_like_font(room, pixel, font);
	struct size factors = whole_factors((struct size){ font.width, font.height }, room, pixel);
	struct size whole = { font.width * factors.width, font.height * factors.height };

	if (raster->rule == SCALE_FILL)
		return room;
	if (!font.is_bitmap || !factors.width || raster->rule == SCALE_FIT)
		return cell;
	return raster->rule == SCALE_INTEGER || fills_well(whole.height, cell.height) ? whole
										      : cell;
}

/* The formats that the three modes were designed for. */
static bool is_whole_hd(const struct raster *raster, struct size safe)
{
	int across = MAX(raster->width, raster->height), down = MIN(raster->width, raster->height);

	return down >= HD_LINES && across * HD_HEIGHT == down * HD_WIDTH &&
	       safe.height == raster->height;
}

/* The cell to typeset in, or 0 by 0 if the frame is better enlarged to `whole` or fitted. */
static struct size choose_cell(const struct raster *raster, struct size safe, struct size whole)
{
	const struct size none = { 0, 0 };
	struct grid_size grid = raster->lettering.grid;
	bool has_font = raster->lettering.font.width;

	if (!grid.cols || (!has_font && raster->rule != SCALE_AUTO))
		return none;

	struct size upright = turn(raster, safe);
	struct size room = { upright.width / grid.cols, upright.height / grid.rows };
	struct size cell = has_font ? cell_for_font(raster, room)
				    : shaped_cell(room, upright_pixel(raster), SQUATTEST_PERCENT,
						  TALLEST_PERCENT);

	if (cell.width < LEAST_CELL_WIDTH || cell.height < LEAST_CELL_HEIGHT)
		return none;

	/* Whole factors put a letter's stems on the colour subcarrier, however well they fill. */
	bool whole_will_do =
		!has_font && !raster->composite &&
		(fills_well((int64_t)whole.width * whole.height,
			    (int64_t)cell.width * grid.cols * cell.height * grid.rows) ||
		 (is_whole_hd(raster, safe) &&
		  (fills_well(whole.width, safe.width) || fills_well(whole.height, safe.height))));

	return whole_will_do ? none : turn(raster, cell);
}

struct layout layout_compute(const struct raster *raster, int frame_width, int frame_height)
{
	struct size frame = turn(raster, (struct size){ frame_width, frame_height });
	struct size safe = safe_size(raster);
	struct size factors = choose_factors(raster, frame, safe);
	struct size picture = { frame.width * factors.width, frame.height * factors.height };
	struct size cell = choose_cell(raster, safe, picture);

	if (cell.width) {
		struct grid_size grid = raster->lettering.grid;
		struct size cells = turn(raster, (struct size){ grid.cols, grid.rows });

		picture = (struct size){ cells.width * cell.width, cells.height * cell.height };
		factors = (struct size){ 0, 0 };
	} else if (raster->rule == SCALE_FILL) {
		picture = safe;
	} else if (!factors.width) {
		picture = fitted_size(frame, safe, pixel_shape(raster));
	}
	return (struct layout){ centre(safe, raster), centre(picture, raster),
				factors.width,	      factors.height,
				cell.width,	      cell.height };
}

bool layout_upright(const struct raster *raster, int frame_width, int frame_height,
		    struct raster *upright)
{
	struct orientation back = orientation_undo(raster->orientation);
	struct rect whole = orient_size(back, raster->width, raster->height);
	struct rect glass = orient_size(back, raster->glass_width, raster->glass_height);
	struct rect wanted =
		orient_rect(back, layout_compute(raster, frame_width, frame_height).picture,
			    raster->width, raster->height);

	*upright = *raster;
	upright->width = whole.width;
	upright->height = whole.height;
	upright->glass_width = glass.width;
	upright->glass_height = glass.height;
	upright->shift_x = upright->shift_y = 0;
	upright->orientation = (struct orientation){ 0 };

	struct layout layout = layout_compute(upright, frame_width, frame_height);
	struct rect centred = layout.picture;

	upright->shift_x = wanted.x - centred.x;
	upright->shift_y = wanted.y - centred.y;
	return centred.width == wanted.width && centred.height == wanted.height &&
	       !((raster->flicker_filter || (raster->subcarrier > 0 && layout.cell_width)) &&
		 orientation_is_sideways(back));
}

struct rect layout_room(const struct raster *raster)
{
	struct size safe = raster->width ? safe_size(raster) : (struct size){ 0, 0 };

	return orient_size(raster->orientation, safe.width, safe.height);
}

struct grid_size layout_grid_for_font(const struct raster *raster, struct font_cell font)
{
	struct rect safe = layout_room(raster);

	if (!font.width || !safe.width)
		return (struct grid_size){ 0, 0 };

	struct shape pixel = upright_pixel(raster);
	struct size room = { safe.width / FONT_GRID_COLS,
			     safe.height / (font.is_bitmap ? BITMAP_GRID_ROWS : FONT_GRID_ROWS) };
	struct size factors = whole_factors((struct size){ font.width, font.height }, room, pixel);
	struct size cell = font.is_bitmap ? (struct size){ font.width * MAX(factors.width, 1),
							   font.height * MAX(factors.height, 1) }
					  : cell_like_font(room, pixel, font);

	return (struct grid_size){ CLAMP(safe.width / MAX(cell.width, LEAST_CELL_WIDTH),
					 GRID_MIN_COLS, GRID_MAX_COLS),
				   CLAMP(safe.height / MAX(cell.height, LEAST_CELL_HEIGHT),
					 GRID_MIN_ROWS, GRID_MAX_ROWS) };
}

int layout_square_cell_height(const struct raster *raster, int cell_width)
{
	struct grid_size grid = raster->lettering.grid;

	if (!grid.cols)
		return CELL_HEIGHT;

	struct layout layout =
		layout_compute(raster, grid.cols * cell_width, grid.rows * CELL_HEIGHT);
	struct size cell = turn(raster, (struct size){ layout.cell_width, layout.cell_height });
	struct shape pixel = upright_pixel(raster);

	if (!cell.width)
		return CELL_HEIGHT;
	return MAX(
		divide_rounding(pixel.height * cell.height * cell_width, pixel.width * cell.width),
		1);
}
