/* The rule that only root names commands, users and paths, and the vouchers that prove it. */
#include "daemon/monitor/store.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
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
	ck_assert_int_eq(store_set(&store, guarded[_i][0], guarded[_i][1], &error), -EPERM);
	assert_contains(error.text, "only root");
	ck_assert_int_eq(store_undo(&store), -ENOENT);
}

TEST(a_change_can_be_undone_once_and_only_at_once)
{
	start();
	ck_assert_int_eq(store_set(&store, "overscan", "3", &error), 0);
	ck_assert_int_eq(store_set(&store, "overscan", "4", &error), 0);
	ck_assert_int_eq(store_undo(&store), 0);
	ck_assert_int_eq(store.now.overscan, 3);
	ck_assert_int_eq(store_undo(&store), -ENOENT);

	ck_assert_int_eq(vouch(WORDS("setup\0locked")), 0);
	store.undo_deadline = loop_now();
	ck_assert_int_eq(store_undo(&store), -ENOENT);
	ck_assert_int_eq(store.now.setup, SETUP_LOCKED);
}

TEST(a_console_cannot_be_made_headless)
{
	start();
	ck_assert_int_eq(store_set(&store, "output", "HEADLESS", &error), -EINVAL);
	ck_assert_str_eq(store.now.output, "auto");
}

TEST(a_voucher_works_once)
{
	start();

	int voucher = make_voucher(SOCK_DGRAM, WORDS("autologin\0pi"));

	ck_assert_int_eq(store_set_vouched(&store, voucher, &error), 0);
	ck_assert_str_eq(store.now.autologin, "pi");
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
	ck_assert_str_eq(store.now.autologin, "");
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
	ck_assert_int_eq(store_set(&store, "overscan", "3", &error), 0);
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
	ck_assert_int_eq(store_set(&store, "mode", "terminal", &error), 0);
	ck_assert_int_eq(store_save(&store, NULL, &error), 0);
	ck_assert_str_eq(saved_text(), "mode = terminal\n");
	ck_assert_int_eq(store_set(&store, "mode", "auto", &error), 0);
	ck_assert_int_eq(store_save(&store, NULL, &error), 0);
	ck_assert_str_eq(saved_text(), "mode = auto\n");
}

TEST(only_regular_files_that_root_named_are_opened)
{
	start();
	ck_assert_int_eq(chdir(folder), 0);
	ck_assert_int_eq(mkfifo(config, 0600), 0);
	text_copy(store.now.font, sizeof(store.now.font), config);
	ck_assert_int_eq(store_open_file(&store, THEME_FONT, &error), -EINVAL);
	assert_contains(error.text, "not a regular file");
	ck_assert_int_eq(store_open_file(&store, THEME_PALETTE, &error), -ENOENT);
	assert_contains(error.text, "name no such file");
	ck_assert_int_eq(store_open_file(&store, (enum theme_file)99, &error), -ENOENT);
}
