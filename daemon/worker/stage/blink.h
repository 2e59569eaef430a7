/* The rhythms of flashing text and the cursor. They follow the clock, not the refresh rate. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "renderer/draw/frame.h"

#define BLINK_NEVER INT64_MAX

/* Times are in milliseconds. */
struct blink {
	int64_t now;
	int64_t last_key; /* The cursor is always showing just after one. */
	bool slow_flash;
};

struct phase blink_phase(const struct blink *blink);

/* When the flash or the cursor, of those asked about, next changes; or BLINK_NEVER. */
int64_t blink_next_change(const struct blink *blink, bool flash, bool cursor);
