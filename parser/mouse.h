/* What a mouse did, as views and dialects get it. */
#pragma once

#include "base/key.h"

enum mouse_action { MOUSE_PRESS, MOUSE_RELEASE, MOUSE_MOVE };

/* A wheel is only ever pressed. A move has the first button that is held, or BUTTON_NONE. */
enum mouse_button {
	BUTTON_LEFT,
	BUTTON_MIDDLE,
	BUTTON_RIGHT,
	BUTTON_NONE,
	BUTTON_WHEEL_UP,
	BUTTON_WHEEL_DOWN
};

/* Places across a device, a display or a frame run from 0 to one less than this. */
enum { POINTER_SPAN = 1 << 16 };

/* The lines that one step of a wheel scrolls. */
enum { WHEEL_LINES = 3 };

struct mouse {
	enum mouse_action action;
	enum mouse_button button;
	int y, x; /* The cell, from 0. */
	unsigned modifiers;
};
