#include "daemon/monitor/extra.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/common/protocol.h"
#include "daemon/monitor/listener.h"
#include "daemon/monitor/store.h"

#define EXTRA_VARIABLE "TVCON_EXTRA_CONSOLE"

static const struct {
	const char *key, *value;
} firsts[] = {
	{ "serial", "" },    { "aux-pins", "" }, { "kernel-log", "off" }, { "boot-status", "off" },
	{ "autologin", "" }, { "view", "auto" }, { "login", "" },
};

bool extra_is_needed(const struct settings *settings)
{
	bool told = getenv(EXTRA_VARIABLE);

	unsetenv(EXTRA_VARIABLE);
	if (settings->vt == VT_ANY || store_is_headless(settings))
		return false;
	return told || (!settings_from_flag(settings, "socket") && !getenv("TVCON_LOGIN_GATE") &&
			listener_is_taken(settings->socket));
}

bool extra_leaves(const struct option_row *row)
{
	for (size_t i = 0; i < ARRAY_LEN(firsts); i++)
		if (strcmp(row->name, firsts[i].key) == 0)
			return true;
	return false;
}

void extra_adapt(struct settings *settings)
{
	size_t length = strlen(settings->socket);

	/* What was meant for the device on the port must not fall to this console. */
	for (size_t i = 0; *settings->serial && i < settings_table.count; i++)
		if (settings_table.rows[i].flags & SETTING_LINE && !settings->from_flag[i])
			settings->serial_only[i] = true;
	for (size_t i = 0; i < ARRAY_LEN(firsts); i++)
		if (!settings_from_flag(settings, firsts[i].key))
			settings_set(settings, firsts[i].key, firsts[i].value, NULL);
	if (!settings_from_flag(settings, "socket"))
		snprintf(settings->socket + length, sizeof(settings->socket) - length,
			 CONTROL_EXTRA_SEPARATOR "%d", settings->vt);
}
