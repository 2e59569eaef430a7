/* The menu, worked with a remote's arrows, OK and Back, against real settings. */
#include <errno.h>

#include "daemon/worker/view/setup/draw.h"
#include "daemon/worker/view/setup/pages.h"
#include "daemon/worker/view/setup/specimen.h"
#include "daemon/worker/view/setup/values.h"
#include "renderer/export/export.h"
#include "tests/unit/harness.h"

static struct world {
	struct settings settings, stored, saved;
	struct menu menu;
	int save_result;
	const char *shown;
	char text[2048];
} world;

static int set(UNUSED void *user, const char *key, const char *value, bool on_trial)
{
	ck_assert(!settings_need_root(option_find(settings_table, key, NULL), value));
	if (strcmp(key, "resolution") == 0 && strcmp(value, "auto") != 0)
		return -EINVAL;
	if (!on_trial)
		settings_set(&world.stored, key, value, NULL);
	return settings_set(&world.settings, key, value, NULL);
}

static int save(UNUSED void *user)
{
	world.saved = world.settings;
	return world.save_result;
}

static const char *norm_at(UNUSED void *user, int index)
{
	return (const char *[]){ "ntsc", "pal", NULL }[MIN(index, 2)];
}

static const char *view_at(UNUSED void *user, int index)
{
	return (const char *[]){ "console", "pages", "novel", NULL }[MIN(index, 3)];
}

static void show_view(UNUSED void *user, const char *name)
{
	world.shown = name;
}

static void quit(void *user)
{
	show_view(user, "the one before");
}

static int lock(UNUSED void *user, struct error *error)
{
	return error_set(error, -EPERM, "nobody is logged in");
}

static void start(void)
{
	world = (struct world){ .shown = "setup" };
	settings_init(&world.settings);
	world.stored = world.settings;
	menu_init(&world.menu, &(struct menu_host){ NULL, &world.settings, set, save, norm_at,
						    view_at, show_view, quit, lock });
}

static void given(const char *key, const char *value)
{
	ck_assert_int_eq(settings_set(&world.settings, key, value, NULL), 0);
}

static void press(enum keysym sym)
{
	menu_key(&world.menu, &(struct key){ .sym = sym, .remote = true });
}

static const struct menu_page *page(void)
{
	return world.menu.path[world.menu.depth].page;
}

static const struct menu_item *selected(void)
{
	return &page()->items[world.menu.path[world.menu.depth].selected];
}

static void go_to(const char *label)
{
	for (int i = 0; i < page()->count && strcmp(selected()->label, label) != 0; i++)
		press(KEYSYM_DOWN);
	ck_assert_str_eq(selected()->label, label);
}

static void choose(const char *label)
{
	go_to(label);
	press(KEYSYM_ENTER);
}

static const char *screen_text(void)
{
	struct buffer text = { 0 };
	struct theme theme;

	ck_assert_int_eq(theme_init(&theme), 0);

	struct screen *screen = screen_create(mode_size(MODE_SYSTEM), 0, &theme);

	menu_draw(&world.menu, screen);
	export_screen(screen, EXPORT_TEXT, &text);
	memcpy(world.text, text.data, text.size + 1);
	buffer_free(&text);
	screen_destroy(screen);
	theme_release(&theme);
	return world.text;
}

static void wait_seconds(int seconds)
{
	while (seconds-- > 0)
		menu_tick(&world.menu);
}

static void assert_item_is_shown_whole(const struct menu_item *item)
{
	const char *help = item->help ? item->help : value_row(item)->help;
	const char *last_word = strrchr(help, ' ') + 1;

	assert_contains(screen_text(), item->label);
	assert_contains(world.text, last_word);
}

/* Every value of a setting comes round, fits beside its label, and needs no root: see set(). */
static void try_every_value(const struct menu_item *item)
{
	setting_text value, caption;

	for (int i = 0; value_at(&world.menu.host, item, i, value); i++) {
		set(NULL, item->key, value, false);
		value_caption(&world.settings, item, caption);
		assert_contains(screen_text(), caption);
		assert_item_is_shown_whole(item);
	}
	given(item->key, value_row(item)->fallback);
}

TEST_LOOP(every_page_is_reached_and_fits, 7)
{
	start();
	for (int i = 0; i < _i; i++)
		press(KEYSYM_DOWN);
	assert_item_is_shown_whole(selected());
	press(KEYSYM_RIGHT);
	ck_assert_int_eq(world.menu.depth, 1);
	ck_assert_int_le(page()->count, MENU_ITEMS_MAX);
	for (int i = 0; i < page()->count; i++, press(KEYSYM_DOWN)) {
		if (selected()->key)
			try_every_value(selected());
		else if (*selected()->help)
			assert_item_is_shown_whole(selected());
	}
	press(KEYSYM_ESCAPE);
	ck_assert_ptr_eq(selected(), &menu_main_page.items[_i]);
	ck_assert_str_eq(world.shown, "setup");
	press(KEYSYM_ESCAPE);
	ck_assert_str_eq(world.shown, "the one before");
}

TEST(changes_are_made_at_once_and_saved_on_request)
{
	start();
	choose("Terminal");
	choose("Local echo");
	ck_assert(world.settings.terminal.echo && !world.saved.terminal.echo);
	assert_contains(screen_text(), "not saved");
	press(KEYSYM_ESCAPE);
	world.save_result = -ENOSPC;
	choose("Save");
	assert_contains(screen_text(), "Not saved: No space");
	world.save_result = 0;
	menu_key(&world.menu, &(struct key){ .text = 's' });
	ck_assert(world.saved.terminal.echo && !world.menu.unsaved);
	assert_contains(screen_text(), "Saved.");
	choose("Quit");
	ck_assert_str_eq(world.shown, "the one before");
}

TEST(values_wrap_around_and_odd_ones_have_neighbours)
{
	start();
	choose("Serial port");
	given("baud", "31250");
	press(KEYSYM_RIGHT);
	ck_assert_int_eq(world.settings.baud, 38400);
	given("baud", "31250");
	press(KEYSYM_LEFT);
	ck_assert_int_eq(world.settings.baud, 28800);
	given("baud", "921600");
	press(KEYSYM_RIGHT);
	ck_assert_int_eq(world.settings.baud, BAUD_AUTO);
	press(KEYSYM_LEFT);
	ck_assert_int_eq(world.settings.baud, 921600);
}

TEST(the_mode_comes_round_to_auto)
{
	start();
	choose("Text");
	press(KEYSYM_LEFT);
	ck_assert_str_eq(world.settings.size, "128x60");
	press(KEYSYM_RIGHT);
	ck_assert_str_eq(world.settings.size, "auto");
	press(KEYSYM_RIGHT);
	ck_assert_str_eq(world.settings.size, "terminal");
}

TEST(each_size_is_shown_in_itself_and_changes_nothing_until_it_is_kept)
{
	start();
	choose("Text size");
	assert_contains(screen_text(), "64x30");
	assert_contains(world.text, "need smaller letters");
	press(KEYSYM_RIGHT);
	assert_contains(screen_text(), "There is room for htop");
	ck_assert_int_eq(menu_grid(&world.menu).cols, 80);
	for (int i = 0; i < 20; i++)
		press(KEYSYM_LEFT);
	assert_contains(screen_text(), "Text size  20x10");
	assert_contains(world.text, "OK Keep");
	press(KEYSYM_ESCAPE);
	ck_assert_str_eq(world.settings.size, "auto");
	press(KEYSYM_ENTER);
	press(KEYSYM_LEFT);
	press(KEYSYM_ENTER);
	ck_assert_str_eq(world.saved.size, "64x24");
	assert_contains(screen_text(), "Saved.");
}

TEST(keeping_a_size_saves_no_other_change)
{
	start();
	choose("Terminal");
	choose("Local echo");
	press(KEYSYM_ESCAPE);
	choose("Text size");
	press(KEYSYM_RIGHT);
	press(KEYSYM_ENTER);
	ck_assert_str_eq(world.settings.size, "80x24");
	ck_assert(!world.saved.terminal.echo && world.menu.unsaved);
}

TEST(a_lock_that_is_refused_says_why)
{
	start();
	choose("Lock");
	assert_contains(screen_text(), "Nobody is logged in.");
}

TEST(the_backgrounds_colour_is_passed_over)
{
	start();
	given("background", "black");
	choose("Text");
	choose("Foreground");
	assert_contains(screen_text(), "Red");
}

TEST(a_path_is_neither_shown_nor_lost)
{
	start();
	given("palette", "/root/mine.pal");
	choose("Text");
	choose("Palette");
	ck_assert_ptr_null(strstr(screen_text(), "mine"));
	assert_contains(world.text, "Only root");
	press(KEYSYM_ESCAPE);
	choose("Defaults");
	choose("Restore the defaults");
	ck_assert_str_eq(world.settings.palette, "/root/mine.pal");
}

static void try_ntsc(void)
{
	start();
	choose("TV");
	choose("Norm");
	ck_assert_str_eq(world.settings.norm, "ntsc");
}

TEST(a_risky_change_goes_back_after_fifteen_seconds)
{
	try_ntsc();
	wait_seconds(10);
	assert_contains(screen_text(), "Going back in 5 s");
	press(KEYSYM_RIGHT);
	wait_seconds(14);
	menu_key(&world.menu, &(struct key){ .text = 's' });
	ck_assert_str_eq(world.saved.norm, "");
	ck_assert_str_eq(world.settings.norm, "pal");
	wait_seconds(1);
	ck_assert_str_eq(world.settings.norm, "auto");
	ck_assert_str_eq(selected()->label, "Norm");
}

TEST(a_risky_change_stays_once_confirmed)
{
	try_ntsc();
	ck_assert_str_eq(world.stored.norm, "auto");
	choose("Keep it");
	ck_assert_str_eq(world.stored.norm, "ntsc");
	wait_seconds(20);
	menu_restart(&world.menu);
	ck_assert_str_eq(world.settings.norm, "ntsc");
}

TEST_LOOP(anything_but_confirming_takes_it_back, 3)
{
	try_ntsc();
	if (_i == 2)
		menu_restart(&world.menu);
	else
		press(_i ? KEYSYM_ENTER : KEYSYM_ESCAPE);
	ck_assert_str_eq(world.settings.norm, "auto");
	ck_assert_int_eq(world.menu.trial.seconds_left, 0);
}

TEST(a_display_that_refuses_everything_starts_no_trial)
{
	start();
	choose("TV");
	choose("Resolution");
	assert_contains(screen_text(), "offers no other");
	ck_assert_int_eq(world.menu.trial.seconds_left, 0);
}

TEST(defaults_ask_first_and_put_the_signal_on_trial)
{
	start();
	given("norm", "pal");
	given("position-x", "8");
	given("dialect", "m6800");
	given("xkb-layout", "de");
	choose("Defaults");
	press(KEYSYM_ENTER);
	ck_assert_int_eq(world.settings.position_x, 8);
	press(KEYSYM_ENTER);
	choose("Restore the defaults");
	ck_assert(!world.settings.position_x && !world.settings.dialect);
	ck_assert_str_eq(world.settings.xkb_layout, "de");
	ck_assert_str_eq(world.settings.norm, "auto");
	assert_contains(screen_text(), "Going back in 15 s");
	wait_seconds(15);
	ck_assert_str_eq(world.settings.norm, "pal");
	ck_assert_int_eq(world.settings.dialect, 0);
}

TEST(a_held_key_does_not_run_on_into_the_next_page)
{
	start();
	go_to("Terminal");
	press(KEYSYM_RIGHT);
	menu_key(&world.menu, &(struct key){ .sym = KEYSYM_RIGHT, .repeat = true });
	ck_assert_int_eq(world.settings.dialect, 0);
	press(KEYSYM_RIGHT);
	menu_key(&world.menu, &(struct key){ .sym = KEYSYM_RIGHT, .repeat = true });
	ck_assert_int_eq(world.settings.dialect, 2);
}

TEST(views_and_the_test_card_are_offered)
{
	start();
	choose("Switch view");
	choose("Teletext");
	ck_assert_str_eq(world.shown, "pages");
	choose("novel");
	ck_assert_str_eq(world.shown, "novel");
	press(KEYSYM_LEFT);
	choose("TV");
	choose("Test card");
	ck_assert_str_eq(world.shown, "testcard");
}

TEST(the_font_turns_its_sheets_and_changes_its_weight)
{
	start();
	choose("Text");
	choose("View the font");
	assert_contains(screen_text(), "@ A B C D E F G H I J K L M N O");
	press(KEYSYM_RIGHT);
	assert_contains(screen_text(), "Code page 437, 80-FF");
	press(KEYSYM_ENTER);
	ck_assert_int_eq(world.settings.face, FACE_LIGHT);
}

TEST(the_last_sheet_has_the_users_glyphs)
{
	static const uint16_t rows[CELL_HEIGHT] = { 1 };
	struct glyphs *glyphs = glyphs_create();
	struct specimen specimen;

	ck_assert_int_eq(glyphs_define(glyphs, 1000, rows), 0);
	specimen_make(&specimen, glyphs, -1);
	ck_assert_int_eq(specimen.number, specimen.sheets - 1);
	ck_assert_uint_eq(specimen.codepoints[specimen.count - 1], CODEPOINT_GLYPH_BASE + 1000);
	glyphs_destroy(glyphs);
}
