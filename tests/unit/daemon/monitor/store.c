/* The rule that only root names commands, users and paths, and the vouchers that prove it. */
#include "daemon/monitor/store.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/file.h"
#include "base/text.h"
#include "daemon/common/loop.h"
#include "daemon/monitor/voucher.h"
#include "tests/unit/harness.h"

/* A literal's last NUL ends its last word. */
#define WORDS(literal) literal, sizeof(literal)

static char folder[] = "/tmp/tvcon-store-XXXXXX";
static char config[sizeof(folder) + 16];
static char *no_flags[] = { "tvcond", NULL };
static struct invocation invocation = { .argv = no_flags, .config_path = config };
static struct store store;
static struct error error;

static void remove_folder(void)
{
	unlink(config);
	rmdir(folder);
}

static void start(void)
{
	struct settings settings;

	ck_assert_ptr_nonnull(mkdtemp(folder));
	ck_assert_int_eq(atexit(remove_folder), 0);
	snprintf(config, sizeof(config), "%s/tvcon.conf", folder);
	settings_init(&settings);
	store_init(&store, &invocation, &settings);
}

static const char *saved_text(void)
{
	static struct buffer text;

	buffer_truncate(&text, 0);
	file_read(config, 4096, &text, NULL);
	return buffer_text(&text);
}

static int make_voucher_here(int type, const char *words, size_t size)
{
	int ends[2];

	ck_assert_int_eq(socketpair(AF_UNIX, type, 0, ends), 0);
	if (size)
		ck_assert_int_eq(write(ends[0], words, size), size);
	return ends[1];
}

/* As a client does: in a process of its own. */
static int make_voucher(int type, const char *words, size_t size)
{
	int ends[2], voucher;
	char byte = 0;

	ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
	if (fork() == 0)
		_exit(descriptor_send(ends[0], &byte, 1, make_voucher_here(type, words, size)) < 0);
	close(ends[0]);
	ck_assert_int_eq(descriptor_receive(ends[1], &byte, 1, &voucher), 1);
	wait(NULL);
	return voucher;
}

static int vouch(const char *words, size_t size)
{
	return store_set_vouched(&store, make_voucher(SOCK_DGRAM, words, size), &error);
}

static const char *const guarded[][2] = {
	{ "login", "sh" },	  { "autologin", "root" },  { "user", "root" },
	{ "bell-player", "id" },  { "font", "secret" },	    { "palette", "/secret" },
	{ "serial", "/dev/foo" }, { "output", "/dev/fb9" }, { "setup", "locked" },
	{ "AUX_PINS", "LED" },
};

TEST_EACH(the_worker_alone_cannot_set, guarded)
{
	start();
	ck_assert_int_eq(
		store_set(&store, guarded[_i][0], guarded[_i][1], AUTHOR_USER, false, &error),
		-EPERM);
	assert_contains(error.text, "only root");
	ck_assert_int_eq(store_undo(&store), -ENOENT);
}

TEST(a_change_can_be_undone_once_and_only_at_once)
{
	start();
	ck_assert_int_eq(store_set(&store, "overscan", "3", AUTHOR_USER, false, &error), 0);
	ck_assert_int_eq(store_set(&store, "overscan", "4", AUTHOR_USER, false, &error), 0);
	ck_assert_int_eq(store_undo(&store), 0);
	ck_assert_int_eq(store.state.now.overscan, 3);
	ck_assert_int_eq(store_undo(&store), -ENOENT);

	ck_assert_int_eq(vouch(WORDS("setup\0locked")), 0);
	store.undo_deadline = loop_now();
	ck_assert_int_eq(store_undo(&store), -ENOENT);
	ck_assert_int_eq(store.state.now.setup, SETUP_LOCKED);
}

TEST(a_console_cannot_be_made_headless)
{
	start();
	ck_assert_int_eq(store_set(&store, "output", "HEADLESS", AUTHOR_USER, false, &error),
			 -EINVAL);
	ck_assert_str_eq(store.state.now.output, "auto");
}

TEST(a_voucher_works_once)
{
	start();

	int voucher = make_voucher(SOCK_DGRAM, WORDS("autologin\0pi"));

	ck_assert_int_eq(store_set_vouched(&store, voucher, &error), 0);
	ck_assert_str_eq(store.state.now.autologin, "pi");
	ck_assert_int_eq(store_set_vouched(&store, voucher, &error), -EPERM);
}

TEST(other_descriptors_vouch_for_nothing)
{
	start();

	struct sockaddr_un any_name = { .sun_family = AF_UNIX };
	int named = make_voucher(SOCK_DGRAM, WORDS("autologin\0pi"));
	const int others[] = {
		-1,
		named,
		make_voucher(SOCK_STREAM, WORDS("autologin\0pi")),
		make_voucher(SOCK_SEQPACKET, WORDS("autologin\0pi")),
		make_voucher(SOCK_DGRAM, "", 0),
		make_voucher_here(SOCK_DGRAM, WORDS("autologin\0pi")),
		socket(AF_UNIX, SOCK_DGRAM, 0),
	};

	ck_assert_int_eq(bind(named, (void *)&any_name, sizeof(sa_family_t)), 0);
	for (size_t i = 0; i < ARRAY_LEN(others); i++)
		ck_assert_int_eq(store_set_vouched(&store, others[i], &error), -EPERM);
	ck_assert_str_eq(store.state.now.autologin, "");
}

TEST(a_voucher_has_two_words_and_perhaps_save)
{
	struct voucher voucher;

	ck_assert_int_eq(voucher_parse(&voucher, WORDS("font\0")), 0);
	ck_assert_str_eq(voucher.value, "");
	ck_assert(!voucher.save);
	ck_assert_int_eq(voucher_parse(&voucher, WORDS("font\0a\0save")), 0);
	ck_assert(voucher.save);
	ck_assert_int_eq(voucher_parse(&voucher, WORDS("font")), -EBADMSG);
	ck_assert_int_eq(voucher_parse(&voucher, "font\0a", 6), -EBADMSG);
	ck_assert_int_eq(voucher_parse(&voucher, WORDS("font\0a\0keep")), -EBADMSG);
}

TEST(what_root_set_for_this_run_is_not_saved_by_others)
{
	start();
	ck_assert_int_eq(vouch(WORDS("autologin\0pi")), 0);
	ck_assert_int_eq(store_save(&store, "autologin", &error), -EPERM);
	ck_assert_int_eq(store_set(&store, "overscan", "3", AUTHOR_USER, false, &error), 0);
	ck_assert_int_eq(store_save(&store, NULL, &error), 0);
	ck_assert_str_eq(saved_text(), "overscan = 3\n");
}

TEST(root_may_save_the_one_setting_that_it_asked_to)
{
	start();
	ck_assert_int_eq(vouch(WORDS("login\0sh")), 0);
	ck_assert_int_eq(vouch(WORDS("autologin\0pi\0save")), 0);
	ck_assert_int_eq(store_save(&store, "login", &error), -EPERM);
	ck_assert_int_eq(store_save(&store, "autologin", &error), 0);
	ck_assert_str_eq(saved_text(), "autologin = pi\n");
	ck_assert_int_eq(vouch(WORDS("autologin\0root")), 0);
	ck_assert_int_eq(store_save(&store, "autologin", &error), -EPERM);
}

TEST(a_setting_that_was_saved_and_changed_back_is_saved_again)
{
	start();
	ck_assert_int_eq(store_set(&store, "mode", "terminal", AUTHOR_USER, false, &error), 0);
	ck_assert_int_eq(store_save(&store, NULL, &error), 0);
	ck_assert_str_eq(saved_text(), "mode = terminal\n");
	ck_assert_int_eq(store_set(&store, "mode", "auto", AUTHOR_USER, false, &error), 0);
	ck_assert_int_eq(store_save(&store, NULL, &error), 0);
	ck_assert_str_eq(saved_text(), "mode = auto\n");
}

TEST(only_regular_files_that_root_named_are_opened)
{
	start();
	ck_assert_int_eq(chdir(folder), 0);
	ck_assert_int_eq(mkfifo(config, 0600), 0);
	text_copy(store.state.now.font, sizeof(store.state.now.font), config);
	ck_assert_int_eq(store_open_file(&store, THEME_FONT, &error), -EINVAL);
	assert_contains(error.text, "not a regular file");
	ck_assert_int_eq(store_open_file(&store, THEME_PALETTE, &error), -ENOENT);
	assert_contains(error.text, "name no such file");
	ck_assert_int_eq(store_open_file(&store, (enum theme_file)99, &error), -ENOENT);
}

static int set_as(enum author author, const char *key, const char *value)
{
	return store_set(&store, key, value, author, false, &error);
}

static void write_config(const char *text)
{
	ck_assert_int_eq(file_replace(config, text, strlen(text), &error), 0);
}

static void start_with(const char *text)
{
	struct settings settings;

	start();
	write_config(text);
	ck_assert_int_eq(settings_load(&settings, NULL, &invocation, &error), 0);
	store_init(&store, &invocation, &settings);
}

TEST(logout_ends_what_a_user_did_not_save_and_keeps_roots)
{
	start_with("overscan = 2\n");
	ck_assert_int_eq(vouch(WORDS("position-x\0-4")), 0);
	ck_assert(!store_end_session(&store));
	ck_assert_int_eq(set_as(AUTHOR_USER, "position-x", "9"), 0);
	ck_assert_int_eq(set_as(AUTHOR_USER, "face", "light"), 0);
	ck_assert_int_eq(store_save(&store, "face", &error), 0);
	ck_assert_int_eq(set_as(AUTHOR_MENU, "overscan", "9"), 0);
	ck_assert_int_eq(set_as(AUTHOR_ROOT, "grid", "2x1"), 0);
	ck_assert(store_end_session(&store));
	ck_assert_int_eq(store_undo(&store), -ENOENT);
	ck_assert_int_eq(store.state.now.position_x, -4);
	ck_assert_int_eq(store.state.now.overscan, 2);
	ck_assert_int_eq(store.state.now.face, FACE_LIGHT);
	ck_assert_str_eq(store.state.now.size, "auto");
}

TEST(the_menu_saves_neither_roots_changes_nor_the_last_users)
{
	start();
	ck_assert_int_eq(set_as(AUTHOR_USER, "face", "light"), 0);
	store_end_session(&store);
	ck_assert_int_eq(vouch(WORDS("flash\0swap")), 0);
	ck_assert_int_eq(set_as(AUTHOR_MENU, "norm", "pal"), 0);
	ck_assert_int_eq(store_save(&store, NULL, &error), 0);
	ck_assert_str_eq(saved_text(), "norm = pal\n");
}

static const char *const hindrances[][2] = {
	{ "grid", "2x1" },	  { "mode", "400x200" }, { "xkb-layout", "fr" },
	{ "view", "log" },	  { "blank", "1" },	 { "repeat-delay", "100" },
	{ "output", "HDMI-A-2" }, { "norm", "secam" },	 { "dialect", "viewdata" },
	{ "echo", "on" },	  { "hex-debug", "on" }, { "screen-reports", "on" },
	{ "cr-out", "on" },	  { "char-bits", "7" },
};

TEST_EACH(what_could_hinder_a_login_is_only_for_a_users_own_session, hindrances)
{
	const char *key = hindrances[_i][0], *value = hindrances[_i][1];

	start();
	ck_assert_int_eq(store_set(&store, key, value, AUTHOR_USER, true, &error), -EPERM);
	assert_contains(error.text, "at the login prompt");
	ck_assert_int_eq(set_as(AUTHOR_USER, key, value), 0);
	ck_assert_int_eq(store_save(&store, key, &error), -EPERM);
	assert_contains(error.text, "keep others from logging in");
	ck_assert_int_eq(set_as(AUTHOR_MENU, "overscan", "3"), 0);
	ck_assert_int_eq(store_save(&store, NULL, &error), -EPERM);
	ck_assert_str_eq(saved_text(), "overscan = 3\n");
}

static const struct {
	const char *file, *key, *value;
} kept_files[] = {
	{ "setup = locked\n", "overscan", "3" },      { "setup = lock\n", "overscan", "3" },
	{ "palette = /a.pal\n", "palette", "ant64" }, { "view = pages\n", "view", "console" },
	{ "grid = 20x4\n", "mode", "system" },
};

TEST_EACH(a_user_cannot_save_over_what_root_wrote_even_before_a_reload, kept_files)
{
	start();
	write_config(kept_files[_i].file);
	ck_assert_int_eq(set_as(AUTHOR_USER, kept_files[_i].key, kept_files[_i].value), 0);
	ck_assert_int_eq(store_save(&store, kept_files[_i].key, &error), -EPERM);
	ck_assert_int_eq(store_save(&store, NULL, &error), -EPERM);
	ck_assert_str_eq(saved_text(), kept_files[_i].file);
}

TEST(locked_leaves_saving_to_root_and_a_path_stays_roots)
{
	start_with("setup = locked\npalette = /a.pal\n");
	ck_assert_int_eq(set_as(AUTHOR_USER, "palette", "default"), -EPERM);
	ck_assert_int_eq(vouch(WORDS("view\0log\0save")), 0);
	ck_assert_int_eq(store_save(&store, "view", &error), 0);
	assert_contains(saved_text(), "view = log\n");
}

TEST(a_users_line_options_serve_the_serial_view_and_never_the_prompt)
{
	const struct settings *now = &store.state.now;

	start_with("serial = /dev/ttyS9\necho = off # why\n");
	ck_assert_int_eq(store_set(&store, "echo", "on", AUTHOR_MENU, true, &error), 0);
	ck_assert_int_eq(store_save(&store, NULL, &error), 0);
	ck_assert_str_eq(saved_text(),
			 "serial = /dev/ttyS9\necho = on # for the serial view only # why\n");
	ck_assert_int_eq(store_reload(&store, &error), 0);
	ck_assert(settings_plan_serial(now).options.echo);
	ck_assert_int_eq(vouch(WORDS("serial\0")), 0);
	ck_assert(!settings_plan_console(now).options.echo);

	ck_assert_int_eq(vouch(WORDS("echo\0on\0save")), 0);
	ck_assert_int_eq(store_save(&store, "echo", &error), 0);
	ck_assert_str_eq(saved_text(), "serial = /dev/ttyS9\necho = on # why\n");
	ck_assert(settings_plan_console(now).options.echo);
}

static const char *const slips[] = { "setup = lock\n",		"setup locked\n",
				     "stup = locked\n",		"set up = locked\n",
				     "[main] setup = locked\n", "setup = open\nsetup =\n" };

TEST_EACH(a_lock_fails_shut, slips)
{
	struct settings at_start;

	start_with("setup = locked\n");
	write_config(slips[_i]);
	ck_assert_int_eq(store_reload(&store, &error), 0);
	ck_assert_int_eq(store.state.now.setup, SETUP_LOCKED);
	ck_assert_int_eq(settings_load(&at_start, NULL, &invocation, &error), 0);
	ck_assert_int_eq(at_start.setup, SETUP_LOCKED);
}

TEST(a_bad_line_or_file_keeps_what_is_in_force)
{
	struct settings at_start;

	start_with("login = mine\noverscan = 4\nface = light\n");
	write_config("?!\noverscan = four\n");
	ck_assert_int_eq(store_reload(&store, &error), 0);
	ck_assert_str_eq(store.state.now.login, "mine");
	ck_assert_int_eq(store.state.now.overscan, 4);
	ck_assert_int_eq(store.state.now.face, FACE_BOLD);

	ck_assert_int_eq(unlink(config), 0);
	ck_assert_int_eq(symlink(folder, config), 0);
	ck_assert_int_eq(store_reload(&store, &error), -EISDIR);
	ck_assert_str_eq(store.state.now.login, "mine");
	ck_assert_int_eq(settings_load(&at_start, NULL, &invocation, &error), 0);
	ck_assert(at_start.setup == SETUP_LOCKED && !at_start.kernel_log && !at_start.boot_status);
}

static const struct {
	const char *file, *roots_key, *roots_value, *key, *value;
} detours[] = {
	{ "palette = /light.pal\n", "flash", "swap", "foreground", "#ffffff" },
	{ "", "background", "#ffffff", "foreground", "#fffffe" },
	{ "lf-in = on\n", "serial", "/dev/ttyS9", "lf-in", "off" },
	{ "view = console\n", "serial", "/dev/ttyS9", "view", "auto" },
	{ "", "flash", "swap", "hardware-scaling", "off" },
};

TEST_EACH(a_value_is_judged_beside_roots_own, detours)
{
	char words[64];
	int size = snprintf(words, sizeof(words), "%s%c%s", detours[_i].roots_key, 0,
			    detours[_i].roots_value);

	start_with(detours[_i].file);
	ck_assert_int_eq(vouch(words, (size_t)size + 1), 0);
	ck_assert_int_eq(set_as(AUTHOR_USER, "background", "black"), 0);
	ck_assert_int_eq(set_as(AUTHOR_MENU, detours[_i].key, detours[_i].value), 0);
	ck_assert_int_eq(store_save(&store, detours[_i].key, &error), -EPERM);
	ck_assert_str_eq(saved_text(), detours[_i].file);
}

TEST(the_mark_of_a_users_line_option_survives_tidying)
{
	start_with("echo = on \t # For the serial view only\n");
	ck_assert(!settings_plan_console(&store.state.now).options.echo);
}

TEST(a_file_that_goes_missing_keeps_roots_settings_in_force)
{
	start_with("setup = locked\nface = light\n");
	ck_assert_int_eq(unlink(config), 0);
	ck_assert_int_eq(store_reload(&store, &error), 0);
	ck_assert(store.state.now.setup == SETUP_LOCKED && store.state.now.face == FACE_BOLD);
	ck_assert_int_eq(symlink("/no/such", config), 0);
	ck_assert_int_lt(store_reload(&store, &error), 0);
}

TEST(a_reload_keeps_a_setting_whose_new_file_is_missing_or_refused)
{
	start_with("palette = amber\n");
	write_config("palette = ./none.pal\nfont = /dev/null\nglyphs = tvcon.conf\nblank = 60\n");
	ck_assert_int_eq(store_reload(&store, &error), 0);
	ck_assert_str_eq(store.state.now.palette, "amber");
	ck_assert_str_eq(store.state.now.font, "");
	ck_assert_str_eq(store.state.now.glyphs, config);
	ck_assert(store_refuse_file(&store, THEME_GLYPHS));
	ck_assert(!store_refuse_file(&store, THEME_GLYPHS) &&
		  !store_refuse_file(&store, THEME_FILES));
	store_end_session(&store);
	ck_assert_str_eq(store.state.now.glyphs, "");
	ck_assert_int_eq(store.state.now.blank, 60);
}

TEST(a_worker_cannot_refuse_a_file_that_no_reload_brought)
{
	start_with("palette = /a.pal\n");
	ck_assert(!store_refuse_file(&store, THEME_PALETTE));
	ck_assert_int_eq(store_reload(&store, &error), 0);
	ck_assert_int_eq(vouch(WORDS("palette\0/b.pal")), 0);
	ck_assert(!store_refuse_file(&store, THEME_PALETTE));
	ck_assert_str_eq(store.state.now.palette, "/b.pal");
}

TEST(a_secondary_console_leaves_the_login_to_the_first_and_keeps_its_socket)
{
	invocation.is_secondary = true;
	start_with("vt = 3\nlogin = top\nautologin = ann\nview = log\nblank = 60\n");
	ck_assert(!*store.state.now.login && !*store.state.now.autologin);
	ck_assert(store.state.now.view == VIEW_AUTO && store.state.now.blank == 60);
	ck_assert_int_eq(vouch(WORDS("login\0top")), -EINVAL);
	ck_assert_int_eq(unlink(config), 0);
	ck_assert_int_eq(store_reload(&store, &error), 0);
	ck_assert_str_eq(store.state.now.socket, CONTROL_DEFAULT_SOCKET ".3");
}
