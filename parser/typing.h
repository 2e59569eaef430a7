/* The keys that were pressed, from the bytes that another terminal sends for them. */
#pragma once

#include <stddef.h>

#include "base/key.h"

/*
 * Reads one key, and returns how many bytes it took, or 0 if it is not whole yet. An ESC with
 * nothing after it is Escape. A sequence that is not known is KEYSYM_OTHER.
 */
size_t typing_decode(const char *bytes, size_t size, struct key *key);
