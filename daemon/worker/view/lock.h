/*
 * The view of a locked console: a clock or Teletext, and at any key a prompt for the password. Only
 * the monitor can end it.
 */
#pragma once

#include "daemon/worker/view/view.h"

/* Comes forward, or leaves. */
void lock_set_state(struct view *view, const struct lock_state *state);
