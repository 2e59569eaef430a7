/* Text drawn at the output's resolution: what a set would make of the pixels. */
#include <math.h>
#include <stdlib.h>

#include "renderer/draw/pointer.h"
#include "renderer/scale/scale.h"
#include "tests/unit/harness.h"
#include "tests/unit/renderer/scene.h"

enum { COLS = 12, ROWS = 3, WHITE = 15, RED = 9 };

#define NTSC_SUBCARRIER 0.2652F

struct shot {
	int width, height;
	uint32_t *pixels;
};

/* The raster is just large enough for cells of that size. */
static struct shot take_shot(const struct scene *scene, struct raster raster, int cell_width,
			     int cell_height)
{
	raster.width = COLS * cell_width;
	raster.height = ROWS * cell_height;
	raster.composite = true;
	raster.lettering = scene->frame->lettering;

	size_t pitch = (size_t)raster.width * sizeof(uint32_t);
	struct shot shot = { raster.width, raster.height, calloc(pitch, (size_t)raster.height) };
	struct surface surface = {
		(void *)shot.pixels, pitch, 4, { 16, 8 }, { 8, 8 }, { 0, 8 }, 0
	};
	struct scaler *scaler = scaler_create(&raster, scene->frame->width, scene->frame->height);

	ck_assert_int_eq(
		layout_compute(&raster, scene->frame->width, scene->frame->height).cell_height,
		cell_height);
	scaler_paint(scaler, scene->frame, NULL, &surface, NULL, 0);
	scaler_destroy(scaler);
	return shot;
}

static int level_at(struct shot shot, int x, int y)
{
	return (int)(shot.pixels[y * shot.width + x] & 0xFF);
}

/* White on black, in each row or only in the middle one. */
static struct scene *scene_of(const char *text, bool in_each_row)
{
	struct scene *scene = scene_create(COLS, ROWS);
	struct palette *palette = &scene->screen->palette;

	palette->rgb[WHITE] = 0xFFFFFF;
	palette->rgb[RED] = 0xFF0000;
	scene->screen->cursor.visible = false;
	for (int y = !in_each_row; y < (in_each_row ? ROWS : 2); y++)
		grid_print(scene->screen->grid, y, 0, text,
			   cell_pen(WHITE, palette->background, 0));
	scene_draw(scene);
	return scene;
}

static const struct grid_size cells[] = {
	{ 10, 14 }, { 10, 21 }, { 8, 17 }, { 16, 20 }, { 27, 33 }
};

/* What a decoder finds at the subcarrier within each eight pixels, as a share of the light. */
static double false_colour(struct shot shot)
{
	double colour = 0, light = 0;

	for (int y = 0; y < shot.height; y++) {
		for (int x = 0; x < shot.width; x++) {
			double along = 0, across = 0;

			for (int at = MAX(x - 7, 0); at < MIN(x + 8, shot.width); at++) {
				double part = level_at(shot, at, y) * (8 - abs(at - x)) / 32.0;

				along += part * cos(2 * M_PI * NTSC_SUBCARRIER * at);
				across += part * sin(2 * M_PI * NTSC_SUBCARRIER * at);
			}
			colour += hypot(along, across);
			light += level_at(shot, x, y);
		}
	}
	return colour / light;
}

TEST_LOOP(the_trap_takes_out_half_of_the_false_colour, 3)
{
	struct scene *scene = scene_of("minimum Hull", false);
	struct shot plain = take_shot(scene, (struct raster){ 0 }, cells[_i].cols, cells[_i].rows);
	struct shot trapped = take_shot(scene, (struct raster){ .subcarrier = NTSC_SUBCARRIER },
					cells[_i].cols, cells[_i].rows);

	ck_assert_double_lt(false_colour(trapped), false_colour(plain) / 2);
	free(plain.pixels);
	free(trapped.pixels);
	scene_destroy(scene);
}

/* How much more one field has than the other, as a share of both. */
static double field_imbalance(struct shot shot)
{
	double fields[2] = { 0, 0 };

	for (int i = 0; i < shot.width * shot.height; i++)
		fields[i / shot.width % 2] += shot.pixels[i] & 0xFF;
	return fabs(fields[0] - fields[1]) / (fields[0] + fields[1]);
}

static const char *const thin_lines[] = { "---", "___", "───", "▔▔▔", "▁▁▁", "EEE" };

TEST_EACH(the_filter_gives_both_fields_the_same_even_at_the_edge_of_a_cell, thin_lines)
{
	struct scene *scene = scene_of(thin_lines[_i], false);

	for (size_t i = 0; i < ARRAY_LEN(cells); i++) {
		struct shot shot = take_shot(scene, (struct raster){ .flicker_filter = true },
					     cells[i].cols, cells[i].rows);

		ck_assert_double_lt(field_imbalance(shot), 0.03);
		free(shot.pixels);
	}
	scene_destroy(scene);
}

TEST_EACH(the_filters_leave_no_seam_between_cells, cells)
{
	const struct raster filtered = { .flicker_filter = true, .subcarrier = NTSC_SUBCARRIER };
	struct scene *blocks = scene_of("████", true), *lines = scene_of("││││", true);
	struct shot solid = take_shot(blocks, filtered, cells[_i].cols, cells[_i].rows);
	struct shot ruled = take_shot(lines, filtered, cells[_i].cols, cells[_i].rows);

	for (int y = 1; y < solid.height - 1; y++)
		for (int x = 0; x < 4 * cells[_i].cols; x++)
			if (level_at(solid, x, y) != 0xFF ||
			    level_at(ruled, x, y) != level_at(ruled, x, 1))
				ck_abort_msg("a seam at %d,%d", x, y);
	free(solid.pixels);
	free(ruled.pixels);
	scene_destroy(blocks);
	scene_destroy(lines);
}

TEST(a_letter_has_grey_edges_and_only_mixtures_of_its_two_colours)
{
	struct scene *scene = scene_of("", false);
	int solid = 0, grey = 0;

	scene_put(scene, 1, 1, 'O', cell_pen(RED, scene->screen->palette.background, 0), 0);
	scene_draw(scene);

	struct shot shot = take_shot(scene, (struct raster){ 0 }, 16, 24);

	for (int i = 0; i < shot.width * shot.height; i++) {
		bool inside = i % shot.width / 16 == 1 && i / shot.width / 24 == 1;

		ck_assert_uint_eq(shot.pixels[i] & (inside ? 0xFFFF : 0xFFFFFF), 0);
		solid += shot.pixels[i] == 0xFF0000;
		grey += shot.pixels[i] && shot.pixels[i] != 0xFF0000;
	}
	ck_assert(solid > 20 && grey > 20);
	free(shot.pixels);
	scene_destroy(scene);
}

TEST(a_glyph_that_is_defined_again_is_not_taken_from_the_cache)
{
	struct scene *scene = scene_of("\xF4\x80\x88\x80", false);
	struct raster raster = { COLS * 13, ROWS * 19, .lettering = scene->frame->lettering };
	struct scaler *scaler = scaler_create(&raster, scene->frame->width, scene->frame->height);
	static uint32_t pixels[ROWS * 19][COLS * 13];
	struct surface surface = { (void *)pixels, sizeof(*pixels), 4, { 16, 8 },
				   { 8, 8 },	   { 0, 8 },	    0 };

	for (int step = 0; step < 4; step++) {
		uint16_t rows[CELL_HEIGHT];

		for (int y = 0; y < CELL_HEIGHT; y++)
			rows[y] = step % 2 ? 0x3E0 : 0x01F;
		ck_assert_int_eq(glyphs_define(scene->screen->glyphs, GLYPH_USER, rows), 0);
		scene_draw(scene);
		scaler_paint(scaler, scene->frame, &scene->frame->damage, &surface, NULL, 0);
		ck_assert_uint_eq(pixels[28][1], step % 2 ? 0xFFFFFF : 0);
		ck_assert_uint_eq(pixels[28][11], step % 2 ? 0 : 0xFFFFFF);
	}
	scaler_destroy(scaler);
	scene_destroy(scene);
}

TEST(the_pointer_is_where_it_is_in_the_frame)
{
	struct scene *scene = scene_of("", false);
	int first = 0;

	pointer_draw(scene->frame, 5 * CELL_WIDTH, CELL_HEIGHT);

	struct shot shot = take_shot(scene, (struct raster){ 0 }, 16, 24);

	while (first < shot.width * shot.height && !shot.pixels[first])
		first++;
	ck_assert_int_eq(first % shot.width / 16, 5);
	ck_assert_int_eq(first / shot.width / 24, 1);
	free(shot.pixels);
	scene_destroy(scene);
}
