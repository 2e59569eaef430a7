/* Counts the colours of a picture, and chooses a few to stand for them all. */
#pragma once

#include <stdint.h>

/* With more colours than the first, it stops telling close ones apart. */
enum { HISTOGRAM_COLOURS = 8192, HISTOGRAM_SLOTS = 2 * HISTOGRAM_COLOURS };

struct tally {
	uint32_t rgb, pixels;
};

/* Start from zeros. It is too large for the stack. */
struct histogram {
	int count;
	int lost_bits; /* Of each channel. */
	struct tally slots[HISTOGRAM_SLOTS];
	struct tally list[HISTOGRAM_COLOURS]; /* Room to work in. */
};

void histogram_clear(struct histogram *histogram);
void histogram_add(struct histogram *histogram, uint32_t rgb, uint32_t pixels);

/* The slot that counts the colour, or an empty one. It is the same until the next addition. */
int histogram_slot(const struct histogram *histogram, uint32_t rgb);

/*
 * Chooses up to `most` colours, which is 256 at most, and returns how many. If there are enough,
 * they are exactly those that were counted. The `given` ones are to be had anyway.
 */
int histogram_choose(struct histogram *histogram, const uint32_t *given, int given_count,
		     uint32_t *chosen, int most);

/* How unlike two colours look, in no unit. */
int colours_distance(uint32_t a, uint32_t b);

/* The index of the colour that differs least from `rgb`. There must be one. */
int colours_nearest(const uint32_t *colours, int count, uint32_t rgb);
