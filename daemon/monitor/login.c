#include "daemon/monitor/login.h"

#include <glob.h>
#include <paths.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <utmpx.h>

#include "base/file.h"
#include "base/text.h"

enum { DROP_IN_MAX = 1 << 16 };

static const char *find_agetty(void)
{
	static const char *const places[] = { "/sbin/agetty", "/usr/sbin/agetty",
					      "/usr/bin/agetty" };

	for (size_t i = 0; i < ARRAY_LEN(places); i++)
		if (access(places[i], X_OK) == 0)
			return places[i];
	return NULL;
}

/* Each command line replaces the one before, and an empty one only clears it. */
static void read_drop_in(const char *path, setting_text user)
{
	struct buffer text = { 0 };
	struct text_lines lines = { .text = &text };

	file_read(path, DROP_IN_MAX, &text, NULL);
	for (char *line; (line = text_next_line(&lines));) {
		static const char separators[] = " \t=\"'";
		char *rest, *word = strtok_r(line, separators, &rest);

		if (!word || strcmp(word, "ExecStart") != 0)
			continue;
		while (word && strcmp(word, "--autologin") != 0 && strcmp(word, "-a") != 0)
			word = strtok_r(NULL, separators, &rest);
		word = word ? strtok_r(NULL, separators, &rest) : NULL;
		text_copy(user, sizeof(setting_text), word && !strpbrk(word, "$%") ? word : "");
	}
	buffer_free(&text);
}

void login_find_getty_user(const char *units, int vt, setting_text user)
{
	char pattern[OPTION_TEXT_MAX];
	glob_t drop_ins;

	*user = '\0';
	snprintf(pattern, sizeof(pattern), "%s/getty@tty%d.service.d/*.conf", units, vt);
	if (glob(pattern, 0, NULL, &drop_ins) != 0)
		return;
	for (size_t i = 0; i < drop_ins.gl_pathc; i++)
		read_drop_in(drop_ins.gl_pathv[i], user);
	globfree(&drop_ins);
}

/* With -p, login keeps the environment that we give it. */
void login_get_command(const struct settings *settings, int vt, struct login_command *command)
{
	const char **words = command->words;
	const char *agetty = find_agetty();

	if (*settings->autologin)
		text_copy(command->user, sizeof(command->user), settings->autologin);
	else
		login_find_getty_user("/etc/systemd/system", vt, command->user);

	bool automatic = *command->user;

	if (*settings->login) {
		*words++ = _PATH_BSHELL;
		*words++ = "-c";
		*words++ = settings->login;
	} else if (agetty) {
		*words++ = agetty;
		*words++ = "--8bits";
		*words++ = "--noclear";
		*words++ = "--login-options";
		*words++ = automatic ? "-p -f -- \\u" : "-p -- \\u";
		if (automatic) {
			*words++ = "--autologin";
			*words++ = command->user;
		}
		*words++ = "-";
		*words++ = LOGIN_TERM;
	} else {
		*words++ = "/bin/login";
		*words++ = "-p";
		if (automatic) {
			*words++ = "-f";
			*words++ = "--";
			*words++ = command->user;
		}
	}
	*words = NULL;
}

void login_set_environment(int vt)
{
	const char *inherited = getenv("LANG");
	char language[64];
	char number[16];

	text_copy(language, sizeof(language), inherited ? inherited : "");
	clearenv();
	setenv("PATH", "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", true);
	if (*language)
		setenv("LANG", language, true);
	if (!vt)
		return;
	/* A pty belongs to no seat, so pam_systemd has to be told. */
	snprintf(number, sizeof(number), "%d", vt);
	setenv("XDG_SEAT", "seat0", true);
	setenv("XDG_VTNR", number, true);
}

/* Finds a prompt or a user. The caller ends with endutxent(). */
static const struct utmpx *find_record(const char *path)
{
	struct utmpx wanted = { 0 };

	text_copy(wanted.ut_line, sizeof(wanted.ut_line), path + strlen(_PATH_DEV));
	setutxent();
	return getutxline(&wanted);
}

bool login_is_recorded(const char *path)
{
	const struct utmpx *record = find_record(path);
	bool recorded = record && record->ut_type == USER_PROCESS;

	endutxent();
	return recorded;
}

void login_record_logout(const char *path)
{
	const struct utmpx *found = find_record(path);

	if (found) {
		struct utmpx record = *found;

		record.ut_type = DEAD_PROCESS;
		record.ut_tv.tv_sec = time(NULL);
		record.ut_tv.tv_usec = 0;
		memset(record.ut_user, 0, sizeof(record.ut_user));
		memset(record.ut_host, 0, sizeof(record.ut_host));
		if (pututxline(&record))
			updwtmpx(_PATH_WTMP, &record);
	}
	endutxent();
}
