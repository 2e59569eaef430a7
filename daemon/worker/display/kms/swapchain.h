/*
 * The buffers on a route, and the way of showing them that the driver accepts. One is on show while
 * the other is painted, and they change places at vblank. Each is painted only where frames have
 * changed since it was last on show. Functions that show one return as a modesetter's do.
 */
#pragma once

#include <errno.h>

#include "daemon/worker/display/kms/route.h"
#include "daemon/worker/display/output.h"

/* Starts zeroed, but for its first three members. */
struct swapchain {
	struct route route;
	const struct settings *settings;
	struct output_status *status;

	struct framebuffer front, back; /* With no back buffer, the front one is painted on show. */
	struct framebuffer under;	/* The wallpaper, while it has a plane of its own. */
	struct scaler *scaler;
	struct vbi *vbi; /* While Teletext is going out. */
	bool cannot_flip, cannot_pan;
	struct rect lacking;   /* The first buffer that there was no memory for, or zeros. */
	struct error fallback; /* The last one reported. */
};

/* Whether to try something else, rather than give up for now. */
static inline bool is_refusal(int result)
{
	return result < 0 && result != -EBUSY && result != -EACCES && result != -ENODEV;
}

/* Takes the card, and shows the frame in the best way that the driver accepts. */
int swapchain_set_up(struct swapchain *chain, const struct frame *frame);

/* Shows a later frame. With `vbi`, the packets go in its blanking lines. */
int swapchain_update(struct swapchain *chain, const struct frame *frame,
		     const struct damage *damage, const struct vbi_frame *packets);

/* Whether there is memory for `lacking` now. If so, it is worth setting up again. */
bool swapchain_has_room(struct swapchain *chain);

void swapchain_stop_vbi(struct swapchain *chain);

/*
 * Gives back the memory, without turning the display off. False if the front buffer has to be kept
 * for now, as it is still on show.
 */
bool swapchain_shed(struct swapchain *chain);

/* Gives it all back, whatever is on show. Either may be followed by swapchain_set_up(). */
void swapchain_clear(struct swapchain *chain);
