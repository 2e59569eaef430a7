/*
 * Resampling along one axis: which of the frame's pixels make each of the output's, and how much
 * each counts. Private to the scaler.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct span {
	int from, to; /* Up to but not including. */
};

static inline int span_length(struct span span)
{
	return span.to - span.from;
}

struct axis {
	int count; /* Of output pixels. */
	int taps;  /* Output pixel N is made of this many source pixels, from first[N] on. */
	uint16_t *first;
	uint16_t *weights; /* `taps` for each output pixel, in parts of WEIGHT_ONE. */
	/* Where each source pixel begins, in such parts of an output pixel. NULL unless it
	 * enlarges. */
	uint32_t *edges;
};

/*
 * Weights by area. With `flicker_filter` each output line is then mixed 1:2:1 with its neighbours,
 * which shares every stroke equally between the two fields. That adds a line at each end, where
 * the picture fades into the black border. Returns 0 or -ENOMEM.
 */
int axis_init(struct axis *axis, int source_count, int output_count, bool flicker_filter);
void axis_release(struct axis *axis);

/* The output pixels that these source pixels have a part in. */
struct span axis_outputs_of(const struct axis *axis, struct span source);

/* The source pixels that these output pixels read. */
struct span axis_sources_of(const struct axis *axis, struct span output);
