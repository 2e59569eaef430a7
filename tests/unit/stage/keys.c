
#include "daemon/worker/view/channel.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/fixture.h"

enum { CTRL_SHIFT = MODIFIER_CTRL | MODIFIER_SHIFT };

/* A letter for each key, in lower case on the remote control. */
static const struct key keys[128] = {
	['S'] = { KEYSYM_F1, .modifiers = MODIFIER_ALT },
	['T'] = { KEYSYM_TEXT, 'T', CTRL_SHIFT },
	['L'] = { KEYSYM_TEXT, 'l', CTRL_SHIFT },
	['N'] = { KEYSYM_RIGHT, .modifiers = CTRL_SHIFT },
	['P'] = { KEYSYM_LEFT, .modifiers = CTRL_SHIFT },
	['H'] = { KEYSYM_RIGHT, .modifiers = CTRL_SHIFT, .repeat = true },
	['R'] = { KEYSYM_RIGHT },
	['U'] = { KEYSYM_PAGE_UP, .modifiers = MODIFIER_SHIFT },
	['D'] = { KEYSYM_PAGE_DOWN, .modifiers = MODIFIER_SHIFT },
	['X'] = { KEYSYM_TEXT, 'x' },
	['^'] = { KEYSYM_OTHER },
	['+'] = { KEYSYM_TEXT, '+', MODIFIER_META | MODIFIER_SHIFT },
	['='] = { KEYSYM_TEXT, '=', MODIFIER_META },
	['-'] = { KEYSYM_TEXT, '-', MODIFIER_META },
	['_'] = { KEYSYM_TEXT, '-', MODIFIER_CTRL },
	['z'] = { KEYSYM_ZOOM, .remote = true },
	['r'] = { KEYSYM_RIGHT, .remote = true },
	['l'] = { KEYSYM_LEFT, .remote = true },
	['u'] = { KEYSYM_UP, .remote = true },
	['o'] = { KEYSYM_ENTER, .remote = true },
	['b'] = { KEYSYM_ESCAPE, .remote = true },
	['t'] = { KEYSYM_TELETEXT, .remote = true },
	['m'] = { KEYSYM_MENU, .remote = true },
};

static const struct {
	const char *presses, *view;
	int scrolled;
} journeys[] = {
	{ "N", "log", 0 },	  { "NNN", "console", 0 }, { "P", "pages", 0 },
	{ "NHHH", "log", 0 },	  { "R", "console", 0 },   { "LT", "pages", 0 },
	{ "LTT", "log", 0 },	  { "LSS", "log", 0 },	   { "STT", "console", 0 },
	{ "UUD", "console", 15 }, { "U^", "console", 15 }, { "UX", "console", 0 },
	{ "r", "log", 0 },	  { "l", "pages", 0 },	   { "rb", "console", 0 },
	{ "rbb", "console", 0 },  { "o", "setup", 0 },	   { "mb", "console", 0 },
	{ "tt", "console", 0 },	  { "lb", "console", 0 },  { "uu", "console", 30 },
	{ "uub", "console", 0 },
};

TEST_EACH(keys_move_between_the_views_and_through_the_scrollback, journeys)
{
	struct fixture *fixture = fixture_create();
	struct stage *stage = fixture->stage;

	for (int i = 0; i < 100; i++)
		channel_notice(stage_current_view(stage)->channel, "text");
	for (const char *press = journeys[_i].presses; *press; press++)
		stage_key(stage, &keys[(int)*press]);
	ck_assert_str_eq(view_name(stage_current_view(stage)->id), journeys[_i].view);
	ck_assert_int_eq(grid_view_offset(stage_current_view(stage)->screen->grid),
			 journeys[_i].scrolled);
	fixture_destroy(fixture);
}

static const struct {
	const char *from, *presses;
	struct grid_size size;
} zooms[] = {
	{ "terminal", "-", { 80, 24 } },     { "terminal", "--", { 80, 30 } },
	{ "terminal", "----", { 106, 36 } }, { "terminal", "+", { 64, 24 } },
	{ "terminal", "=+++", { 32, 15 } },  { "system", "++", { 20, 10 } },
	{ "videotext", "-", { 48, 22 } },    { "videotext", "+", { 40, 20 } },
	{ "128x60", "+", { 106, 36 } },	     { "128x60", "-", { 128, 60 } },
	{ "terminal", "_", { 64, 30 } },     { "terminal", "T-", { 64, 30 } },
	{ "terminal", "L-", { 80, 24 } },    { "terminal", "z", { 64, 24 } },
	{ "system", "zz", { 106, 36 } },
};

TEST_EACH(keys_make_the_text_larger_and_smaller, zooms)
{
	struct fixture *fixture = fixture_create();
	struct stage *stage = fixture->stage;

	ck_assert_int_eq(stage_set_mode(stage, zooms[_i].from, false, NULL), 0);
	for (const char *press = zooms[_i].presses; *press; press++)
		stage_key(stage, &keys[(int)*press]);
	ck_assert(grid_size_equal(grid_size(stage->views.all[VIEW_CONSOLE]->screen->grid),
				  zooms[_i].size));
	fixture_destroy(fixture);
}

TEST(the_test_card_goes_back_to_the_menu_and_the_menu_to_where_it_began)
{
	static const char *const names[] = { "log", "setup", "testcard" };
	struct fixture *fixture = fixture_create();
	struct stage *stage = fixture->stage;

	for (size_t i = 0; i < ARRAY_LEN(names); i++)
		stage_show(stage, stage_view(stage, view_named(names[i]), NULL));
	for (int i = 1; i >= 0; i--) {
		views_go_back(&stage->views);
		ck_assert_str_eq(view_name(stage_current_view(stage)->id), names[i]);
	}
	fixture_destroy(fixture);
}

TEST(a_setting_that_cannot_be_met_is_taken_back)
{
	struct fixture *fixture = fixture_create();
	struct error error;

	ck_assert_int_lt(stage_set(fixture->stage, "norm", "klingon", -1, &error), 0);
	ck_assert_str_eq(fixture->stage->config.settings.norm, "auto");
	ck_assert_str_eq(fixture->link.store.state.now.norm, "auto");
	fixture_destroy(fixture);
}
