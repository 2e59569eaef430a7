/* The `tv` look's colours and cursor, and the choice of the narrow face. */
#include "base/buffer.h"
#include "base/rgb.h"
#include "renderer/export/export.h"
#include "tests/unit/harness.h"
#include "tests/unit/renderer/scene.h"

enum { BLACK, RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, WHITE, BRIGHT };

static const char *const palettes[] = { "default", "ant64",	    "amber",	   "green",
					"paper",   "high-contrast", "colour-blind" };

/* The colours of one cell as it is drawn. Equal if nothing can be seen in it. */
struct seen {
	uint32_t ink, paper;
};

/* The character must leave the cell's top left pixel blank. */
static struct seen see(struct scene *scene, word_t character, cell_t pen)
{
	const struct frame *frame = scene->frame;

	scene_put(scene, 0, 0, character, pen, 0);
	scene_draw(scene);

	struct seen seen = { frame->colours[frame->pixels[0]], frame->colours[frame->pixels[0]] };

	for (int y = 0; y < CELL_HEIGHT; y++)
		for (int x = 0; x < frame->cell_width; x++)
			if (frame->pixels[y * frame->width + x] != frame->pixels[0])
				seen.ink = frame->colours[frame->pixels[y * frame->width + x]];
	return seen;
}

static uint32_t colour(const struct scene *scene, int number)
{
	return palette_get(&scene->screen->palette, number);
}

TEST_EACH(any_text_that_is_not_its_papers_colour_can_be_read, palettes)
{
	struct scene *scene = scene_create(2, 1);
	const struct palette *palette = &scene->screen->palette;

	ck_assert_int_eq(palette_init_named(&scene->screen->palette, palettes[_i]), 0);
	/* All of the ANSI colours, and a sample of the rest. */
	for (int fg = 0; fg < PALETTE_SIZE; fg += fg < PALETTE_ANSI ? 1 : 7) {
		for (int bg = 0; bg < PALETTE_SIZE; bg += bg < PALETTE_ANSI ? 1 : 5) {
			struct seen seen = see(scene, 'x', cell_pen(fg, bg, 0));
			int before = rgb_contrast(palette->rgb[fg], palette->rgb[bg]);
			bool stays =
				palette->rgb[fg] == palette->rgb[bg] || before > CONTRAST_READABLE;

			if (seen.paper != palette->rgb[bg] ||
			    (stays ? seen.ink != palette->rgb[fg]
				   : rgb_contrast(seen.ink, seen.paper) < CONTRAST_READABLE))
				ck_abort_msg("%d on %d is %06X on %06X", fg, bg, seen.ink,
					     seen.paper);
		}
	}
	scene_destroy(scene);
}

TEST_EACH(bold_shows_the_first_eight_colours_as_the_next_eight, palettes)
{
	struct scene *scene = scene_create(2, 1);
	const struct palette *palette = &scene->screen->palette;

	ck_assert_int_eq(palette_init_named(&scene->screen->palette, palettes[_i]), 0);
	for (int number = 0; number < PALETTE_ANSI; number++) {
		cell_t pen = cell_pen(palette->entries[number], palette->entries[100], CELL_BOLD);

		ck_assert_uint_eq(see(scene, U'┼', pen).ink, colour(scene, number | BRIGHT));
		ck_assert_uint_eq(see(scene, U'┼', pen | CELL_REVERSE).paper,
				  colour(scene, number | BRIGHT));
	}
	scene_destroy(scene);
}

TEST(bold_black_on_black_is_grey_unless_it_is_concealed)
{
	struct scene *scene = scene_create(2, 1);
	cell_t pen = cell_pen(BLACK, BLACK, CELL_BOLD);

	ck_assert_uint_eq(see(scene, 'x', pen).ink, colour(scene, BLACK + BRIGHT));
	ck_assert_uint_eq(see(scene, 'x' | WORD_CONCEALED, pen).ink, 0);
	ck_assert_uint_eq(see(scene, 'x' | WORD_CONCEALED, pen | CELL_REVERSE).paper, 0);
	ck_assert_uint_eq(see(scene, 'x', cell_pen(BLACK, BLACK + BRIGHT, CELL_BOLD)).ink,
			  colour(scene, BLACK + BRIGHT));
	scene_destroy(scene);
}

TEST(bold_text_that_brightening_would_lose_keeps_its_own_colour)
{
	struct scene *scene = scene_create(2, 1);

	ck_assert_uint_eq(see(scene, 'x', cell_pen(BLACK, CYAN, CELL_BOLD)).ink, 0);
	ck_assert_uint_eq(see(scene, 'x', cell_pen(BLUE, WHITE, CELL_BOLD)).ink,
			  colour(scene, BLUE));
	scene_destroy(scene);
}

TEST(bold_does_not_fade_plain_text_on_a_light_background)
{
	struct scene *scene = scene_create(2, 1);

	scene->screen->palette.foreground = BLACK;
	scene->screen->palette.background = WHITE;
	ck_assert_uint_eq(see(scene, 'x', cell_pen(BLACK, WHITE, CELL_BOLD)).ink, 0);
	scene_destroy(scene);
}

/* Which channels of a colour are nearer its strongest than its weakest, as an ANSI number. */
static int hue_of(uint32_t rgb)
{
	int r = rgb_red(rgb), g = rgb_green(rgb), b = rgb_blue(rgb);
	int middle = (MAX(r, MAX(g, b)) + MIN(r, MIN(g, b))) / 2;

	return (r > middle) * RED + (g > middle) * GREEN + (b > middle) * BLUE;
}

TEST(lifted_text_keeps_its_hue)
{
	static const uint8_t papers[] = { BLUE, WHITE, RED, WHITE + BRIGHT };
	struct scene *scene = scene_create(2, 1);

	for (int ink = RED; ink <= CYAN; ink++)
		for (size_t i = 0; i < ARRAY_LEN(papers); i++)
			ck_assert_int_eq(hue_of(see(scene, 'x', cell_pen(ink, papers[i], 0)).ink),
					 ink);
	scene_destroy(scene);
}

TEST(graphics_teletext_and_the_antos_look_keep_their_colours)
{
	static const word_t graphics[] = { U'─', U'▄', U'▗', U'⣤', 0x1FB13 };
	struct scene *scene = scene_create(2, 1);
	cell_t pen = cell_pen(RED, BLUE, 0);

	for (size_t i = 0; i < ARRAY_LEN(graphics); i++)
		ck_assert_uint_eq(see(scene, graphics[i], pen).ink, colour(scene, RED));
	ck_assert_uint_ne(see(scene, 'x', pen).ink, colour(scene, RED));
	scene->screen->teletext = true;
	ck_assert_uint_eq(see(scene, 'x', pen).ink, colour(scene, RED));
	scene->screen->teletext = false;
	glyphs_set_look(scene->screen->glyphs, LOOK_ANTOS);
	ck_assert_uint_eq(see(scene, 'x', pen | CELL_BOLD).ink, colour(scene, RED));
	scene_destroy(scene);
}

TEST(lifts_follow_the_palette)
{
	struct scene *scene = scene_create(2, 1);
	cell_t pen = cell_pen(RED, BLUE, 0);

	ck_assert_int_gt(rgb_light(see(scene, 'x', pen).ink), rgb_light(colour(scene, RED)));
	palette_set(&scene->screen->palette, BLUE, 0xA0A0A0);
	ck_assert_int_lt(rgb_light(see(scene, 'x', pen).ink), rgb_light(colour(scene, RED)));
	scene_destroy(scene);
}

TEST(without_a_readable_entry_text_takes_the_best_there_is)
{
	struct scene *scene = scene_create(2, 1);

	memset(scene->screen->palette.rgb, 0, sizeof(scene->screen->palette.rgb));
	scene->screen->palette.rgb[1] = 0x101010;
	scene->screen->palette.rgb[200] = 0x404040;
	ck_assert_uint_eq(see(scene, 'x', cell_pen(1, 0, 0)).ink, 0x404040);
	scene_destroy(scene);
}

TEST(the_cursor_is_bright_whatever_the_text)
{
	struct scene *scene = scene_create(2, 1);

	scene->screen->cursor.visible = true;
	for (int fg = 0; fg < PALETTE_SIZE; fg++) {
		ck_assert_uint_eq(see(scene, 'x', cell_pen(fg, BLACK, 0)).paper,
				  colour(scene, WHITE));
		ck_assert_uint_eq(see(scene, 'x', cell_pen(fg, BLUE, 0)).paper, 0xFFFFFF);
		ck_assert_uint_eq(see(scene, 'x', cell_pen(fg, WHITE, 0)).paper, 0);
	}
	scene_destroy(scene);
}

TEST(bold_and_italic_leave_lines_joined_and_users_glyphs_as_they_were)
{
	static const uint16_t own[CELL_HEIGHT] = { 0x240, 0x3FF, [8] = 0x101, [11] = 0x012 };
	const cell_t styles = CELL_BOLD | CELL_ITALIC;
	const word_t user = CODEPOINT_GLYPH_BASE + GLYPH_USER;
	struct glyphs *glyphs = glyphs_create();
	uint16_t rows[CELL_HEIGHT], before[CELL_HEIGHT];

	glyphs_draw(glyphs, DESIGN_TV, U'┼', styles, rows);
	glyphs_draw(glyphs, DESIGN_ANTOS, U'┼', 0, before);
	ck_assert_mem_eq(rows, before, sizeof(rows));
	ck_assert_int_eq(glyphs_define(glyphs, GLYPH_USER, own), 0);
	glyphs_draw(glyphs, DESIGN_TV, user, styles | CELL_UNDERLINE, rows);
	glyphs_draw(glyphs, DESIGN_ANTOS, user, styles | CELL_UNDERLINE, before);
	ck_assert_mem_eq(rows, before, sizeof(rows));
	glyphs_destroy(glyphs);
}

static void load_letter(struct glyphs *glyphs, const char *row)
{
	struct buffer sheet = { 0 };

	buffer_add_text(&sheet, "glyph A\n");
	for (int y = 0; y < CELL_HEIGHT; y++)
		buffer_printf(&sheet, "%s\n", row);
	ck_assert_int_eq(glyphs_load_font(glyphs, sheet.data, sheet.size, NULL), 0);
	buffer_free(&sheet);
}

TEST(a_narrow_cell_loses_no_edge_of_a_users_glyph)
{
	struct glyphs *glyphs = glyphs_create();
	uint16_t rows[CELL_HEIGHT];

	ck_assert_int_eq(glyphs_define(glyphs, GLYPH_USER, (uint16_t[CELL_HEIGHT]){ 0x201 }), 0);
	glyphs_draw(glyphs, DESIGN_NARROW, CODEPOINT_GLYPH_BASE + GLYPH_USER, 0, rows);
	ck_assert_uint_eq(rows[0], 0x204);
	load_letter(glyphs, "#.#.#..#..");
	glyphs_draw(glyphs, DESIGN_NARROW, 'A', 0, rows);
	ck_assert_uint_eq(rows[0], 0x2A4);
	load_letter(glyphs, "#........#");
	glyphs_draw(glyphs, DESIGN_NARROW, 'A', 0, rows);
	ck_assert_uint_eq(rows[0], 0x204);
	glyphs_destroy(glyphs);
}

static const struct {
	struct grid_size size;
	int room_width, room_height, cell_width;
} widths[] = {
	{ { 80, 30 }, 0, 0, 8 },       { { 80, 30 }, 1024, 768, 8 },
	{ { 80, 24 }, 0, 0, 10 },      { { 80, 24 }, 640, 432, 8 },
	{ { 80, 24 }, 1280, 720, 8 },  { { 80, 25 }, 1920, 1080, 8 },
	{ { 80, 24 }, 1024, 768, 10 }, { { 96, 45 }, 1920, 1080, 10 },
	{ { 132, 24 }, 640, 432, 10 }, { { 64, 30 }, 1024, 768, 10 },
	{ { 32, 15 }, 1024, 768, 10 },
};

TEST_EACH(another_grid_is_narrow_if_that_gives_a_larger_whole_factor, widths)
{
	struct scene *scene = scene_create(widths[_i].size.cols, widths[_i].size.rows);

	scene->theme.raster.width = widths[_i].room_width;
	scene->theme.raster.height = widths[_i].room_height;
	scene_draw(scene);
	ck_assert_int_eq(scene->frame->width, widths[_i].size.cols * widths[_i].cell_width);
	scene_destroy(scene);
}

TEST(a_hint_hides_no_text_and_keeps_clear_of_the_edges)
{
	static const char *const hints[] = { "far too long", "hint", NULL };
	struct scene *scene = scene_create(10, 3);
	struct buffer text = { 0 };

	scene->screen->hints = hints;
	export_screen(scene->screen, EXPORT_TEXT, &text);
	scene_put(scene, 2, 9, 'x', screen_plain_pen(scene->screen), 0);
	export_screen(scene->screen, EXPORT_TEXT, &text);
	ck_assert_str_eq(buffer_text(&text), "\n\n   hint\n\n\n         x\n");
	buffer_free(&text);
	scene_destroy(scene);
}

TEST(the_antos_look_and_a_wide_font_are_not_narrowed_unasked)
{
	struct scene *scene = scene_create(80, 24);

	scene->theme.raster.width = 1280;
	scene->theme.raster.height = 720;
	glyphs_set_look(scene->screen->glyphs, LOOK_ANTOS);
	ck_assert_int_eq(screen_cell_width(scene->screen), CELL_WIDTH);
	glyphs_set_look(scene->screen->glyphs, LOOK_TV);
	load_letter(scene->screen->glyphs, "########..");
	ck_assert_int_eq(screen_cell_width(scene->screen), NARROW_CELL_WIDTH);
	load_letter(scene->screen->glyphs, "#########.");
	ck_assert_int_eq(screen_cell_width(scene->screen), CELL_WIDTH);
	scene_destroy(scene);
}
