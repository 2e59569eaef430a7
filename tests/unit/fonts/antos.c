/* The antos design follows a specification, and what it has drawn once must never change. */
#include "tests/unit/fonts/shape.h"

#define FNV_BASIS 2166136261U
#define FNV_PRIME 16777619U

/* Of each weight in release 0.1.0. */
static const uint32_t hashes[] = { [WEIGHT_BOLD] = 0x44091ACF, [WEIGHT_LIGHT] = 0x5353DA63 };

/* That release had none. */
static bool is_arabic(uint32_t code)
{
	return (code >= 0x0600 && code <= 0x06FF) || (code >= 0xFB50 && code <= 0xFBFF) ||
	       (code >= 0xFE70 && code <= 0xFEFC);
}

TEST_EACH(every_antos_character_and_index_keeps_its_pixels, hashes)
{
	uint32_t hash = FNV_BASIS;

	for (uint32_t code = 0; code < FONT_INDEX_BASE + BUILTIN_INDEXED; code++) {
		if (!shape_exists(DESIGN_ANTOS, code) || is_arabic(code))
			continue;

		struct bitmap bitmap =
			shape_with((struct pen){ .design = DESIGN_ANTOS, .weight = _i }, code);

		hash = (hash ^ code) * FNV_PRIME;
		for (int y = 0; y < FONT_HEIGHT; y++)
			hash = (hash ^ bitmap.rows[y]) * FNV_PRIME;
	}
	ck_assert_uint_eq(hash, hashes[_i]);
}

TEST(antos_makes_its_styles_as_specified)
{
	struct bitmap bitmap = { { [0] = 0x280, [5] = 0x201, [6] = 0x201 } };
	const struct bitmap styled = { { [0] = 0x1E0, [5] = 0x180, [6] = 0x301, [8] = 0x3FF } };

	designs[DESIGN_ANTOS].style(bitmap.rows, true, true);
	designs[DESIGN_ANTOS].underline(bitmap.rows);
	ck_assert_int_eq(shape_distance(bitmap, styled), 0);
}
