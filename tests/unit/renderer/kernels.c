/* Every set of kernels that this processor can run, against the plain one. */
#include "renderer/kernels/kernels.h"

#include <stdlib.h>

#include "tests/unit/harness.h"
#include "tests/unit/renderer/scene.h"

enum { MAX_COUNT = 67, MAX_FACTOR = 13, MAX_TAPS = 5, SOURCES = 48 };
enum { OUT_PIXELS = MAX_COUNT * CELL_WIDTH * CELL_HEIGHT / 4 + 64 };

struct trial {
	uint32_t seed;
	int count;
	uint32_t pixels[PALETTE_SIZE];
	uint32_t out[OUT_PIXELS];
};

/* Makes one call with random arguments, which the seed decides. */
typedef void trial_function(const struct kernels *kernels, struct trial *trial);

static int below(struct trial *trial, int limit)
{
	return random_below(&trial->seed, limit);
}

static void expand_random_tiles(struct trial *trial,
				void (*expand)(uint8_t *, size_t, const struct tile *, int))
{
	struct tile tiles[MAX_COUNT];

	for (int i = 0; i < trial->count; i++) {
		for (int y = 0; y < CELL_HEIGHT; y++)
			tiles[i].rows[y] = (uint16_t)below(trial, GLYPH_ROW_MASK + 1);
		tiles[i].ink = (uint8_t)below(trial, PALETTE_SIZE);
		tiles[i].paper = (uint8_t)below(trial, PALETTE_SIZE);
	}
	expand((uint8_t *)trial->out + below(trial, 16), MAX_COUNT * CELL_WIDTH + 1, tiles,
	       trial->count);
}

static void try_expand(const struct kernels *kernels, struct trial *trial)
{
	expand_random_tiles(trial, kernels->expand);
}

static void try_expand_narrow(const struct kernels *kernels, struct trial *trial)
{
	expand_random_tiles(trial, kernels->expand_narrow);
}

static void try_colour(const struct kernels *kernels, struct trial *trial)
{
	static const int limits[] = { LOW_COLOURS, LOW_COLOURS + 1, PALETTE_SIZE };
	int limit = limits[below(trial, ARRAY_LEN(limits))];
	uint8_t indices[MAX_COUNT];

	for (int i = 0; i < MAX_COUNT; i++)
		indices[i] = (uint8_t)below(trial, limit);
	kernels->colour(&trial->out[below(trial, 8)], &indices[MAX_COUNT - trial->count],
			trial->count, trial->pixels);
}

static void try_repeat(const struct kernels *kernels, struct trial *trial)
{
	int factor = 1 + below(trial, MAX_FACTOR);

	kernels->repeat((uint8_t *)&trial->out[below(trial, 8)],
			&trial->pixels[PALETTE_SIZE - trial->count], trial->count, factor);
}

/* They add up to WEIGHT_ONE, which often goes to one of them alone. */
static void make_weights(struct trial *trial, uint16_t *weights, int taps)
{
	int left = WEIGHT_ONE;

	for (int tap = 0; tap < taps; tap++) {
		bool takes_all = tap == taps - 1 || below(trial, 4) == 0;

		weights[tap] = (uint16_t)(takes_all ? left : below(trial, left + 1));
		left -= weights[tap];
	}
}

static void try_enlarge(const struct kernels *kernels, struct trial *trial)
{
	uint16_t first[MAX_COUNT], weights[MAX_COUNT * 2];
	int place = below(trial, SOURCES), odds = 1 + below(trial, 3);

	for (int i = 0; i < trial->count; i++) {
		first[i] = (uint16_t)place;
		place += below(trial, odds) == 0;
		make_weights(trial, &weights[2 * i], 2);
	}
	for (int i = 0; i < PALETTE_SIZE; i++)
		trial->pixels[i] &= 0xFFFFFF;
	kernels->enlarge(trial->out, trial->pixels, trial->count, first, weights);
}

static const uint32_t *random_line(struct trial *trial)
{
	return &trial->pixels[below(trial, SOURCES)];
}

static void try_blend(const struct kernels *kernels, struct trial *trial)
{
	int taps = 2 + below(trial, MAX_TAPS - 1);
	const uint32_t *lines[MAX_TAPS];
	uint16_t weights[MAX_TAPS];

	make_weights(trial, weights, taps);
	for (int tap = 0; tap < taps; tap++) {
		lines[tap] = random_line(trial);
		if (weights[tap] == WEIGHT_ONE) {
			weights[tap]--;
			weights[(tap + 1) % taps]++;
		}
	}
	kernels->blend(trial->out, lines, trial->count, weights, taps);
}

static void try_smooth(const struct kernels *kernels, struct trial *trial)
{
	const uint32_t *lines[] = { random_line(trial), random_line(trial), random_line(trial) };
	uint32_t blended[MAX_COUNT];

	kernels->smooth(trial->out, lines[0], lines[1], lines[2], trial->count);
	kernels->blend(blended, lines, trial->count, (uint16_t[]){ 64, 128, 64 }, 3);
	if (memcmp(blended, trial->out, (size_t)trial->count * sizeof(*blended)) != 0)
		ck_abort_msg("%s smooths otherwise than it blends", kernels->name);
}

static trial_function *const trials[] = { try_expand,  try_expand_narrow, try_colour, try_repeat,
					  try_enlarge, try_blend,	  try_smooth };

static const struct kernels *plain_set(void)
{
	int index = 0;

	while (kernels_at(index + 1))
		index++;
	return kernels_at(index);
}

TEST_EACH(every_set_writes_the_bytes_that_plain_c_does, trials)
{
	for (uint32_t round = 0; round < 30 * MAX_COUNT; round++) {
		struct trial start = { .seed = round, .count = 1 + (int)round % MAX_COUNT };

		/* White is where sums would overflow. */
		for (int i = 0; i < PALETTE_SIZE; i++)
			start.pixels[i] = below(&start, 4) ? start.seed : 0xFFFFFFFF;

		struct trial expected = start;

		trials[_i](plain_set(), &expected);
		for (int set = 0; kernels_at(set); set++) {
			struct trial found = start;

			trials[_i](kernels_at(set), &found);
			if (memcmp(found.out, expected.out, sizeof(found.out)) != 0)
				ck_abort_msg("%s differs in round %u", kernels_at(set)->name,
					     round);
		}
	}
}

/* `make cross` says what each emulated processor should get. */
TEST(the_expected_sets_are_in_use)
{
	const char *best = getenv("TVCON_TEST_KERNELS");

	ck_assert_str_eq(plain_set()->name, "plain");
	if (best)
		ck_assert_str_eq(kernels_at(0)->name, best);
#if defined(__x86_64__) || defined(__aarch64__)
	ck_assert_ptr_ne(kernels_at(0), plain_set());
#endif
}
