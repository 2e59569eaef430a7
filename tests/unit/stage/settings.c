/* Which changes of settings reach the monitor, whose copy is saved and outlives the worker. */
#include "daemon/worker/stage/configure.h"
#include "daemon/worker/stage/keys.h"
#include "daemon/worker/view/view.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/fixture.h"

static int columns_of(struct stage *stage, const char *name)
{
	return grid_size(stage_find_view(stage, name)->screen->grid).cols;
}

TEST(a_sessions_size_outlasts_other_changes_but_not_the_session)
{
	struct fixture *fixture = fixture_create();
	struct stage *stage = &fixture->stage;

	ck_assert_int_eq(stage_set(stage, "grid", "80x24", NULL), 0);
	ck_assert_int_eq(configure_mode(stage, "50x20", false, NULL), 0);
	ck_assert_int_eq(configure_mode(stage, "system", false, NULL), 0);
	ck_assert_int_eq(stage_set(stage, "flash", "swap", NULL), 0);
	ck_assert_int_eq(columns_of(stage, "console"), 32);
	ck_assert_str_eq(fixture->link.settings.grid, "80x24");
	ck_assert(!fixture->link.settings.mode_given);
	configure_end_session(stage);
	ck_assert_int_eq(columns_of(stage, "console"), 80);
	ck_assert_int_eq(columns_of(stage, "log"), 80);
	fixture_destroy(fixture);
}

TEST(a_lasting_size_replaces_the_sessions)
{
	struct fixture *fixture = fixture_create();
	struct stage *stage = &fixture->stage;

	ck_assert_int_eq(configure_mode(stage, "50x20", false, NULL), 0);
	ck_assert_int_eq(stage_set(stage, "mode", "videotext", NULL), 0);
	ck_assert_int_eq(columns_of(stage, "console"), 40);
	configure_end_session(stage);
	ck_assert_int_eq(columns_of(stage, "console"), 40);
	fixture_destroy(fixture);
}

static void press(struct stage *stage, enum keysym sym, int times)
{
	while (times-- > 0)
		keys_dispatch(stage, &(struct key){ .sym = sym });
}

TEST(the_monitor_hears_of_a_trial_only_when_it_is_kept)
{
	struct fixture *fixture = fixture_create();
	struct stage *stage = &fixture->stage;

	press(stage, KEYSYM_MENU, 1);
	press(stage, KEYSYM_DOWN, 1); /* TV */
	press(stage, KEYSYM_ENTER, 1);
	press(stage, KEYSYM_UP, 4); /* Progressive */
	press(stage, KEYSYM_ENTER, 1);
	ck_assert(stage->settings.progressive && !fixture->link.settings.progressive);
	press(stage, KEYSYM_DOWN, 1); /* Keep it */
	press(stage, KEYSYM_ENTER, 1);
	ck_assert(stage->settings.progressive && fixture->link.settings.progressive);
	fixture_destroy(fixture);
}
