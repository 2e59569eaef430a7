#include "daemon/worker/stage/pace.h"

#include "base/macros.h"

enum {
	/* Under a frame at 60 Hz, so that vblank sets the pace where a driver has one. */
	FRAME_GAP_MS = 12,
	/* More in one gap than typing or an editor's scrolling brings. */
	FLOOD_BYTES = 2048,
	PARSE_SHARE = 10, /* To one of drawing. */
	LONGEST_PATIENCE_MS = 200,
};

int64_t pace_delay(struct pace *pace, int64_t now)
{
	if (now < pace->earliest)
		return pace->earliest - now;

	bool flood = pace->arrived >= FLOOD_BYTES;

	pace->arrived = 0;
	if (!flood)
		return 0;
	if (!pace->flooded)
		pace->flooded_at = now;
	pace->flooded = true;
	return CLAMP(pace->flooded_at + pace->patience - now, 0, FRAME_GAP_MS);
}

void pace_drawn(struct pace *pace, int64_t start, int64_t end)
{
	/* Only a flood's frames tell what the next will cost: a typed letter's is almost free. */
	if (pace->flooded)
		pace->patience =
			CLAMP((end - start) * PARSE_SHARE - FRAME_GAP_MS, 0, LONGEST_PATIENCE_MS);
	pace->flooded = false;
	pace->earliest = start + FRAME_GAP_MS;
}
