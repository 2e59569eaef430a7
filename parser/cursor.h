/* The cursor that the user asked for, which each dialect starts with and resets to. */
#pragma once

#include "renderer/screen/screen.h"
#include "settings/terminal.h"

/*
 * Sets the shape and the blinking from the options, or where they say "auto", from `shape` and
 * `blinking`. Dialects need not think about the option "none": terminal.c hides the cursor.
 */
void cursor_set_default(struct cursor *cursor, const struct terminal_options *options,
			enum cursor_shape shape, bool blinking);
