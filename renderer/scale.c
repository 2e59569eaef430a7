/*
 * The surface is written from the top down, and each line from left to right. With whole factors
 * and no filter, the frame's pixels are repeated. Otherwise its rows are stretched, kept in a ring,
 * and blended. For a display that is not upright the frame is turned first, while it is small.
 */
#include "renderer/scale.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "renderer/axis.h"
#include "renderer/kernels/kernels.h"

enum { LINE_ALIGNMENT = 64 };

/* The outline of the safe area is a pair of lines, one in each field, for every 540. */
enum { OUTLINE_RASTER_LINES = 540, OUTLINE_COLOUR = 0xFFFFFF };

struct scaler {
	struct rect raster;
	struct layout layout;
	struct rect
		lit; /* The picture and the filter's two extra lines; may overhang the raster. */
	struct axis across, down;
	int repeats; /* How often each pixel is repeated across, or 0 if it is resampled. */
	bool blends;
	struct orientation orientation;
	uint8_t *turned;  /* The frame's pixels, unless they are upright. */
	int source_width; /* Of those, or else of the frame. */

	uint32_t colours[PALETTE_SIZE]; /* As the surface takes them, unless they are blended. */
	uint32_t *source;		/* A row of the frame, in colour. */
	uint32_t *line;			/* A line of the picture, on its way out. */
	uint32_t *edge; /* The same for a border or the outline, while `line` is kept. */
	uint32_t *ring; /* Row N of the frame, stretched, is line N % down.taps. */
	size_t ring_pitch;
	const uint32_t **taps; /* The lines of the ring, in the order that one blend needs. */
};

/* One rectangle of the picture, being painted from the top down. */
struct painting {
	struct scaler *scaler;
	const struct kernels *kernels;
	const uint8_t *pixels;
	const struct surface *surface;
	struct span columns; /* Of the picture. */
	struct span sources; /* The frame's columns that they are made of. */
	int next_row;	     /* The frame's rows before this have been read. */
};

/* Whole cache lines, which are also whole groups for blending. */
static size_t line_size(int pixels)
{
	_Static_assert(LINE_ALIGNMENT % (BLEND_GROUP * sizeof(uint32_t)) == 0, "blend() overruns");

	return ((size_t)pixels * sizeof(uint32_t) + LINE_ALIGNMENT - 1) / LINE_ALIGNMENT *
	       LINE_ALIGNMENT;
}

static uint32_t *allocate_lines(int pixels, int count)
{
	size_t size = line_size(pixels) * (size_t)count;
	uint32_t *lines = aligned_alloc(LINE_ALIGNMENT, size);

	return lines ? memset(lines, 0, size) : NULL;
}

struct scaler *scaler_create(const struct raster *raster, int frame_width, int frame_height)
{
	struct scaler *scaler = malloc(sizeof(*scaler));
	struct layout layout = layout_compute(raster, frame_width, frame_height);
	struct rect picture = layout.picture;
	struct rect source = orient_size(raster->orientation, frame_width, frame_height);
	bool upright = orientation_is_upright(raster->orientation);
	int spill = raster->flicker_filter ? 1 : 0;

	if (!scaler)
		return NULL;
	*scaler = (struct scaler){
		.raster = { 0, 0, raster->width, raster->height },
		.layout = layout,
		.lit = { picture.x, picture.y - spill, picture.width, picture.height + 2 * spill },
		.repeats = picture.width % source.width ? 0 : picture.width / source.width,
		.blends = raster->flicker_filter || !layout.factor_x,
		.orientation = raster->orientation,
		.turned = upright ? NULL : malloc((size_t)frame_width * (size_t)frame_height),
		.source_width = source.width,
		.ring_pitch = line_size(picture.width) / sizeof(uint32_t),
	};
	if (axis_init(&scaler->across, source.width, picture.width, false) == 0 &&
	    axis_init(&scaler->down, source.height, picture.height, raster->flicker_filter) == 0) {
		scaler->line = allocate_lines(raster->width, 1);
		scaler->edge = allocate_lines(raster->width, 1);
		scaler->source = allocate_lines(source.width, 1);
		scaler->ring = allocate_lines(picture.width, scaler->down.taps);
		scaler->taps = calloc((size_t)scaler->down.taps, sizeof(*scaler->taps));
	}
	if (!scaler->line || !scaler->edge || !scaler->source || !scaler->ring || !scaler->taps ||
	    (!upright && !scaler->turned)) {
		scaler_destroy(scaler);
		return NULL;
	}
	return scaler;
}

void scaler_destroy(struct scaler *scaler)
{
	if (!scaler)
		return;
	axis_release(&scaler->across);
	axis_release(&scaler->down);
	free(scaler->turned);
	free(scaler->line);
	free(scaler->edge);
	free(scaler->source);
	free(scaler->ring);
	free(scaler->taps);
	free(scaler);
}

static void colour_row(struct painting *painting, int row)
{
	const struct scaler *scaler = painting->scaler;
	struct span sources = painting->sources;

	painting->kernels->colour(&scaler->source[sources.from],
				  &painting->pixels[row * scaler->source_width + sources.from],
				  span_length(sources), scaler->colours);
	painting->next_row = row + 1;
}

/* Brings the row that was last coloured to the picture's width. */
static void stretch_row(const struct painting *painting, void *out)
{
	const struct scaler *scaler = painting->scaler;
	const struct axis *across = &scaler->across;
	struct span columns = painting->columns;

	if (scaler->repeats)
		painting->kernels->repeat(out, &scaler->source[painting->sources.from],
					  span_length(painting->sources), scaler->repeats);
	else
		painting->kernels->resample(
			out, scaler->source, span_length(columns), &across->first[columns.from],
			&across->weights[columns.from * across->taps], across->taps);
}

static void copy_line(const struct painting *painting, uint8_t *out)
{
	memcpy(out, painting->scaler->line,
	       (size_t)span_length(painting->columns) * (size_t)painting->surface->bytes_per_pixel);
}

static void paint_blended_line(struct painting *painting, uint8_t *out, int y)
{
	struct scaler *scaler = painting->scaler;
	const struct axis *down = &scaler->down;
	int count = span_length(painting->columns);

	for (int tap = 0; tap < down->taps; tap++) {
		int row = down->first[y] + tap;
		uint32_t *stretched =
			&scaler->ring[(size_t)(row % down->taps) * scaler->ring_pitch];

		if (row >= painting->next_row) {
			colour_row(painting, row);
			stretch_row(painting, stretched);
		}
		scaler->taps[tap] = stretched;
	}
	painting->kernels->blend(scaler->line, scaler->taps, count, &down->weights[y * down->taps],
				 down->taps);
	surface_convert(painting->surface, scaler->line, count);
	surface_pack(painting->surface, scaler->line, count);
	copy_line(painting, out);
}

static void paint_repeated_line(struct painting *painting, uint8_t *out, int y)
{
	struct scaler *scaler = painting->scaler;
	int row = scaler->down.first[y];
	bool is_new = row >= painting->next_row;

	if (is_new)
		colour_row(painting, row);
	/* Stretching again for each line is faster than copying one that was stretched once. */
	if (painting->surface->bytes_per_pixel == sizeof(uint32_t)) {
		stretch_row(painting, out);
		return;
	}
	if (is_new) {
		stretch_row(painting, scaler->line);
		surface_pack(painting->surface, scaler->line, span_length(painting->columns));
	}
	copy_line(painting, out);
}

/* Fills `line` with one colour, as the surface takes it. */
static void fill_line(struct scaler *scaler, const struct surface *surface, uint32_t rgb,
		      int pixels)
{
	surface_convert(surface, &rgb, 1);
	for (int x = 0; x < pixels; x++)
		scaler->edge[x] = rgb;
	surface_pack(surface, scaler->edge, pixels);
}

/* Over the picture: this is for a test card, where speed is no matter. */
static void paint_outline(struct scaler *scaler, const struct surface *surface, struct rect area)
{
	struct rect safe = scaler->layout.safe;
	int thickness = 2 * MAX(scaler->raster.height / OUTLINE_RASTER_LINES, 1);
	const struct rect edges[] = {
		{ safe.x, safe.y, safe.width, thickness },
		{ safe.x, safe.y, thickness, safe.height },
		{ safe.x + safe.width - thickness, safe.y, thickness, safe.height },
		{ safe.x, safe.y + safe.height - thickness, safe.width, thickness },
	};

	fill_line(scaler, surface, OUTLINE_COLOUR, area.width);
	for (size_t i = 0; i < ARRAY_LEN(edges); i++) {
		struct rect edge = rect_intersect(edges[i], area);

		for (int y = edge.y; edge.width > 0 && y < edge.y + edge.height; y++)
			memcpy(surface_at(surface, edge.x, y), scaler->edge,
			       (size_t)edge.width * (size_t)surface->bytes_per_pixel);
	}
}

/* `at` counts the raster's lines, or its columns if the frame's rows run down them. */
static uint32_t border_at(const struct scaler *scaler, const struct frame *frame, int at)
{
	struct rect picture = scaler->layout.picture;
	bool sideways = orientation_is_sideways(scaler->orientation);
	int length = sideways ? picture.width : picture.height;

	at -= sideways ? picture.x : picture.y;
	if (at < 0 || at >= length)
		return frame->border.ends;
	if (scaler->orientation.turns >= 2)
		at = length - 1 - at;

	int row = (2 * at + 1) * frame->size.rows / (2 * length);

	return row < BORDER_ROWS ? frame->border.sides[row] : 0;
}

static void paint_border(struct scaler *scaler, const struct frame *frame,
			 const struct surface *surface, int x, int y, int count)
{
	if (!frame->fills_raster) {
		surface_clear(surface, x, y, count);
		return;
	}
	if (orientation_is_sideways(scaler->orientation)) {
		for (int i = 0; i < count; i++)
			scaler->edge[i] = border_at(scaler, frame, x + i);
		surface_convert(surface, scaler->edge, count);
		surface_pack(surface, scaler->edge, count);
	} else {
		fill_line(scaler, surface, border_at(scaler, frame, y), count);
	}
	memcpy(surface_at(surface, x, y), scaler->edge,
	       (size_t)count * (size_t)surface->bytes_per_pixel);
}

/* `area` is the whole raster, or a part of the picture that begins where a frame's pixel does. */
static void paint_area(struct scaler *scaler, const struct frame *frame,
		       const struct surface *surface, struct rect area)
{
	struct rect lit = rect_intersect(area, scaler->lit), picture = scaler->layout.picture;
	struct span columns = { lit.x - scaler->lit.x, lit.x - scaler->lit.x + lit.width };
	struct painting painting = {
		.scaler = scaler,
		.kernels = frame->kernels,
		.pixels = scaler->turned ? scaler->turned : frame->pixels,
		.surface = surface,
		.columns = columns,
		.sources = axis_sources_of(&scaler->across, columns),
	};
	int left = lit.x - area.x, right = area.width - left - lit.width;

	for (int y = area.y; y < area.y + area.height; y++) {
		uint8_t *out = surface_at(surface, lit.x, y);

		/* The filter's extra lines fade to black, which would be a seam on a colour. */
		if (y < lit.y || y >= lit.y + lit.height ||
		    (frame->border.ends && (y < picture.y || y >= picture.y + picture.height))) {
			paint_border(scaler, frame, surface, area.x, y, area.width);
			continue;
		}
		if (left)
			paint_border(scaler, frame, surface, area.x, y, left);
		if (scaler->blends)
			paint_blended_line(&painting, out, y - scaler->lit.y);
		else
			paint_repeated_line(&painting, out, y - scaler->lit.y);
		if (right)
			paint_border(scaler, frame, surface, lit.x + lit.width, y, right);
	}
	if (frame->test_card)
		paint_outline(scaler, surface, area);
}

static struct rect pixels_of_cells(const struct frame *frame, struct span cols, struct span rows)
{
	return (struct rect){ cols.from * frame->cell_width, rows.from * CELL_HEIGHT,
			      span_length(cols) * frame->cell_width,
			      span_length(rows) * CELL_HEIGHT };
}

/* All of it before any is painted, because a blended edge reads its neighbours. */
static void turn_damage(struct scaler *scaler, const struct frame *frame,
			const struct damage *damage)
{
	for (int row = 0; scaler->turned && row < frame->size.rows; row++) {
		struct span cols = { 0, frame->size.cols };

		if (damage)
			cols = (struct span){ damage->rows[row].from, damage->rows[row].to };
		orient_pixels(scaler->orientation,
			      pixels_of_cells(frame, cols, (struct span){ row, row + 1 }),
			      frame->width, frame->height, frame->pixels, scaler->turned);
	}
}

/* The part of the raster that these cells show in. */
static struct rect area_of_cells(const struct scaler *scaler, const struct frame *frame,
				 struct span cols, struct span rows)
{
	struct rect source = orient_rect(scaler->orientation, pixels_of_cells(frame, cols, rows),
					 frame->width, frame->height);
	struct span x = axis_outputs_of(&scaler->across,
					(struct span){ source.x, source.x + source.width });
	struct span y =
		axis_outputs_of(&scaler->down, (struct span){ source.y, source.y + source.height });
	struct rect area = { scaler->lit.x + x.from, scaler->lit.y + y.from, span_length(x),
			     span_length(y) };

	return rect_intersect(area, scaler->raster);
}

/* When the list is full, its last rectangle grows. Returns the new count. */
static int list_area(struct rect *list, int count, int capacity, struct rect area)
{
	if (count < capacity)
		list[count++] = area;
	else if (count > 0)
		list[count - 1] = rect_unite(list[count - 1], area);
	return count;
}

int scaler_paint(struct scaler *scaler, const struct frame *frame, const struct damage *damage,
		 const struct surface *surface, struct rect *painted, int capacity)
{
	int count = 0;

	memcpy(scaler->colours, frame->colours, sizeof(scaler->colours));
	if (!scaler->blends)
		surface_convert(surface, scaler->colours, PALETTE_SIZE);
	turn_damage(scaler, frame, damage && !damage->borders ? damage : NULL);
	if (!damage || damage->borders) {
		paint_area(scaler, frame, surface, scaler->raster);
		return list_area(painted, count, capacity, scaler->raster);
	}

	/* Neighbouring rows with the same damage make one rectangle. */
	for (struct span rows = { 0, 0 }; rows.to < frame->size.rows; rows.from = rows.to) {
		struct span cols = { damage->rows[rows.from].from, damage->rows[rows.from].to };

		while (rows.to < frame->size.rows && damage->rows[rows.to].from == cols.from &&
		       damage->rows[rows.to].to == cols.to)
			rows.to++;
		if (cols.from >= cols.to)
			continue;

		struct rect area = area_of_cells(scaler, frame, cols, rows);

		if (area.width == 0 || area.height == 0)
			continue;
		paint_area(scaler, frame, surface, area);
		count = list_area(painted, count, capacity, area);
	}
	return count;
}
