#include "renderer/screen/true_colour.h"

#include <stdlib.h>
#include <string.h>

#include "base/rgb.h"
#include "renderer/colour/histogram.h"

enum { DIM_COLOURS = PALETTE_ANSI / 2, GREEN = 2, YELLOW = 3, CYAN = 6, BRIGHT_WHITE = 15 };

/*
 * xterm's cube has nothing dark enough in these hues to be read on cyan or green. Where they are
 * drawn on a colour, a dark shade of each is added for the `tv` look to choose.
 */
static const uint8_t shaded_numbers[] = { GREEN, YELLOW, CYAN };

struct true_colour {
	struct palette given, lent;
	uint64_t planned_for;
	bool taken[PALETTE_SIZE];
	uint8_t entries[HISTOGRAM_SLOTS]; /* For each slot of the histogram. */
	struct histogram histogram;	  /* Untouched until a 24-bit colour is on show. */
};

/* What the rows on show need. */
struct needs {
	bool used[PALETTE_SIZE];
	bool has_rgb, has_shades;
	uint64_t sum; /* Of the 24-bit colours. */
};

/* A blank does not show its foreground. */
static rgb_pen_t shown_rgb(const struct row *row, int x)
{
	return cell_is_blank(row->cells[x]) ? rgb_pen(0, rgb_pen_bg(row->rgb[x])) : row->rgb[x];
}

static bool has_colours_to_plan(const struct screen *screen, struct grid_size size)
{
	cell_t plain = screen_plain_pen(screen), unlike = 0;

	for (int y = 0; y < size.rows; y++) {
		const struct row *row = grid_shown_row(screen->grid, y);

		if (row->rgb_cols)
			return true;
#pragma GCC unroll 8
		for (int x = 0; x < size.cols; x++)
			unlike |= row->cells[x] ^ plain;
	}
	return unlike & CELL_BG_MASK || screen->palette.cursor;
}

static void survey(const struct screen *screen, struct grid_size size, struct needs *needs)
{
	const struct palette *palette = &screen->palette;
	bool on_colour[PALETTE_SIZE] = { 0 };

	for (int y = 0; y < size.rows; y++) {
		const struct row *row = grid_shown_row(screen->grid, y);
		int x = 0;

		for (; x < row->rgb_cols; x++) {
			needs->used[cell_fg(row->cells[x])] |= !rgb_pen_fg(row->rgb[x]);
			needs->used[cell_bg(row->cells[x])] |= !rgb_pen_bg(row->rgb[x]);
			needs->sum = (needs->sum ^ needs->sum >> 29 ^ shown_rgb(row, x)) *
				     0x9E3779B97F4A7C15;
			needs->has_rgb = true;
		}
		for (; x < size.cols; x++) {
			uint8_t fg = cell_fg(row->cells[x]), bg = cell_bg(row->cells[x]);

			needs->used[fg] = needs->used[bg] = true;
			if (bg != palette->background)
				on_colour[row->cells[x] & CELL_REVERSE ? bg : fg] = true;
		}
	}
	needs->used[palette->foreground] = needs->used[palette->background] = true;
	if (glyphs_look(screen->glyphs) != LOOK_TV || palette->phosphor)
		return;
	for (size_t i = 0; i < ARRAY_LEN(shaded_numbers); i++)
		needs->has_shades |= on_colour[palette->entries[shaded_numbers[i]]] ||
				     on_colour[palette->entries[shaded_numbers[i] + DIM_COLOURS]];
}

static int count_free(const struct true_colour *plan)
{
	int count = 0;

	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		count += !plan->taken[entry];
	return count;
}

/* The colour takes the free entry that is most like it, which keeps the palette well spread. */
static int lend(struct true_colour *plan, uint32_t rgb)
{
	int best = -1, least = INT32_MAX;

	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		int distance =
			plan->taken[entry] ? least : colours_distance(plan->lent.rgb[entry], rgb);

		if (distance < least) {
			least = distance;
			best = entry;
		}
	}
	if (best >= 0) {
		plan->taken[best] = true;
		plan->lent.rgb[best] = rgb;
	}
	return best;
}

/* The lightest shade of a bright colour that can be read on both cyan and green. */
static uint32_t shade_of(const struct palette *palette, int number)
{
	uint32_t rgb = palette_get(palette, number + DIM_COLOURS);
	int paper =
		MIN(rgb_light(palette_get(palette, GREEN)), rgb_light(palette_get(palette, CYAN)));
	int luma = rgb_luma(rgb);

	while (luma > 0 && 100 * paper <= (CONTRAST_READABLE + 10) * rgb_light(rgb_tint(rgb, luma)))
		luma--;
	return rgb_tint(rgb, luma);
}

static void count_colours(struct histogram *histogram, const struct screen *screen)
{
	histogram_clear(histogram);
	for (int y = 0; y < grid_size(screen->grid).rows; y++) {
		const struct row *row = grid_shown_row(screen->grid, y);

		for (int x = 0; x < row->rgb_cols; x++) {
			rgb_pen_t pen = shown_rgb(row, x);

			if (rgb_pen_fg(pen))
				histogram_add(histogram, rgb_pen_fg(pen) & ~RGB_GIVEN, 1);
			if (rgb_pen_bg(pen))
				histogram_add(histogram, rgb_pen_bg(pen) & ~RGB_GIVEN, 1);
		}
	}
}

/* The ANSI colours are the last to go, each with its bold form. */
static void free_ansi_entries(struct true_colour *plan, const bool used[PALETTE_SIZE])
{
	uint8_t *entries = plan->lent.entries;

	for (int number = 0; number + DIM_COLOURS < BRIGHT_WHITE; number++)
		if (!used[entries[number]] && !used[entries[number + DIM_COLOURS]])
			entries[number] = entries[number + DIM_COLOURS] = entries[BRIGHT_WHITE];
}

static void take_needed_entries(struct true_colour *plan, const bool used[PALETTE_SIZE])
{
	memcpy(plan->taken, used, sizeof(plan->taken));
	for (int number = 0; number < PALETTE_ANSI; number++)
		plan->taken[plan->lent.entries[number]] = true;
}

/* Those that a 24-bit colour may use: not the first eight, which bold would change. */
static int list_shareable(const struct true_colour *plan, uint32_t *colours, uint8_t *entries)
{
	int count = 0;

	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		if (plan->taken[entry] && (!memchr(plan->lent.entries, entry, DIM_COLOURS) ||
					   entry == plan->lent.entries[BRIGHT_WHITE])) {
			colours[count] = plan->lent.rgb[entry];
			entries[count++] = (uint8_t)entry;
		}
	}
	return count;
}

static void lend_to_cells(struct true_colour *plan)
{
	struct histogram *histogram = &plan->histogram;
	uint32_t colours[PALETTE_SIZE], chosen[PALETTE_SIZE];
	uint8_t entries[PALETTE_SIZE];
	int shared = list_shareable(plan, colours, entries);
	int count = histogram_choose(histogram, colours, shared, chosen,
				     plan->lent.phosphor ? 0 : count_free(plan));

	/* In order, so that the same colours get the same entries however their cells move. */
	for (int i = 0; i < count; i++) {
		for (int later = i + 1; later < count; later++) {
			uint32_t least = MIN(chosen[i], chosen[later]);

			chosen[later] = MAX(chosen[i], chosen[later]);
			chosen[i] = least;
		}
		colours[shared] = chosen[i];
		entries[shared++] = (uint8_t)lend(plan, chosen[i]);
	}
	for (int slot = 0; slot < HISTOGRAM_SLOTS; slot++) {
		uint32_t rgb = histogram->slots[slot].rgb;

		if (histogram->slots[slot].pixels)
			plan->entries[slot] =
				plan->lent.phosphor || shared == 0
					? palette_nearest(&plan->lent, rgb)
					: entries[colours_nearest(colours, shared, rgb)];
	}
}

static void make_plan(struct true_colour *plan, const struct screen *screen,
		      const struct needs *needs)
{
	const struct palette *palette = &screen->palette;
	int count = 0;

	plan->given = plan->lent = *palette;
	plan->lent.has_cube = false;
	take_needed_entries(plan, needs->used);
	if (needs->has_rgb) {
		count_colours(&plan->histogram, screen);
		count = plan->histogram.count;
	}
	if (count + !!palette->cursor > count_free(plan)) {
		free_ansi_entries(plan, needs->used);
		take_needed_entries(plan, needs->used);
	}
	if (palette->cursor && !palette->phosphor)
		lend(plan, palette_get(palette, PALETTE_CURSOR));
	for (size_t i = 0; needs->has_shades && i < ARRAY_LEN(shaded_numbers); i++)
		if (count_free(plan) > count)
			lend(plan, shade_of(palette, shaded_numbers[i]));
	if (needs->has_rgb)
		lend_to_cells(plan);
}

struct true_colour *true_colour_create(void)
{
	struct true_colour *plan = malloc(sizeof(*plan));

	if (plan)
		memset(plan, 0, offsetof(struct true_colour, entries));
	return plan;
}

const struct screen *true_colour_plan(struct true_colour *plan, const struct screen *screen,
				      struct screen *copy)
{
	struct grid_size size = grid_size(screen->grid);
	struct needs needs = { .sum = 1 };

	if (screen->teletext || !has_colours_to_plan(screen, size))
		return screen;
	survey(screen, size, &needs);
	if (!needs.has_rgb && !needs.has_shades && !screen->palette.cursor)
		return screen;

	uint64_t sum = needs.sum + needs.has_shades;

	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		sum = sum * 3 + needs.used[entry];
	if (sum != plan->planned_for || !palette_equal(&plan->given, &screen->palette))
		make_plan(plan, screen, &needs);
	plan->planned_for = sum;
	*copy = *screen;
	copy->palette = plan->lent;
	copy->true_colour = plan;
	return copy;
}

/* A colour that the plan has not met is not on show, so any entry will do for it. */
static uint8_t entry_for(const struct screen *screen, uint32_t rgb)
{
	const struct true_colour *plan = screen->true_colour;

	if (!plan)
		return palette_match(&screen->palette, rgb);

	int slot = histogram_slot(&plan->histogram, rgb);

	return plan->histogram.slots[slot].pixels ? plan->entries[slot]
						  : screen->palette.foreground;
}

void true_colour_resolve(const struct screen *screen, const struct row *row, cell_t *cells)
{
	rgb_pen_t last = 0;
	cell_t kept = UINT32_MAX, pen = 0;

	for (int x = 0; x < row->rgb_cols; x++) {
		uint32_t fg = rgb_pen_fg(row->rgb[x]), bg = rgb_pen_bg(row->rgb[x]);

		if (row->rgb[x] != last) {
			kept = ~((fg ? CELL_FG_MASK : 0) | (bg ? CELL_BG_MASK : 0));
			pen = cell_pen(fg ? entry_for(screen, fg & ~RGB_GIVEN) : 0,
				       bg ? entry_for(screen, bg & ~RGB_GIVEN) : 0, 0);
			last = row->rgb[x];
		}
		cells[x] = (cells[x] & kept) | pen;
	}
}
