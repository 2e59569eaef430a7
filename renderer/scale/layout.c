/* The rules that say how large the picture is on an output, and where. */
#include "renderer/scale/scale.h"

#include "base/macros.h"

/* What a set shows of a composite signal. */
enum { COMPOSITE_SAFE_SAMPLES = 640, COMPOSITE_SAFE_LINES_PERCENT = 90 };

/* Whole factors are given up when they fill less than this of both axes of the safe area. */
enum { GOOD_FILL_PERCENT = 80 };

struct size {
	int width, height;
};

/* The shape of one pixel on the glass. */
struct shape {
	int64_t width, height;
};

static int divide_rounding(int64_t dividend, int64_t divisor)
{
	return (int)((dividend + divisor / 2) / divisor);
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

static bool fills_well(int length, int room)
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

struct layout layout_compute(const struct raster *raster, int frame_width, int frame_height)
{
	struct rect turned = orient_size(raster->orientation, frame_width, frame_height);
	struct size frame = { turned.width, turned.height };
	struct size safe = safe_size(raster);
	struct size factors = choose_factors(raster, frame, safe);
	struct size picture = { frame.width * factors.width, frame.height * factors.height };

	if (raster->rule == SCALE_FILL)
		picture = safe;
	else if (!factors.width)
		picture = fitted_size(frame, safe, pixel_shape(raster));
	return (struct layout){ centre(safe, raster), centre(picture, raster), factors.width,
				factors.height };
}

bool layout_upright(const struct raster *raster, int frame_width, int frame_height,
		    struct raster *upright)
{
	struct orientation back = raster->orientation;

	/* Anything with a mirror in it undoes itself. */
	if (!back.mirrored)
		back.turns = (4 - back.turns) % 4;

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

	struct rect centred = layout_compute(upright, frame_width, frame_height).picture;

	upright->shift_x = wanted.x - centred.x;
	upright->shift_y = wanted.y - centred.y;
	return centred.width == wanted.width && centred.height == wanted.height &&
	       !(raster->flicker_filter && orientation_is_sideways(back));
}
