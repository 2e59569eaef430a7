/* Puts a stage together: the loop, the theme, the output, the input and the views. */
#pragma once

#include "daemon/worker/stage/stage.h"

/* The stage is zeroed but for `link` and `start`. Release it whether or not this succeeds. */
int assembly_build(struct stage *stage, struct error *error);
void assembly_release(struct stage *stage);

/* Whether the display and the keyboards are ours to use. */
void assembly_set_active(struct stage *stage, bool active);
