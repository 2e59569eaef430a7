#include "settings/file.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "tests/unit/harness.h"

static void collect(void *complaints, const char *text)
{
	buffer_printf(complaints, "%s\n", text);
}

static void parse_cleanly(struct settings *settings, const char *text)
{
	struct buffer complaints = { 0 };

	settings_init(settings);
	settings_parse(settings, NULL, text, strlen(text), collect, &complaints);
	ck_assert_str_eq(buffer_text(&complaints), "");
}

static const struct {
	const char *text, *login;
} lines[] = {
	{ "login=a b", "a b" },
	{ "[tvcon]\n\t LOGIN : a b \r\n", "a b" },
	{ "login = a b # why", "a b" },
	{ "login = a;b#c ; why", "a;b#c" },
	{ "login = \"a ; b # c\" # why", "a ; b # c" },
	{ "login = ' a '", " a " },
	{ "login = \"a\" b", "\"a\" b" },
	{ "login = x\nlogin = # none", "" },
	{ "login = a=b:c", "a=b:c" },
	{ "\xC2\xA0login\xC2\xA0=\xC2\xA0x\xC2\xA0", "x" },
	{ "# login = x\n; login = y\n\n", "" },
};

TEST_EACH(values_are_read_as_people_write_them, lines)
{
	struct settings settings;

	parse_cleanly(&settings, lines[_i].text);
	ck_assert_str_eq(settings.login, lines[_i].login);
}

TEST(a_long_value_is_read_whole)
{
	char text[600] = "login = ";
	struct settings settings;

	memset(text + strlen(text), 'x', OPTION_TEXT_MAX - 1);
	parse_cleanly(&settings, text);
	ck_assert_uint_eq(strlen(settings.login), OPTION_TEXT_MAX - 1);
}

TEST(bad_lines_are_numbered_and_skipped)
{
	static const char text[] = "blank = 5\nnonsense\n\nscael = fit\nblank = soon\ncec = off\n";
	struct buffer complaints = { 0 };
	struct settings settings;

	settings_init(&settings);
	ck_assert_int_eq(settings_parse(&settings, NULL, text, strlen(text), collect, &complaints),
			 3);
	assert_contains(complaints.data, "line 2: expected `key = value`");
	assert_contains(complaints.data, "line 4: unknown setting 'scael': did you mean 'scale'?");
	assert_contains(complaints.data, "line 5: blank: 'soon' is not");
	ck_assert_int_eq(settings.blank, 5);
	ck_assert(!settings.cec);
	buffer_free(&complaints);
}

static const struct {
	const char *text;
	int cols;
} sizes[] = {
	{ "grid = 80x24\nmode = system\n", 80 },
	{ "mode = system\ngrid = 80x24\n", 80 },
	{ "mode = system\ngrid = auto\n", 32 },
	{ "grid = auto\nmode = system\n", 32 },
	{ "grid = system\nmode = videotext\n", 32 },
	{ "grid = 80x24\nmode = auto\n", 80 },
	{ "mode = 50x20\ngrid = auto\n", 50 },
	{ "grid = 80x24\nmode = system\ngrid = auto\n", 32 },
};

TEST_EACH(a_grid_wins_over_a_mode_in_either_order, sizes)
{
	struct settings settings;

	parse_cleanly(&settings, sizes[_i].text);
	ck_assert_int_eq(settings_plan_console(&settings).size.cols, sizes[_i].cols);
}

static const struct {
	const char *before, *key, *value, *after;
} saves[] = {
	{ "", "blank", "60", "blank = 60\n" },
	{ "# mine\ncec=off", "blank", "60", "# mine\ncec=off\nblank = 60\n" },
	{ "  Blank  =  5  # why\n; end\n", "blank", "60", "  Blank  =  60  # why\n; end\n" },
	{ "blank = 1\nblank = 2\n", "blank", "60", "blank = 1\nblank = 60\n" },
	{ "#blank = 0\n\ncec = on\n", "blank", "60", "#blank = 0\nblank = 60\n\ncec = on\n" },
	{ "blank = 5\r\n# x\r\n", "blank", "60", "blank = 60\r\n# x\r\n" },
	{ "login =# why\n", "login", "a", "login = a # why\n" },
	{ "login = a # why\n", "login", "", "login =  # why\n" },
	{ "what is this\n", "login", "a ; b", "what is this\nlogin = \"a ; b\"\n" },
	{ "grid = 80x24\n", "mode", "system", "grid = auto\nmode = system\n" },
	{ "\xEF\xBB\xBF\xFF\xFE\n", "cec", "off", "\xEF\xBB\xBF\xFF\xFE\ncec = off\n" },
	{ "login = x # 5'\n", "login", "'a", "login = \"'a\" # 5'\n" },
	{ "mode = 80x24\n", "grid", "auto", "mode = auto\ngrid = auto\n" },
	{ "grid = 80x24\n", "mode", "50 X 20", "grid = 50x20\nmode = 50x20\n" },
	{ "mode = system\n", "mode", "auto", "mode = auto\n" },
};

TEST_EACH(saving_changes_only_the_value, saves)
{
	const char *const keys[] = { saves[_i].key, NULL };
	struct buffer after = { 0 };
	struct settings settings;

	settings_init(&settings);
	ck_assert_int_eq(settings_set(&settings, saves[_i].key, saves[_i].value, NULL), 0);
	ck_assert_int_eq(settings_rewrite(saves[_i].before, strlen(saves[_i].before), &settings,
					  keys, &after, NULL),
			 0);
	ck_assert_str_eq(buffer_text(&after), saves[_i].after);
	buffer_free(&after);
}

/* Returns whether each value was still there when it came to save the next. */
static bool save_again_and_again(const char *path, const char *key)
{
	enum { SAVES = 40 };
	struct settings settings;
	bool kept = true;

	settings_init(&settings);
	for (int n = 1; n <= SAVES && kept; n++) {
		struct buffer line = { 0 }, file = { 0 };

		buffer_printf(&line, "%s = %d\n", key, n);
		settings.position_x = settings.position_y = n;
		kept = settings_save(path, &settings, (const char *[]){ key, NULL }, NULL) == 0;
		usleep(1000);
		kept = kept && file_read(path, SETTINGS_FILE_MAX, &file, NULL) == 0 &&
		       strstr(buffer_text(&file), line.data);
		buffer_free(&line);
		buffer_free(&file);
	}
	return kept;
}

TEST(two_consoles_keep_each_others_saves)
{
	char path[] = "/dev/shm/tvcon-saves-XXXXXX";
	int status;

	close(mkstemp(path));
	if (fork() == 0)
		_exit(!save_again_and_again(path, "position-x"));

	bool kept = save_again_and_again(path, "position-y");

	wait(&status);
	unlink(path);
	ck_assert(kept && status == 0);
}

TEST(a_colour_is_never_taken_for_a_comment)
{
	static const char wrong[] = "foreground = #ffff\n";
	struct buffer complaints = { 0 };
	struct settings settings;

	parse_cleanly(&settings, "foreground = #fA0 # amber\nbackground=#001020\nlogin = #bad\n");
	ck_assert_int_eq(settings.terminal.foreground, OPTION_RGB | 0xFFAA00);
	ck_assert_int_eq(settings.terminal.background, OPTION_RGB | 0x001020);
	ck_assert_str_eq(settings.login, "");
	settings_parse(&settings, NULL, wrong, strlen(wrong), collect, &complaints);
	assert_contains(complaints.data, "'#ffff' is not one of");
	buffer_free(&complaints);
}
