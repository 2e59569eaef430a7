/*
 * Positions are in units that make both kinds of pixel whole: a source pixel is `outputs` long,
 * and an output pixel `sources`.
 */
#include "renderer/scale/axis.h"

#include <errno.h>
#include <stdlib.h>

#include "base/macros.h"
#include "renderer/kernels/kernels.h"

struct geometry {
	int sources, outputs;
	int reach; /* The neighbours on each side that are mixed in: 0 or 1. */
};

/* The source pixels under output pixel `n` and its neighbours. */
static struct span footprint(struct geometry geometry, int n)
{
	int64_t from = MAX(n - geometry.reach, 0);
	int64_t to = MIN(n + geometry.reach + 1, geometry.outputs);

	return (struct span){ (int)(from * geometry.sources / geometry.outputs),
			      (int)((to * geometry.sources - 1) / geometry.outputs) + 1 };
}

/* How much of output pixel `n` lies before source pixel `edge`. */
static int64_t area_before(struct geometry geometry, int n, int edge)
{
	int64_t area = (int64_t)edge * geometry.outputs - (int64_t)n * geometry.sources;

	return CLAMP(area, 0, geometry.sources);
}

/* Rounding this running total, rather than each weight, keeps flat colours exact. */
static int weight_before(struct geometry geometry, int n, int edge)
{
	int64_t area = area_before(geometry, n - geometry.reach, edge) +
		       2 * area_before(geometry, n, edge) +
		       area_before(geometry, n + geometry.reach, edge);
	int64_t whole = 4 * (int64_t)geometry.sources;

	return (int)((area * WEIGHT_ONE + whole / 2) / whole);
}

int axis_init(struct axis *axis, int source_count, int output_count, bool flicker_filter)
{
	struct geometry geometry = { source_count, output_count, flicker_filter };
	bool enlarges = output_count > source_count && !flicker_filter;

	*axis = (struct axis){ .count = output_count + 2 * geometry.reach, .taps = 1 };
	for (int i = 0; i < axis->count; i++)
		axis->taps = MAX(axis->taps, span_length(footprint(geometry, i - geometry.reach)));
	axis->first = calloc((size_t)axis->count, sizeof(*axis->first));
	axis->weights = calloc((size_t)axis->count, (size_t)axis->taps * sizeof(*axis->weights));
	if (enlarges)
		axis->edges = calloc((size_t)source_count, sizeof(*axis->edges));
	if (!axis->first || !axis->weights || (enlarges && !axis->edges)) {
		axis_release(axis);
		return -ENOMEM;
	}

	for (int i = 0; i < axis->count; i++) {
		int n = i - geometry.reach;
		int first = MIN(footprint(geometry, n).from, source_count - axis->taps);
		uint16_t *weights = &axis->weights[i * axis->taps];

		axis->first[i] = (uint16_t)first;
		for (int tap = 0; tap < axis->taps; tap++)
			weights[tap] = (uint16_t)(weight_before(geometry, n, first + tap + 1) -
						  weight_before(geometry, n, first + tap));
	}
	for (int i = 0; enlarges && i < source_count; i++) {
		int n = (int)((int64_t)i * output_count / source_count);

		axis->edges[i] = (uint32_t)(n * WEIGHT_ONE + weight_before(geometry, n, i));
	}
	return 0;
}

void axis_release(struct axis *axis)
{
	free(axis->first);
	free(axis->weights);
	free(axis->edges);
	*axis = (struct axis){ 0 };
}

/* The first output pixel whose taps begin at or after `source`. */
static int first_output_from(const struct axis *axis, int source)
{
	int low = 0, high = axis->count;

	while (low < high) {
		int middle = (low + high) / 2;

		if (axis->first[middle] < source)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

struct span axis_outputs_of(const struct axis *axis, struct span source)
{
	return (struct span){ first_output_from(axis, source.from - axis->taps + 1),
			      first_output_from(axis, source.to) };
}

struct span axis_sources_of(const struct axis *axis, struct span output)
{
	return (struct span){ axis->first[output.from], axis->first[output.to - 1] + axis->taps };
}
