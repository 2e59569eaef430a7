/* How the setup menu looks. */
#pragma once

#include "daemon/worker/view/setup/menu.h"
#include "renderer/screen/screen.h"

/* Draws all of it, on a screen in System mode. */
void menu_draw(const struct menu *menu, struct screen *screen);

/*
 * Chooses the item in a cell, and returns the key that a click there stands for; or KEYSYM_OTHER.
 */
enum keysym menu_point(struct menu *menu, int y, int x);
