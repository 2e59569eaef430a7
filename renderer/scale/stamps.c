/*
 * A character is drawn whole, however many cells it takes, and filtered before its cell is cut out,
 * so that no seam shows. Both filters work on the signal and not on the light that it makes. That
 * leaves the gaps in a letter darker, and it is those that close up with distance.
 */
#include "renderer/scale/stamps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"

/* Memory is touched only as stamps are made. When either limit is met, all are forgotten. */
enum { STAMPS_BYTES = 768 << 10, STAMPS_MOST = 2048 };

/* A wide character in a row of double width has four cells, and likewise downwards. */
enum { MOST_CELLS = 4 };

/* How far a pixel's part in false colour reaches, and how often the trap goes over a line. */
enum { TRAP_REACH = 8, TRAP_PASSES = 8, TRAP_SHIFT = 12 };

/* The band that a set takes for colour, as a share of the subcarrier on each side of it. */
#define TRAP_BAND 0.18F
/* What false colour costs, beside the same error in the letter's shape. */
#define TRAP_WEIGHT 1.9F
/* An error in the shape counts as it is seen: blurred by so many pixels, and so much unblurred. */
#define TRAP_BLUR 0.9F
#define TRAP_SHARP 0.1F

struct entry {
	struct tile tile;
	struct stamp stamp;
};

struct stamps {
	struct orientation orientation;
	int width, height; /* Of a cell, as it is scanned. */
	float pixel_aspect;
	bool flicker_filter, has_trap;
	/* What a pixel takes from the drawn line, and gives up for the new, at each distance. */
	int drawn_weights[TRAP_REACH + 1], new_weights[TRAP_REACH + 1];

	unsigned typeface;
	int count, capacity;
	size_t size; /* Of one stamp's levels. */
	struct entry *entries;
	uint8_t *levels;
	uint16_t *slots; /* An entry's number plus one, by its hash. */
	unsigned slot_mask;

	/* For the character that is being drawn. */
	uint8_t *whole, *spare;
	int16_t *line;
	int *wanted;
};

/* How much two pixels so far apart add up to an error that can be seen. */
static float shape_cost(int apart)
{
	float away = (float)apart / (2 * TRAP_BLUR);

	return (apart ? 0 : TRAP_SHARP) +
	       (1 - TRAP_SHARP) * expf(-away * away) / (2 * TRAP_BLUR * sqrtf((float)M_PI));
}

/* And to false colour. */
static float colour_cost(int apart, float subcarrier)
{
	float spread = (float)M_PI * TRAP_BAND * subcarrier, away = spread * (float)apart;

	return TRAP_WEIGHT * 2 * spread / sqrtf((float)M_PI) * expf(-away * away) *
	       cosf(2 * (float)M_PI * subcarrier * (float)apart);
}

/* The weights add up to one exactly, so that a flat colour stays as it is. */
static void plan_trap(struct stamps *stamps, float subcarrier)
{
	float unit = (1 << TRAP_SHIFT) / (shape_cost(0) + colour_cost(0, subcarrier));

	stamps->has_trap = subcarrier > 0;
	stamps->drawn_weights[0] = 1 << TRAP_SHIFT;
	for (int n = 1; n <= TRAP_REACH; n++) {
		stamps->drawn_weights[n] = (int)lrintf(unit * shape_cost(n));
		stamps->new_weights[n] =
			(int)lrintf(unit * (shape_cost(n) + colour_cost(n, subcarrier)));
		stamps->drawn_weights[0] += 2 * (stamps->new_weights[n] - stamps->drawn_weights[n]);
	}
}

struct stamps *stamps_create(const struct raster *raster, const struct layout *layout, int least)
{
	struct stamps *stamps = calloc(1, sizeof(*stamps));
	size_t width = (size_t)layout->cell_width, height = (size_t)layout->cell_height;
	size_t whole = width * MOST_CELLS * (height * MOST_CELLS + STAMP_EXTRA_LINES);

	if (!stamps)
		return NULL;
	stamps->orientation = raster->orientation;
	stamps->width = layout->cell_width;
	stamps->height = layout->cell_height;
	stamps->pixel_aspect = layout_pixel_aspect(raster);
	stamps->flicker_filter = raster->flicker_filter;
	plan_trap(stamps, raster->subcarrier);
	stamps->size = width * (height + STAMP_EXTRA_LINES);
	stamps->capacity = MAX(least, (int)MIN(STAMPS_BYTES / stamps->size, STAMPS_MOST));
	while (stamps->slot_mask < 2U * (unsigned)stamps->capacity - 1)
		stamps->slot_mask = 2 * stamps->slot_mask + 1;
	stamps->entries = malloc((size_t)stamps->capacity * sizeof(*stamps->entries));
	stamps->levels = malloc((size_t)stamps->capacity * stamps->size);
	stamps->slots = calloc(stamps->slot_mask + 1, sizeof(*stamps->slots));
	stamps->whole = malloc(whole);
	stamps->spare = malloc(whole);
	stamps->line = calloc(width * MOST_CELLS + 2 * TRAP_REACH, sizeof(*stamps->line));
	stamps->wanted = calloc(width * MOST_CELLS, sizeof(*stamps->wanted));
	if (stamps->entries && stamps->levels && stamps->slots && stamps->whole && stamps->spare &&
	    stamps->line && stamps->wanted)
		return stamps;
	stamps_destroy(stamps);
	return NULL;
}

void stamps_destroy(struct stamps *stamps)
{
	if (!stamps)
		return;
	free(stamps->entries);
	free(stamps->levels);
	free(stamps->slots);
	free(stamps->whole);
	free(stamps->spare);
	free(stamps->line);
	free(stamps->wanted);
	free(stamps);
}

bool stamps_reserve(struct stamps *stamps, const struct frame *frame, int count)
{
	if (stamps->typeface == frame->typeface && stamps->count + count <= stamps->capacity)
		return true;
	stamps->typeface = frame->typeface;
	stamps->count = 0;
	memset(stamps->slots, 0, (stamps->slot_mask + 1) * sizeof(*stamps->slots));
	return false;
}

static void invert(uint8_t *pixels, int stride, struct rect part)
{
	for (int y = part.y; y < part.y + part.height; y++)
		for (int x = part.x; x < part.x + part.width; x++)
			pixels[y * stride + x] ^= UINT8_MAX;
}

/* As thick as in the logical frame. `cell` is where the tile is in the upright character. */
static void add_cursor(uint8_t *pixels, int stride, struct rect cell, unsigned form)
{
	int lines = MAX((cell.height + CELL_HEIGHT / 4) * CURSOR_THICKNESS / CELL_HEIGHT, 1);
	int columns = MAX((cell.width + CELL_WIDTH / 4) * CURSOR_THICKNESS / CELL_WIDTH, 1);

	if (form & FORM_UNDERSCORE)
		invert(pixels, stride,
		       (struct rect){ cell.x, cell.y + cell.height - lines, cell.width, lines });
	if (form & FORM_BAR)
		invert(pixels, stride, (struct rect){ cell.x, cell.y, columns, cell.height });
}

/* The first and last lines leave out the quarter that their neighbours will give. */
static void filter_flicker(uint8_t *out, const uint8_t *in, int width, int height)
{
	const uint8_t *last = &in[(height - 1) * width];

	for (int x = 0; x < width; x++) {
		out[x] = (uint8_t)((2 * in[x] + in[x + width] + 1) / 3);
		out[(height - 1) * width + x] = (uint8_t)((2 * last[x] + last[x - width] + 1) / 3);
	}
	for (int i = width; i < (height - 1) * width; i++)
		out[i] = (uint8_t)((in[i - width] + 2 * in[i] + in[i + width] + 2) / 4);
	memcpy(&out[(height + STAMP_GIVES_UP) * width], in, (size_t)width);
	memcpy(&out[(height + STAMP_GIVES_DOWN) * width], last, (size_t)width);
}

static inline int weigh_neighbours(const int16_t *pixel, const int weights[TRAP_REACH + 1])
{
	int sum = 0;

#pragma GCC unroll 8
	for (int n = 1; n <= TRAP_REACH; n++)
		sum += weights[n] * (pixel[-n] + pixel[n]);
	return sum;
}

/*
 * A plain notch would ring into the next cell, and below black. So this looks for the line that
 * looks most like the drawn one, has least of the subcarrier in it, and keeps within its cell and
 * its two colours. Each pixel in turn takes the value that is best with its neighbours as they are.
 */
static void trap_line(const struct stamps *stamps, uint8_t *pixels, int width, bool joins)
{
	int16_t *line = stamps->line + TRAP_REACH;
	int left = pixels[0], right = pixels[width - 1], ink = 0;

	/* Beside a letter there is only paper, or the underline. */
	if (!joins)
		left = right = MIN(left, right);
	for (int n = 1; n <= TRAP_REACH; n++) {
		line[-n] = (int16_t)left;
		line[width - 1 + n] = (int16_t)right;
	}
	for (int x = 0; x < width; x++) {
		line[x] = pixels[x];
		ink |= pixels[x] ^ left;
	}
	if (!ink)
		return;
	for (int x = 0; x < width; x++)
		stamps->wanted[x] = line[x] * stamps->drawn_weights[0] + (1 << (TRAP_SHIFT - 1)) +
				    weigh_neighbours(&line[x], stamps->drawn_weights);
	for (int pass = 0; pass < TRAP_PASSES; pass++) {
		for (int x = 0; x < width; x++) {
			int sum =
				stamps->wanted[x] - weigh_neighbours(&line[x], stamps->new_weights);

			line[x] = (int16_t)MIN(MAX(sum, 0) >> TRAP_SHIFT, UINT8_MAX);
		}
	}
	for (int x = 0; x < width; x++)
		pixels[x] = (uint8_t)line[x];
}

static void exchange_buffers(struct stamps *stamps)
{
	uint8_t *whole = stamps->whole;

	stamps->whole = stamps->spare;
	stamps->spare = whole;
}

/* Leaves the signal of the whole character in `whole`, as it is scanned. */
static void draw_character(struct stamps *stamps, const struct frame *frame,
			   const struct tile *tile, const struct glyph_box *box, struct rect cell)
{
	struct rect all = { 0, 0, box->width, box->height };
	struct rect size = orient_size(stamps->orientation, box->width, box->height);
	int lines = size.height + (stamps->flicker_filter ? STAMP_EXTRA_LINES : 0);

	if (glyphs_render(frame->glyphs, tile->character, tile->styles, box, stamps->whole) < 0)
		memset(stamps->whole, 0, (size_t)box->width * (size_t)box->height);
	add_cursor(stamps->whole, box->width, cell, tile->form);
	if (!orientation_is_upright(stamps->orientation)) {
		orient_pixels(stamps->orientation, all, box->width, box->height, stamps->whole,
			      stamps->spare);
		exchange_buffers(stamps);
	}
	if (stamps->flicker_filter) {
		filter_flicker(stamps->spare, stamps->whole, size.width, size.height);
		exchange_buffers(stamps);
	}
	for (int y = 0; stamps->has_trap && y < lines; y++)
		trap_line(stamps, &stamps->whole[y * size.width], size.width,
			  glyph_is_graphic(word_codepoint(tile->character)));
}

/* Returns whether the line has any ink. */
static bool cut_line(uint8_t *levels, const uint8_t *signal, int width)
{
	int ink = 0;

	for (int x = 0; x < width; x++)
		ink |= levels[x] = (uint8_t)((signal[x] * STAMP_INK + UINT8_MAX / 2) / UINT8_MAX);
	return ink;
}

static struct stamp cut_stamp(const struct stamps *stamps, uint8_t *levels, struct rect cell,
			      struct rect size)
{
	const uint8_t *signal = &stamps->whole[cell.x];
	struct stamp stamp = { levels, 0, 0 };
	int foot = cell.y + cell.height;

	for (int y = 0; y < cell.height; y++, levels += cell.width) {
		if (!cut_line(levels, &signal[(cell.y + y) * size.width], cell.width))
			continue;
		stamp.from = stamp.to ? stamp.from : (uint16_t)y;
		stamp.to = (uint16_t)(y + 1);
	}
	if (!stamps->flicker_filter)
		return stamp;

	/* Within a character the filter has been across already: each side gets back its own line.
	 */
	int up = cell.y ? cell.y - 1 : size.height + STAMP_GIVES_UP;
	int down = foot < size.height ? foot : size.height + STAMP_GIVES_DOWN;

	cut_line(&levels[STAMP_GIVES_UP * cell.width], &signal[up * size.width], cell.width);
	cut_line(&levels[STAMP_GIVES_DOWN * cell.width], &signal[down * size.width], cell.width);
	return stamp;
}

static struct stamp make_stamp(struct stamps *stamps, const struct frame *frame,
			       const struct tile *tile)
{
	struct rect cell = orient_size(stamps->orientation, stamps->width, stamps->height);
	struct glyph_box box = {
		.width = cell.width * form_cells(tile->form, FORM_ACROSS),
		.height = cell.height * form_cells(tile->form, FORM_DOWN),
		.cell_width = cell.width,
		.cell_height = cell.height,
		.pixel_aspect = stamps->pixel_aspect,
		.design = glyphs_design(frame->glyphs, frame->cell_width),
		.teletext = frame->teletext,
	};

	cell.x = cell.width * form_part(tile->form, FORM_ACROSS);
	cell.y = cell.height * form_part(tile->form, FORM_DOWN);
	draw_character(stamps, frame, tile, &box, cell);
	return cut_stamp(stamps, &stamps->levels[(size_t)stamps->count * stamps->size],
			 orient_rect(stamps->orientation, cell, box.width, box.height),
			 orient_size(stamps->orientation, box.width, box.height));
}

struct stamp stamps_find(struct stamps *stamps, const struct frame *frame, const struct tile *tile)
{
	const uint32_t golden = 0x9E3779B1;
	uint32_t sum = (uint32_t)(tile->character + (tile->character >> 32)) * golden;
	unsigned slot = (sum + tile->styles / CELL_FLASH + 64U * tile->form) * golden >> 16;

	for (; stamps->slots[slot &= stamps->slot_mask]; slot++) {
		const struct entry *entry = &stamps->entries[stamps->slots[slot] - 1];

		if (tile_has_shape(&entry->tile, tile))
			return entry->stamp;
	}

	struct entry *entry = &stamps->entries[stamps->count];

	entry->tile = *tile;
	entry->stamp = make_stamp(stamps, frame, &entry->tile);
	stamps->slots[slot] = (uint16_t)++stamps->count;
	return entry->stamp;
}
