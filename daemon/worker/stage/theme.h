/* The palette and the fonts that the settings name, read through the monitor. */
#pragma once

#include <stdbool.h>

#include "daemon/worker/stage/stage.h"

/* Each changes the stage's theme whole or not at all. */
int theme_load_palette(struct stage *stage, struct error *error);
int theme_load_glyphs(struct stage *stage, struct error *error);
