/* A scroll, followed by a surface that stays where it is and by one that moves in its buffer. */
#include <stdlib.h>

#include "renderer/draw/pointer.h"
#include "renderer/scale/scale.h"
#include "tests/unit/harness.h"
#include "tests/unit/renderer/scene.h"

/* The frame is 30 by 120. */
enum { COLS = 3, ROWS = 10, LITTER = 0xA5, STEPS = 60 };

static const struct raster rasters[] = {
	{ 30, 120, .rule = SCALE_INTEGER },
	{ 67, 250, .rule = SCALE_INTEGER, .shift_y = 3 },
	{ 30, 120, .rule = SCALE_INTEGER, .flicker_filter = true },
	{ 40, 200, .rule = SCALE_INTEGER, .flicker_filter = true, .shift_y = -33 },
	{ 60, 241, .rule = SCALE_INTEGER, .flicker_filter = true },
	{ 47, 170, .rule = SCALE_FILL, .flicker_filter = true },
	{ 23, 70, .rule = SCALE_FILL },
	{ 33, 175, .lettering = { { COLS, ROWS } } },
	{ 30, 170, .flicker_filter = true, .subcarrier = 0.265F, .lettering = { { COLS, ROWS } } },
	{ 26, 165, .flicker_filter = true, .shift_y = 9, .lettering = { { COLS, ROWS } } },
};

static struct surface surface_create(const struct raster *raster)
{
	size_t pitch = (size_t)raster->width * sizeof(uint32_t);

	return (struct surface){
		calloc(pitch, (size_t)raster->height), pitch, 4, { 16, 8 }, { 8, 8 }, { 0, 8 }, 0
	};
}

/* As moving the window would, with anything at all in the lines that come into view. */
static void move_lines(const struct surface *surface, int height, int lines)
{
	int kept = height - abs(lines);

	memmove(surface_at(surface, 0, MAX(-lines, 0)), surface_at(surface, 0, MAX(lines, 0)),
		(size_t)kept * surface->pitch);
	memset(surface_at(surface, 0, lines > 0 ? kept : 0), LITTER,
	       (size_t)abs(lines) * surface->pitch);
}

static void scroll_and_write(struct scene *scene)
{
	int count = random_below(&scene->seed, 6) - 2;

	if (count)
		grid_scroll(scene->screen->grid, 0, ROWS - 1 - random_below(&scene->seed, 2), count,
			    screen_plain_pen(scene->screen));
	for (int y = 0; y < abs(count); y++)
		for (int x = 0; x < COLS; x++)
			scene_put_random(scene, count > 0 ? ROWS - 1 - y : y, x);
	if (random_below(&scene->seed, 4) == 0)
		scene_change_randomly(scene);
	scene->screen->test_card = scene->screen->hidden = false;
	scene_draw(scene);
	if (random_below(&scene->seed, 4) == 0)
		pointer_draw(scene->frame, 7, random_below(&scene->seed, ROWS * CELL_HEIGHT));
}

static void check_pixels_are_as_if_new(struct scene *scene)
{
	struct frame *fresh = frame_create();

	scene_draw(scene);
	ck_assert_int_eq(frame_draw(fresh, scene->screen, scene->phase), 0);
	ck_assert(memcmp(fresh->pixels, scene->frame->pixels,
			 (size_t)fresh->width * (size_t)fresh->height) == 0);
	frame_destroy(fresh);
}

TEST_EACH(both_kinds_of_surface_end_up_as_after_a_full_paint, rasters)
{
	const struct raster *raster = &rasters[_i];
	struct scene *scene = scene_create(COLS, ROWS);
	struct frame *frame = scene->frame;
	struct surface still = surface_create(raster), moving = surface_create(raster),
		       full = surface_create(raster);
	size_t size = full.pitch * (size_t)raster->height;
	int ups = 0, downs = 0;

	scene->seed = (uint32_t)_i;
	scene_fill_random(scene);
	scene_draw(scene);

	struct scaler *scaler = scaler_create(raster, frame->width, frame->height);

	scaler_paint(scaler, frame, NULL, &still, NULL, 0);
	scaler_paint(scaler, frame, NULL, &moving, NULL, 0);
	for (int step = 0; step < STEPS; step++) {
		struct damage damage = { 0 };

		for (int missed = 0; missed <= step % 2; missed++) {
			scroll_and_write(scene);
			damage_add(&damage, &frame->damage);
		}

		int lines = scaler_scroll_lines(scaler, frame, &damage);

		ups += lines > 0;
		downs += lines < 0;
		move_lines(&moving, raster->height, lines);
		if (lines)
			scaler_paint_scrolled(scaler, frame, &damage, &moving);
		else
			scaler_paint(scaler, frame, &damage, &moving, NULL, 0);
		scaler_paint(scaler, frame, &damage, &still, NULL, 0);
		scaler_paint(scaler, frame, NULL, &full, NULL, 0);
		ck_assert_msg(memcmp(still.pixels, full.pixels, size) == 0, "still, step %d", step);
		ck_assert_msg(memcmp(moving.pixels, full.pixels, size) == 0, "moving, step %d",
			      step);
	}
	ck_assert(ups > 0 && downs > 0);
	check_pixels_are_as_if_new(scene);
	free(still.pixels);
	free(moving.pixels);
	free(full.pixels);
	scaler_destroy(scaler);
	scene_destroy(scene);
}

TEST(a_scroll_above_a_status_line_leaves_two_rows_to_paint)
{
	struct scene *scene = scene_create(COLS, ROWS);
	const struct damage *damage = &scene->frame->damage;

	scene_fill_random(scene);
	scene_draw(scene);
	grid_scroll(scene->screen->grid, 0, ROWS - 2, 1, screen_plain_pen(scene->screen));
	scene_draw(scene);
	ck_assert_int_eq(damage->scroll, 1);
	for (int y = 0; y < ROWS; y++)
		ck_assert_int_eq(damage->scrolled[y].to > 0, y >= ROWS - 2);
	ck_assert_int_eq(damage->rows[ROWS - 1].to, 0);
	scene_destroy(scene);
}

TEST(rows_that_are_no_whole_number_of_lines_are_painted_in_place)
{
	struct scene *scene = scene_create(COLS, ROWS);

	scene_draw(scene);

	struct scaler *scaler = scaler_create(&(struct raster){ 47, 171, .rule = SCALE_FILL },
					      scene->frame->width, scene->frame->height);

	ck_assert(!scaler_can_scroll(scaler, scene->frame));
	scaler_destroy(scaler);
	scene_destroy(scene);
}
