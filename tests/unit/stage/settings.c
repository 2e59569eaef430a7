/* Which changes of settings reach the monitor, whose copy is saved and outlives the worker. */
#include "daemon/worker/view/view.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/fixture.h"

static int columns_of(struct stage *stage, const char *name)
{
	return grid_size(stage_view(stage, view_named(name), NULL)->screen->grid).cols;
}

TEST(a_sessions_size_outlasts_other_changes_but_not_the_session)
{
	struct fixture *fixture = fixture_create();
	struct stage *stage = fixture->stage;

	ck_assert_int_eq(stage_set(stage, "grid", "80x24", -1, NULL), 0);
	ck_assert_int_eq(stage_set_mode(stage, "50x20", false, NULL), 0);
	ck_assert_int_eq(stage_set_mode(stage, "system", false, NULL), 0);
	ck_assert_int_eq(stage_set(stage, "flash", "swap", -1, NULL), 0);
	ck_assert_int_eq(columns_of(stage, "console"), 32);
	ck_assert_str_eq(fixture->link.store.state.now.size, "80x24");
	stage_hand_over(stage);
	fixture_crash(fixture);
	ck_assert_int_eq(columns_of(fixture->stage, "console"), 32);
	fixture_log_out(fixture);
	ck_assert_int_eq(columns_of(fixture->stage, "console"), 64);
	ck_assert_int_eq(columns_of(fixture->stage, "log"), 64);
	fixture_destroy(fixture);
}

TEST(a_stored_size_replaces_the_sessions)
{
	struct fixture *fixture = fixture_create();
	struct stage *stage = fixture->stage;

	ck_assert_int_eq(stage_set_mode(stage, "50x20", false, NULL), 0);
	ck_assert_int_eq(stage_set(stage, "mode", "videotext", -1, NULL), 0);
	ck_assert_int_eq(columns_of(stage, "console"), 40);
	stage_hand_over(stage);
	fixture_crash(fixture);
	ck_assert_int_eq(columns_of(fixture->stage, "console"), 40);
	fixture_destroy(fixture);
}

static void press(struct stage *stage, enum keysym sym, int times)
{
	while (times-- > 0)
		stage_key(stage, &(struct key){ .sym = sym });
}

TEST(the_monitor_hears_of_a_trial_only_when_it_is_kept)
{
	struct fixture *fixture = fixture_create();
	struct stage *stage = fixture->stage;

	press(stage, KEYSYM_MENU, 1);
	press(stage, KEYSYM_DOWN, 1); /* TV */
	press(stage, KEYSYM_ENTER, 1);
	press(stage, KEYSYM_UP, 4); /* Progressive */
	press(stage, KEYSYM_ENTER, 1);
	ck_assert(stage->config.settings.progressive && !fixture->link.store.state.now.progressive);
	press(stage, KEYSYM_DOWN, 1); /* Keep it */
	press(stage, KEYSYM_ENTER, 1);
	ck_assert(stage->config.settings.progressive && fixture->link.store.state.now.progressive);
	fixture_destroy(fixture);
}
