/* A plain US keymap that needs no files, so that one can log in and install the missing ones. */
#pragma once

#include <xkbcommon/xkbcommon.h>

/* NULL if memory runs out. */
struct xkb_keymap *rescue_keymap_compile(struct xkb_context *context);
