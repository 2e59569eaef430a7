/* Where the settings come from: the defaults, then the file, then the command line. */
#pragma once

#include "daemon/common/settings.h"

/* The pointers are into main()'s arguments. */
struct invocation {
	char **argv;
	const char *config_path;
	bool config_given;
	char **command; /* What follows "--", or NULL. */
	bool help, version;
	bool restore_vt; /* Only give the VT back, after a daemon that was killed. */
};

/* Checks every flag. A failure here is bad usage. */
int invocation_parse(struct invocation *invocation, char **argv, struct error *error);

/*
 * Builds the settings afresh, at the start and on SIGHUP. Bad lines are reported and skipped, and
 * so is a file that cannot be read, unless --config named it: that fails, and changes nothing.
 */
int settings_load(struct settings *settings, const struct invocation *invocation,
		  struct error *error);
