#include "daemon/monitor/getty.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "daemon/monitor/unit.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define CREDENTIAL "agetty.autologin"

struct getty {
	struct unit unit;
	struct autologin *autologin;
	char command[UNIT_TEXT_MAX];
	int commands;
	bool has_terminal, has_path, imports_credentials;
	bool is_wanted;		/* Something in it speaks of an autologin. */
	struct error condition; /* What may keep it from starting, or "". */
	struct error objection; /* The first of any other kind, or "". */
};

#define object(getty, ...) \
	(*(getty)->objection.text ? (void)0 : error_format(&(getty)->objection, __VA_ARGS__))

static bool is(const char *text, const char *other)
{
	return strcmp(text, other) == 0;
}

static bool is_made_of(const char *text, const char *letters)
{
	return *text && !text[strspn(text, letters)];
}

/* `patterns` are between spaces. */
static bool is_among(const char *text, const char *patterns)
{
	while (*patterns) {
		char pattern[32] = "";
		size_t length = strcspn(patterns, " ");

		memcpy(pattern, patterns, MIN(length, sizeof(pattern) - 1));
		if (fnmatch(pattern, text, FNM_NOESCAPE) == 0)
			return true;
		patterns += length + (patterns[length] == ' ');
	}
	return false;
}

static bool look_at(const struct getty *getty, const char *folder, const char *name,
		    struct stat *node)
{
	char path[UNIT_TEXT_MAX * 2];

	snprintf(path, sizeof(path), "%s%s%s", getty->unit.root, folder, name);
	return stat(path, node) == 0;
}

static bool exists(const struct getty *getty, const char *folder, const char *name)
{
	return look_at(getty, folder, name, &(struct stat){ 0 });
}

/* Keys of [Service] that have no say in who gets in, nor in what they can do then. */
static const char harmless_keys[] =
	"Type Restart* Timeout* Utmp* Syslog* Log* Kill* Send* OOM* Nice IgnoreSIGPIPE "
	"TTYReset TTYVHangup TTYVTDisallocate TTYRows TTYColumns StandardOutput StandardError "
	"UnsetEnvironment ExecStartPost ExecStop ExecStopPost *Accounting StartLimit* X-*";

/* $TERM is a part of the command, and other variables change what agetty and login do. */
static bool is_harmless_environment(const struct getty *getty, const char *value)
{
	struct unit_words split;

	if (!unit_split(&getty->unit, value, &split))
		return false;
	for (const char **word = split.words; *word; word++)
		if (!is_among(*word, "TERM=[a-z]* XDG_*=* LANG*=* LC_*=*") || strpbrk(*word, " \t"))
			return false;
	return true;
}

/* Renaming could turn any credential into agetty's. Since version 257, systemd's own unit does. */
static bool is_usual_import(const char *value)
{
	return !strchr(value, ':') || is(value, "tty.virtual.%I.agetty.*:agetty.") ||
	       is(value, "tty.virtual.%I.login.*:login.");
}

static void take_service_line(struct getty *getty, const struct unit_line *line)
{
	const char *key = line->key, *value = line->value;
	char own[32];

	snprintf(own, sizeof(own), "/dev/%s", getty->unit.instance);
	if (is_among(key, harmless_keys) ||
	    (is(key, "Environment") && is_harmless_environment(getty, value)))
		return;
	if (line->by_alias) {
		object(getty, "%s sets %s for autovt only", line->path, key);
	} else if (is(key, "ExecStart")) {
		getty->commands = *value ? getty->commands + 1 : 0;
		text_copy(getty->autologin->source, sizeof(getty->autologin->source), line->path);
		if (!text_copy(getty->command, sizeof(getty->command), value))
			object(getty, "%s has too long a command", line->path);
	} else if (is(key, "StandardInput")) {
		getty->has_terminal = is_among(value, "tty tty-force tty-fail");
	} else if (is(key, "TTYPath")) {
		getty->has_path = is_among(value, "/dev/%[iI]") || is(value, own);
	} else if (is(key, "ImportCredential") && is_usual_import(value)) {
		getty->imports_credentials = true;
	} else {
		object(getty, "%s sets %s, which tvcon cannot apply", line->path, key);
	}
}

/* An empty condition takes back those before it. */
static void take_unit_line(struct getty *getty, const struct unit_line *line)
{
	const char *path = line->value + (*line->value == '!');
	bool is_condition = is_among(line->key, "Condition*");

	if (is_condition && !*line->value && !line->by_alias) {
		*getty->condition.text = '\0';
	} else if (is(line->key, "ConditionPathExists") && *path == '/' && !strchr(path, '%')) {
		if (exists(getty, path, "") != (path == line->value))
			error_format(&getty->condition, "a condition in %s is not met", line->path);
	} else if (is_condition) {
		error_format(&getty->condition, "%s sets %s, which tvcon cannot check", line->path,
			     line->key);
	} else if (is_among(line->key, "Assert* Requi* BindsTo BindTo") && *line->value) {
		object(getty, "%s sets %s, which tvcon cannot check", line->path, line->key);
	}
}

static void take_line(void *user, const struct unit_line *line)
{
	struct getty *getty = user;

	if (is_among(line->key, "*Credential*") && strstr(line->value, CREDENTIAL))
		getty->is_wanted = true;
	if (is(line->section, "Service"))
		take_service_line(getty, line);
	else if (is(line->section, "Unit"))
		take_unit_line(getty, line);
}

/* A command without a path is looked for as systemd would. */
static bool is_agetty(const struct getty *getty, const char *program)
{
	static const char *const folders[] = { "/usr/local/sbin/", "/usr/local/bin/", "/usr/sbin/",
					       "/usr/bin/",	   "/sbin/",	      "/bin/" };
	struct stat named, real;
	bool found = *program == '/' && look_at(getty, program, "", &named);

	for (size_t i = 0; i < ARRAY_LEN(folders) && !found && !strchr(program, '/'); i++)
		found = look_at(getty, folders[i], program, &named);
	return found && is_among(program, "agetty getty /*/agetty /*/getty") &&
	       (look_at(getty, "/sbin/agetty", "", &real) ||
		look_at(getty, "/usr/sbin/agetty", "", &real) ||
		look_at(getty, "/usr/bin/agetty", "", &real)) &&
	       named.st_dev == real.st_dev && named.st_ino == real.st_ino;
}

/* What agetty is told. */
struct orders {
	const char *user, *login_program, *login_options;
	const char *operands[UNIT_WORDS_MAX + 1];
	size_t count;
};

/* Its options that change only how the prompt looks or when it comes, and the three that matter. */
static const struct flag {
	const char *name;
	char letter;
	enum { PLAIN, TEXT, NUMBER } value;
} flags[] = {
	{ "autologin", 'a', TEXT },	{ "login-program", 'l', TEXT },
	{ "login-options", 'o', TEXT }, { "issue-file", 'f', TEXT },
	{ "delay", 'd', NUMBER },	{ "timeout", 't', NUMBER },
	{ "8bits", '8', PLAIN },	{ "noreset", 'c', PLAIN },
	{ "noissue", 'i', PLAIN },	{ "noclear", 'J', PLAIN },
	{ "skip-login", 'n', PLAIN },	{ "nonewline", 'N', PLAIN },
	{ "login-pause", 'p', PLAIN },	{ "hangup", 'R', PLAIN },
	{ "keep-baud", 's', PLAIN },	{ "local-line", 'L', PLAIN },
	{ "nohints", 0, PLAIN },	{ "nohostname", 0, PLAIN },
	{ "long-hostname", 0, PLAIN },
};

static const struct flag *find_flag(const char *name, bool is_long)
{
	size_t length = strcspn(name, "=");

	for (const struct flag *flag = flags; flag < flags + ARRAY_LEN(flags); flag++)
		if (is_long ? strlen(flag->name) == length && !strncmp(flag->name, name, length)
			    : flag->letter == *name)
			return flag;
	return NULL;
}

/* Takes the options in one word, as getopt would. Returns the words used, or 0. */
static int take_flags(struct orders *orders, const char *const *word)
{
	bool is_long = (*word)[1] == '-';

	for (const char *at = *word + 1 + is_long; *at; at++) {
		const struct flag *flag = find_flag(at, is_long);
		const char *value = is_long ? strchr(at, '=') : at[1] ? at : NULL;

		/* What follows -L in the same word is its value. */
		if (!flag || (flag->value == PLAIN && value && (is_long || flag->letter == 'L')))
			return 0;
		if (flag->value == PLAIN && is_long)
			break;
		if (flag->value == PLAIN)
			continue;

		const char *text = value ? value + 1 : word[1];

		if (!text || strchr(text, '$') ||
		    (flag->value == NUMBER && !text_to_int(text, 0, INT32_MAX, &(int){ 0 })))
			return 0;
		if (flag->letter == 'a')
			orders->user = text;
		else if (flag->letter == 'l')
			orders->login_program = text;
		else if (flag->letter == 'o')
			orders->login_options = text;
		return value ? 1 : 2;
	}
	return 1;
}

/* These replace all that agetty would pass to login, its -f too. */
static bool skips_password(const struct orders *orders)
{
	char copy[UNIT_TEXT_MAX], *rest;
	bool forced = false;

	text_copy(copy, sizeof(copy), orders->login_options);

	char *word = strtok_r(copy, " \t", &rest);

	for (; word && *word == '-' && is_made_of(word + 1, "pfH");
	     word = strtok_r(NULL, " \t", &rest))
		forced |= strchr(word, 'f') != NULL;
	if (word && is(word, "--"))
		word = strtok_r(NULL, " \t", &rest);
	return forced && word && (is(word, "\\u") || is(word, orders->user)) &&
	       !strtok_r(NULL, " \t", &rest);
}

/* The terminal, with speeds before or after it, and then its type. */
static bool is_for_our_vt(const struct getty *getty, const struct orders *orders)
{
	const char *speeds = "9600 19200 38400 57600 115200 115200,38400,9600 "
			     "115200,57600,38400,9600";
	const char *const *word = orders->operands;

	word += *word && is_among(*word, speeds);
	if (!*word || !(is(*word, "-") ? getty->has_terminal && getty->has_path
				       : is(*word, getty->unit.instance)))
		return false;
	word++;
	word += *word && is_among(*word, speeds);
	return !*word ||
	       (!word[1] && (is_among(*word, "$TERM ${TERM}") ||
			     (strspn(*word, LETTERS) && is_made_of(*word, LETTERS DIGITS "-.+"))));
}

static void judge_command(struct getty *getty)
{
	const char *path = getty->autologin->source;
	struct orders orders = { .login_program = "/bin/login", .login_options = "-f \\u" };
	struct unit_words split;

	getty->is_wanted |=
		is_among(getty->command, "*--a* *[\t\"']-a*") || strstr(getty->command, " -a");
	if (!unit_split(&getty->unit, getty->command, &split) || !*split.words) {
		object(getty, "%s has a command that tvcon cannot read", path);
		return;
	}
	if (getty->commands > 1)
		object(getty, "%s lacks an empty ExecStart= before its own", path);
	if (!is_agetty(getty, *split.words + (**split.words == '-')))
		object(getty, "%s does not run the system's agetty", path);
	for (const char **word = split.words + 1; *word;) {
		int used = 1;

		if (**word != '-' || is(*word, "-"))
			orders.operands[orders.count++] = *word;
		else if (is(*word, "--") || !(used = take_flags(&orders, word)))
			object(getty, "%s gives agetty %.*s, which tvcon cannot apply", path,
			       (int)strcspn(*word, "="), *word);
		word += MAX(used, 1);
	}
	if (!orders.user) {
		object(getty, "%s does not give agetty --autologin", path);
		return;
	}
	getty->is_wanted = true;
	if (!is_among(orders.login_program, "/bin/login /usr/bin/login"))
		object(getty, "%s runs another program than login", path);
	if (!skips_password(&orders))
		object(getty, "%s gives login other options than -f and the user", path);
	if (!is_for_our_vt(getty, &orders))
		object(getty, "%s does not plainly run agetty on %s", path, getty->unit.instance);
	if (*orders.user == '-' || !is_made_of(orders.user, LETTERS DIGITS "_.-@") ||
	    !text_copy(getty->autologin->user, sizeof(getty->autologin->user), orders.user))
		object(getty, "%s does not plainly name a user", path);
}

/* Since util-linux 2.40, a credential can name the user too. */
static void judge_credentials(struct getty *getty)
{
	static const char *const stores[] = {
		"/run/credentials/@system/", "/run/credentials/@encrypted/",
		"/etc/credstore/",	     "/etc/credstore.encrypted/",
		"/run/credstore/",	     "/run/credstore.encrypted/",
		"/usr/lib/credstore/",	     "/usr/lib/credstore.encrypted/",
	};
	char own[64];
	const char *const names[] = { CREDENTIAL, own };

	snprintf(own, sizeof(own), "tty.virtual.%s." CREDENTIAL, getty->unit.instance);
	for (size_t i = 0; i < ARRAY_LEN(stores) && getty->imports_credentials; i++) {
		for (size_t j = 0; j < ARRAY_LEN(names); j++) {
			if (!exists(getty, stores[i], names[j]))
				continue;
			getty->is_wanted = true;
			object(getty, "tvcon does not read the credential %s%s", stores[i],
			       names[j]);
		}
	}
}

void getty_find_autologin(const char *root, int vt, struct autologin *autologin)
{
	char instance[16];
	struct getty getty = { { root, "getty", instance, "autovt" }, .autologin = autologin };
	struct error unreadable;

	memset(autologin, 0, sizeof(*autologin));
	snprintf(instance, sizeof(instance), "tty%d", vt);
	if (unit_read(&getty.unit, take_line, &getty, &unreadable) < 0)
		getty.objection = unreadable;
	if (!exists(&getty, "/run/systemd/system/", ""))
		object(&getty, "systemd is not running");
	if (*getty.condition.text)
		object(&getty, "%s", getty.condition.text);
	judge_credentials(&getty);
	judge_command(&getty);
	if (!*getty.objection.text)
		return;
	memset(autologin, 0, sizeof(*autologin));
	if (getty.is_wanted)
		text_copy(autologin->refusal, sizeof(autologin->refusal), getty.objection.text);
}
