/* The names of a keyboard layout: from the settings, and where they are silent from the system. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "settings/settings.h"

/* As XKB knows them. "" is not given. */
struct layout_names {
	setting_text model, layout, variant, options;
};

struct layout_names layout_from_settings(const struct settings *settings);

/* From the XKB_DEFAULT_ variables, then /etc/default/keyboard, then /etc/vconsole.conf. */
struct layout_names layout_from_system(void);

/* Whether those files have changed since the last call with this `stamp`, which starts as 0. */
bool layout_system_changed(uint64_t *stamp);

/* Reads the shell assignments of either of those files. */
struct layout_names layout_parse(const void *data, size_t size);

/* Fills the gaps in `names`. A variant comes only with the layout that it belongs to. */
void layout_inherit(struct layout_names *names, const struct layout_names *from);

bool layout_equal(const struct layout_names *names, const struct layout_names *others);
