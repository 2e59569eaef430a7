#include "renderer/scale/scale.h"

#include <stdlib.h>

#include "renderer/kernels/kernels.h"
#include "tests/unit/harness.h"
#include "tests/unit/renderer/scene.h"

/* Small enough to check every pixel under emulation. The frame is 50 by 36. */
enum { COLS = 5, ROWS = 3, UNTOUCHED = 0xA5, PADDING = 8, CAPACITY = 2 };

static const struct surface formats[] = {
	{ .bytes_per_pixel = 4, .red = { 16, 8 }, .green = { 8, 8 }, .blue = { 0, 8 } },
	{ .bytes_per_pixel = 4, .red = { 8, 8 }, .green = { 16, 8 }, .blue = { 24, 8 } },
	{ .bytes_per_pixel = 4, .red = { 20, 10 }, .green = { 10, 10 }, .blue = { 0, 10 } },
	{ .bytes_per_pixel = 4,
	  .red = { 16, 8 },
	  .green = { 8, 8 },
	  .blue = { 0, 8 },
	  .opaque = 0xFF000000 },
	{ .bytes_per_pixel = 2, .red = { 10, 5 }, .green = { 5, 5 }, .blue = { 0, 5 }, 0x8000 },
	{ .bytes_per_pixel = 3, .red = { 16, 8 }, .green = { 8, 8 }, .blue = { 0, 8 } },
	{ .bytes_per_pixel = 3, .red = { 0, 8 }, .green = { 8, 8 }, .blue = { 16, 8 } },
	{ .bytes_per_pixel = 2, .red = { 11, 5 }, .green = { 5, 6 }, .blue = { 0, 5 } },
	{ .bytes_per_pixel = 2, .red = { 0, 5 }, .green = { 5, 5 }, .blue = { 10, 5 } },
};

#define TYPESET .lettering = { { COLS, ROWS } }

/* In the first so many the frame is scaled. */
enum { SCALED_RASTERS = 23 };

static const struct raster rasters[] = {
	{ 50, 36, .rule = SCALE_INTEGER },
	{ 111, 75, .rule = SCALE_INTEGER, .shift_x = 3 },
	{ 150, 111, .rule = SCALE_INTEGER },
	{ 251, 180, .rule = SCALE_INTEGER },
	{ 120, 44, 4, 3, .rule = SCALE_INTEGER },
	{ 60, 50, .rule = SCALE_INTEGER, .overscan = 5, .flicker_filter = true },
	{ 100, 72, .rule = SCALE_INTEGER, .flicker_filter = true },
	{ 50, 40, .rule = SCALE_INTEGER, .flicker_filter = true, .shift_y = -9 },
	{ 100, 72, .rule = SCALE_FIT },
	{ 83, 70, .rule = SCALE_FIT, .overscan = 4 },
	{ 90, 72, 4, 3, .rule = SCALE_FIT, .overscan = 5, .flicker_filter = true },
	{ 50, 61, .rule = SCALE_FILL, .flicker_filter = true },
	{ 100, 47, .rule = SCALE_FILL },
	{ 77, 108, .rule = SCALE_FILL },
	{ 100, 108, .rule = SCALE_FILL },
	{ 41, 30, .rule = SCALE_AUTO },
	{ 17, 16, .rule = SCALE_AUTO, .flicker_filter = true },
	{ 2, 1, .rule = SCALE_AUTO },
	{ 75, 111, .rule = SCALE_INTEGER, .shift_x = 1, .orientation = { .turns = 1 } },
	{ 83, 70, .rule = SCALE_FIT, .orientation = { .turns = 2 } },
	{ 60, 90, .rule = SCALE_FILL, .flicker_filter = true, .orientation = { .turns = 3 } },
	{ 53, 61, 4, 3, .rule = SCALE_FIT, .orientation = { .mirrored = true, .turns = 1 } },
	{ 101, 72, .rule = SCALE_INTEGER, .orientation = { .mirrored = true } },

	{ 53, 58, TYPESET },
	{ 43, 52, .flicker_filter = true, .subcarrier = 0.265F, TYPESET },
	{ 80, 70, 4, 3, .composite = true, .flicker_filter = true, .subcarrier = 0.33F, TYPESET },
	{ 24, 22, TYPESET },
	{ 59, 47, .flicker_filter = true, .orientation = { .turns = 1 }, TYPESET },
	{ 66, 62, .overscan = 3, .orientation = { .mirrored = true, .turns = 2 }, TYPESET },
};

struct display {
	struct raster raster;
	struct scaler *scaler;
	struct surface surface;
	size_t size;
};

static struct display display_create(const struct raster *raster, const struct surface *format,
				     const struct frame *frame)
{
	struct display display = { *raster, scaler_create(raster, frame->width, frame->height),
				   *format, 0 };

	display.surface.pitch = (size_t)raster->width * (size_t)format->bytes_per_pixel + PADDING;
	display.size = display.surface.pitch * (size_t)raster->height;
	display.surface.pixels = malloc(display.size);
	ck_assert(display.scaler && display.surface.pixels);
	memset(display.surface.pixels, UNTOUCHED, display.size);
	scaler_paint(display.scaler, frame, NULL, &display.surface, NULL, 0);
	return display;
}

static void display_destroy(struct display *display)
{
	scaler_destroy(display->scaler);
	free(display->surface.pixels);
}

static uint32_t pixel_at(const struct display *display, int x, int y)
{
	uint32_t pixel = 0;

	memcpy(&pixel, surface_at(&display->surface, x, y),
	       (size_t)display->surface.bytes_per_pixel);
	return pixel;
}

static struct scene *random_scene(int seed)
{
	struct scene *scene = scene_create(COLS, ROWS);

	scene->seed = (uint32_t)seed;
	scene_fill_random(scene);
	scene_draw(scene);
	return scene;
}

/* How much of source pixel `source` lies between `from` and `to`. */
static double overlap(int source, double from, double to)
{
	return MAX(MIN(to, source + 1) - MAX(from, source), 0);
}

/* The mean of one channel of the frame under an output pixel, which is black outside it. */
static double area_mean(const struct frame *frame, struct rect picture, int x, int y, int shift)
{
	double width = (double)frame->width / picture.width;
	double height = (double)frame->height / picture.height;
	double left = (x - picture.x) * width, top = (y - picture.y) * height;
	double sum = 0;

	for (int row = MAX((int)top, 0); row < MIN(top + height, frame->height); row++)
		for (int col = MAX((int)left, 0); col < MIN(left + width, frame->width); col++)
			sum += (frame->colours[frame->pixels[row * frame->width + col]] >> shift &
				0xFF) *
			       overlap(col, left, left + width) * overlap(row, top, top + height);
	return sum / (width * height);
}

/* Moves each pixel of a frame a step at a time, as the orientation says. */
static struct frame turned_copy(const struct frame *frame, struct orientation orientation)
{
	struct frame turned = *frame;

	turned.pixels = calloc((size_t)frame->width, (size_t)frame->height);
	for (int i = 0; i < frame->width * frame->height; i++) {
		int x = i % frame->width, y = i / frame->width;

		turned.width = frame->width;
		turned.height = frame->height;
		if (orientation.mirrored)
			x = turned.width - 1 - x;
		for (int turn = 0; turn < orientation.turns; turn++) {
			int from_right = turned.width - 1 - x, width = turned.width;

			x = y;
			y = from_right;
			turned.width = turned.height;
			turned.height = width;
		}
		turned.pixels[y * turned.width + x] = frame->pixels[i];
	}
	return turned;
}

TEST_LOOP(every_pixel_is_the_mean_of_what_it_covers, SCALED_RASTERS)
{
	const struct raster *raster = &rasters[_i];
	struct scene *scene = random_scene(_i);
	const struct frame turned = turned_copy(scene->frame, raster->orientation),
			   *frame = &turned;
	struct display display = display_create(raster, &formats[0], scene->frame);
	struct layout layout = layout_compute(raster, scene->frame->width, scene->frame->height);
	int reach = raster->flicker_filter;
	/* Whole factors are exact but for the filter's rounding; fitting rounds its weights too. */
	double tolerance = layout.factor_x ? 0.01 + 0.5 * reach : 2.5;

	for (int i = 0; i < raster->width * raster->height; i++) {
		int x = i % raster->width, y = i / raster->width, shift = (x + y) % 3 * 8;
		double expected = area_mean(frame, layout.picture, x, y, shift);
		double found = pixel_at(&display, x, y) >> shift & 0xFF;

		if (reach)
			expected =
				(area_mean(frame, layout.picture, x, y - 1, shift) + 2 * expected +
				 area_mean(frame, layout.picture, x, y + 1, shift)) /
				4;
		if (found < expected - tolerance || found > expected + tolerance)
			ck_abort_msg("%d,%d is %g and not %g", x, y, found, expected);
	}
	free(turned.pixels);
	display_destroy(&display);
	scene_destroy(scene);
}

TEST_EACH(just_the_last_rasters_are_typeset, rasters)
{
	ck_assert_int_eq(layout_compute(&rasters[_i], 50, 36).cell_width > 0, _i >= SCALED_RASTERS);
}

TEST_EACH(an_upright_picture_that_is_turned_afterwards_is_in_the_same_place, rasters)
{
	const struct raster *raster = &rasters[_i];
	struct raster upright;
	bool same = layout_upright(raster, 50, 36, &upright);
	struct rect wanted = layout_compute(raster, 50, 36).picture;
	struct rect found =
		orient_rect(raster->orientation, layout_compute(&upright, 50, 36).picture,
			    upright.width, upright.height);

	ck_assert_int_eq(same, !raster->flicker_filter || raster->orientation.turns % 2 == 0);
	ck_assert_mem_eq(&found, &wanted, sizeof(wanted));
}

/* The top bits of a byte; or all of it, and then its top bits again. */
static uint32_t channel(uint32_t rgb, int from, int bits, int to)
{
	uint32_t value = rgb >> from & 0xFF;

	return (bits <= 8 ? value >> (8 - bits) : value << (bits - 8) | value >> (16 - bits)) << to;
}

static void check_same_picture(const struct display *display, const struct display *xrgb)
{
	const struct surface *format = &display->surface;

	for (int y = 0; y < display->raster.height; y++) {
		const uint8_t *padding = surface_at(format, display->raster.width, y);

		for (int x = 0; x < display->raster.width; x++) {
			uint32_t rgb = pixel_at(xrgb, x, y);

			if (pixel_at(display, x, y) !=
			    (channel(rgb, 16, format->red.bits, format->red.shift) |
			     channel(rgb, 8, format->green.bits, format->green.shift) |
			     channel(rgb, 0, format->blue.bits, format->blue.shift) |
			     format->opaque))
				ck_abort_msg("%d,%d is wrong", x, y);
		}
		if (padding[0] != UNTOUCHED || memcmp(padding, padding + 1, PADDING - 1) != 0)
			ck_abort_msg("line %d runs into its padding", y);
	}
}

TEST_EACH(every_format_shows_the_same_picture, rasters)
{
	struct scene *scene = random_scene(_i);

	scene->screen->test_card = true;
	scene_draw(scene);

	struct display xrgb = display_create(&rasters[_i], &formats[0], scene->frame);

	for (size_t i = 0; i < ARRAY_LEN(formats); i++) {
		struct display display = display_create(&rasters[_i], &formats[i], scene->frame);

		check_same_picture(&display, &xrgb);
		display_destroy(&display);
	}
	display_destroy(&xrgb);
	scene_destroy(scene);
}

/* As a driver that takes damage would. */
static void copy_rect(struct display *to, const struct display *from, struct rect rect)
{
	ck_assert(rect.x >= 0 && rect.width > 0 && rect.x + rect.width <= to->raster.width &&
		  rect.y >= 0 && rect.height > 0 && rect.y + rect.height <= to->raster.height);
	for (int y = rect.y; y < rect.y + rect.height; y++)
		memcpy(surface_at(&to->surface, rect.x, y), surface_at(&from->surface, rect.x, y),
		       (size_t)rect.width * (size_t)to->surface.bytes_per_pixel);
}

TEST_LOOP(partial_paints_and_their_rectangles_add_up_to_a_full_paint, 2 * ARRAY_LEN(rasters))
{
	const struct raster *raster = &rasters[_i / 2];
	const struct surface *format = &formats[_i % 2 ? _i % ARRAY_LEN(formats) : 0];
	struct scene *scene = random_scene(_i);

	scene->frame->kernels = _i % 4 < 2 ? scene->frame->kernels : kernels_named("plain");

	struct display partial = display_create(raster, format, scene->frame);
	struct display copy = display_create(raster, format, scene->frame);
	struct display full = display_create(raster, format, scene->frame);

	for (int step = 0; step < 40; step++) {
		struct damage damage = { 0 };
		struct rect painted[CAPACITY];

		for (int missed = 0; missed <= step % 3; missed++) {
			scene_change_randomly(scene);
			scene_draw(scene);
			damage_add(&damage, &scene->frame->damage);
		}

		int count = scaler_paint(partial.scaler, scene->frame, &damage, &partial.surface,
					 painted, CAPACITY);

		for (int i = 0; i < count; i++)
			copy_rect(&copy, &partial, painted[i]);
		memset(full.surface.pixels, UNTOUCHED, full.size);
		scaler_paint(full.scaler, scene->frame, NULL, &full.surface, NULL, 0);
		ck_assert_msg(memcmp(partial.surface.pixels, full.surface.pixels, full.size) == 0 &&
				      memcmp(copy.surface.pixels, full.surface.pixels, full.size) ==
					      0,
			      "they differ after step %d", step);
	}
	display_destroy(&partial);
	display_destroy(&copy);
	display_destroy(&full);
	scene_destroy(scene);
}

TEST_EACH(every_set_of_kernels_paints_the_same_bytes, rasters)
{
	struct scene *scene = random_scene(_i);
	struct display first = display_create(&rasters[_i], &formats[0], scene->frame);

	for (int set = 1; kernels_at(set); set++) {
		scene->frame->kernels = kernels_at(set);

		struct display other = display_create(&rasters[_i], &formats[0], scene->frame);

		ck_assert_msg(memcmp(first.surface.pixels, other.surface.pixels, first.size) == 0,
			      "%s differs", kernels_at(set)->name);
		display_destroy(&other);
	}
	display_destroy(&first);
	scene_destroy(scene);
}

TEST(one_cell_paints_its_own_pixels_and_no_damage_paints_none)
{
	struct scene *scene = random_scene(0);
	struct display display = display_create(&rasters[2], &formats[0], scene->frame);
	struct damage damage = { .rows[1] = { 2, 3 } }, none = { 0 };
	struct rect painted[CAPACITY], expected = { 60, 1 + 36, 30, 36 };
	int written = 0;

	memset(display.surface.pixels, UNTOUCHED, display.size);
	ck_assert_int_eq(
		scaler_paint(display.scaler, scene->frame, &none, &display.surface, painted, 1), 0);
	ck_assert_int_eq(scaler_paint(display.scaler, scene->frame, &damage, &display.surface,
				      painted, CAPACITY),
			 1);
	ck_assert_mem_eq(&painted[0], &expected, sizeof(expected));
	for (int i = 0; i < display.raster.width * display.raster.height; i++)
		written += pixel_at(&display, i % display.raster.width, i / display.raster.width) >>
				   24 ==
			   0;
	ck_assert_int_eq(written, expected.width * expected.height);
	display_destroy(&display);
	scene_destroy(scene);
}

TEST_EACH(a_flat_colour_stays_exact, rasters)
{
	struct scene *scene = scene_create(COLS, ROWS);

	scene->screen->palette.rgb[scene->screen->palette.background] = 0xFF8001;
	scene_draw(scene);

	struct display display = display_create(&rasters[_i], &formats[0], scene->frame);
	struct rect picture =
		layout_compute(&rasters[_i], scene->frame->width, scene->frame->height).picture;
	int faded = rasters[_i].flicker_filter;

	for (int y = picture.y + faded; y < picture.y + picture.height - faded; y++)
		for (int x = picture.x; x < picture.x + picture.width; x++)
			if (pixel_at(&display, x, y) != 0xFF8001)
				ck_abort_msg("%d,%d is %06x", x, y, pixel_at(&display, x, y));
	display_destroy(&display);
	scene_destroy(scene);
}

/* The light in the even lines of the middle column, less that in the odd ones. */
static int field_imbalance(const struct raster *raster, const struct frame *frame)
{
	struct display display = display_create(raster, &formats[0], frame);
	int difference = 0;

	for (int y = 0; y < raster->height; y++)
		difference +=
			(y % 2 ? -1 : 1) * (int)(pixel_at(&display, raster->width / 2, y) & 0xFF);
	display_destroy(&display);
	return abs(difference);
}

TEST(the_filter_shares_a_one_line_stroke_between_the_fields)
{
	struct scene *scene = scene_create(COLS, ROWS);
	struct frame *frame = scene->frame;
	struct raster whole = rasters[5], fitted = rasters[10], unfiltered = whole;

	unfiltered.flicker_filter = false;
	scene_draw(scene);
	frame->colours[0] = 0;
	frame->colours[1] = 0xFFFFFF;
	for (int y = 0; y < frame->height; y++) {
		memset(frame->pixels, 0, (size_t)frame->width * (size_t)frame->height);
		memset(&frame->pixels[y * frame->width], 1, (size_t)frame->width);
		ck_assert_int_eq(field_imbalance(&unfiltered, frame), 255);
		ck_assert_int_le(field_imbalance(&whole, frame), 1);
		ck_assert_int_le(field_imbalance(&fitted, frame), 3);
	}
	scene_destroy(scene);
}

TEST_LOOP(coloured_borders_turn_with_the_picture, 8)
{
	const struct raster upright = { 70, 70, .rule = SCALE_INTEGER };
	struct raster raster = upright;
	struct scene *scene = random_scene(_i);

	raster.orientation = (struct orientation){ .mirrored = _i / 4, .turns = _i % 4 };
	scene->frame->border = (struct border){ .ends = 1, .sides = { 2, 3, 4 } };
	scene->frame->fills_raster = true;

	struct display plain = display_create(&upright, &formats[0], scene->frame);
	struct display turned = display_create(&raster, &formats[0], scene->frame);

	for (int i = 0; i < raster.width * raster.height; i++) {
		struct rect from = { i % raster.width, i / raster.width, 1, 1 };
		struct rect to = orient_rect(raster.orientation, from, raster.width, raster.height);

		if (pixel_at(&turned, to.x, to.y) != pixel_at(&plain, from.x, from.y))
			ck_abort_msg("%d,%d is wrong", from.x, from.y);
	}
	display_destroy(&plain);
	display_destroy(&turned);
	scene_destroy(scene);
}

TEST(a_test_card_outlines_the_safe_area)
{
	const struct raster raster = { 100, 80, .rule = SCALE_INTEGER, .overscan = 10 };
	struct scene *scene = scene_create(COLS, ROWS);

	scene->screen->test_card = true;
	scene_draw(scene);

	struct display display = display_create(&raster, &formats[0], scene->frame);

	for (int i = 0; i < raster.width * raster.height; i++) {
		int x = i % raster.width, y = i / raster.width;
		int depth = MIN(MIN(x - 10, 89 - x), MIN(y - 8, 71 - y));

		if ((pixel_at(&display, x, y) == 0xFFFFFF) != (depth == 0 || depth == 1))
			ck_abort_msg("%d,%d is wrong", x, y);
	}
	display_destroy(&display);
	scene_destroy(scene);
}
