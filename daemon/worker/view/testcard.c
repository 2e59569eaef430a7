/* The test card: something to set overscan and position by, and to judge a set's colours. */
#include <errno.h>
#include <stdio.h>

#include "daemon/common/report.h"
#include "daemon/worker/display/output.h"
#include "daemon/worker/view/view.h"

/* The layout, in the cells of Videotext mode. */
enum {
	LEFT = 4,
	WIDTH = 32,
	TITLE_ROW = 2,
	BARS_ROW = 4,
	BARS_HEIGHT = 3,
	GREYS_ROW = 7,
	GREY_STEPS = 16,
	PALETTE_ROW = 9,
	OVERSCAN_ROW = 18,
	POSITION_ROW = 19,
	HELP_ROW = 21,
};

/* Even, so that lines stay in the same field of an interlaced picture. */
enum { POSITION_STEP = 2 };

enum { BLACK = 0x000000, WHITE = 0xFFFFFF, GREY = 0x808080, YELLOW = 0xFFFF00 };

struct testcard {
	struct view view;
	bool moving; /* The arrows set the position, rather than the overscan. */
};

static struct testcard *testcard_of(struct view *view)
{
	return CONTAINER_OF(view, struct testcard, view);
}

static void fill(struct screen *screen, struct rect cells, uint8_t entry)
{
	for (int y = cells.y; y < cells.y + cells.height; y++)
		row_erase(grid_row(screen->grid, y), cells.x, cells.x + cells.width,
			  cell_pen(entry, entry, 0));
}

static void fill_colour(struct screen *screen, struct rect cells, uint32_t rgb)
{
	fill(screen, cells, palette_nearest(&screen->palette, rgb));
}

/* Blocks of two cells, which are easy to count where the set cuts some off. */
static void draw_border(struct screen *screen)
{
	struct grid_size size = grid_size(screen->grid);

	for (int y = 0; y < size.rows; y++) {
		for (int x = 0; x < size.cols; x++) {
			int across = MIN(x, size.cols - 1 - x), down = MIN(y, size.rows - 1 - y);
			uint32_t block = MAX(across, down) / 2 % 2 ? GREY : WHITE;

			fill_colour(screen, (struct rect){ x, y, 1, 1 },
				    across && down ? BLACK : block);
		}
	}
}

static void draw_colours(struct screen *screen)
{
	static const uint32_t bars[] = { WHITE,	   YELLOW,   0x00FFFF, 0x00FF00,
					 0xFF00FF, 0xFF0000, 0x0000FF, BLACK };
	const int bar = WIDTH / ARRAY_LEN(bars), step = WIDTH / GREY_STEPS;

	for (int i = 0; i < (int)ARRAY_LEN(bars); i++)
		fill_colour(screen, (struct rect){ LEFT + i * bar, BARS_ROW, bar, BARS_HEIGHT },
			    bars[i]);
	for (int i = 0; i < GREY_STEPS; i++)
		fill_colour(screen, (struct rect){ LEFT + i * step, GREYS_ROW, step, 1 },
			    WHITE / (GREY_STEPS - 1) * i);
	for (int i = 0; i < PALETTE_SIZE; i++)
		fill(screen, (struct rect){ LEFT + i % WIDTH, PALETTE_ROW + i / WIDTH, 1, 1 }, i);
}

static void print(struct screen *screen, int y, const char *label, const char *value, bool chosen)
{
	cell_t pen = cell_pen(palette_nearest(&screen->palette, chosen ? YELLOW : WHITE),
			      palette_nearest(&screen->palette, BLACK), 0);
	char line[WIDTH + 1];

	snprintf(line, sizeof(line), "%c%-12.12s%18.18s ", chosen ? '>' : ' ', label, value);
	grid_print(screen->grid, y, LEFT, line, pen);
}

static void draw_text(struct testcard *card)
{
	struct screen *screen = card->view.screen;
	const struct settings *settings = card->view.settings;
	struct output_status status;
	char overscan[16] = "auto", position[32];

	output_get_status(view_output(&card->view), &status);
	if (settings->overscan != OVERSCAN_AUTO)
		snprintf(overscan, sizeof(overscan), "%d%%", settings->overscan);
	snprintf(position, sizeof(position), "%+d, %+d", settings->position_x,
		 settings->position_y);
	print(screen, TITLE_ROW, "Test card", status.name, false);
	print(screen, OVERSCAN_ROW, "Overscan", overscan, !card->moving);
	print(screen, POSITION_ROW, "Position", position, card->moving);
	print(screen, HELP_ROW, "Arrows:", card->moving ? "centre the outline" : "fit the outline",
	      false);
	print(screen, HELP_ROW + 1, card->moving ? "OK: overscan" : "OK: position", "Back: done",
	      false);
}

static void testcard_shown(struct view *view, bool shown)
{
	if (!shown)
		return;
	draw_border(view->screen);
	draw_colours(view->screen);
	draw_text(testcard_of(view));
	view_redraw(view);
}

static int testcard_configure(struct view *view, UNUSED const struct settings *before)
{
	testcard_shown(view, view_is_shown(view));
	return 0;
}

static void testcard_apply_theme(struct view *view)
{
	screen_apply_theme(view->screen);
	testcard_shown(view, view_is_shown(view));
}

static void set_number(struct view *view, const char *key, int value)
{
	const struct option_row *row = option_find(settings_table, key, NULL);
	struct error error;
	char text[16];

	snprintf(text, sizeof(text), "%d", CLAMP(value, row->min, row->max));
	if (view_set(view, key, text, &error) < 0)
		report("%s", error.text);
}

/* From auto, the first step starts at what auto comes to on this output. */
static int present_overscan(const struct view *view)
{
	struct output_status status;

	output_get_status(view_output(view), &status);
	if (view->settings->overscan != OVERSCAN_AUTO || status.height == 0)
		return MAX(view->settings->overscan, 0);
	return ((status.height - status.layout.safe.height) * 100 + status.height) /
	       (2 * status.height);
}

static void adjust(struct testcard *card, int right, int down)
{
	struct view *view = &card->view;

	if (!card->moving)
		set_number(view, "overscan", present_overscan(view) + right - down);
	else if (right)
		set_number(view, "position-x", view->settings->position_x + right * POSITION_STEP);
	else
		set_number(view, "position-y", view->settings->position_y + down * POSITION_STEP);
}

static bool testcard_key(struct view *view, const struct key *key)
{
	struct testcard *card = testcard_of(view);
	int right = (key->sym == KEYSYM_RIGHT) - (key->sym == KEYSYM_LEFT);
	int down = (key->sym == KEYSYM_DOWN) - (key->sym == KEYSYM_UP);

	if (right || down) {
		adjust(card, right, down);
	} else if (key->sym == KEYSYM_ENTER && !key->repeat) {
		card->moving = !card->moving;
		testcard_shown(view, true);
	} else if (key->sym == KEYSYM_ESCAPE && !key->repeat) {
		card->moving = false;
		view_leave(view);
	}
	return true;
}

static int testcard_init(struct view *view)
{
	view->screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, view->theme);
	if (!view->screen)
		return -ENOMEM;
	view->screen->test_card = true;
	return 0;
}

static void testcard_finish(struct view *view)
{
	screen_destroy(view->screen);
}

const struct view_type testcard_view_type = {
	.size = sizeof(struct testcard),
	.init = testcard_init,
	.finish = testcard_finish,
	.shown = testcard_shown,
	.key = testcard_key,
	.configure = testcard_configure,
	.apply_theme = testcard_apply_theme,
};
