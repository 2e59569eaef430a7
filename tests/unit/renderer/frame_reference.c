/* The frame against a slow statement of the `antos` look, which works out one pixel at a time. */
#include <stdlib.h>

#include "tests/unit/harness.h"
#include "tests/unit/renderer/scene.h"

static bool glyph_pixel(const uint16_t *glyph, int x, int y)
{
	return x >= 0 && glyph[y] & GLYPH_LEFT_PIXEL >> x;
}

static bool slanted_pixel(const uint16_t *glyph, bool italic, int x, int y)
{
	return glyph_pixel(glyph, italic && y <= 5 ? x - 1 : x, y);
}

static bool styled_pixel(const struct screen *screen, const struct row *row, int col, int x, int y)
{
	cell_t cell = row->cells[col];
	const uint16_t *glyph = glyphs_by_word(screen->glyphs, row_get(row, col));
	bool italic = cell & CELL_ITALIC;
	uint16_t narrow[CELL_HEIGHT];

	if (screen_cell_width(screen) == NARROW_CELL_WIDTH) {
		glyphs_draw(screen->glyphs, DESIGN_NARROW, row_get(row, col),
			    cell & CELL_REVERSE ? cell & ~CELL_BOLD : cell, narrow);
		return glyph_pixel(narrow, x, y);
	}
	return slanted_pixel(glyph, italic, x, y) ||
	       (cell & CELL_BOLD && slanted_pixel(glyph, italic, x - 1, y)) ||
	       (cell & CELL_UNDERLINE && y == 8) || (cell & CELL_STRIKEOUT && y == 5);
}

/* Where a pixel of an enlarged half is in the whole. */
static int within_whole(int at, int length, bool first_half, bool second_half)
{
	if (first_half)
		return at / 2;
	return second_half ? (length + at) / 2 : at;
}

static uint8_t expected_pixel(const struct scene *scene, int frame_x, int frame_y)
{
	const struct screen *screen = scene->screen;
	const struct row *row = grid_shown_row(screen->grid, frame_y / CELL_HEIGHT);
	int across = row->wide ? frame_x / 2 : frame_x;
	int width = scene->frame->cell_width, col = across / width;
	cell_t cell = row->cells[col];
	unsigned halves = cell_is_escape(cell) ? cell_glyph(cell) : 0;
	int x = within_whole(across % width, width, halves & ESCAPE_LEFT, halves & ESCAPE_RIGHT);
	int y = within_whole(frame_y % CELL_HEIGHT, CELL_HEIGHT, row->half == ESCAPE_TOP,
			     row->half == ESCAPE_BOTTOM);

	y = within_whole(y, CELL_HEIGHT, halves & ESCAPE_TOP, halves & ESCAPE_BOTTOM);

	bool ink = styled_pixel(screen, row, col, x, y);

	if (cell & CELL_FLASH && scene->phase.flash_off)
		ink = scene->phase.flash_swaps && !ink;
	if (cell & CELL_REVERSE)
		ink = !ink;
	if (screen->reversed)
		ink = !ink;
	return ink ? cell_fg(cell) : cell_bg(cell);
}

static void check_every_pixel(struct scene *scene)
{
	const struct frame *frame = scene->frame;

	glyphs_set_look(scene->screen->glyphs, LOOK_ANTOS);
	scene_draw(scene);
	for (int y = 0; y < frame->height; y++)
		for (int x = 0; x < frame->width; x++)
			if (frame->pixels[y * frame->width + x] != expected_pixel(scene, x, y))
				ck_abort_msg("the pixel at %d,%d is wrong", x, y);
}

static const struct phase phases[] = { { 0 },
				       { .flash_off = true },
				       { .flash_off = true, .flash_swaps = true } };

TEST_EACH(every_combination_of_styles, phases)
{
	/* Ink at both edges, and no two rows alike. */
	static const uint16_t awkward[CELL_HEIGHT] = { 0x201, 0x155, 0x2AA, 0x3FF, 0x001, 0x249,
						       0x200, 0x124, 0x092, 0x303, 0x0FC, 0x211 };
	static const word_t characters[] = {
		'A', 'g', '@', ' ', CODEPOINT_GLYPH_BASE + GLYPH_USER, 0x416, 0x253C, 0x1FB10
	};
	struct scene *scene = scene_create(64, ARRAY_LEN(characters));

	ck_assert_int_eq(glyphs_define(scene->screen->glyphs, GLYPH_USER, awkward), 0);
	for (size_t y = 0; y < ARRAY_LEN(characters); y++)
		for (int styles = 0; styles < 64; styles++)
			scene_put(scene, (int)y, styles, characters[y],
				  cell_pen(200, 4, (cell_t)styles * CELL_FLASH), 0);
	scene->phase = phases[_i];
	check_every_pixel(scene);
	scene->screen->reversed = true;
	check_every_pixel(scene);
	scene_destroy(scene);
}

TEST(every_glyph)
{
	struct scene *scene = scene_create(32, (GLYPH_COUNT - GLYPH_ESCAPES) / 32);

	for (unsigned glyph = GLYPH_ESCAPES; glyph < GLYPH_COUNT; glyph++)
		grid_row(scene->screen->grid, (int)(glyph - GLYPH_ESCAPES) / 32)
			->cells[glyph % 32] = cell_make(cell_pen(7, 0, 0), glyph);
	check_every_pixel(scene);
	scene_destroy(scene);
}

TEST_LOOP(any_sequence_of_changes, 4)
{
	struct scene *scene = scene_create(6, 4);

	scene->seed = (uint32_t)_i;
	glyphs_set_face(scene->screen->glyphs, _i % 2 ? FACE_NARROW : FACE_BOLD);
	scene_fill_random(scene);
	for (int step = 0; step < 150; step++) {
		scene_change_randomly(scene);
		scene->screen->cursor.visible = false;
		scene->screen->hidden = false;
		check_every_pixel(scene);
	}
	scene_destroy(scene);
}

static bool is_damaged(const struct frame *frame, int pixel)
{
	int row = pixel / frame->width / CELL_HEIGHT,
	    col = pixel % frame->width / frame->cell_width;

	return col >= frame->damage.rows[row].from && col < frame->damage.rows[row].to;
}

/* This one has the cursor too, and a last column that a wide row cannot use. */
TEST_LOOP(a_kept_frame_equals_a_new_one_and_its_damage_covers_every_change, 4)
{
	enum { COLS = 7, ROWS = 4, PIXELS = COLS * CELL_WIDTH * ROWS * CELL_HEIGHT };
	struct scene *scene = scene_create(COLS, ROWS);
	const struct frame *kept = scene->frame;
	uint32_t shown[PIXELS] = { 0 };

	scene->seed = (uint32_t)_i;
	scene_fill_random(scene);
	for (int step = 0; step < 300; step++) {
		struct frame *fresh = frame_create();

		if (step % 25 == 0) {
			glyphs_set_face(scene->screen->glyphs,
					random_below(&scene->seed, FACE_NARROW + 1));
			glyphs_set_look(scene->screen->glyphs, step % 75 ? LOOK_TV : LOOK_ANTOS);
		}
		scene_change_randomly(scene);
		scene_draw(scene);
		ck_assert_int_eq(frame_draw(fresh, scene->screen, scene->phase), 0);
		ck_assert_int_eq(kept->has_flash, fresh->has_flash);
		for (int i = 0; i < kept->width * kept->height; i++) {
			if (kept->changed && is_damaged(kept, i))
				shown[i] = kept->colours[kept->pixels[i]];
			if (kept->pixels[i] != fresh->pixels[i] ||
			    shown[i] != fresh->colours[fresh->pixels[i]])
				ck_abort_msg("pixel %d is stale after step %d", i, step);
		}
		frame_destroy(fresh);
	}
	scene_destroy(scene);
}
