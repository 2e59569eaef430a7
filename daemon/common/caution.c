#include "daemon/common/caution.h"

#include <errno.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/option.h"
#include "base/text.h"

#define XKB_FOLDER "/usr/share/X11/xkb"

enum { XKB_LIST_MAX = 1 << 20 };

static bool unknown_user(const char *name, struct error *warning)
{
	if (strcmp(name, "auto") == 0 || getpwnam(name))
		return false;
	error_format(warning, "there is no user '%.60s'; check the name with `id`", name);
	return true;
}

static bool unknown_port(const char *path, struct error *warning)
{
	struct stat node;

	if (stat(path, &node) == 0 ? S_ISCHR(node.st_mode) : errno == EACCES)
		return false;
	error_format(warning,
		     "there is no port at %s yet; `ls /dev/serial* /dev/serial/by-id` shows those "
		     "that there are",
		     path);
	return true;
}

static bool unknown_file(const char *path, struct error *warning)
{
	if (*path != '/' || access(path, F_OK) == 0 || errno == EACCES)
		return false;
	error_format(warning, "there is no file %s", path);
	return true;
}

/* The list has a line "  NAME  description" for each. A layout of one's own is only a file. */
static bool xkb_has(const struct buffer *list, const char *name)
{
	char line[OPTION_TEXT_MAX + 8], path[OPTION_TEXT_MAX + sizeof(XKB_FOLDER "/symbols/")];

	snprintf(line, sizeof(line), "\n  %s ", name);
	snprintf(path, sizeof(path), XKB_FOLDER "/symbols/%s", name);
	return strstr(buffer_text(list), line) || access(path, F_OK) == 0;
}

static bool unknown_xkb_name(const char *names, struct error *warning)
{
	struct buffer list = { 0 };
	char copy[OPTION_TEXT_MAX], *rest = copy, *name = NULL;

	text_copy(copy, sizeof(copy), names);
	if (file_read(XKB_FOLDER "/rules/evdev.lst", XKB_LIST_MAX, &list, NULL) == 0)
		while ((name = strsep(&rest, ",()")) &&
		       (!*(name = text_trim(name)) || xkb_has(&list, name)))
			continue;
	if (name)
		error_format(
			warning,
			"the keyboard data has no '%.60s'; `man xkeyboard-config` lists the names",
			name);
	buffer_free(&list);
	return name;
}

static const struct {
	const char *key;
	bool (*check)(const char *value, struct error *warning);
} checks[] = {
	{ "user", unknown_user },
	{ "autologin", unknown_user },
	{ "serial", unknown_port },
	{ "font", unknown_file },
	{ "glyphs", unknown_file },
	{ "palette", unknown_file },
	{ "xkb-model", unknown_xkb_name },
	{ "xkb-layout", unknown_xkb_name },
	{ "xkb-variant", unknown_xkb_name },
	{ "xkb-options", unknown_xkb_name },
};

bool caution_about(const char *key, const char *value, struct error *warning)
{
	for (size_t i = 0; *value && i < ARRAY_LEN(checks); i++) {
		const struct option_row named = { .name = checks[i].key };

		if (option_find((struct option_table){ &named, 1 }, key, NULL) &&
		    checks[i].check(value, warning)) {
			error_prefix(warning, "%s", checks[i].key);
			return true;
		}
	}
	return false;
}
