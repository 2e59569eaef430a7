/* Which values somebody who is not root may choose. docs/security.md gives the reasons. */
#pragma once

#include "settings/settings.h"

/* Whether the row's value names a command, a user or a path, or guards something. */
bool policy_needs_root(const struct settings *settings, const struct option_row *row);

/*
 * Whether the row's value could keep somebody from logging in. A video signal that was `seen` has
 * passed the menu's trial.
 */
bool policy_hinders_login(const struct settings *settings, const struct option_row *row, bool seen);
