/* What the setup menu offers. To add a setting, give it a row on one of the pages in pages.c. */
#pragma once

#include "daemon/worker/view/setup/menu.h"

extern const struct menu_page menu_main_page, menu_trial_page, menu_specimen_page, menu_size_page;

/* What OK changes while the font is on show. */
extern const struct menu_item menu_face_item;

/* Every setting on every page; NULL past the last. */
const struct menu_item *menu_setting_at(int index);
