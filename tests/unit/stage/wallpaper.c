#include "tests/unit/harness.h"
#include "tests/unit/stage/fixture.h"

TEST(a_wallpaper_outlives_a_crash_but_not_the_session)
{
	static const char ppm[] = "P6 1 1 255 abc";
	struct fixture *fixture = fixture_create();

	stage_set_wallpaper(fixture->stage, wallpaper_parse(ppm, strlen(ppm), NULL));
	fixture_crash(fixture);
	ck_assert_uint_eq(fixture->stage->appearance.theme.wallpaper->pixels[0], 0x616263);
	fixture_log_out(fixture);
	ck_assert_ptr_null(fixture->stage->appearance.theme.wallpaper);
	fixture_destroy(fixture);
}
