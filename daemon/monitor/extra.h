/*
 * A daemon beside the first one, on another VT. It shares the settings file, but leaves to the
 * first whatever the machine has only one of.
 */
#pragma once

#include "settings/settings.h"

/* It is, if it was given a VT and its socket is taken, or if tvcon@.service says so. */
bool extra_is_needed(const struct settings *settings);

/* Whether a setting belongs to the first daemon alone. */
bool extra_leaves(const struct option_row *row);

/* Makes the file's settings those of such a daemon. Flags still hold. */
void extra_adapt(struct settings *settings);
