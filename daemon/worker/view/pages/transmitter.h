/* Keeps an inserter supplied for as long as the display is asking for Teletext. */
#pragma once

#include "teletext/inserter/inserter.h"

/* Start from `{ 0 }`. Times are in milliseconds. */
struct transmitter {
	struct inserter *inserter; /* NULL until the first frame. */
	int64_t asked_at;
	bool is_relaying; /* A caller's packets go out in place of the service. */
};

/* Frees it, until it is next asked for a frame. */
void transmitter_stop(struct transmitter *transmitter);

bool transmitter_is_on(const struct transmitter *transmitter, int64_t now);

/* `resumes` says that the last frame may not have gone out. */
void transmitter_fill(struct transmitter *transmitter, const struct service *service,
		      unsigned region, const struct moment *moment, bool resumes,
		      struct vbi_frame *frame);

/* Takes whole packets, which are dropped while it is off. Returns how long more should wait. */
int transmitter_relay(struct transmitter *transmitter, const uint8_t *packets, size_t size,
		      int64_t now);
