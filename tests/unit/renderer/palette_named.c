/* What each of the named palettes promises. */
#include <stdlib.h>

#include "base/buffer.h"
#include "base/rgb.h"
#include "renderer/colour/palette.h"
#include "tests/unit/harness.h"

enum { RED = 1, GREEN, YELLOW, BLUE, MAGENTA, CYAN, WHITE, BRIGHT };

static struct palette named(const char *name)
{
	struct palette palette;

	ck_assert_int_eq(palette_init_named(&palette, name), 0);
	return palette;
}

static int contrast(const struct palette *palette, int number, int other)
{
	return rgb_contrast(palette_get(palette, number), palette_get(palette, other));
}

TEST(the_help_names_every_palette)
{
	struct buffer names = { 0 };

	for (const char *const *name = palette_names; *name; name++) {
		struct palette palette = named(*name);

		ck_assert_int_ge(contrast(&palette, PALETTE_FOREGROUND, PALETTE_BACKGROUND), 1000);
		buffer_printf(&names, "%s%s", names.size ? "|" : "", *name);
	}
	ck_assert_str_eq(buffer_text(&names), PALETTE_NAMES);
	buffer_free(&names);
}

static const char *const monochromes[] = { "amber", "green" };

TEST_EACH(a_monochrome_palette_shows_any_colour_by_its_brightness, monochromes)
{
	struct palette palette = named(monochromes[_i]);

	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		ck_assert_int_ge(rgb_green(palette.rgb[entry]), rgb_blue(palette.rgb[entry]));
	for (uint32_t rgb = 0x0000C0; rgb <= 0xC00000; rgb <<= 8)
		ck_assert_int_le(
			abs(rgb_luma(palette.rgb[palette_nearest(&palette, rgb)]) - rgb_luma(rgb)),
			3);
	for (int number = RED; number < PALETTE_ANSI; number++)
		ck_assert_int_ge(contrast(&palette, number, PALETTE_BACKGROUND), CONTRAST_READABLE);
	ck_assert_int_ge(contrast(&palette, WHITE, BLUE), CONTRAST_READABLE);
}

TEST(the_inks_of_paper_read_well_on_it)
{
	struct palette palette = named("paper");

	for (int number = RED; number <= CYAN; number++) {
		ck_assert_int_ge(contrast(&palette, number, PALETTE_BACKGROUND), CONTRAST_GOOD);
		ck_assert_int_gt(contrast(&palette, number + BRIGHT, PALETTE_BACKGROUND),
				 contrast(&palette, number, PALETTE_BACKGROUND));
	}
}

TEST(high_contrast_is_seven_to_one)
{
	struct palette palette = named("high-contrast");

	for (int number = RED; number < PALETTE_ANSI; number++)
		ck_assert_int_ge(contrast(&palette, number, number == BLUE ? WHITE : 0),
				 CONTRAST_HIGH);
}

/* Eyes without red or green cones still tell light from dark, and blue from yellow. */
static int apart_without_red_and_green(uint32_t a, uint32_t b)
{
	int luma = rgb_luma(a) - rgb_luma(b);

	return abs(luma) + abs(rgb_blue(a) - rgb_blue(b) - luma);
}

TEST(colour_blind_eyes_tell_red_green_and_yellow_apart)
{
	struct palette palette = named("colour-blind");

	for (int bright = 0; bright <= BRIGHT; bright += BRIGHT) {
		const uint32_t *rgb = &palette.rgb[bright];

		ck_assert_int_ge(apart_without_red_and_green(rgb[RED], rgb[GREEN]), 150);
		ck_assert_int_ge(apart_without_red_and_green(rgb[GREEN], rgb[YELLOW]), 150);
		ck_assert_int_ge(apart_without_red_and_green(rgb[RED], rgb[YELLOW]), 70);
	}
	for (int number = RED; number < PALETTE_ANSI; number++)
		ck_assert_int_ge(contrast(&palette, number, 0), CONTRAST_READABLE);
}
