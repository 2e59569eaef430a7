#include "settings/settings.h"

#include <errno.h>

#include "base/rgb.h"
#include "parser/terminal.h"
#include "tests/unit/harness.h"

static void set(struct settings *settings, const char *key, const char *value)
{
	struct error error = { "" };

	ck_assert_msg(settings_set(settings, key, value, &error) == 0, "%s", error.text);
}

TEST(every_default_is_a_value_that_its_row_accepts)
{
	struct settings settings, defaults;

	settings_init(&settings);
	settings_init(&defaults);
	for (size_t i = 0; i < settings_table.count; i++) {
		const struct option_row *row = &settings_table.rows[i];

		set(&settings, row->name, row->fallback);
		ck_assert_msg(option_equal(row, &settings, &defaults), "%s", row->name);
	}
}

static const struct {
	const char *key, *value, *reads;
} spellings[] = {
	{ "Screen_Reports", "yes", "on" }, { "framing", "7e2", "7E2" },
	{ "overscan", "5%", "5" },	   { "palette", "ANT64", "ant64" },
	{ "blank", "never", "0" },	   { "baud", "auto", "auto" },
	{ "mode", "auto", "terminal" },	   { "autologin", "Console", "Console" },
};

TEST_EACH(values_read_back_in_one_spelling, spellings)
{
	struct buffer value = { 0 };
	struct settings settings;

	settings_init(&settings);
	set(&settings, spellings[_i].key, spellings[_i].value);
	ck_assert_int_eq(settings_get(&settings, spellings[_i].key, &value, NULL), 0);
	ck_assert_str_eq(buffer_text(&value), spellings[_i].reads);
	buffer_free(&value);
}

static const struct {
	const char *key, *value, *complaint;
} refusals[] = {
	{ "grid", "80", "COLSxROWS from 2x1 to 400x200" },
	{ "grid", "401x24", "COLSxROWS" },
	{ "dialect", "vt999", "vt100|tellymate|rdt64|m6800|viewdata" },
	{ "baud", "299", "from 300" },
	{ "framing", "9N1", "like 8N1" },
	{ "resolution", "1280x", "like 1280x720" },
	{ "palette", "ant46", "colour-blind, or a path" },
	{ "view", "setup", "auto|console|log" },
	{ "autologin", "-f root", "not a user's name" },
	{ "output", "", "empty" },
	{ "background", "red", "cannot both be red" },
};

TEST_EACH(a_bad_value_is_named_and_changes_nothing, refusals)
{
	struct settings settings, before;
	struct error error;

	settings_init(&settings);
	set(&settings, "foreground", "red");
	before = settings;
	ck_assert_int_eq(settings_set(&settings, refusals[_i].key, refusals[_i].value, &error),
			 -EINVAL);
	assert_contains(error.text, refusals[_i].key);
	assert_contains(error.text, refusals[_i].complaint);
	ck_assert(option_equal(option_find(settings_table, refusals[_i].key, NULL), &settings,
			       &before));
}

static const struct {
	const char *key, *value;
	bool root;
} powers[] = {
	{ "login", "sh", true },      { "autologin", "pi", true },   { "font", "", true },
	{ "bell-player", "x", true }, { "serial", "ttyS0", true },   { "setup", "open", true },
	{ "palette", "a.pal", true }, { "palette", "ant64", false }, { "output", "/dev/fb0", true },
	{ "output", "auto", false },  { "xkb-layout", "de", false }, { "xkb-layout", "../x", true },
};

TEST_EACH(commands_users_and_paths_need_root, powers)
{
	const struct option_row *row = option_find(settings_table, powers[_i].key, NULL);

	ck_assert_int_eq(settings_need_root(row, powers[_i].value), powers[_i].root);
}

static void assert_plan(struct terminal_plan plan, const char *dialect, int cols, int rows)
{
	ck_assert_str_eq(dialect_names[plan.dialect], dialect);
	ck_assert_int_eq(plan.size.cols, cols);
	ck_assert_int_eq(plan.size.rows, rows);
}

TEST(a_dialect_brings_its_grid_unless_one_is_given)
{
	struct settings settings;

	settings_init(&settings);
	set(&settings, "dialect", "tellymate");
	assert_plan(settings_plan_console(&settings), "tellymate", 38, 25);
	set(&settings, "grid", "80x24");
	assert_plan(settings_plan_console(&settings), "tellymate", 80, 24);
	set(&settings, "mode", "terminal");
	assert_plan(settings_plan_console(&settings), "tellymate", 64, 30);
}

TEST(a_serial_port_takes_the_dialect_and_leaves_the_console_usable)
{
	struct settings settings;

	settings_init(&settings);
	set(&settings, "dialect", "m6800");
	set(&settings, "hex-debug", "on");
	set(&settings, "serial", "/dev/ttyS0");
	assert_plan(settings_plan_serial(&settings), "m6800", 80, 24);
	assert_plan(settings_plan_console(&settings), "vt100", 64, 30);
	ck_assert(settings_plan_serial(&settings).options.hex_debug);
	ck_assert(!settings_plan_console(&settings).options.hex_debug);
}

TEST(the_dialect_names_are_in_the_order_of_the_dialects)
{
	int i = 0;

	for (; dialects[i]; i++)
		ck_assert_str_eq(dialects[i]->name, dialect_names[i]);
	ck_assert_ptr_null(dialect_names[i]);
}

TEST(the_monitor_knows_which_colours_the_renderer_would_lose)
{
	static const int colours[] = { 0,
				       1,
				       2,
				       3,
				       4,
				       5,
				       6,
				       7,
				       8,
				       OPTION_RGB,
				       OPTION_RGB | 0x181818,
				       OPTION_RGB | 0x808080,
				       OPTION_RGB | 0xD03838,
				       OPTION_RGB | 0xFFFFFF };
	const size_t count = ARRAY_LEN(colours);

	for (int named = 0; palette_names[named]; named++) {
		for (size_t i = 0; i < count * count; i++) {
			struct terminal_options options = { .foreground = colours[i / count],
							    .background = colours[i % count] };
			struct palette palette;

			ck_assert_int_eq(palette_init_named(&palette, palette_names[named]), 0);
			terminal_choose_colours(&palette, &options);

			int contrast = rgb_contrast(palette.rgb[palette.foreground],
						    palette.rgb[palette.background]);

			ck_assert_msg(palette_hides_text(named, &options) == (contrast < 130),
				      "%s: %X on %X; update text_colours in settings/choices.c",
				      palette_names[named], options.foreground, options.background);
		}
	}
}
