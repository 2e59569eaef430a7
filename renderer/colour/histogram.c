#include "renderer/colour/histogram.h"

#include <limits.h>
#include <stdbool.h>
#include <string.h>

#include "base/rgb.h"
#include "renderer/colour/palette.h"

enum { CHANNELS = 3 };

/* How much the eye minds an error in blue, green and red. */
static const int weights[CHANNELS] = { 2, 4, 3 };

static int channel(uint32_t rgb, int number)
{
	return (int)(rgb >> 8 * number & 0xFF);
}

void histogram_clear(struct histogram *histogram)
{
	histogram->count = histogram->lost_bits = 0;
	memset(histogram->slots, 0, sizeof(histogram->slots));
}

/* The high bits are repeated in the lost ones, so that black and white stay as they are. */
static uint32_t rounded(const struct histogram *histogram, uint32_t rgb)
{
	uint32_t lost = ((1U << histogram->lost_bits) - 1) * 0x010101;

	return (rgb & ~lost) | (rgb >> (8 - histogram->lost_bits) & lost);
}

int histogram_slot(const struct histogram *histogram, uint32_t rgb)
{
	rgb = rounded(histogram, rgb);

	unsigned slot = (rgb * 0x9E3779B1 >> 16) % HISTOGRAM_SLOTS;

	while (histogram->slots[slot].pixels && histogram->slots[slot].rgb != rgb)
		slot = (slot + 1) % HISTOGRAM_SLOTS;
	return (int)slot;
}

static void count_pixels(struct histogram *histogram, uint32_t rgb, uint32_t pixels)
{
	struct tally *tally = &histogram->slots[histogram_slot(histogram, rgb)];

	histogram->count += !tally->pixels;
	*tally = (struct tally){ rounded(histogram, rgb), tally->pixels + pixels };
}

/* Lists the colours that are not among the `given` ones, and returns how many. */
static int make_list(struct histogram *histogram, const uint32_t *given, int given_count)
{
	bool is_given[HISTOGRAM_SLOTS] = { 0 };
	int count = 0;

	for (int i = 0; i < given_count; i++)
		is_given[histogram_slot(histogram, given[i])] = true;
	for (int slot = 0; slot < HISTOGRAM_SLOTS; slot++)
		if (histogram->slots[slot].pixels && !is_given[slot])
			histogram->list[count++] = histogram->slots[slot];
	return count;
}

void histogram_add(struct histogram *histogram, uint32_t rgb, uint32_t pixels)
{
	count_pixels(histogram, rgb, pixels);
	while (histogram->count == HISTOGRAM_COLOURS) {
		int count = make_list(histogram, NULL, 0), lost_bits = histogram->lost_bits + 1;

		histogram_clear(histogram);
		histogram->lost_bits = lost_bits;
		for (int i = 0; i < count; i++)
			count_pixels(histogram, histogram->list[i].rgb, histogram->list[i].pixels);
	}
}

/* A stretch of the list, for which one colour is to stand. */
struct group {
	struct tally *first, *end;
	uint32_t mean;
	double error;  /* In the channel where it is the greatest. */
	double middle; /* That channel's mean. */
	int channel;
};

static struct group measure(struct tally *first, struct tally *end)
{
	struct group group = { .first = first, .end = end };

	for (int number = 0; number < CHANNELS; number++) {
		uint64_t pixels = 0, sum = 0, squares = 0;

		for (const struct tally *tally = first; tally < end; tally++) {
			uint64_t level = channel(tally->rgb, number);

			pixels += tally->pixels;
			sum += tally->pixels * level;
			squares += tally->pixels * level * level;
		}
		pixels = MAX(pixels, 1);

		double middle = (double)sum / (double)pixels;
		double error = weights[number] * ((double)squares - middle * (double)sum);

		group.mean |= (uint32_t)((sum + pixels / 2) / pixels) << 8 * number;
		if (error > group.error) {
			group.error = error;
			group.middle = middle;
			group.channel = number;
		}
	}
	return group;
}

/* Moves the colours that are below the middle to the front, and returns where the rest begin. */
static struct tally *divide(const struct group *group)
{
	struct tally *rest = group->first;

	for (struct tally *tally = rest; tally < group->end; tally++) {
		if (channel(tally->rgb, group->channel) < group->middle) {
			struct tally low = *tally;

			*tally = *rest;
			*rest++ = low;
		}
	}
	return rest;
}

/* The group with the greatest error is halved, again and again. */
int histogram_choose(struct histogram *histogram, const uint32_t *given, int given_count,
		     uint32_t *chosen, int most)
{
	struct group groups[PALETTE_SIZE];
	int listed = make_list(histogram, given, given_count), count = 0;

	if (listed <= 0 || most <= 0)
		return 0;
	groups[count++] = measure(histogram->list, histogram->list + listed);
	while (count < MIN(listed, most)) {
		struct group *worst = groups;

		for (int i = 1; i < count; i++)
			if (groups[i].error > worst->error)
				worst = &groups[i];

		struct tally *rest = divide(worst);

		groups[count++] = measure(rest, worst->end);
		*worst = measure(worst->first, rest);
	}
	for (int i = 0; i < count; i++)
		chosen[i] = groups[i].mean;
	return count;
}

int colours_distance(uint32_t a, uint32_t b)
{
	int distance = 0;

#pragma GCC unroll 3
	for (int number = 0; number < CHANNELS; number++) {
		int step = channel(a, number) - channel(b, number);

		distance += weights[number] * step * step;
	}
	return distance;
}

/* Most colours are ruled out by their green alone. */
int colours_nearest(const uint32_t *colours, int count, uint32_t rgb)
{
	int best = 0, least = INT_MAX;

	for (int i = 0; i < count && least > 0; i++) {
		int step = rgb_green(rgb) - rgb_green(colours[i]);

		if (weights[1] * step * step < least && colours_distance(rgb, colours[i]) < least) {
			least = colours_distance(rgb, colours[i]);
			best = i;
		}
	}
	return best;
}
