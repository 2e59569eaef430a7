/* The values that the menu can give a setting, and how it words them. */
#pragma once

#include "daemon/worker/view/setup/menu.h"

const struct option_row *value_row(const struct menu_item *item);

/* As settings_set() would take it. */
void value_get(const struct settings *settings, const struct menu_item *item, setting_text value);

/* Root has given it a path. The menu could never bring that back, so it leaves the setting be. */
bool value_is_fixed(const struct settings *settings, const struct menu_item *item);

/* One of the values on offer; false past the last. */
bool value_at(const struct menu_host *host, const struct menu_item *item, int index,
	      setting_text value);
int value_count(const struct menu_host *host, const struct menu_item *item);

/* The index of the value after the present one, or before it if `step` is -1. It may need wrapping.
 */
int value_next(const struct menu_host *host, const struct menu_item *item, int step);

/* The present value in words. It is never a path. */
void value_caption(const struct settings *settings, const struct menu_item *item,
		   setting_text caption);
