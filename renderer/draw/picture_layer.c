#include "renderer/draw/picture_layer.h"

#include <stdlib.h>

#include "renderer/draw/dither.h"

struct picture_layer {
	struct dither dither;
	uint64_t planned_for; /* The sum of the words that were on the screen. */
	word_t shown[];	      /* For each cell, the word whose patch is drawn there, or 0. */
};

/* The word of the picture at a place on the screen, or 0. */
static word_t picture_at(const struct screen *screen, const struct row *row, int x)
{
	x = row->wide ? x / 2 : x;
	return cell_is_escape(row->cells[x]) && pictures_find(screen, row->words[x]) ? row->words[x]
										     : 0;
}

/* Returns 0 if there is no picture. With a `dither`, also counts their colours. */
static uint64_t survey(const struct frame *frame, const struct screen *screen,
		       struct dither *dither)
{
	uint64_t sum = 0;

	for (int y = 0; y < frame->size.rows; y++) {
		const struct row *row = grid_shown_row(screen->grid, y);

		for (int x = 0; x < frame->size.cols; x++) {
			word_t word = picture_at(screen, row, x);

			if (word && dither)
				dither_count(dither, pictures_find(screen, word));
			sum += word;
		}
	}
	return sum;
}

/* The first 16 colours count as taken, so that ordinary text can come and go with no new plan. */
static void find_taken(const struct frame *frame, const struct underlay *underlay,
		       bool taken[PALETTE_SIZE])
{
	const struct palette *palette = &underlay->screen->palette;

	taken[palette->foreground] = taken[palette->background] = true;
	for (int number = 0; number < PALETTE_ANSI; number++)
		taken[palette->entries[number]] = true;
	for (int i = 0; i < frame->size.rows * frame->size.cols; i++) {
		const struct tile *tile = &underlay->tiles[i];

		taken[tile->paper] = true;
		if (!taken[tile->ink] && !tile_is_blank(tile))
			taken[tile->ink] = true;
	}
}

/* Returns whether it made a new plan. */
static bool plan(struct picture_layer *layer, const struct frame *frame,
		 const struct underlay *underlay, uint64_t sum)
{
	bool taken[PALETTE_SIZE] = { 0 };
	bool stale = underlay->new_colours || sum != layer->planned_for;

	find_taken(frame, underlay, taken);
	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		stale |= taken[entry] && layer->dither.borrowed[entry];
	if (!stale)
		return false;
	dither_begin(&layer->dither, &underlay->screen->palette);
	layer->planned_for = survey(frame, underlay->screen, &layer->dither);
	dither_choose(&layer->dither, taken);
	return true;
}

static uint8_t *corner_of(const struct frame *frame, int y, int x)
{
	return &frame->pixels[y * CELL_HEIGHT * frame->width + x * frame->cell_width];
}

/* The patch is stretched if the cells have changed their width, or the row is a wide one. */
static void draw_patch(struct picture_layer *layer, const struct frame *frame,
		       const struct patch *patch, struct grid_point at, bool wide, uint8_t paper)
{
	int width = frame->cell_width, span = wide ? 2 * width : width;
	int skipped = wide && at.x % 2 ? width : 0;

	for (int x = 0; x < width; x++)
		dither_column(&layer->dither, patch->pixels[(skipped + x) * patch->width / span],
			      at.x * width + x, paper, corner_of(frame, at.y, at.x) + x,
			      frame->width);
}

/* Where the row is damaged, tiles have been drawn over what was there. */
static void draw_row(struct picture_layer *layer, struct frame *frame,
		     const struct underlay *underlay, int y)
{
	const struct row *row = grid_shown_row(underlay->screen->grid, y);
	int from = frame->damage.rows[y].from, to = frame->damage.rows[y].to;

	for (int x = 0; x < frame->size.cols; x++) {
		bool has_cursor = y == underlay->cursor.y && x == underlay->cursor.x;
		word_t word = has_cursor ? 0 : picture_at(underlay->screen, row, x);
		word_t *shown = &layer->shown[y * frame->size.cols + x];
		const struct tile *tile = &underlay->tiles[y * frame->size.cols + x];

		if (word == *shown && (!word || x < from || x >= to))
			continue;
		if (word)
			draw_patch(layer, frame, pictures_find(underlay->screen, word),
				   (struct grid_point){ y, x }, row->wide, tile->paper);
		else
			underlay->expand(corner_of(frame, y, x), (size_t)frame->width, tile, 1);
		*shown = word;
		frame_damage(frame, y, x, x + 1);
	}
}

struct picture_layer *picture_layer_draw(struct picture_layer *layer, struct frame *frame,
					 const struct underlay *underlay)
{
	size_t cells = (size_t)frame->size.cols * (size_t)frame->size.rows;
	uint64_t sum = survey(frame, underlay->screen, NULL);

	if (!layer && sum)
		layer = calloc(1, sizeof(*layer) + cells * sizeof(word_t));
	if (!layer)
		return NULL;

	bool planned = plan(layer, frame, underlay, sum);

	if (planned)
		memcpy(frame->colours, layer->dither.colours, sizeof(frame->colours));
	for (int y = 0; y < frame->size.rows; y++) {
		if (planned)
			frame_damage(frame, y, 0, frame->size.cols);
		draw_row(layer, frame, underlay, y);
	}
	if (sum)
		return layer;
	picture_layer_destroy(layer);
	return NULL;
}

void picture_layer_destroy(struct picture_layer *layer)
{
	free(layer);
}
