#include "renderer/scale/scale.h"

#include "tests/unit/harness.h"
#include "tests/unit/renderer/scene.h"

#define TERMINAL 640, 360
#define SYSTEM 320, 180
#define VIDEOTEXT 400, 300
#define GRID_80X24 800, 288

#define DIGITAL(w, h) .width = (w), .height = (h), .overscan = OVERSCAN_AUTO
#define SET(lines, across, down)                                                          \
	.width = 720, .height = (lines), .glass_width = (across), .glass_height = (down), \
	.composite = true
#define COMPOSITE(lines) SET(lines, 4, 3), .overscan = OVERSCAN_AUTO
#define WIDESCREEN(lines) SET(lines, 16, 9), .overscan = OVERSCAN_AUTO
#define CROPPED_1080P(percent) .width = 1920, .height = 1080, .overscan = (percent)

static const struct {
	struct raster raster;
	int frame_width, frame_height;
	int factor_x, factor_y;
	struct rect picture;
} cases[] = {
	{ { DIGITAL(1280, 720) }, TERMINAL, 2, 2, { 0, 0, 1280, 720 } },
	{ { DIGITAL(1280, 720) }, SYSTEM, 4, 4, { 0, 0, 1280, 720 } },
	{ { DIGITAL(1280, 720) }, VIDEOTEXT, 2, 2, { 240, 60, 800, 600 } },
	{ { DIGITAL(1920, 1080) }, TERMINAL, 3, 3, { 0, 0, 1920, 1080 } },
	{ { DIGITAL(1920, 1080) }, SYSTEM, 6, 6, { 0, 0, 1920, 1080 } },
	{ { DIGITAL(1920, 1080) }, VIDEOTEXT, 3, 3, { 360, 90, 1200, 900 } },
	{ { DIGITAL(1920, 1080) }, GRID_80X24, 2, 2, { 160, 252, 1600, 576 } },
	{ { DIGITAL(3840, 2160) }, TERMINAL, 6, 6, { 0, 0, 3840, 2160 } },
	{ { DIGITAL(3840, 2160) }, SYSTEM, 12, 12, { 0, 0, 3840, 2160 } },
	{ { DIGITAL(3840, 2160) }, VIDEOTEXT, 7, 7, { 520, 30, 2800, 2100 } },
	{ { DIGITAL(1024, 768) }, TERMINAL, 1, 1, { 192, 204, 640, 360 } },
	{ { DIGITAL(1024, 768) }, SYSTEM, 3, 3, { 32, 114, 960, 540 } },
	{ { DIGITAL(1024, 768) }, VIDEOTEXT, 2, 2, { 112, 84, 800, 600 } },

	{ { COMPOSITE(576) }, TERMINAL, 1, 1, { 40, 108, 640, 360 } },
	{ { COMPOSITE(576) }, SYSTEM, 2, 2, { 40, 108, 640, 360 } },
	{ { COMPOSITE(576) }, VIDEOTEXT, 0, 0, { 40, 32, 640, 512 } },
	{ { COMPOSITE(480) }, TERMINAL, 1, 1, { 40, 60, 640, 360 } },
	{ { COMPOSITE(480) }, SYSTEM, 2, 2, { 40, 60, 640, 360 } },
	{ { COMPOSITE(480) }, VIDEOTEXT, 0, 0, { 40, 26, 640, 427 } },
	{ { COMPOSITE(288) }, TERMINAL, 0, 0, { 40, 48, 640, 192 } },
	{ { COMPOSITE(288) }, SYSTEM, 2, 1, { 40, 54, 640, 180 } },
	{ { COMPOSITE(288) }, VIDEOTEXT, 0, 0, { 40, 16, 640, 256 } },
	{ { COMPOSITE(288) }, 640, 240, 1, 1, { 40, 24, 640, 240 } },
	{ { COMPOSITE(240) }, SYSTEM, 2, 1, { 40, 30, 640, 180 } },
	{ { COMPOSITE(240) }, VIDEOTEXT, 0, 0, { 40, 13, 640, 213 } },
	{ { WIDESCREEN(576) }, TERMINAL, 1, 1, { 40, 108, 640, 360 } },
	{ { WIDESCREEN(576) }, SYSTEM, 2, 2, { 40, 108, 640, 360 } },
	{ { WIDESCREEN(576) }, VIDEOTEXT, 0, 0, { 117, 29, 486, 518 } },
	{ { WIDESCREEN(288) }, SYSTEM, 2, 1, { 40, 54, 640, 180 } },

	/* Pixels twice as wide as they are tall. */
	{ { DIGITAL(960, 1080), .glass_width = 16, .glass_height = 9 },
	  SYSTEM,
	  3,
	  6,
	  { 0, 0, 960, 1080 } },

	/* 1x does not fit. */
	{ { COMPOSITE(576) }, GRID_80X24, 0, 0, { 40, 165, 640, 246 } },
	{ { DIGITAL(1920, 1080) }, 2560, 1536, 0, 0, { 60, 0, 1800, 1080 } },
	{ { DIGITAL(480, 320), .rule = SCALE_INTEGER }, TERMINAL, 0, 0, { 0, 25, 480, 270 } },
	{ { SET(576, 4, 3), .overscan = 10, .rule = SCALE_INTEGER },
	  TERMINAL,
	  1,
	  1,
	  { 40, 108, 640, 360 } },

	/* With overscan, whole factors must fill 80% of one axis. */
	{ { CROPPED_1080P(0) }, TERMINAL, 3, 3, { 0, 0, 1920, 1080 } },
	{ { CROPPED_1080P(5) }, TERMINAL, 0, 0, { 96, 54, 1728, 972 } },
	{ { CROPPED_1080P(5) }, SYSTEM, 5, 5, { 160, 90, 1600, 900 } },
	{ { CROPPED_1080P(8) }, TERMINAL, 0, 0, { 154, 86, 1612, 907 } },
	{ { CROPPED_1080P(9) }, TERMINAL, 2, 2, { 320, 180, 1280, 720 } },
	{ { .width = 800, .height = 800, .overscan = 0 }, TERMINAL, 1, 1, { 80, 220, 640, 360 } },

	{ { CROPPED_1080P(5), .rule = SCALE_INTEGER }, TERMINAL, 2, 2, { 320, 180, 1280, 720 } },
	{ { COMPOSITE(576), .rule = SCALE_INTEGER }, VIDEOTEXT, 1, 1, { 160, 138, 400, 300 } },
	{ { DIGITAL(1920, 1080), .rule = SCALE_FIT }, VIDEOTEXT, 0, 0, { 240, 0, 1440, 1080 } },
	{ { COMPOSITE(576), .rule = SCALE_FIT }, TERMINAL, 0, 0, { 40, 96, 640, 384 } },

	/* Filling keeps whole factors only where they come out exactly. */
	{ { COMPOSITE(576), .rule = SCALE_FILL }, TERMINAL, 0, 0, { 40, 29, 640, 518 } },
	{ { COMPOSITE(480), .rule = SCALE_FILL }, VIDEOTEXT, 0, 0, { 40, 24, 640, 432 } },
	{ { CROPPED_1080P(5), .rule = SCALE_FILL }, VIDEOTEXT, 0, 0, { 96, 54, 1728, 972 } },
	{ { DIGITAL(1280, 720), .rule = SCALE_FILL }, TERMINAL, 2, 2, { 0, 0, 1280, 720 } },
	{ { DIGITAL(1280, 720), .rule = SCALE_FILL }, 640, 240, 2, 3, { 0, 0, 1280, 720 } },
	{ { DIGITAL(480, 320), .rule = SCALE_FILL }, TERMINAL, 0, 0, { 0, 0, 480, 320 } },

	{ { COMPOSITE(576), .shift_x = 7, .shift_y = -9 }, TERMINAL, 1, 1, { 47, 99, 640, 360 } },
	{ { COMPOSITE(576), .shift_x = -99, .shift_y = 999 },
	  TERMINAL,
	  1,
	  1,
	  { 0, 216, 640, 360 } },
};

static void assert_rect(struct rect rect, struct rect expected)
{
	ck_assert_msg(memcmp(&rect, &expected, sizeof(rect)) == 0, "it is %dx%d at %d,%d",
		      rect.width, rect.height, rect.x, rect.y);
}

TEST_EACH(the_picture_goes_where_the_rules_say, cases)
{
	struct layout layout =
		layout_compute(&cases[_i].raster, cases[_i].frame_width, cases[_i].frame_height);

	assert_rect(layout.picture, cases[_i].picture);
	ck_assert_int_eq(layout.factor_x, cases[_i].factor_x);
	ck_assert_int_eq(layout.factor_y, cases[_i].factor_y);
}

#define TEXT(cols, rows) .lettering.grid = { (cols), (rows) }
#define BITMAP(w, h) .lettering.font = { (w), (h), true }

static const struct {
	struct raster raster;
	int cell_width, cell_height; /* Zeros where the frame is scaled. */
} typeset[] = {
	{ { COMPOSITE(480), TEXT(64, 30) }, 10, 14 },
	{ { COMPOSITE(576), TEXT(64, 30) }, 10, 17 },
	{ { COMPOSITE(480), TEXT(80, 24) }, 8, 18 },
	{ { COMPOSITE(576), TEXT(40, 25) }, 16, 20 },
	{ { COMPOSITE(240), TEXT(32, 15) }, 20, 14 },
	{ { CROPPED_1080P(5), TEXT(64, 30) }, 27, 32 },
	{ { DIGITAL(800, 480), TEXT(64, 30) }, 12, 16 },
	{ { DIGITAL(480, 320), TEXT(64, 30) }, 7, 10 },
	{ { DIGITAL(1920, 1080), TEXT(106, 36) }, 18, 30 },
	{ { DIGITAL(1920, 1080), TEXT(64, 30), .orientation.turns = 1 }, 40, 16 },
	{ { DIGITAL(1920, 1080), TEXT(60, 16), BITMAP(16, 32) }, 32, 64 },
	{ { DIGITAL(1920, 1080), TEXT(64, 30), BITMAP(16, 32) }, 16, 32 },
	{ { DIGITAL(1920, 1080), TEXT(64, 24), BITMAP(16, 32) }, 23, 45 },
	{ { DIGITAL(1280, 720), TEXT(64, 30) }, 0, 0 },
	{ { DIGITAL(1920, 1080), TEXT(64, 30) }, 0, 0 },
	{ { DIGITAL(1920, 1080), TEXT(40, 25) }, 0, 0 },
	{ { DIGITAL(3840, 2160), TEXT(32, 15) }, 0, 0 },
	{ { COMPOSITE(480), TEXT(64, 30), .rule = SCALE_INTEGER }, 0, 0 },
	{ { COMPOSITE(480), TEXT(64, 30), .rule = SCALE_FIT }, 0, 0 },
	{ { COMPOSITE(480), TEXT(64, 30), .rule = SCALE_FILL }, 0, 0 },
	{ { COMPOSITE(480), TEXT(400, 200) }, 0, 0 },
};

TEST_EACH(text_is_typeset_where_whole_factors_would_waste_room, typeset)
{
	struct grid_size grid = typeset[_i].raster.lettering.grid;
	struct layout layout = layout_compute(&typeset[_i].raster, grid.cols * CELL_WIDTH,
					      grid.rows * CELL_HEIGHT);

	ck_assert_int_eq(layout.cell_width, typeset[_i].cell_width);
	ck_assert_int_eq(layout.cell_height, typeset[_i].cell_height);
}

static const struct {
	struct raster raster;
	struct font_cell font;
	struct grid_size grid;
} font_grids[] = {
	{ { COMPOSITE(480) }, { 10, 20, true }, { 64, 21 } },
	{ { COMPOSITE(576) }, { 8, 16, true }, { 80, 32 } },
	{ { COMPOSITE(480) }, { 16, 32, true }, { 40, 13 } },
	{ { DIGITAL(1920, 1080) }, { 16, 32, true }, { 120, 33 } },
	{ { DIGITAL(1920, 1080) }, { 12, 24, true }, { 80, 22 } },
	{ { DIGITAL(1920, 1080) }, { 60, 116, false }, { 83, 24 } },
	{ { COMPOSITE(576) }, { 60, 116, false }, { 64, 24 } },
};

TEST_EACH(a_fonts_own_grid_fills_the_screen_with_its_cell, font_grids)
{
	struct raster raster = font_grids[_i].raster;
	struct font_cell font = font_grids[_i].font;
	struct grid_size grid = layout_grid_for_font(&raster, font);

	ck_assert_int_eq(grid.cols, font_grids[_i].grid.cols);
	ck_assert_int_eq(grid.rows, font_grids[_i].grid.rows);
	raster.lettering = (struct lettering){ grid, font };

	struct layout layout =
		layout_compute(&raster, grid.cols * CELL_WIDTH, grid.rows * CELL_HEIGHT);

	ck_assert_int_lt(layout.safe.width - layout.picture.width, layout.cell_width);
	ck_assert_int_lt(layout.safe.height - layout.picture.height, layout.cell_height);
	ck_assert(!font.is_bitmap ||
		  (layout.cell_width % font.width == 0 && layout.cell_height % font.height == 0));
}

static const struct {
	struct raster raster;
	struct rect safe;
} safe_areas[] = {
	{ { DIGITAL(1920, 1080) }, { 0, 0, 1920, 1080 } },
	{ { COMPOSITE(576) }, { 40, 29, 640, 518 } },
	{ { COMPOSITE(480) }, { 40, 24, 640, 432 } },
	{ { COMPOSITE(240) }, { 40, 12, 640, 216 } },
	{ { COMPOSITE(480), .shift_x = 5, .shift_y = -3 }, { 45, 21, 640, 432 } },
	{ { SET(576, 4, 3), .overscan = 0 }, { 0, 0, 720, 576 } },
	{ { CROPPED_1080P(5) }, { 96, 54, 1728, 972 } },
};

TEST_EACH(the_safe_area_is_what_a_set_shows, safe_areas)
{
	assert_rect(layout_compute(&safe_areas[_i].raster, TERMINAL).safe, safe_areas[_i].safe);
}

static bool contains(struct rect outer, struct rect inner)
{
	return inner.width > 0 && inner.height > 0 && inner.x >= outer.x && inner.y >= outer.y &&
	       inner.x + inner.width <= outer.x + outer.width &&
	       inner.y + inner.height <= outer.y + outer.height;
}

TEST(no_picture_is_ever_cut_off)
{
	uint32_t seed = 1;

	for (int i = 0; i < 20000; i++) {
		struct raster raster = { .composite = i % 2, .rule = (enum scale_rule)(i / 2 % 4) };
		int width = CELL_WIDTH * (GRID_MIN_COLS + random_below(&seed, GRID_MAX_COLS - 1));
		int height = CELL_HEIGHT * (1 + random_below(&seed, GRID_MAX_ROWS));

		raster.width = 1 + random_below(&seed, 8192);
		raster.height = 1 + random_below(&seed, 4320);
		raster.glass_width = random_below(&seed, 2000);
		raster.glass_height = random_below(&seed, 2000);
		raster.overscan = random_below(&seed, 52) - 1;
		raster.shift_x = random_below(&seed, 600) - 300;
		raster.shift_y = random_below(&seed, 600) - 300;

		if (i % 3)
			raster.lettering.grid =
				(struct grid_size){ width / CELL_WIDTH, height / CELL_HEIGHT };
		if (i % 3 == 2)
			raster.lettering.font =
				(struct font_cell){ 1 + random_below(&seed, 64),
						    1 + random_below(&seed, 128), i % 5 < 3 };

		struct layout layout = layout_compute(&raster, width, height);
		struct rect whole = { 0, 0, raster.width, raster.height };

		if (!contains(whole, layout.safe) ||
		    !contains(raster.rule == SCALE_INTEGER ? whole : layout.safe, layout.picture))
			ck_abort_msg("case %d is cut off", i);
	}
}
