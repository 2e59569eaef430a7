/* Text over a picture, in one frame and on two planes. */
#include <stdlib.h>

#include "base/rgb.h"
#include "renderer/draw/tile.h"
#include "renderer/scale/scale.h"
#include "tests/unit/harness.h"
#include "tests/unit/renderer/scene.h"

enum { COLS = 5, ROWS = 3, SIDE = 16, MOST_PIXELS = 120 * 120, BLUE = 4 };

/* Its left half has one colour, and its right half another. */
static struct scene *scene_over(uint32_t left, uint32_t right)
{
	struct scene *scene = scene_create(COLS, ROWS);
	struct buffer ppm = { 0 };

	buffer_printf(&ppm, "P6 # A comment\n%d %d\n255\n", SIDE, SIDE);
	for (int i = 0; i < SIDE * SIDE * 3; i++)
		buffer_add_byte(&ppm, (i / 3 % SIDE < SIDE / 2 ? left : right) >> (16 - i % 3 * 8));
	scene->theme.wallpaper = wallpaper_parse(ppm.data, ppm.size, NULL);
	ck_assert_ptr_nonnull(scene->theme.wallpaper);
	buffer_free(&ppm);
	return scene;
}

static struct surface surface_on(void *pixels, const struct raster *raster)
{
	struct surface surface = surface_plain;

	surface.pixels = pixels;
	surface.pitch = (size_t)raster->width * sizeof(uint32_t);
	return surface;
}

static const struct raster rasters[] = {
	{ 110, 80, .rule = SCALE_INTEGER },
	{ 110, 80, .rule = SCALE_INTEGER, .flicker_filter = true },
	{ 83, 70, .rule = SCALE_FIT, .overscan = 4 },
	{ 41, 30, .rule = SCALE_FIT },
	{ 60, 58, .flicker_filter = true, .overscan = 5, .lettering = { { COLS, ROWS } } },
	{ 80, 110, .rule = SCALE_INTEGER, .orientation = { .turns = 1 } },
};

TEST_EACH(one_frame_is_what_two_planes_would_show, rasters)
{
	static uint32_t one[MOST_PIXELS], text[MOST_PIXELS], under[MOST_PIXELS];
	const struct raster *raster = &rasters[_i];
	struct scene *scene = scene_over(0xFFFFFF, 0x20C040);
	struct frame *frame = scene->frame;
	struct surface surfaces[] = { surface_on(one, raster), surface_on(text, raster),
				      surface_on(under, raster) };

	scene_fill_random(scene);
	grid_print(scene->screen->grid, 1, 0, "a b c", screen_plain_pen(scene->screen));
	scene_draw(scene);

	struct scaler *alone = scaler_create(raster, frame->width, frame->height);
	struct scaler *helped = scaler_create(raster, frame->width, frame->height);

	scaler_paint(alone, frame, NULL, &surfaces[0], NULL, 0);
	ck_assert_int_eq(scaler_paint_backdrop(helped, frame, &surfaces[2]), 0);
	scaler_paint(helped, frame, NULL, &surfaces[1], NULL, 0);
	ck_assert(!scaler_can_scroll(alone, frame));
	for (int i = 0; i < raster->width * raster->height; i++)
		for (int shift = 0; shift < 24; shift += 8)
			if (abs((int)(one[i] >> shift & 0xFF) - (int)(text[i] >> shift & 0xFF) -
				(int)((under[i] >> shift & 0xFF) * (255 - (text[i] >> 24)) / 255)) >
			    2)
				ck_abort_msg("%08x over %06x gave %06x", text[i], under[i], one[i]);
	scaler_destroy(alone);
	scaler_destroy(helped);
	scene_destroy(scene);
}

TEST_EACH(a_blank_screen_shows_all_of_it_the_right_way_round, rasters)
{
	static uint32_t pixels[MOST_PIXELS];
	const struct raster *raster = &rasters[_i];
	struct scene *scene = scene_over(0xFF0000, 0x0000FF);
	struct surface surface = surface_on(pixels, raster);
	struct rect size = orient_size(raster->orientation, raster->width, raster->height);

	scene->screen->see_through = SEE_THROUGH_WHOLE;
	scene_draw(scene);

	struct scaler *scaler = scaler_create(raster, scene->frame->width, scene->frame->height);

	scaler_paint(scaler, scene->frame, NULL, &surface, NULL, 0);
	for (int y = 2; y < size.height - 2; y++) {
		for (int x = size.width / 4; x < size.width; x += size.width / 2) {
			struct rect at =
				orient_rect(raster->orientation, (struct rect){ x, y, 1, 1 },
					    size.width, size.height);

			ck_assert_uint_eq(pixels[at.y * raster->width + at.x],
					  x < size.width / 2 ? 0xFF0000 : 0x0000FF);
		}
	}
	scaler_destroy(scaler);
	scene_destroy(scene);
}

TEST_LOOP(text_keeps_its_contrast_over_any_picture, 2)
{
	struct scene *scene = scene_over(0xFFFFFF, 0x000000);
	struct palette *palette = &scene->screen->palette;
	const struct frame *frame = scene->frame;

	ck_assert_int_eq(palette_init_named(palette, _i ? "paper" : "default"), 0);
	scene_put(scene, 0, 0, 'x', cell_pen(palette->entries[BLUE], palette->background, 0), 0);
	scene_draw(scene);
	ck_assert_int_gt(frame->backdrop.strength, BACKDROP_WHOLE / 4);
	ck_assert_int_ge(rgb_contrast(palette->rgb[palette->foreground], frame->backdrop.worst),
			 CONTRAST_GOOD);
	ck_assert_int_ge(rgb_contrast(frame->colours[frame->tiles[0].ink], frame->backdrop.worst),
			 CONTRAST_READABLE * 9 / 10);
	scene_destroy(scene);
}

TEST(a_dark_picture_is_not_dimmed_and_a_hidden_screen_has_none)
{
	struct scene *scene = scene_over(0x102030, 0x000000);

	scene_draw(scene);
	ck_assert_int_eq(scene->frame->backdrop.strength, BACKDROP_WHOLE);
	scene->screen->hidden = true;
	scene_draw(scene);
	ck_assert(!scene->frame->backdrop.wallpaper && scene->frame->damage.borders);
	scene_destroy(scene);
}

static const struct {
	const char *file, *complaint;
} bad_files[] = {
	{ "", "not an 8-bit PPM" },	     { "P6", "not an 8-bit PPM" },
	{ "P6 1 1 65535 abcdef", "8-bit" },  { "P6 0 1 255 ", "not an 8-bit PPM" },
	{ "P6 1 1 255 ab", "cut short" },    { "P6 1 1 255", "cut short" },
	{ "P6 99999999999 1 255 ", "1920" }, { "\x89PNG", "tvcon show --behind" },
};

TEST_EACH(a_bad_file_is_refused_with_the_reason, bad_files)
{
	struct error error;

	ck_assert_ptr_null(wallpaper_parse(bad_files[_i].file, strlen(bad_files[_i].file), &error));
	assert_contains(error.text, bad_files[_i].complaint);
}
