/* What kms.c, which shows each frame, shares with setup.c, which finds out how to. */
#pragma once

#include "daemon/worker/display/display.h"

#include "daemon/worker/display/kms/canvas.h"
#include <errno.h>

struct kms {
	struct display display;
	struct route route;
	struct canvas front, back; /* With no back buffer, the front one is painted on show. */
	struct scaler *scaler;
	bool cannot_flip;
	struct watch events;
	struct timer overdue;
	struct error fallback; /* The last one reported. */

	/* While Teletext is going out, a new frame follows every second field. */
	struct vbi *vbi;
	const struct frame *frame; /* The last one presented. */
	bool vbi_follows_on;	   /* The last packets went out whole. */
	struct timer first_field, next_frame;
};

/* Takes the card, and shows the frame in the best way that the driver accepts. */
int kms_set_up(struct kms *kms, const struct frame *frame);

/* Whether to try something else, rather than give up for now. */
static inline bool kms_is_refusal(int result)
{
	return result < 0 && result != -EBUSY && result != -EACCES && result != -ENODEV;
}

static inline void kms_swap_canvases(struct kms *kms)
{
	struct canvas front = kms->front;

	kms->front = kms->back;
	kms->back = front;
}

static inline void kms_paint_on_show(struct kms *kms, const struct frame *frame)
{
	struct update update;

	canvas_paint(&kms->front, kms->scaler, frame, &update);
	route_mark_dirty(&kms->route, &update);
}

static inline void kms_paint_vbi(struct kms *kms, const struct vbi_frame *packets)
{
	struct surface surface = canvas_surface(&kms->back, 0);

	vbi_paint(kms->vbi, packets, &surface);
}
