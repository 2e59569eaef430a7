/*
 * The TellyMate's four auxiliary pins, on GPIO lines. Masks have Aux1 lowest. A pin that has no
 * line behaves as if nothing were wired to it: it reads as it was last set.
 */
#pragma once

#include "base/error.h"
#include "daemon/worker/view/view.h"

enum { PIN_COUNT = 4 };

struct pins {
	int lines[PIN_COUNT]; /* Descriptors, or -1. */
	unsigned outputs, levels;
};

void pins_init(struct pins *pins);

/*
 * Gives up any lines, and claims those in `list`, the aux-pins setting. If some cannot be had, the
 * error names them and the others work.
 */
int pins_claim(struct pins *pins, struct view *view, const char *list, struct error *error);

/* Leaves every line an input. */
void pins_release(struct pins *pins);

/* On an input, a level of 1 is the pull-up. */
void pins_set(struct pins *pins, unsigned outputs, unsigned levels);
unsigned pins_read(const struct pins *pins);
