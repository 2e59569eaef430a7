#include "daemon/worker/stage/pace.h"

#include "base/macros.h"

enum {
	/* Under a frame at 60 Hz, so that vblank sets the pace where a driver has one. */
	FRAME_GAP_MS = 12,
	/* More in one gap than typing or an editor's scrolling brings. */
	FLOOD_BYTES = 2048,
	/* A tty passes on a line and its end apart, and each would cost a frame. */
	SETTLE_MS = 2,
	ECHO_MS = 100,
	/* Drawing gets the first share of a flood's time, or up to the second to stay smooth. */
	LEAST_SHARE = 10,
	MOST_SHARE = 4,
	SMOOTH_GAP_MS = 32,
	LONGEST_PATIENCE_MS = 200,
};

void pace_key(struct pace *pace, int64_t now)
{
	pace->echo_until = now + ECHO_MS;
}

void pace_arrived(struct pace *pace, int64_t now, size_t bytes)
{
	if (!pace->arrived && !pace->flooded && now >= pace->echo_until)
		pace->earliest = MAX(pace->earliest, now + SETTLE_MS);
	pace->arrived += bytes;
}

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
	int64_t cost = end - start;
	int64_t gap = CLAMP(SMOOTH_GAP_MS, cost * MOST_SHARE, cost * LEAST_SHARE);

	/* Only a flood's frames tell what the next will cost: a typed letter's is almost free. */
	if (pace->flooded)
		pace->patience = CLAMP(gap - FRAME_GAP_MS, 0, LONGEST_PATIENCE_MS);
	pace->flooded = false;
	pace->earliest = start + FRAME_GAP_MS;
}
