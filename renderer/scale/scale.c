/*
 * Which parts of the surface to paint, and what lies around the picture. Each part is written from
 * the top down. For a display that is not upright the frame is turned first, while it is small.
 */
#include "renderer/scale/scale.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "renderer/scale/stretch.h"
#include "renderer/scale/typeset.h"
#include "renderer/scale/underlay.h"

/* The outline of the safe area is a pair of lines, one in each field, for every 540. */
enum { OUTLINE_RASTER_LINES = 540, OUTLINE_COLOUR = 0xFFFFFF };

struct scaler {
	struct raster output;
	struct rect raster;
	struct layout layout;
	/* The picture and the filter's two extra lines; may overhang the raster. */
	struct rect lit;
	struct orientation orientation;
	uint8_t *turned; /* The frame's pixels, unless they are upright. */
	uint32_t *edge;	 /* A line of a border or the outline, on its way out. */
	struct stretcher stretcher;
	struct typesetter *typesetter; /* NULL unless the text is typeset. */

	bool leaves_backdrop;	  /* The display has it on another plane. */
	struct backdrop backdrop; /* What `underlay` was made of. It holds a reference. */
	uint32_t *underlay;	  /* As large as the raster, or NULL. */
};

/* The rectangles that have been painted. When it is full, the last one grows. */
struct painted {
	struct rect *rects;
	int count, capacity;
};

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
		.output = *raster,
		.raster = { 0, 0, raster->width, raster->height },
		.layout = layout,
		.lit = { picture.x, picture.y - spill, picture.width, picture.height + 2 * spill },
		.orientation = raster->orientation,
		.turned = upright ? NULL : malloc((size_t)frame_width * (size_t)frame_height),
		.edge = calloc((size_t)raster->width, sizeof(*scaler->edge)),
	};
	if (layout.cell_width)
		scaler->typesetter = typesetter_create(raster, &layout, &scaler->stretcher);
	if (stretcher_init(&scaler->stretcher, source, picture, raster->flicker_filter) < 0 ||
	    !scaler->edge || (!upright && !scaler->turned) ||
	    (layout.cell_width && !scaler->typesetter)) {
		scaler_destroy(scaler);
		return NULL;
	}
	return scaler;
}

void scaler_destroy(struct scaler *scaler)
{
	if (!scaler)
		return;
	typesetter_destroy(scaler->typesetter);
	stretcher_release(&scaler->stretcher);
	free(scaler->turned);
	free(scaler->edge);
	free(scaler->underlay);
	wallpaper_unref(scaler->backdrop.wallpaper);
	free(scaler);
}

/* Fills `edge` with one colour, as the surface takes it. */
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

static void write_picture(struct scaler *scaler, int y, uint8_t *out)
{
	if (scaler->typesetter)
		typesetter_write(scaler->typesetter, y - scaler->lit.y, out);
	else
		stretcher_write(&scaler->stretcher, y - scaler->lit.y, out);
}

/* `lit` is the part of `area` that has text. All around that, the backdrop shows. */
static void paint_over_backdrop(struct scaler *scaler, const struct surface *surface,
				struct rect area, struct rect lit)
{
	uint32_t *line = scaler->edge;

	for (int y = area.y; y < area.y + area.height; y++) {
		for (int x = 0; x < area.width; x++)
			line[x] = PIXEL_CLEAR;
		if (lit.width && y >= lit.y && y < lit.y + lit.height)
			write_picture(scaler, y, (uint8_t *)&line[lit.x - area.x]);
		if (scaler->underlay)
			underlay_mix(line, &scaler->underlay[y * scaler->raster.width + area.x],
				     area.width);
		for (int x = 0; scaler->leaves_backdrop && x < area.width; x++)
			line[x] ^= PIXEL_CLEAR;
		surface_write(surface, surface_at(surface, area.x, y), line, area.width);
	}
}

/* Where `area` cuts the picture, it must do so between two of the frame's pixels, or two cells
 * if they are typeset. */
static void paint_area(struct scaler *scaler, const struct frame *frame,
		       const struct surface *surface, struct rect area)
{
	struct rect lit = rect_intersect(area, scaler->lit), picture = scaler->layout.picture;
	int left = lit.x - area.x, right = area.width - left - lit.width;
	struct span columns = { lit.x - picture.x, lit.x - picture.x + lit.width };

	if (lit.width && scaler->typesetter)
		typesetter_begin(scaler->typesetter, columns);
	else if (lit.width)
		stretcher_begin(&scaler->stretcher, columns);
	if (frame->backdrop.wallpaper) {
		paint_over_backdrop(scaler, surface, area, lit);
		return;
	}
	for (int y = area.y; y < area.y + area.height; y++) {
		/* The filter's extra lines fade to black, which would be a seam on a colour. */
		if (!lit.width || y < lit.y || y >= lit.y + lit.height ||
		    (frame->border.ends && (y < picture.y || y >= picture.y + picture.height))) {
			paint_border(scaler, frame, surface, area.x, y, area.width);
			continue;
		}
		if (left)
			paint_border(scaler, frame, surface, area.x, y, left);
		write_picture(scaler, y, surface_at(surface, lit.x, y));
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

static struct rect area_of_typeset_cells(const struct scaler *scaler, const struct frame *frame,
					 struct span cols, struct span rows)
{
	const struct layout *layout = &scaler->layout;
	struct rect cells = orient_rect(
		scaler->orientation,
		(struct rect){ cols.from, rows.from, span_length(cols), span_length(rows) },
		frame->size.cols, frame->size.rows);

	return (struct rect){ scaler->lit.x + cells.x * layout->cell_width,
			      scaler->lit.y + cells.y * layout->cell_height,
			      cells.width * layout->cell_width,
			      cells.height * layout->cell_height + scaler->lit.height -
				      layout->picture.height };
}

/* The part of the raster that these cells show in. */
static struct rect area_of_cells(const struct scaler *scaler, const struct frame *frame,
				 struct span cols, struct span rows)
{
	if (scaler->typesetter)
		return rect_intersect(area_of_typeset_cells(scaler, frame, cols, rows),
				      scaler->raster);

	struct rect source = orient_rect(scaler->orientation, pixels_of_cells(frame, cols, rows),
					 frame->width, frame->height);
	struct span x = axis_outputs_of(&scaler->stretcher.across,
					(struct span){ source.x, source.x + source.width });
	struct span y = axis_outputs_of(&scaler->stretcher.down,
					(struct span){ source.y, source.y + source.height });
	struct rect area = { scaler->lit.x + x.from, scaler->lit.y + y.from, span_length(x),
			     span_length(y) };

	return rect_intersect(area, scaler->raster);
}

static void list_area(struct painted *painted, struct rect area)
{
	if (painted->count < painted->capacity)
		painted->rects[painted->count++] = area;
	else if (painted->count > 0)
		painted->rects[painted->count - 1] =
			rect_unite(painted->rects[painted->count - 1], area);
}

/* Neighbouring rows with the same damage make one rectangle. */
static void paint_rows(struct scaler *scaler, const struct frame *frame,
		       const struct row_damage *damage, const struct surface *surface,
		       struct painted *painted)
{
	for (struct span rows = { 0, 0 }; rows.to < frame->size.rows; rows.from = rows.to) {
		struct span cols = { damage[rows.from].from, damage[rows.from].to };

		while (rows.to < frame->size.rows && damage[rows.to].from == cols.from &&
		       damage[rows.to].to == cols.to)
			rows.to++;
		if (cols.from >= cols.to)
			continue;

		struct rect area = area_of_cells(scaler, frame, cols, rows);

		if (area.width == 0 || area.height == 0)
			continue;
		paint_area(scaler, frame, surface, area);
		list_area(painted, area);
	}
}

/* Without memory for it, the text is shown on black. */
static void make_underlay(struct scaler *scaler, const struct backdrop *backdrop)
{
	struct surface memory = surface_plain;

	free(scaler->underlay);
	wallpaper_ref(backdrop->wallpaper);
	wallpaper_unref(scaler->backdrop.wallpaper);
	scaler->backdrop = *backdrop;
	memory.pitch = (size_t)scaler->raster.width * sizeof(uint32_t);
	scaler->underlay =
		backdrop->wallpaper ? calloc((size_t)scaler->raster.height, memory.pitch) : NULL;
	memory.pixels = (uint8_t *)scaler->underlay;
	if (memory.pixels)
		(void)underlay_paint(backdrop, &scaler->output, &memory);
}

int scaler_paint_backdrop(struct scaler *scaler, const struct frame *frame,
			  const struct surface *surface)
{
	scaler->leaves_backdrop = true;
	return underlay_paint(&frame->backdrop, &scaler->output, surface);
}

static void prepare(struct scaler *scaler, const struct frame *frame, const struct surface *surface)
{
	const struct surface *lines = frame->backdrop.wallpaper ? &surface_plain : surface;

	if (!scaler->leaves_backdrop && !backdrop_equal(&scaler->backdrop, &frame->backdrop))
		make_underlay(scaler, &frame->backdrop);
	if (scaler->typesetter)
		typesetter_prepare(scaler->typesetter, frame, lines);
	stretcher_prepare(&scaler->stretcher, frame,
			  scaler->turned ? scaler->turned : frame->pixels,
			  scaler->typesetter ? &surface_plain : lines);
}

int scaler_paint(struct scaler *scaler, const struct frame *frame, const struct damage *damage,
		 const struct surface *surface, struct rect *rects, int capacity)
{
	struct painted painted = { rects, 0, capacity };
	bool is_whole = !damage || damage->borders;

	prepare(scaler, frame, surface);
	turn_damage(scaler, frame, is_whole ? NULL : damage);
	if (is_whole) {
		paint_area(scaler, frame, surface, scaler->raster);
		list_area(&painted, scaler->raster);
	} else {
		paint_rows(scaler, frame, damage->rows, surface, &painted);
	}
	return painted.count;
}

bool scaler_can_scroll(const struct scaler *scaler, const struct frame *frame)
{
	return !scaler->turned &&
	       (frame->backdrop.wallpaper ? scaler->leaves_backdrop : !frame->fills_raster) &&
	       scaler->layout.picture.height % frame->size.rows == 0;
}

static int count_cells(const struct row_damage *damage, int rows)
{
	int count = 0;

	for (int y = 0; y < rows; y++)
		count += damage[y].to - damage[y].from;
	return count;
}

int scaler_scroll_lines(const struct scaler *scaler, const struct frame *frame,
			const struct damage *damage)
{
	int rows = frame->size.rows;

	if (!damage->scroll || abs(damage->scroll) >= rows || damage->borders ||
	    !scaler_can_scroll(scaler, frame) ||
	    count_cells(damage->scrolled, rows) >= count_cells(damage->rows, rows))
		return 0;
	return damage->scroll * (scaler->layout.picture.height / rows);
}

void scaler_paint_scrolled(struct scaler *scaler, const struct frame *frame,
			   const struct damage *damage, const struct surface *surface)
{
	struct rect raster = scaler->raster, lit = scaler->lit;
	int lines = scaler_scroll_lines(scaler, frame, damage), moved = abs(lines);
	int faded = lit.height - scaler->layout.picture.height, foot = lit.y + lit.height;
	struct rect fresh = { 0, lines > 0 ? raster.height - moved : 0, raster.width, moved };
	struct rect beside =
		rect_intersect(fresh, (struct rect){ 0, lit.y, raster.width, lit.height });
	const struct rect areas[] = {
		/* The text that has left the picture, and the lines that now fade into the border.
		 */
		{ lit.x, lines > 0 ? lit.y - moved : foot - faded, lit.width, moved + faded },
		/* The border, in the lines that have come into view. */
		rect_intersect(fresh, (struct rect){ 0, 0, raster.width, lit.y }),
		{ 0, beside.y, lit.x, beside.height },
		{ lit.x + lit.width, beside.y, raster.width, beside.height },
		rect_intersect(fresh, (struct rect){ 0, foot, raster.width, raster.height }),
	};

	prepare(scaler, frame, surface);
	for (size_t i = 0; i < ARRAY_LEN(areas); i++) {
		struct rect area = rect_intersect(areas[i], raster);

		if (area.width && area.height)
			paint_area(scaler, frame, surface, area);
	}
	paint_rows(scaler, frame, damage->scrolled, surface, &(struct painted){ 0 });
}
