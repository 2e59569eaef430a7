#include "renderer/colour/palette.h"

#include <stdlib.h>

#include "base/rgb.h"
#include "tests/unit/harness.h"

static const char *const names[] = { "default", "ant64" };

static struct palette named(const char *name)
{
	struct palette palette;

	ck_assert_int_eq(palette_init_named(&palette, name), 0);
	return palette;
}

/* What a cell of that colour looks like. */
static uint32_t shown(const struct palette *palette, int number)
{
	if (number >= PALETTE_SIZE)
		return palette->rgb[number == PALETTE_FOREGROUND ? palette->foreground
								 : palette->background];
	return palette->rgb[palette->entries[number]];
}

/* x squared, times the fifth root of that by Newton's method: the tests do not link libm. */
static double power_2_4(double x)
{
	double root = 1;

	for (int step = 0; step < 30; step++)
		root = (4 * root + x * x / (root * root * root * root)) / 5;
	return x * x * root;
}

/* As WCAG 2 defines them. */
static double luminance(uint32_t rgb)
{
	static const double weights[] = { 0.0722, 0.7152, 0.2126 };
	double sum = 0;

	for (int i = 0; i < 3; i++) {
		double level = (rgb >> 8 * i & 0xFF) / 255.0;

		sum += weights[i] *
		       (level <= 0.04045 ? level / 12.92 : power_2_4((level + 0.055) / 1.055));
	}
	return sum;
}

static double contrast(uint32_t light, uint32_t dark)
{
	return (luminance(light) + 0.05) / (luminance(dark) + 0.05);
}

TEST(light_is_wcags_luminance_and_glare)
{
	for (uint32_t level = 0; level < 256; level++)
		for (int shift = 0; shift < 24; shift += 8)
			ck_assert_double_eq_tol(rgb_light(level << shift) / 65535.0,
						luminance(level << shift) + 0.05, 0.00002);
}

TEST(the_ansi_colours_read_on_black_and_white_on_blue)
{
	struct palette palette = named("default");

	ck_assert_uint_eq(shown(&palette, 0), 0);
	for (int number = 1; number < PALETTE_ANSI; number++)
		ck_assert_double_ge(contrast(shown(&palette, number), 0), 3);
	ck_assert_double_ge(contrast(shown(&palette, 7), shown(&palette, 4)), 4.5);
}

TEST(the_default_has_xterms_numbering)
{
	struct palette palette = named("default");

	for (int number = 0; number < PALETTE_SIZE; number++)
		ck_assert_int_eq(palette.entries[number], number);
	ck_assert_uint_eq(palette.rgb[67], 0x5F87AF);
	ck_assert_uint_eq(palette.rgb[196], 0xFF0000);
	ck_assert_uint_eq(palette.rgb[232], 0x080808);
	ck_assert_uint_eq(palette.rgb[255], 0xEEEEEE);
	ck_assert(palette.foreground == 7 && palette.background == 0);
	ck_assert_int_lt(palette_init_named(&palette, "ant65"), 0);
}

TEST(ant64_is_sixteen_hues_of_sixteen_lumas)
{
	struct palette palette = named("ant64"), standard = named("default");

	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		if (entry < 16)
			ck_assert_uint_eq(palette.rgb[entry], entry * 0x111111U);
		if (entry % 16)
			ck_assert_double_gt(luminance(palette.rgb[entry]),
					    luminance(palette.rgb[entry - 1]));
	}
	for (int number = 0; number < PALETTE_ANSI; number++) {
		ck_assert_int_eq(palette.entries[number],
				 palette_nearest(&palette, standard.rgb[number]));
		ck_assert_ptr_null(memchr(palette.entries, palette.entries[number], number));
	}
}

static int distance(uint32_t a, uint32_t b)
{
	int sum = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		int difference = (int)(a >> shift & 0xFF) - (int)(b >> shift & 0xFF);

		sum += difference * difference;
	}
	return sum;
}

static void assert_nearest(const struct palette *palette, uint32_t rgb)
{
	int found = distance(rgb, palette->rgb[palette_nearest(palette, rgb)]);

	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		if (distance(rgb, palette->rgb[entry]) < found)
			ck_abort_msg("entry %d is nearer to %06X", entry, rgb);
}

TEST_EACH(no_entry_is_nearer_than_the_nearest, names)
{
	struct palette palette = named(names[_i]);

	for (uint32_t rgb = 0; rgb <= 0xFFFFFF; rgb += 4099)
		assert_nearest(&palette, rgb);
	for (uint32_t level = 0; level <= 0xFF; level++) {
		assert_nearest(&palette, level * 0x010101);
		assert_nearest(&palette, level << 16 | 0xFF);
	}
	palette_set(&palette, 100, 0x123456);
	ck_assert_uint_eq(palette.rgb[palette_nearest(&palette, 0x123456)], 0x123456);
}

TEST(faint_text_is_dimmer_but_never_lost)
{
	struct palette palette = named("default");

	ck_assert_uint_eq(palette.rgb[palette_faint(&palette, 7, 0)], 0x878787);
	for (int fg = 1; fg < PALETTE_SIZE; fg++)
		if (palette.rgb[fg])
			ck_assert_uint_ne(palette.rgb[palette_faint(&palette, fg, 0)], 0);
}

TEST(ansi_black_and_white_survive_new_plain_colours)
{
	struct palette palette = named("default"), initial = palette;

	palette_set(&palette, PALETTE_BACKGROUND, 0xFFFFEE);
	palette_set(&palette, PALETTE_FOREGROUND, 0x000011);
	ck_assert(palette.rgb[0] == 0xFFFFEE && palette.rgb[7] == 0x000011);
	for (int number = 0; number < PALETTE_SIZE; number++)
		ck_assert_uint_eq(shown(&palette, number), initial.rgb[number]);
	palette_reset(&palette, &initial, PALETTE_BACKGROUND);
	palette_reset(&palette, &initial, PALETTE_FOREGROUND);
	ck_assert_mem_eq(&palette, &initial, sizeof(palette));
}

TEST(plain_text_follows_colour_0_until_it_has_its_own)
{
	struct palette palette = named("default"), initial = palette;

	palette_set(&palette, 0, 0x073642);
	ck_assert_uint_eq(shown(&palette, PALETTE_BACKGROUND), 0x073642);
	palette_set(&palette, PALETTE_BACKGROUND, 0x002B36);
	ck_assert_uint_eq(shown(&palette, 0), 0x073642);
	palette_set(&palette, 0, 0x111111);
	ck_assert_uint_eq(shown(&palette, PALETTE_BACKGROUND), 0x002B36);
	palette_reset_numbers(&palette, &initial);
	ck_assert_uint_eq(shown(&palette, PALETTE_BACKGROUND), 0x002B36);
	ck_assert_uint_eq(shown(&palette, 0), 0);
}

/* Mostly the colours that share entries. */
static int pick_number(unsigned *seed)
{
	static const int crowded[] = {
		0, 7, 16, 188, 231, 15, PALETTE_FOREGROUND, PALETTE_BACKGROUND
	};

	return rand_r(seed) % 3 ? crowded[rand_r(seed) % ARRAY_LEN(crowded)]
				: rand_r(seed) % PALETTE_SIZE;
}

TEST_EACH(whatever_was_set_is_reported_and_the_ansi_colours_are_exact, names)
{
	struct palette palette = named(names[_i]), initial = palette;
	uint32_t expected[PALETTE_SIZE];
	unsigned seed = 1;

	for (int number = 0; number < PALETTE_SIZE; number++)
		expected[number] = palette_get(&palette, number);
	for (int step = 0; step < 2000; step++) {
		int number = pick_number(&seed);
		uint32_t rgb =
			step % 2 ? rand_r(&seed) & 0xFFFFFF : shown(&palette, pick_number(&seed));

		if (step % 5) {
			palette_set(&palette, number, rgb);
			ck_assert_uint_eq(shown(&palette, number), rgb);
		} else {
			palette_reset(&palette, &initial, number);
			rgb = palette_get(&initial, number);
		}
		if (number < PALETTE_SIZE)
			expected[number] = rgb;
		for (int each = 0; each < PALETTE_SIZE; each++)
			if (palette_get(&palette, each) != expected[each] ||
			    (each < PALETTE_ANSI && shown(&palette, each) != expected[each]))
				ck_abort_msg("colour %d is wrong after step %d", each, step);
		assert_nearest(&palette, rgb);
	}
}
