#include "daemon/monitor/login.h"

#include <paths.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <utmpx.h>

#include "base/text.h"
#include "daemon/monitor/getty.h"

#define LOGIN_PATH "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"

static const char *find_agetty(void)
{
	static const char *const places[] = { "/sbin/agetty", "/usr/sbin/agetty",
					      "/usr/bin/agetty" };

	for (size_t i = 0; i < ARRAY_LEN(places); i++)
		if (access(places[i], X_OK) == 0)
			return places[i];
	return NULL;
}

void login_find_autologin(const struct settings *settings, int vt, struct autologin *autologin)
{
	memset(autologin, 0, sizeof(*autologin));
	if (*settings->login)
		return;
	if (*settings->autologin) {
		text_copy(autologin->user, sizeof(autologin->user), settings->autologin);
		text_copy(autologin->source, sizeof(autologin->source), "the autologin setting");
	} else if (vt) {
		getty_find_autologin("", vt, autologin);
	}
}

/* Steps over one character of a shell command, or over all that is quoted or in brackets. */
static const char *step(const char *at)
{
	int depth = 0;

	do {
		if (*at == '\\') {
			at += at[1] != '\0';
		} else if (strspn(at, "'\"`")) {
			for (char quote = *at++; *at && *at != quote; at++)
				at += *at == '\\' && quote != '\'' && at[1];
		} else {
			depth += (*at == '(' || *at == '{') - (*at == ')' || *at == '}');
		}
		at += *at != '\0';
	} while (*at && depth > 0);
	return at;
}

/* Where the last command of a list starts, after any variables that are set for it. */
static const char *find_last_command(const char *list)
{
	const char *last = list;

	for (const char *at = list; *at; at = step(at))
		if (strchr(";&|", *at) && (at == list || !strchr("<>", at[-1])) &&
		    at[strspn(at, "; \t")])
			last = at + 1;
	for (last += strspn(last, " \t"); last[strcspn(last, "= \t/$'\"")] == '=';) {
		while (*last && !strchr(" \t", *last))
			last = step(last);
		last += strspn(last, " \t");
	}
	return last;
}

/* And so not one of the shell's own words. */
static bool is_program(const char *command)
{
	int length = (int)strcspn(command, " \t;<>");
	char folders[] = LOGIN_PATH, *rest = folders, path[OPTION_TEXT_MAX * 2];

	if (*command != '(' && memchr(command, '/', (size_t)length))
		return true;
	for (const char *folder; length && (folder = strsep(&rest, ":"));) {
		snprintf(path, sizeof(path), "%s/%.*s", folder, length, command);
		if (access(path, X_OK) == 0 && *command != '.')
			return true;
	}
	return false;
}

/*
 * Login and agetty must lead the session: under a shell they are stopped, or hang it up. So the
 * last command takes the shell's place, unless a trap is to run after it.
 */
static void write_script(struct login_command *command, const char *list)
{
	const char *last = find_last_command(list);

	snprintf(command->script, sizeof(command->script), "%.*s%s%s", (int)(last - list), list,
		 is_program(last) && !strstr(list, "trap ") ? "exec " : "", last);
}

/* With -p, login keeps the environment that we give it. */
void login_get_command(const struct settings *settings, int vt, struct login_command *command)
{
	const char **words = command->words;
	const char *agetty = find_agetty();

	login_find_autologin(settings, vt, &command->autologin);

	bool automatic = *command->autologin.user;

	if (*settings->login) {
		write_script(command, settings->login);
		*words++ = _PATH_BSHELL;
		*words++ = "-c";
		*words++ = command->script;
	} else if (agetty) {
		*words++ = agetty;
		*words++ = "--8bits";
		*words++ = "--noclear";
		*words++ = "--login-options";
		*words++ = automatic ? "-p -f -- \\u" : "-p -- \\u";
		if (automatic) {
			*words++ = "--autologin";
			*words++ = command->autologin.user;
		}
		*words++ = "-";
		*words++ = LOGIN_TERM;
	} else {
		*words++ = "/bin/login";
		*words++ = "-p";
		if (automatic) {
			*words++ = "-f";
			*words++ = "--";
			*words++ = command->autologin.user;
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
	setenv("PATH", LOGIN_PATH, true);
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
