/*
 * Rows and columns here are the raster's, whichever way the frame is turned. A row is set once:
 * each cell gets its stamp, and a ramp of the colours from its paper to its ink. A pixel is then
 * one look-up, and lines go straight to the surface.
 */
#include "renderer/scale/typeset.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "renderer/draw/pointer.h"
#include "renderer/scale/stamps.h"

/* A row has few pairs of colours as a rule, so only so many are searched before another is made. */
enum { RAMPS_SEARCHED = 8 };

enum { NO_ROW = -2 };

struct ramp {
	uint8_t ink, paper;
	uint32_t colours[STAMP_INK + 1];
};

struct slot {
	struct stamp stamp; /* Zeros for a blank. */
	const uint32_t *colours;
	bool is_picture;
};

struct set_row {
	int number;
	bool has_picture;
	struct slot *slots;
	struct ramp *ramps;
	int ramp_count;
};

struct typesetter {
	struct stamps *stamps;
	struct stretcher *stretcher;
	int cell_width, cell_height;
	struct grid_size grid;
	struct orientation back; /* From the raster to the frame. */
	struct rect picture;	 /* Its size. */
	bool flicker_filter;
	uint32_t *line, *neighbour;
	/* A line needs two at most, which differ in their lowest bit. */
	struct set_row rows[2];

	/* Since typesetter_prepare(). */
	const struct frame *frame;
	const struct surface *surface;
	bool is_direct;
	struct rect pointer; /* The part of the picture that it may show in. */

	/* Since typesetter_begin(). */
	struct span cols;
	int row, top; /* The row of the last line, and that row's first line. */
};

struct typesetter *typesetter_create(const struct raster *raster, const struct layout *layout,
				     struct stretcher *stretcher)
{
	struct typesetter *typesetter = malloc(sizeof(*typesetter));
	size_t width = (size_t)layout->picture.width, cols = width / (size_t)layout->cell_width;

	if (!typesetter)
		return NULL;
	*typesetter = (struct typesetter){
		.stamps = stamps_create(raster, layout, 4 * (int)cols),
		.stretcher = stretcher,
		.cell_width = layout->cell_width,
		.cell_height = layout->cell_height,
		.grid = { (int)cols, layout->picture.height / layout->cell_height },
		.back = orientation_undo(raster->orientation),
		.picture = { 0, 0, layout->picture.width, layout->picture.height },
		.flicker_filter = raster->flicker_filter,
		.line = malloc(width * sizeof(uint32_t)),
		.neighbour = malloc(width * sizeof(uint32_t)),
	};

	bool has_memory = typesetter->stamps && typesetter->line && typesetter->neighbour;

	for (struct set_row *row = typesetter->rows; row < typesetter->rows + 2; row++) {
		row->slots = malloc(cols * sizeof(*row->slots));
		row->ramps = malloc(cols * sizeof(*row->ramps));
		has_memory &= row->slots && row->ramps;
	}
	if (has_memory)
		return typesetter;
	typesetter_destroy(typesetter);
	return NULL;
}

void typesetter_destroy(struct typesetter *typesetter)
{
	if (!typesetter)
		return;
	for (struct set_row *row = typesetter->rows; row < typesetter->rows + 2; row++) {
		free(row->slots);
		free(row->ramps);
	}
	stamps_destroy(typesetter->stamps);
	free(typesetter->line);
	free(typesetter->neighbour);
	free(typesetter);
}

/* The cells that the arrow lies on, and the filter's line above and below them. */
static struct rect find_pointer(const struct typesetter *typesetter, const struct frame *frame)
{
	struct rect cells = orient_rect(orientation_undo(typesetter->back), pointer_cells(frame),
					frame->size.cols, frame->size.rows);

	return (struct rect){ cells.x * typesetter->cell_width,
			      cells.y * typesetter->cell_height - 1,
			      cells.width * typesetter->cell_width,
			      cells.height * typesetter->cell_height + 2 };
}

void typesetter_prepare(struct typesetter *typesetter, const struct frame *frame,
			const struct surface *surface)
{
	typesetter->frame = frame;
	typesetter->surface = surface;
	typesetter->is_direct =
		surface->bytes_per_pixel == sizeof(uint32_t) && surface_takes_rgb(surface);
	typesetter->pointer =
		frame->pointer.shows ? find_pointer(typesetter, frame) : (struct rect){ 0 };
}

void typesetter_begin(struct typesetter *typesetter, struct span columns)
{
	typesetter->cols = (struct span){ columns.from / typesetter->cell_width,
					  columns.to / typesetter->cell_width };
	typesetter->rows[0].number = typesetter->rows[1].number = NO_ROW;
	typesetter->row = -1;
	typesetter->top = -typesetter->cell_height;
	stretcher_begin(typesetter->stretcher, columns);
}

/* A blank cell needs only the first colour, which any ramp with its paper has. */
static const uint32_t *find_ramp(struct set_row *row, const uint32_t *palette,
				 const struct tile *tile, bool is_blank)
{
	for (int i = row->ramp_count - 1; i >= MAX(row->ramp_count - RAMPS_SEARCHED, 0); i--)
		if (row->ramps[i].paper == tile->paper &&
		    (is_blank || row->ramps[i].ink == tile->ink))
			return row->ramps[i].colours;

	struct ramp *ramp = &row->ramps[row->ramp_count++];
	uint32_t ink = palette[tile->ink], paper = palette[tile->paper];

	ramp->ink = is_blank ? tile->paper : tile->ink;
	ramp->paper = tile->paper;
	ramp->colours[0] = paper;
	if (is_blank)
		return ramp->colours;
	for (uint32_t level = 1; level <= STAMP_INK; level++) {
		uint32_t weight = level << (WEIGHT_SHIFT - STAMP_SHIFT);

		ramp->colours[level] = blend_two(ink, weight, paper, WEIGHT_ONE - weight);
	}
	return ramp->colours;
}

static ptrdiff_t tile_index(const struct typesetter *typesetter, int x, int y)
{
	struct rect cell = orient_rect(typesetter->back, (struct rect){ x, y, 1, 1 },
				       typesetter->grid.cols, typesetter->grid.rows);

	return (ptrdiff_t)cell.y * typesetter->frame->size.cols + cell.x;
}

/* The rows beyond the picture are as the stretcher has them. */
static void set_row(struct typesetter *typesetter, int number)
{
	const struct frame *frame = typesetter->frame;
	struct set_row *row = &typesetter->rows[number & 1];
	int from = typesetter->cols.from, count = span_length(typesetter->cols);
	ptrdiff_t index = tile_index(typesetter, from, number);
	ptrdiff_t step = tile_index(typesetter, from + 1, number) - index;

	row->number = number;
	row->has_picture = false;
	row->ramp_count = 0;
	for (struct slot *slot = row->slots; slot < row->slots + count; slot++, index += step) {
		*slot = (struct slot){ .colours = typesetter->stretcher->beyond };
		if (number < 0 || number >= typesetter->grid.rows)
			continue;

		const struct tile *tile = &frame->tiles[index];
		bool is_blank = tile_is_blank(tile);

		slot->colours = find_ramp(row, typesetter->stretcher->colours, tile, is_blank);
		slot->is_picture = word_is_picture(tile->character);
		row->has_picture |= slot->is_picture;
		if (!is_blank)
			slot->stamp = stamps_find(typesetter->stamps, frame, tile);
	}
}

static void set_rows(struct typesetter *typesetter, int own, int other)
{
	struct set_row *rows = typesetter->rows;

	if (rows[own & 1].number == own && rows[other & 1].number == other)
		return;
	if (!stamps_reserve(typesetter->stamps, typesetter->frame,
			    2 * span_length(typesetter->cols)))
		rows[0].number = rows[1].number = NO_ROW;
	if (rows[own & 1].number != own)
		set_row(typesetter, own);
	if (rows[other & 1].number != other)
		set_row(typesetter, other);
}

/* With `width` a constant, its loops are unrolled whole. */
__attribute__((always_inline)) static inline void colour_cells(uint32_t *restrict out,
							       const struct slot *slot, int count,
							       int line, bool is_own, int width)
{
	for (const struct slot *end = slot + count; slot < end; slot++, out += width) {
		const uint32_t *colours = slot->colours;

		if (is_own ? line >= slot->stamp.from && line < slot->stamp.to
			   : slot->stamp.levels != NULL) {
			const uint8_t *levels = &slot->stamp.levels[line * width];

#pragma GCC unroll 10
			for (int x = 0; x < width; x++)
				out[x] = colours[levels[x]];
		} else {
			uint32_t paper = colours[0];

#pragma GCC unroll 10
			for (int x = 0; x < width; x++)
				out[x] = paper;
		}
	}
}

static void colour_line(const struct typesetter *typesetter, uint32_t *out, int row, int line)
{
	const struct slot *slots = typesetter->rows[row & 1].slots;
	int count = span_length(typesetter->cols), width = typesetter->cell_width;
	bool is_own = line < typesetter->cell_height;

	if (width == CELL_WIDTH)
		colour_cells(out, slots, count, line, is_own, CELL_WIDTH);
	else if (width == NARROW_CELL_WIDTH)
		colour_cells(out, slots, count, line, is_own, NARROW_CELL_WIDTH);
	else
		colour_cells(out, slots, count, line, is_own, width);
}

/* A picture has no more to show than its pixels in the frame, so those are stretched. */
static void add_pictures(struct typesetter *typesetter, const struct set_row *row, int y)
{
	int width = typesetter->cell_width;

	stretcher_write(typesetter->stretcher, y, (uint8_t *)typesetter->neighbour);
	for (int i = 0; i < span_length(typesetter->cols); i++)
		if (row->slots[i].is_picture)
			memcpy(&typesetter->line[i * width], &typesetter->neighbour[i * width],
			       (size_t)width * sizeof(uint32_t));
}

static uint32_t pointer_or(const struct typesetter *typesetter, int x, int y, uint32_t under)
{
	const struct frame *frame = typesetter->frame;
	struct rect all = typesetter->picture;
	struct rect size = orient_size(typesetter->back, all.width, all.height);
	struct rect at =
		orient_rect(typesetter->back, (struct rect){ x, y, 1, 1 }, all.width, all.height);

	if (y < 0 || y >= all.height)
		return under;

	int entry = pointer_entry_at(frame, (2 * at.x + 1) * frame->width / (2 * size.width),
				     (2 * at.y + 1) * frame->height / (2 * size.height));

	return entry < 0 ? under : frame->colours[entry];
}

static void add_pointer(struct typesetter *typesetter, struct rect part)
{
	int reach = typesetter->flicker_filter;

	for (int x = part.x; x < part.x + part.width; x++) {
		uint32_t *pixel =
			&typesetter->line[x - typesetter->cols.from * typesetter->cell_width];
		uint32_t lines[3];

		for (int i = 0; i < 3; i++)
			lines[i] = pointer_or(typesetter, x, part.y + (i - 1) * reach, *pixel);
		typesetter->frame->kernels->smooth(pixel, &lines[0], &lines[1], &lines[2], 1);
	}
}

void typesetter_write(struct typesetter *typesetter, int y, uint8_t *out)
{
	const struct surface *surface = typesetter->surface;
	int height = typesetter->cell_height, at = y - typesetter->flicker_filter;
	int count = span_length(typesetter->cols) * typesetter->cell_width;

	for (; at >= typesetter->top + height; typesetter->top += height)
		typesetter->row++;

	int own = typesetter->row, line = at - typesetter->top;
	int other = !typesetter->flicker_filter ? own : own - (line == 0) + (line == height - 1);

	set_rows(typesetter, own, other);

	const struct set_row *row = &typesetter->rows[own & 1];
	struct rect pointer = rect_intersect(
		typesetter->pointer,
		(struct rect){ typesetter->cols.from * typesetter->cell_width, at, count, 1 });
	bool is_plain = typesetter->is_direct && !row->has_picture && !pointer.height;
	uint32_t *pixels = is_plain ? (void *)out : typesetter->line;

	if (other == own) {
		colour_line(typesetter, pixels, own, line);
	} else {
		colour_line(typesetter, typesetter->line, own, line);
		colour_line(typesetter, typesetter->neighbour, other,
			    height + (other < own ? STAMP_GIVES_DOWN : STAMP_GIVES_UP));
		typesetter->frame->kernels->smooth(pixels, typesetter->line, typesetter->line,
						   typesetter->neighbour, count);
	}
	if (is_plain)
		return;
	if (row->has_picture)
		add_pictures(typesetter, row, y);
	if (pointer.height)
		add_pointer(typesetter, pointer);
	surface_write(surface, out, pixels, count);
}
