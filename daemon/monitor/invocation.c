#include "daemon/monitor/invocation.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"
#include "daemon/common/protocol.h"
#include "daemon/common/report.h"
#include "daemon/monitor/listener.h"
#include "settings/file.h"

/* Steps over the flag at argv[*at] if it is one of those that are not settings: 1, 0 or -EINVAL. */
static int take_own_flag(struct invocation *invocation, int *at, struct error *error)
{
	const char *word = invocation->argv[*at];

	if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
		invocation->help = true;
	} else if (strcmp(word, "--version") == 0) {
		invocation->version = true;
	} else if (strcmp(word, "--dump-config") == 0) {
		invocation->dump_config = true;
	} else if (strcmp(word, "--restore-vt") == 0) {
		invocation->restore_vt = true;
	} else if (strncmp(word, "--config=", strlen("--config=")) == 0) {
		invocation->config_path = word + strlen("--config=");
		invocation->config_given = true;
	} else if (strcmp(word, "--config") == 0) {
		invocation->config_path = invocation->argv[++*at];
		invocation->config_given = true;
	} else {
		return 0;
	}
	if (!invocation->config_path || !*invocation->config_path)
		return error_set(error, -EINVAL, "--config needs a value: the settings file");
	++*at;
	return 1;
}

static int take_setting(char **argv, int *at, struct settings *settings,
			struct settings_source *source, struct error *error)
{
	const char *value;

	if (argv[*at][0] != '-')
		return error_set(error, -EINVAL, "unexpected '%.60s': put -- before a command",
				 argv[*at]);

	const struct option_row *row = option_take_flag(settings_table, argv, at, &value, error);

	return row ? settings_set_from(settings, source, row->name, value, error) : -EINVAL;
}

static int apply_flags(struct invocation *invocation, struct settings *settings,
		       struct error *error)
{
	char **argv = invocation->argv;
	struct settings_source source = { .is_flags = true };
	int at = 1;

	while (argv[at] && strcmp(argv[at], "--") != 0) {
		int result = take_own_flag(invocation, &at, error);

		if (result == 0)
			result = take_setting(argv, &at, settings, &source, error);
		if (result < 0)
			return result;
	}
	if (argv[at] && argv[at + 1])
		invocation->command = &argv[at + 1];
	return 0;
}

int invocation_parse(struct invocation *invocation, char **argv, struct error *error)
{
	struct settings trial;

	*invocation = (struct invocation){ .argv = argv, .config_path = SETTINGS_DEFAULT_PATH };
	settings_init(&trial);
	return apply_flags(invocation, &trial, error);
}

static void report_line(void *path, const char *text)
{
	report("%s: %s (line skipped)", (const char *)path, text);
}

/* A relative path in the settings file starts from that file's folder. */
static void anchor_path(setting_text value, const char *config_path)
{
	const char *slash = strrchr(config_path, '/');
	struct buffer joined = { 0 };

	if (!*value || *value == '/' || !slash)
		return;
	buffer_printf(&joined, "%.*s/%s", (int)(slash - config_path), config_path, value);
	if (!joined.failed && joined.size < OPTION_TEXT_MAX)
		text_copy(value, OPTION_TEXT_MAX, joined.data);
	buffer_free(&joined);
}

static int apply_file(const struct invocation *invocation, struct settings *settings,
		      const struct settings *in_force, struct error *error)
{
	const char *path = invocation->config_path;
	struct buffer content = { 0 };
	struct error problem;
	int result = file_read(path, SETTINGS_FILE_MAX, &content, &problem);

	if (result == 0)
		settings_parse(settings, in_force, content.data, content.size, report_line,
			       (void *)path);
	buffer_free(&content);
	if (result < 0 && invocation->config_given)
		return error_set(error, result, "%s: check --config", problem.text);
	/* A link that leads nowhere may be to a disk that is not there. */
	if (result == -ENOENT && lstat(path, &(struct stat){ 0 }) == 0)
		result = -ENOLINK;
	for (size_t i = 0; result == -ENOENT && in_force && i < settings_table.count; i++)
		if (settings_table.rows[i].flags & SETTING_ROOT)
			settings_fall_back(settings, in_force, &settings_table.rows[i]);
	if (result < 0 && result != -ENOENT) {
		if (in_force)
			return error_set(error, result, "%s: keeping the settings in force",
					 problem.text);
		report("%s: using the default settings, with the menu locked", problem.text);
		for (size_t i = 0; i < settings_table.count; i++)
			settings_fall_back(settings, NULL, &settings_table.rows[i]);
	}
	for (size_t i = 0; i < settings_table.count; i++)
		if (settings_file_of(settings, &settings_table.rows[i]))
			anchor_path((char *)settings + settings_table.rows[i].offset, path);
	return 0;
}

static void make_secondary(struct settings *settings, const struct settings *in_force)
{
	size_t length = strlen(settings->socket);
	bool had_port = *settings->serial;

	for (size_t i = 0; i < settings_table.count; i++) {
		const struct option_row *row = &settings_table.rows[i];

		if (settings->from_flag[i])
			continue;
		/* What was meant for the device on the port must not fall to this console. */
		if (had_port && row->flags & SETTING_LINE)
			settings->serial_only[i] = true;
		if (row->flags & SETTING_FIRST_CONSOLE)
			option_parse(row, settings, row->safe ? row->safe : row->fallback, NULL);
	}
	/* At a reload, a socket that was kept in force has its number already. */
	if (!settings_from_flag(settings, "socket") &&
	    !(in_force && strcmp(settings->socket, in_force->socket) == 0))
		snprintf(settings->socket + length, sizeof(settings->socket) - length,
			 CONTROL_EXTRA_SEPARATOR "%d", settings->vt);
}

int settings_load(struct settings *settings, const struct settings *in_force,
		  const struct invocation *invocation, struct error *error)
{
	struct invocation again = *invocation;

	settings_init(settings);

	int result = apply_file(invocation, settings, in_force, error);

	if (result == 0)
		result = apply_flags(&again, settings, error);
	if (result == 0 && invocation->is_secondary)
		make_secondary(settings, in_force);
	return result;
}

void invocation_find_rank(struct invocation *invocation, struct settings *settings)
{
	bool told = getenv("TVCON_EXTRA_CONSOLE");

	unsetenv("TVCON_EXTRA_CONSOLE");
	if (settings->vt == VT_ANY || settings_is_headless(settings))
		return;
	invocation->is_secondary =
		told || (!settings_from_flag(settings, "socket") && !getenv("TVCON_LOGIN_GATE") &&
			 listener_is_taken(settings->socket));
	if (invocation->is_secondary)
		make_secondary(settings, NULL);
}
