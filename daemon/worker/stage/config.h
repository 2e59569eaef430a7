/*
 * The settings in force. The monitor holds the true copy, so a change goes there first, and is
 * taken back if the worker cannot carry it out. An override stands in for a setting for a while,
 * stays in the worker and is never saved: the size from `tvcon mode`, a video signal on trial, the
 * norm that a serial device asked for.
 */
#pragma once

#include "daemon/worker/io/link.h"
#include "settings/chord.h"

enum { OVERRIDES_MAX = 8 };

/* It holds one value for each setting. */
struct overrides {
	struct override {
		const struct option_row *row;
		setting_text value;
	} entries[OVERRIDES_MAX];
	int count;
};

/*
 * Carries out a change: the settings now differ from `before` in `row` alone. After -ENOMEM it is
 * called again with a NULL row, to follow the settings back.
 */
typedef int config_apply_fn(void *user, const struct settings *before, const struct option_row *row,
			    struct error *error);

/* Fill in the link, and call config_reset(). Until `apply` is set, a change is only noted. */
struct config {
	struct link *link;
	config_apply_fn *apply;
	void *user;

	struct settings settings; /* In force: the stored ones, under the overrides. */
	struct settings stored;	  /* The monitor's, which Save writes and a new worker gets. */
	struct overrides overrides;
	struct chords chords[BINDING_COUNT]; /* The keys that the settings name. */
};

/* Takes the monitor's settings and ends every override, without calling `apply`. */
void config_reset(struct config *config, const struct settings *stored);

/* For AUTHOR_ROOT the monitor reads the change from `voucher`. On failure nothing changes. */
int config_set(struct config *config, const char *key, const char *value, enum author author,
	       int voucher, struct error *error);

/* A NULL value ends the override, as setting that key does. On failure nothing changes. */
int config_override(struct config *config, const char *key, const char *value, struct error *error);
/* NULL if that setting has none. */
const char *config_find_override(const struct config *config, const char *key);
