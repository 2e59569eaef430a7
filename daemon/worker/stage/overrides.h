/*
 * Values that stand in for some of the settings for a while, and are never saved: the size from
 * `tvcon mode`, a video signal on trial, the norm that a serial device asked for.
 */
#pragma once

#include "daemon/common/settings.h"

enum { OVERLAY_MAX = 8 };

/* Start from `{ 0 }`. It holds one value for a setting, and one for `mode` and `grid` together. */
struct overlay {
	struct overlay_entry {
		const struct option_row *row;
		setting_text value;
	} entries[OVERLAY_MAX];
	int count;
};

int overlay_put(struct overlay *overlay, const struct option_row *row, const char *value,
		struct error *error);

/* Returns whether it held a value for that setting. */
bool overlay_drop(struct overlay *overlay, const struct option_row *row);

/* Gives `settings` all of its values, as far as the first that is refused. */
int overlay_apply(const struct overlay *overlay, struct settings *settings, struct error *error);
