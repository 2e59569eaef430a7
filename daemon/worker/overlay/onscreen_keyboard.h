/* A keyboard drawn over the text, for a remote control's arrows and OK, or for a pointer. */
#pragma once

#include "base/key.h"
#include "renderer/screen/screen.h"

/* Start from `{ 0 }`. */
struct onscreen_keyboard {
	bool is_on;
	struct grid_point at; /* The chosen place, in keys. */
	unsigned modifiers;   /* For the next key. */
	bool caps_lock;
};

/* Takes a remote's key. Returns whether that presses one of ours, which is then *typed. */
bool onscreen_keyboard_key(struct onscreen_keyboard *keyboard, const struct key *key,
			   struct key *typed);

/* Chooses the key in a cell of what `screen` shows. False if there is none. */
bool onscreen_keyboard_point(struct onscreen_keyboard *keyboard, const struct screen *screen,
			     struct grid_point cell);

/* Draws it on `shown`, a copy of what `screen` shows, away from the cursor's row. */
void onscreen_keyboard_draw(const struct onscreen_keyboard *keyboard, const struct screen *screen,
			    struct screen *shown);
