#include "base/rgb.h"
#include "renderer/colour/palette.h"
#include "tests/unit/harness.h"

TEST(a_colour_of_the_palette_is_matched_exactly)
{
	struct palette palette;

	for (const char *const *name = (const char *const[]){ "default", "ant64", "paper", NULL };
	     *name; name++) {
		palette_init_named(&palette, *name);
		for (int entry = 0; entry < PALETTE_SIZE; entry++)
			ck_assert_uint_eq(palette.rgb[palette_match(&palette, palette.rgb[entry])],
					  palette.rgb[entry]);
	}
}

static uint32_t match_shade(uint32_t rgb, int level)
{
	struct palette palette;

	palette_init_default(&palette);
	return palette.rgb[palette_match(&palette, rgb_make(rgb_red(rgb) * level / 255,
							    rgb_green(rgb) * level / 255,
							    rgb_blue(rgb) * level / 255))];
}

static int chroma_of(uint32_t rgb)
{
	int r = rgb_red(rgb), g = rgb_green(rgb), b = rgb_blue(rgb);

	return MAX(r, MAX(g, b)) - MIN(r, MIN(g, b));
}

static const uint32_t blues[] = { 0x0000FF, 0x1E3CFF, 0x3366FF, 0x4080FF, 0x2060E0, 0x4169E1 };

/* Teal has nearly as much green as blue, and purple has more red than green. */
TEST_EACH(shades_of_blue_are_never_teal_or_purple, blues)
{
	for (int level = 0; level <= 255; level++) {
		uint32_t rgb = match_shade(blues[_i], level);

		ck_assert_msg(chroma_of(rgb) <= 4 ? level < 160
						  : rgb_red(rgb) <= rgb_green(rgb) &&
							    3 * rgb_green(rgb) <= 2 * rgb_blue(rgb),
			      "level %d is %06X", level, rgb);
	}
}

TEST(greys_stay_grey)
{
	for (int level = 0; level <= 255; level++)
		ck_assert_int_le(chroma_of(match_shade(0xFFFFFF, level)), 4);
}
