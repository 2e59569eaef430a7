/*
 * Values that stand in for some of the settings for a while, and are never saved: the size from
 * `tvcon mode`, a video signal on trial, the norm that a serial device asked for.
 */
#pragma once

#include "settings/settings.h"

enum { OVERRIDES_MAX = 8 };

/* Start from `{ 0 }`. It holds one value for each setting. */
struct overrides {
	struct override {
		const struct option_row *row;
		setting_text value;
	} entries[OVERRIDES_MAX];
	int count;
};

int overrides_put(struct overrides *overrides, const struct option_row *row, const char *value,
		  struct error *error);

/* NULL if it holds no value for that setting. */
const char *overrides_find(const struct overrides *overrides, const struct option_row *row);

/* Returns whether it held a value for that setting. */
bool overrides_drop(struct overrides *overrides, const struct option_row *row);

/* Gives `settings` all of its values, as far as the first that is refused. */
int overrides_apply(const struct overrides *overrides, struct settings *settings,
		    struct error *error);
