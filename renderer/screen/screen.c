#include "renderer/screen/screen.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "renderer/screen/pictures.h"
#include "renderer/screen/tails.h"
#include "renderer/screen/true_colour.h"

/* The new palette's entry for each of the old one's. */
struct recolouring {
	uint8_t fg[PALETTE_SIZE], bg[PALETTE_SIZE];
};

struct screen *screen_create(struct grid_size size, int scrollback, const struct theme *theme)
{
	struct screen *screen = calloc(1, sizeof(*screen));

	if (!screen)
		return NULL;
	screen->theme = theme;
	screen->theme_palette = screen->palette = theme->palette;
	screen->theme_definitions = glyphs_definitions(theme->glyphs);
	screen->grid = grid_create(size, scrollback, screen_plain_pen(screen));
	screen->glyphs = glyphs_create();
	if (!screen->grid || !screen->glyphs || glyphs_assign(screen->glyphs, theme->glyphs) < 0) {
		screen_destroy(screen);
		return NULL;
	}
	return screen;
}

void screen_destroy(struct screen *screen)
{
	if (!screen)
		return;
	grid_destroy(screen->grid);
	glyphs_destroy(screen->glyphs);
	pictures_destroy(screen->pictures);
	tails_clear(screen);
	free(screen);
}

static int whole_factor(const struct theme *theme, struct grid_size size, int cell_width)
{
	struct rect room = layout_room(&theme->raster);

	return MIN(room.width / (size.cols * cell_width), room.height / (size.rows * CELL_HEIGHT));
}

static bool is_narrow(const struct screen *screen)
{
	const struct theme *theme = screen->theme;
	struct grid_size size = grid_size(screen->grid);
	enum mode mode = mode_of(size);

	if (glyphs_face(screen->glyphs) == FACE_NARROW ||
	    (mode == MODE_WIDE && !theme->grid_in_numbers))
		return true;
	if ((mode != MODE_WIDE && mode != MODE_COUNT) ||
	    glyphs_look(screen->glyphs) == LOOK_ANTOS || glyphs_has_wide_font(screen->glyphs))
		return false;
	return whole_factor(theme, size, NARROW_CELL_WIDTH) > whole_factor(theme, size, CELL_WIDTH);
}

int screen_cell_width(const struct screen *screen)
{
	return !screen->teletext && is_narrow(screen) ? NARROW_CELL_WIDTH : CELL_WIDTH;
}

/* A test card shows the signal as it is, with nothing taken out. */
struct lettering screen_lettering(const struct screen *screen)
{
	struct font_cell font = glyphs_font_cell(screen->glyphs);

	if (screen->test_card || (glyphs_look(screen->glyphs) == LOOK_ANTOS && !font.width))
		return (struct lettering){ 0 };
	return (struct lettering){ grid_size(screen->grid), font };
}

int screen_cell_height(const struct screen *screen)
{
	struct raster raster = screen->theme->raster;

	raster.lettering = screen_lettering(screen);
	return raster.width ? layout_square_cell_height(&raster, screen_cell_width(screen))
			    : CELL_HEIGHT;
}

static bool is_blank(const struct row *row, int cols)
{
	for (int x = 0; x < cols; x++)
		if (cell_glyph(row->cells[x]) != ' ')
			return false;
	return true;
}

/* Two thirds of the way down, and a tenth of the width from either side, which no set crops. */
const struct row *screen_shown_row(const struct screen *screen, int y, struct spare_row *spare)
{
	const struct row *row = grid_shown_row(screen->grid, y);
	const char *const *hint = screen->hints;

	if (!hint && !row->rgb_cols)
		return row;

	struct grid_size size = grid_size(screen->grid);

	if (row->rgb_cols) {
		spare->row = *row;
		spare->row.cells =
			memcpy(spare->cells, row->cells, (size_t)size.cols * sizeof(cell_t));
		true_colour_resolve(screen, row, spare->cells);
		return &spare->row;
	}
	while (*hint && (int)strlen(*hint) > size.cols * 8 / 10)
		hint++;
	if (!*hint || y != size.rows * 2 / 3 || !is_blank(row, size.cols))
		return row;

	int length = (int)strlen(*hint), left = (size.cols - length) / 2;

	memcpy(spare->cells, row->cells, (size_t)size.cols * sizeof(cell_t));
	for (int i = 0; i < length; i++)
		spare->cells[left + i] = cell_make(screen_plain_pen(screen), (uint8_t)(*hint)[i]);
	spare->row = (struct row){ .cells = spare->cells };
	return &spare->row;
}

cell_t screen_plain_pen(const struct screen *screen)
{
	return cell_pen(screen->palette.foreground, screen->palette.background, 0);
}

/* Returns whether any entry changes. */
static bool plan_recolouring(struct recolouring *plan, const struct palette *from,
			     const struct palette *to)
{
	int numbers[PALETTE_SIZE];
	bool changes = false;

	/* Where colour numbers share an entry, the lowest is the one most likely meant. */
	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		numbers[entry] = -1;
	for (int number = PALETTE_SIZE - 1; number >= 0; number--)
		numbers[from->entries[number]] = number;

	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		uint8_t same = entry;

		if (numbers[entry] >= 0)
			same = to->entries[numbers[entry]];
		else if (from->rgb[entry] != to->rgb[entry])
			same = palette_nearest(to, from->rgb[entry]);
		plan->fg[entry] = entry == from->foreground ? to->foreground : same;
		plan->bg[entry] = entry == from->background ? to->background : same;
		changes |= plan->fg[entry] != entry || plan->bg[entry] != entry;
	}
	return changes;
}

static cell_t recolour_cell(cell_t cell, const void *user)
{
	const struct recolouring *plan = user;
	uint8_t bg = plan->bg[cell_bg(cell)];
	bool concealed = cell_fg(cell) == cell_bg(cell);

	return cell_pen(concealed ? bg : plan->fg[cell_fg(cell)], bg,
			cell & ~(CELL_FG_MASK | CELL_BG_MASK));
}

static void take_palette(struct screen *screen)
{
	const struct palette *palette = &screen->theme->palette;
	struct recolouring plan;

	if (plan_recolouring(&plan, &screen->palette, palette)) {
		grid_map_cells(screen->grid, recolour_cell, &plan);
		for (int page = 0; page < screen->page_count; page++)
			if (screen->pages[page] && screen->pages[page] != screen->grid)
				grid_map_cells(screen->pages[page], recolour_cell, &plan);
	}
	screen->theme_palette = screen->palette = *palette;
}

/* Without the memory for the theme's glyphs, the present ones stay until the next attempt. */
static void take_glyphs(struct screen *screen)
{
	if (glyphs_assign(screen->glyphs, screen->theme->glyphs) == 0)
		screen->theme_definitions = glyphs_definitions(screen->theme->glyphs);
}

void screen_reset_theme(struct screen *screen)
{
	take_palette(screen);
	take_glyphs(screen);
}

void screen_apply_theme(struct screen *screen)
{
	if (!palette_equal(&screen->theme_palette, &screen->theme->palette))
		take_palette(screen);
	if (screen->theme_definitions != glyphs_definitions(screen->theme->glyphs))
		take_glyphs(screen);
	glyphs_set_face(screen->glyphs, glyphs_face(screen->theme->glyphs));
	glyphs_set_look(screen->glyphs, glyphs_look(screen->theme->glyphs));
}
