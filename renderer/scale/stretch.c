/*
 * Each row of the frame is coloured once and kept in a ring, and a line is a blend of a few such
 * rows. A fitted row is stretched before it is blended, and one with a whole factor afterwards,
 * so that either way the fewest pixels are worked on. A row like the one above shares its place,
 * which spares the blending of blank areas too.
 */
#include "renderer/scale/stretch.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "renderer/scale/underlay.h"

enum { LINE_ALIGNMENT = 64, ALIGNED_PIXELS = LINE_ALIGNMENT / sizeof(uint32_t), OWN_LINES = 4 };

/* A run is filled this many pixels at a time, and may overshoot. */
enum { FILL_GROUP = 4 };

int stretcher_init(struct stretcher *stretcher, struct rect source, struct rect picture,
		   bool flicker_filter)
{
	size_t longest = (size_t)MAX(source.width, picture.width) + ENLARGE_OVERREAD + FILL_GROUP;

	*stretcher = (struct stretcher){
		.source_width = source.width,
		.repeats = picture.width % source.width ? 0 : picture.width / source.width,
		.pitch = (longest + ALIGNED_PIXELS - 1) / ALIGNED_PIXELS * ALIGNED_PIXELS,
	};
	if (axis_init(&stretcher->across, source.width, picture.width, false) < 0 ||
	    axis_init(&stretcher->down, source.height, picture.height, flicker_filter) < 0)
		return -ENOMEM;

	size_t taps = (size_t)stretcher->down.taps;
	size_t size = (OWN_LINES + taps) * stretcher->pitch * sizeof(uint32_t);

	stretcher->blends = flicker_filter || !stretcher->repeats || taps > 1;
	stretcher->memory = aligned_alloc(LINE_ALIGNMENT, size);
	while (stretcher->row_mask < taps - 1)
		stretcher->row_mask = 2 * stretcher->row_mask + 1;
	stretcher->rows = calloc(stretcher->row_mask + 1, sizeof(*stretcher->rows));
	stretcher->taps = calloc(taps + 1, sizeof(*stretcher->taps));
	stretcher->weights = calloc(taps + 1, sizeof(*stretcher->weights));
	if (!stretcher->memory || !stretcher->rows || !stretcher->taps || !stretcher->weights)
		return -ENOMEM;
	stretcher->source = memset(stretcher->memory, 0, size);
	stretcher->beyond = stretcher->source + stretcher->pitch;
	stretcher->mixed = stretcher->beyond + stretcher->pitch;
	stretcher->packed = stretcher->mixed + stretcher->pitch;
	stretcher->ring = stretcher->packed + stretcher->pitch;
	return 0;
}

void stretcher_release(struct stretcher *stretcher)
{
	axis_release(&stretcher->across);
	axis_release(&stretcher->down);
	free(stretcher->memory);
	free(stretcher->rows);
	free(stretcher->taps);
	free(stretcher->weights);
}

void stretcher_prepare(struct stretcher *stretcher, const struct frame *frame,
		       const uint8_t *pixels, const struct surface *surface)
{
	uint32_t beyond = frame->backdrop.wallpaper ? PIXEL_CLEAR : 0;

	/* The vector units' enlarge() loses the top byte. */
	stretcher->kernels =
		beyond && !stretcher->repeats ? kernels_named("plain") : frame->kernels;
	for (size_t x = 0; stretcher->beyond[stretcher->pitch - 1] != beyond; x++)
		stretcher->beyond[x] = beyond;
	stretcher->pixels = pixels;
	stretcher->surface = surface;
	stretcher->is_direct = surface->bytes_per_pixel == sizeof(uint32_t) &&
			       (!stretcher->blends || surface_takes_rgb(surface));
	memcpy(stretcher->colours, frame->colours, sizeof(stretcher->colours));
	if (beyond)
		stretcher->colours[frame->backdrop.entry] = beyond;
	if (!stretcher->blends)
		surface_convert(surface, stretcher->colours, PALETTE_SIZE);
}

void stretcher_begin(struct stretcher *stretcher, struct span columns)
{
	stretcher->columns = columns;
	stretcher->sources = axis_sources_of(&stretcher->across, columns);
	stretcher->next_row = 0;
	stretcher->last_row = stretcher->packed_row = NULL;
}

static void fill_run(uint32_t *at, const uint32_t *end, uint32_t colour)
{
	do {
#pragma GCC unroll 4
		for (int i = 0; i < FILL_GROUP; i++)
			at[i] = colour;
		at += FILL_GROUP;
	} while (at < end);
}

/* The first index after `at` that differs from it; or `end`. Most runs are short. */
static const uint8_t *end_of_run(const uint8_t *at, const uint8_t *end)
{
	uint32_t same = *at++ * 0x01010101U, four;

	for (; end - at >= (ptrdiff_t)sizeof(four); at += sizeof(four)) {
		memcpy(&four, at, sizeof(four));
		if (four != same)
			return at + __builtin_ctz(four ^ same) / 8;
	}
	while (at < end && *at == (uint8_t)same)
		at++;
	return at;
}

/* Without a vector unit: fills each run of one colour, and blends only where two meet. */
static void enlarge_runs(const struct stretcher *stretcher, uint32_t *line, const uint8_t *row)
{
	const uint32_t *edges = stretcher->across.edges, *colours = stretcher->colours;
	const uint8_t *at = row + stretcher->sources.from, *end = row + stretcher->sources.to;
	uint32_t *out = line + edges[at - row] / WEIGHT_ONE, colour = colours[*at];

	while ((at = end_of_run(at, end)) < end) {
		uint32_t edge = edges[at - row], share = edge % WEIGHT_ONE, next = colours[*at];
		uint32_t *meeting = line + edge / WEIGHT_ONE;

		fill_run(out, meeting, colour);
		*meeting = blend_two(colour, share, next, WEIGHT_ONE - share);
		out = meeting + 1;
		colour = next;
	}
	fill_run(out, line + stretcher->columns.to, colour);
}

/* Returns where in `line` the wanted part of the row is. */
static const uint32_t *colour_row(const struct stretcher *stretcher, uint32_t *line,
				  const uint8_t *row)
{
	const struct kernels *kernels = stretcher->kernels;
	const struct axis *across = &stretcher->across;
	struct span sources = stretcher->sources, columns = stretcher->columns;
	const uint16_t *first = &across->first[columns.from];
	const uint16_t *weights = &across->weights[columns.from * across->taps];

	if (!stretcher->repeats && across->edges && !kernels->is_vector) {
		enlarge_runs(stretcher, line, row);
		return &line[columns.from];
	}
	kernels->colour(stretcher->repeats ? line : &stretcher->source[sources.from],
			&row[sources.from], span_length(sources), stretcher->colours);
	if (!stretcher->repeats && across->edges)
		kernels->enlarge(line, stretcher->source, span_length(columns), first, weights);
	else if (!stretcher->repeats)
		plain_resample(line, stretcher->source, span_length(columns), first, weights,
			       across->taps);
	return line;
}

static void read_row(struct stretcher *stretcher, int y)
{
	const uint8_t *row = &stretcher->pixels[y * stretcher->source_width];
	const uint8_t *part = &row[stretcher->sources.from];

	if (!stretcher->last_row || y != stretcher->next_row ||
	    memcmp(part, part - stretcher->source_width, (size_t)span_length(stretcher->sources)) !=
		    0) {
		if (++stretcher->next_slot == stretcher->down.taps)
			stretcher->next_slot = 0;
		stretcher->last_row = colour_row(
			stretcher,
			&stretcher->ring[(size_t)stretcher->next_slot * stretcher->pitch], row);
		stretcher->packed_row = NULL;
	}
	stretcher->rows[(size_t)y & stretcher->row_mask] = stretcher->last_row;
	stretcher->next_row = y + 1;
}

/* Returns how many different lines make line `y`. */
static int gather_taps(struct stretcher *stretcher, int y)
{
	const struct axis *down = &stretcher->down;
	int count = 0, left = WEIGHT_ONE;

	for (int tap = 0; tap < down->taps; tap++) {
		int row = down->first[y] + tap;
		uint16_t weight = down->weights[y * down->taps + tap];

		if (row >= stretcher->next_row)
			read_row(stretcher, row);

		const uint32_t *line = stretcher->rows[(size_t)row & stretcher->row_mask];

		if (count > 0 && stretcher->taps[count - 1] == line) {
			stretcher->weights[count - 1] += weight;
		} else if (weight) {
			stretcher->taps[count] = line;
			stretcher->weights[count++] = weight;
		}
		left -= weight;
	}
	if (left) {
		stretcher->taps[count] = stretcher->beyond;
		stretcher->weights[count++] = (uint16_t)left;
	}
	return count;
}

static void blend(const struct stretcher *stretcher, uint32_t *out, int taps)
{
	const struct kernels *kernels = stretcher->kernels;
	const uint32_t *const *lines = stretcher->taps;
	const uint16_t *weights = stretcher->weights, quarter = WEIGHT_ONE / 4;
	int count = span_length(stretcher->repeats ? stretcher->sources : stretcher->columns);

	if (taps == 3 && weights[0] == quarter && weights[2] == quarter)
		kernels->smooth(out, lines[0], lines[1], lines[2], count);
	else if (taps == 2 && (weights[0] == quarter || weights[1] == quarter))
		kernels->smooth(out, lines[0], lines[weights[0] == quarter], lines[1], count);
	else
		kernels->blend(out, lines, count, weights, taps);
}

static void pack(struct stretcher *stretcher, const uint32_t *line)
{
	int count = span_length(stretcher->columns), factor = MAX(stretcher->repeats, 1);

	stretcher->kernels->repeat((uint8_t *)stretcher->packed, line, count / factor, factor);
	if (stretcher->blends)
		surface_convert(stretcher->surface, stretcher->packed, count);
	surface_pack(stretcher->surface, stretcher->packed, count);
	stretcher->packed_row = line == stretcher->mixed ? NULL : line;
}

void stretcher_write(struct stretcher *stretcher, int y, uint8_t *out)
{
	int taps = gather_taps(stretcher, y), count = span_length(stretcher->columns);
	int factor = MAX(stretcher->repeats, 1);
	const uint32_t *line = taps > 1 ? stretcher->mixed : stretcher->taps[0];

	if (taps > 1 && factor == 1 && stretcher->is_direct) {
		blend(stretcher, (void *)out, taps);
		return;
	}
	if (taps > 1)
		blend(stretcher, stretcher->mixed, taps);
	/* A vector unit repeats the pixels for each line faster than it could copy them. */
	if (stretcher->is_direct && (factor == 1 || stretcher->kernels->is_vector)) {
		stretcher->kernels->repeat(out, line, count / factor, factor);
		return;
	}
	if (line != stretcher->packed_row)
		pack(stretcher, line);
	memcpy(out, stretcher->packed, (size_t)count * (size_t)stretcher->surface->bytes_per_pixel);
}
