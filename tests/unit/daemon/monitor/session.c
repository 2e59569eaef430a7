#include "daemon/monitor/session.h"

#include "base/buffer.h"
#include "base/text.h"
#include "daemon/common/loop.h"
#include "daemon/monitor/login.h"
#include "tests/unit/harness.h"

TEST(sessions_that_end_at_once_are_started_ever_more_slowly)
{
	struct session session = { 0 };
	int64_t delay = 0;

	for (int i = 0; i < 100; i++) {
		int64_t before = delay;

		session.started = loop_now();
		delay = session_next_delay(&session);
		ck_assert_int_ge(delay, before);
	}
	ck_assert_int_gt(delay, 10000);
	ck_assert_int_lt(delay, 15000);

	session.started = loop_now() - 60000;
	ck_assert_int_eq(session_next_delay(&session), 0);
	ck_assert_int_eq(session.short_lives, 0);
}

static bool login_command_has(const struct settings *settings, const char *part)
{
	struct login_command command;
	const char **words = command.words;
	struct buffer line = { 0 };

	login_get_command(settings, 0, &command);
	for (const char **word = words; *word; word++)
		buffer_printf(&line, "%s ", *word);

	bool found = strstr(buffer_text(&line), part);

	buffer_free(&line);
	return found;
}

TEST(the_password_is_skipped_only_for_autologin)
{
	ck_assert(!login_command_has(&(struct settings){ 0 }, "-f "));
	ck_assert(login_command_has(&(struct settings){ .autologin = "pi" }, "-f "));
	ck_assert(login_command_has(&(struct settings){ .autologin = "pi" }, " pi "));
}

TEST(the_login_setting_is_a_shell_command)
{
	ck_assert(login_command_has(&(struct settings){ .login = "a | b" }, "/bin/sh -c a | b "));
}

static const struct {
	const char *setting, *script;
} scripts[] = {
	{ "cat -v", "exec cat -v" },
	{ " /bin/login -f bob 2>&1;", " exec /bin/login -f bob 2>&1;" },
	{ "exec cat", "exec cat" },
	{ "A=1 B='x y' cat a=b", "A=1 B='x y' exec cat a=b" },
	{ "clear; cd /tmp && cat 'a;ls' \"\\\";ls\" \\;ls $(a; ls)",
	  "clear; cd /tmp && exec cat 'a;ls' \"\\\";ls\" \\;ls $(a; ls)" },
	{ "while :; do cat; done", "while :; do cat; done" },
	{ "cat; read x", "cat; read x" },
	{ "cat; . /etc/profile", "cat; . /etc/profile" },
	{ "(/bin/cat)", "(/bin/cat)" },
	{ "cat &", "cat &" },
	{ "trap 'ls' EXIT; cat", "trap 'ls' EXIT; cat" },
};

TEST_EACH(its_last_program_takes_the_shells_place, scripts)
{
	struct settings settings = { 0 };
	struct login_command command;

	text_copy(settings.login, sizeof(settings.login), scripts[_i].setting);
	login_get_command(&settings, 0, &command);
	ck_assert_str_eq(command.words[2], scripts[_i].script);
}
