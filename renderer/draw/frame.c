/*
 * Changes are found in two steps. A row whose cells equal the remembered ones is passed over. In
 * any other, the cells are made into tiles, which are drawn from the first to the last that looks
 * unlike the remembered one. If many rows have changed because they have moved, what is remembered
 * and its pixels are first moved to match.
 */
#include "renderer/draw/frame.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "renderer/colour/vision.h"
#include "renderer/draw/picture_layer.h"
#include "renderer/draw/tile.h"
#include "renderer/kernels/kernels.h"
#include "renderer/screen/true_colour.h"

/* Fewer changed rows than this are not worth looking for elsewhere. */
enum { SCROLL_MIN_ROWS = 4 };

struct row_memory {
	bool wide;
	uint8_t half;
	/* Its look depends on nothing but its cells: it has no escapes, flashing or cursor. */
	bool settled;
};

struct frame_memory {
	cell_t *cells;
	struct row_memory rows[GRID_MAX_ROWS];
	struct tile fresh[GRID_MAX_COLS]; /* The row being drawn. */
	struct tiler tiler;
	uint32_t text_colours[PALETTE_SIZE];
	struct picture_layer *layer;
	struct true_colour *true_colour;
	bool hidden;
};

/* The tiles that the cursor covers. `y` is -1 while there are none. */
struct cursor_place {
	int y, from, to;
};

/* One call of frame_draw(). */
struct drawing {
	struct frame *frame;
	const struct screen *screen;
	struct phase phase;
	struct cursor_place cursor;
};

struct frame *frame_create(void)
{
	struct frame *frame = calloc(1, sizeof(*frame));

	if (!frame)
		return NULL;
	frame->memory = calloc(1, sizeof(*frame->memory));
	if (!frame->memory) {
		free(frame);
		return NULL;
	}
	frame->glyphs = glyphs_create();
	frame->memory->true_colour = true_colour_create();
	if (tiler_init(&frame->memory->tiler, frame->memory->text_colours) < 0 || !frame->glyphs ||
	    !frame->memory->true_colour) {
		frame_destroy(frame);
		return NULL;
	}
	frame->kernels = kernels_at(0);
	return frame;
}

static void forget_pictures(struct frame *frame)
{
	picture_layer_destroy(frame->memory->layer);
	frame->memory->layer = NULL;
	memcpy(frame->colours, frame->memory->text_colours, sizeof(frame->colours));
}

static void free_pixels(struct frame *frame)
{
	forget_pictures(frame);
	free(frame->pixels);
	free(frame->memory->cells);
	free(frame->tiles);
}

void frame_destroy(struct frame *frame)
{
	if (!frame)
		return;
	free_pixels(frame);
	tiler_release(&frame->memory->tiler);
	glyphs_destroy(frame->glyphs);
	free(frame->memory->true_colour);
	wallpaper_unref(frame->backdrop.wallpaper);
	free(frame->memory);
	free(frame);
}

static void unsettle_rows(struct frame *frame)
{
	memset(frame->memory->rows, 0, sizeof(frame->memory->rows));
}

void frame_damage(struct frame *frame, int y, int from, int to)
{
	row_damage_add(&frame->damage.rows[y], from, to);
	row_damage_add(&frame->damage.scrolled[y], from, to);
	frame->changed = true;
}

static void damage_everything(struct frame *frame)
{
	for (int y = 0; y < frame->size.rows; y++)
		frame_damage(frame, y, 0, frame->size.cols);
}

/* Zeroed tiles describe zeroed pixels, so the new memory is true from the start. */
static int resize(struct frame *frame, struct grid_size size, int cell_width)
{
	size_t count = (size_t)size.cols * (size_t)size.rows;
	uint8_t *pixels = calloc(count, (size_t)cell_width * CELL_HEIGHT);
	cell_t *cells = calloc(count, sizeof(*cells));
	struct tile *tiles = calloc(count, sizeof(*tiles));

	if (!pixels || !cells || !tiles) {
		free(pixels);
		free(cells);
		free(tiles);
		return -ENOMEM;
	}
	free_pixels(frame);
	frame->pixels = pixels;
	frame->memory->cells = cells;
	frame->tiles = tiles;
	frame->size = size;
	frame->cell_width = cell_width;
	frame->width = size.cols * cell_width;
	frame->height = size.rows * CELL_HEIGHT;
	unsettle_rows(frame);
	damage_everything(frame);
	return 0;
}

/* Another font or face may change any letter, and yet none of its ten pixels by twelve. */
static int follow_glyphs(struct frame *frame, const struct screen *screen)
{
	struct lettering lettering = screen_lettering(screen);
	unsigned typeface = 2 * glyphs_typeface(screen->glyphs) + screen->teletext;

	if (glyphs_revision(frame->glyphs) != glyphs_revision(screen->glyphs) &&
	    glyphs_assign(frame->glyphs, screen->glyphs) < 0)
		return -ENOMEM;
	if (typeface != frame->typeface || !lettering_equal(lettering, frame->lettering))
		damage_everything(frame);
	frame->lettering = lettering;
	frame->typeface = typeface;
	frame->teletext = screen->teletext;
	return 0;
}

static void follow_backdrop(struct frame *frame, const struct screen *screen)
{
	struct backdrop backdrop = backdrop_of(screen);

	if (!backdrop_equal(&backdrop, &frame->backdrop)) {
		frame->damage.borders = true;
		damage_everything(frame);
	}
	wallpaper_ref(backdrop.wallpaper);
	wallpaper_unref(frame->backdrop.wallpaper);
	frame->backdrop = backdrop;
}

/* Notices changes in what all the rows share. Returns whether the colours are new. */
static bool follow_screen(struct frame *frame, const struct screen *screen)
{
	static const uint32_t black[PALETTE_SIZE];
	static const struct border no_border;
	const struct border *border = screen->hidden ? &no_border : &screen->border;
	const uint32_t *colours = screen->hidden ? black : screen->palette.rgb;
	struct frame_memory *memory = frame->memory;
	bool new_colours = memcmp(memory->text_colours, colours, sizeof(frame->colours)) != 0;
	bool test_card = screen->test_card && !screen->hidden;

	if (new_colours) {
		memcpy(memory->text_colours, colours, sizeof(frame->colours));
		memcpy(frame->colours, colours, sizeof(frame->colours));
		damage_everything(frame);
	}
	if (frame->test_card != test_card || memcmp(&frame->border, border, sizeof(*border)) != 0) {
		frame->test_card = test_card;
		frame->border = *border;
		frame->fills_raster = test_card || memcmp(border, &no_border, sizeof(*border)) != 0;
		frame->damage.borders = true;
		damage_everything(frame);
	}
	follow_backdrop(frame, screen);
	if (tiler_follow(&memory->tiler, screen, frame, new_colours) ||
	    memory->hidden != screen->hidden)
		unsettle_rows(frame);
	memory->hidden = screen->hidden;
	return new_colours;
}

/* It covers both halves of a wide character, and is out of sight in a wide row's second half. */
static struct cursor_place place_cursor(const struct screen *screen, struct grid_size size)
{
	const struct cursor_place nowhere = { .y = -1 };
	const struct cursor *cursor = &screen->cursor;
	int y = cursor->y + grid_view_offset(screen->grid);

	if (!cursor->visible || screen->hidden || y < 0 || y >= size.rows)
		return nowhere;

	const struct row *row = grid_shown_row(screen->grid, y);
	int stretch = row->wide ? 2 : 1;
	int cols = size.cols / stretch;
	int from = CLAMP(cursor->x, 0, size.cols - 1);
	int to = from + 1;

	if (from >= cols)
		return nowhere;
	if (to < cols && cell_has_escape(row->cells[from], ESCAPE_LEFT))
		to++;
	else if (from > 0 && cell_has_escape(row->cells[from], ESCAPE_RIGHT))
		from--;
	return (struct cursor_place){ y, from * stretch, to * stretch };
}

/* Notes too whether anything flashes that can be seen to. */
static void add_flash(const struct drawing *drawing, struct tile *tiles, const struct row *row)
{
	struct frame *frame = drawing->frame;
	const uint32_t *colours = frame->memory->text_colours;
	bool swaps = drawing->phase.flash_swaps;
	int stretch = row->wide ? 2 : 1;

	for (int x = 0; x < frame->size.cols / stretch * stretch; x++) {
		struct tile *tile = &tiles[x];

		if (!(row->cells[x / stretch] & CELL_FLASH))
			continue;
		if (colours[tile->ink] != colours[tile->paper] && (swaps || !tile_is_blank(tile)))
			frame->has_flash = true;
		if (drawing->phase.flash_off)
			tile_flash(tile, swaps);
	}
}

static struct row_damage compare_tiles(const struct tile *a, const struct tile *b, int cols)
{
	int from = 0, to = cols;

	while (from < to && tile_looks_like(&a[from], &b[from]))
		from++;
	while (from < to && tile_looks_like(&a[to - 1], &b[to - 1]))
		to--;
	return (struct row_damage){ (uint16_t)from, (uint16_t)to };
}

static void show_tiles(struct frame *frame, const struct tile *tiles, int y)
{
	struct tile *shown = &frame->tiles[y * frame->size.cols];
	struct row_damage unlike = compare_tiles(tiles, shown, frame->size.cols);
	int from = unlike.from, to = unlike.to;

	if (from == to)
		return;
	memcpy(&shown[from], &tiles[from], (size_t)(to - from) * sizeof(*tiles));

	const struct kernels *kernels = frame->kernels;

	(frame->cell_width == CELL_WIDTH ? kernels->expand : kernels->expand_narrow)(
		&frame->pixels[y * CELL_HEIGHT * frame->width + from * frame->cell_width],
		(size_t)frame->width, &tiles[from], to - from);
	frame_damage(frame, y, from, to);
}

static void draw_row(const struct drawing *drawing, const struct row *row, int y)
{
	const struct cursor_place *cursor = &drawing->cursor;
	struct frame_memory *memory = drawing->frame->memory;
	int cols = drawing->frame->size.cols;
	bool plain = tiles_from_row(&memory->tiler, memory->fresh, cols, row);

	if (!plain)
		add_flash(drawing, memory->fresh, row);
	for (int x = cursor->from; y == cursor->y && x < cursor->to; x++)
		tile_add_cursor(&memory->tiler, &memory->fresh[x], drawing->screen,
				x == cursor->from);
	show_tiles(drawing->frame, memory->fresh, y);
	memcpy(&memory->cells[y * cols], row->cells, (size_t)cols * sizeof(cell_t));
	memory->rows[y] = (struct row_memory){ row->wide, row->half, plain && y != cursor->y };
}

static bool row_is_unchanged(const struct drawing *drawing, const struct row *row, int y)
{
	const struct frame_memory *memory = drawing->frame->memory;
	const struct row_memory *before = &memory->rows[y];
	int cols = drawing->frame->size.cols;

	return before->settled && y != drawing->cursor.y && before->wide == row->wide &&
	       before->half == row->half &&
	       memcmp(&memory->cells[y * cols], row->cells, (size_t)cols * sizeof(cell_t)) == 0;
}

static uint32_t sum_of_cells(const cell_t *cells, int cols)
{
	uint32_t sum = 0;

#pragma GCC unroll 4
	for (int x = 0; x < cols; x++)
		sum = (sum << 5 | sum >> 27) + cells[x];
	return sum;
}

static int find_scroll(const struct frame *frame, const struct screen *screen)
{
	uint32_t before[GRID_MAX_ROWS], now[GRID_MAX_ROWS];
	int cols = frame->size.cols;

	for (int y = 0; y < frame->size.rows; y++) {
		struct spare_row spare;

		before[y] = sum_of_cells(&frame->memory->cells[y * cols], cols);
		now[y] = sum_of_cells(screen_shown_row(screen, y, &spare)->cells, cols);
	}
	return damage_find_scroll(before, now, frame->size.rows);
}

static void move_rows(void *rows, size_t row_size, int count, int scroll)
{
	uint8_t *first = rows, *later = first + (size_t)abs(scroll) * row_size;

	memmove(scroll > 0 ? first : later, scroll > 0 ? later : first,
		(size_t)(count - abs(scroll)) * row_size);
}

/* The rows that this leaves behind keep what they had, which a buffer that scrolls has not. */
static void scroll_memory(struct frame *frame, int scroll)
{
	struct frame_memory *memory = frame->memory;
	int rows = frame->size.rows, cols = frame->size.cols;

	for (int y = 0; y < rows; y++) {
		if (y + scroll < 0 || y + scroll >= rows) {
			row_damage_add(&frame->damage.scrolled[y], 0, cols);
			continue;
		}

		struct row_damage unlike = compare_tiles(&frame->tiles[y * cols],
							 &frame->tiles[(y + scroll) * cols], cols);

		row_damage_add(&frame->damage.rows[y], unlike.from, unlike.to);
	}
	move_rows(frame->pixels, (size_t)frame->width * CELL_HEIGHT, rows, scroll);
	move_rows(memory->cells, (size_t)cols * sizeof(cell_t), rows, scroll);
	move_rows(frame->tiles, (size_t)cols * sizeof(struct tile), rows, scroll);
	move_rows(memory->rows, sizeof(struct row_memory), rows, scroll);
	frame->damage.scroll = scroll;
	frame->changed = true;
}

/* Returns how many there are. */
static int list_changed_rows(const struct drawing *drawing, int changed[GRID_MAX_ROWS])
{
	int count = 0;

	for (int y = 0; y < drawing->frame->size.rows; y++) {
		struct spare_row spare;

		if (!row_is_unchanged(drawing, screen_shown_row(drawing->screen, y, &spare), y))
			changed[count++] = y;
	}
	return count;
}

/* A picture's dither depends on its place, so its rows cannot be moved. */
static void draw_rows(const struct drawing *drawing)
{
	struct frame *frame = drawing->frame;
	int changed[GRID_MAX_ROWS], count = list_changed_rows(drawing, changed);
	int scroll = count >= SCROLL_MIN_ROWS && !frame->memory->layer
			     ? find_scroll(frame, drawing->screen)
			     : 0;

	if (scroll) {
		scroll_memory(frame, scroll);
		count = list_changed_rows(drawing, changed);
	}
	for (int i = 0; i < count; i++) {
		struct spare_row spare;

		draw_row(drawing, screen_shown_row(drawing->screen, changed[i], &spare),
			 changed[i]);
	}
}

/* Black colours would do for a display, but a saved picture would still hold the text. */
static void clear_pixels(struct frame *frame)
{
	size_t count = (size_t)frame->size.cols * (size_t)frame->size.rows;

	forget_pictures(frame);
	memset(frame->pixels, 0, (size_t)frame->width * (size_t)frame->height);
	memset(frame->tiles, 0, count * sizeof(struct tile));
	damage_everything(frame);
}

static void draw_pictures(const struct drawing *drawing, bool new_colours)
{
	struct frame *frame = drawing->frame;
	struct frame_memory *memory = frame->memory;
	struct underlay underlay = { drawing->screen,
				     frame->tiles,
				     { drawing->cursor.y, drawing->cursor.from },
				     new_colours,
				     frame->cell_width == CELL_WIDTH
					     ? frame->kernels->expand
					     : frame->kernels->expand_narrow };

	memory->layer = picture_layer_draw(memory->layer, frame, &underlay);
}

/* The theme's first sixteen colours were chosen for the purpose, and stay. */
static void separate_hues(struct screen *screen)
{
	const uint32_t *chosen = screen->theme->palette.rgb;
	uint32_t *rgb = screen->palette.rgb;

	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		if (entry >= PALETTE_ANSI || rgb[entry] != chosen[entry])
			rgb[entry] = vision_separate_hue(rgb[entry]);
	screen->palette.has_cube = false;
	screen->border.ends = vision_separate_hue(screen->border.ends);
	for (int y = 0; y < BORDER_ROWS; y++)
		screen->border.sides[y] = vision_separate_hue(screen->border.sides[y]);
}

int frame_draw(struct frame *frame, const struct screen *screen, struct phase phase)
{
	struct screen recoloured;

	screen = true_colour_plan(frame->memory->true_colour, screen, &recoloured);
	if (screen->theme->palette.separates_hues && !screen->test_card) {
		recoloured = *screen;
		separate_hues(&recoloured);
		screen = &recoloured;
	}

	struct grid_size size = grid_size(screen->grid);
	int cell_width = screen_cell_width(screen);
	struct drawing drawing = { frame, screen, phase, place_cursor(screen, size) };

	memset(&frame->damage, 0, sizeof(frame->damage));
	frame->changed = frame->pointer.shows = false;
	if ((!grid_size_equal(size, frame->size) || cell_width != frame->cell_width) &&
	    resize(frame, size, cell_width) < 0)
		return -ENOMEM;
	if (follow_glyphs(frame, screen) < 0)
		return -ENOMEM;
	if (screen->hidden && !frame->memory->hidden)
		clear_pixels(frame);

	bool new_colours = follow_screen(frame, screen);

	frame->has_flash = false;
	frame->has_blinking_cursor = drawing.cursor.y >= 0 && screen->cursor.blinking;
	if (frame->has_blinking_cursor && phase.cursor_off)
		drawing.cursor.y = -1;
	if (!screen->hidden)
		draw_rows(&drawing);
	if ((screen->pictures || frame->memory->layer) && !screen->hidden)
		draw_pictures(&drawing, new_colours);
	return 0;
}

void frame_forget_cells(struct frame *frame, int y, int from, int to)
{
	for (int x = from; x < to; x++)
		frame->tiles[y * frame->size.cols + x].form |= FORM_COVERED;
	frame->memory->rows[y].settled = false;
	frame_damage(frame, y, from, to);
}
