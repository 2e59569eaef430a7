/* What a program asks to be told of: the mouse, the focus, and where a paste begins and ends. */
#pragma once

#include "parser/vt100/state.h"

bool vt100_mouse(void *state, const struct mouse *mouse);
void vt100_signal(void *state, enum terminal_signal signal);
