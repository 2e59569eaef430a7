/* The terminal's state and both its pages, as part of a snapshot. */
#pragma once

#include "parser/vt100/state.h"

void vt100_snapshot(void *state, struct snapshot *snapshot);
