/* Where the settings come from: the defaults, then the file, then the command line. */
#pragma once

#include "settings/settings.h"

/* The pointers are into main()'s arguments. */
struct invocation {
	char **argv;
	const char *config_path;
	bool config_given;
	char **command; /* What follows "--", or NULL. */
	bool help, version;
	bool restore_vt; /* Only give the VT back, after a daemon that was killed. */
	bool dump_config;
	bool is_secondary; /* See invocation_find_rank(). */
};

/* Checks every flag. A failure here is bad usage. */
int invocation_parse(struct invocation *invocation, char **argv, struct error *error);

/*
 * Builds the settings afresh: at the start, when `in_force` is NULL, and on SIGHUP. Bad lines are
 * reported, and fall back as settings/file.h says. A file that cannot be read is a failure,
 * except that the start goes ahead without a file that --config did not name.
 */
int settings_load(struct settings *settings, const struct settings *in_force,
		  const struct invocation *invocation, struct error *error);

/*
 * A daemon is secondary if it was given a VT and its socket is taken, or if tvcon@.service says so.
 * It shares the settings file, but leaves to the first whatever the machine has only one of, and
 * its settings are changed to that effect. Flags still hold.
 */
void invocation_find_rank(struct invocation *invocation, struct settings *settings);
