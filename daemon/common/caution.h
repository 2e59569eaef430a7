/*
 * Settings that are well formed, but name something that this machine does not have. They are
 * accepted, since it may come later, and the daemon and the client both warn of them.
 */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* Returns whether there is anything to say. */
bool caution_about(const char *key, const char *value, struct error *warning);
