#include "tests/unit/daemon/worker/display/drivers.h"
#include "tests/unit/harness.h"

enum { ABSENT = -1 };

static const struct {
	enum driver driver;
	const char *name;
	int property, value, lines;
} lookups[] = {
	{ VC4, "pal", 40, 3, 625 },
	{ VC4, "PAL_M", 40, 4, 525 },
	{ VC4, "ntsc-m", 40, 0, 525 },
	{ VC4, "ntsc443", 40, 1, 525 },
	{ VC4, "pal-60", 40, 3, 525 },
	{ VC4, "mono", 40, 7, LINES_ANY },
	{ VC4_6_1, "pal", 41, 2, 625 },
	{ VC4_6_1, "pal-60", 41, ABSENT, 0 },
	{ VC4_PI_6_1, "ntsc-443", 41, 2, 525 },
	{ VC4_PI_6_1, "pal-60", 41, 6, 525 },
	{ RP1, "pal60", 40, 3, 525 },
	{ RP1, "monochrome", 40, 7, LINES_ANY },
	{ MESON, "pal", 0, 0, 625 },
	{ MESON, "pal-60", 0, ABSENT, 0 },
	{ ROCKCHIP, "ntsc", 0, 0, 525 },
	{ SUN4I, "secam", 0, ABSENT, 0 },
	{ SUN4I_6_3, "pal", 40, 3, 625 },
	{ SUN4I_6_3, "pal-60", 40, ABSENT, 0 },
};

TEST_EACH(norms_are_found_by_name, lookups)
{
	struct port *port = NULL;
	const struct norms *norms = &driver_port(&port, lookups[_i].driver)->norms;
	const struct norm *norm = norms_find(norms, lookups[_i].name);

	ck_assert_int_eq(norms->property, lookups[_i].property);
	ck_assert_int_eq(norm ? (int)norm->value : ABSENT, lookups[_i].value);
	ck_assert_int_eq(norm ? norm->lines : 0, lookups[_i].lines);
	ports_free(&port);
}

TEST(a_name_that_only_the_driver_knows_is_offered)
{
	struct drm_mode_property_enum names[] = { { 0, "NTSC_M" }, { 1, "HD480i" } };
	drmModePropertyRes mode = { .prop_id = 9, .count_enums = 2, .enums = names };
	struct norms norms;
	struct error error;

	norms_gather(&norms, &(struct norm_sources){ .driver = "other", .older_mode = &mode });
	ck_assert_int_eq(norms_check(&norms, "TV-1", "hd480i", &error), 0);
	ck_assert_int_lt(norms_check(&norms, "TV-1", "pal", &error), 0);
	ck_assert_str_eq(error.text, "TV-1 has no norm 'pal': use one of auto, ntsc, hd480i");
}

TEST(without_a_connector_only_a_misspelling_is_refused)
{
	struct error error;

	ck_assert_int_eq(norms_check(NULL, NULL, "auto", &error), 0);
	ck_assert_int_eq(norms_check(NULL, NULL, "SECAM", &error), 0);
	ck_assert_int_lt(norms_check(NULL, NULL, "ntcs", &error), 0);
	assert_contains(error.text, "'ntcs' is not a norm: use one of auto, pal, ntsc,");
}
