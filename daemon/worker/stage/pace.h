/*
 * How soon a changed screen is drawn. The answer to a key is drawn at once, and other output after
 * a moment in which more may come, but never more often than once a frame. In a flood on a slow
 * processor drawing gives way to parsing, but the picture keeps moving.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Start from `{ 0 }`. Times are in milliseconds. */
struct pace {
	int64_t earliest;
	size_t arrived;	    /* Bytes parsed since pace_delay() last looked. */
	int64_t echo_until; /* Till then, what arrives may be the answer to a key. */
	bool flooded;
	int64_t flooded_at;
	int64_t patience; /* How long a flood may put a frame off. */
};

void pace_key(struct pace *pace, int64_t now);
void pace_arrived(struct pace *pace, int64_t now, size_t bytes);

/* How long to wait before asking again; 0 to draw now. */
int64_t pace_delay(struct pace *pace, int64_t now);

void pace_drawn(struct pace *pace, int64_t start, int64_t end);
