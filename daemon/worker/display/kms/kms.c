/*
 * A connector of a DRM card. One buffer is on show while the other is painted, and they change
 * places at vblank. Each is painted only where frames have changed since it was last on show.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/worker/display/kms/card.h"
#include "daemon/worker/display/kms/kms_internal.h"

enum {
	/* A change of mode takes a TV up to a second. An event later than this is not coming. */
	EVENT_PATIENCE_MS = 3000,
	CARD_BUSY_MS = 20,
};

extern const struct display_type kms_display_type;

static struct kms *kms_of(struct display *display)
{
	return CONTAINER_OF(display, struct kms, display);
}

/* We ask for one kind of event, and one at a time, so there is no need to look at it. */
static bool drain_events(struct kms *kms)
{
	struct drm_event_vblank events[8];

	return read(kms->route.fd, events, sizeof(events)) > 0;
}

static void stop_waiting(struct kms *kms)
{
	timer_stop(&kms->overdue);
	watch_remove(&kms->events);
	kms->display.busy = false;
}

static void on_event(void *user, UNUSED uint32_t events)
{
	struct kms *kms = user;
	const struct display_host *host = kms->display.host;

	drain_events(kms);
	stop_waiting(kms);
	host->events->ready(host->user);
}

static void on_overdue(void *user)
{
	struct kms *kms = user;
	const struct display_host *host = kms->display.host;

	stop_waiting(kms);
	host->events->lost_picture(host->user);
}

static void kms_await(struct display *display)
{
	struct kms *kms = kms_of(display);

	if (kms->overdue.running)
		return;
	if (drain_events(kms)) {
		display->busy = false;
		return;
	}

	int result =
		watch_add(&kms->events, display->host->loop, kms->route.fd, EPOLLIN, on_event, kms);

	timer_start(&kms->overdue, result == 0 ? EVENT_PATIENCE_MS : CARD_BUSY_MS);
}

static int update(struct kms *kms, const struct frame *frame)
{
	struct update update;

	canvas_miss(&kms->front, &frame->damage);
	canvas_miss(&kms->back, &frame->damage);
	if (!kms->back.dumb.handle) {
		kms_paint_on_show(kms, frame);
		return CHANGE_DONE;
	}
	canvas_paint(&kms->back, kms->scaler, frame, &update);
	/* Two windows can meet by chance, and the kernel would then not know that all has moved. */
	if (frame->damage.scroll && kms->back.slack)
		update.count = 0;

	int result = kms->route.setter->flip(&kms->route, &update);

	if (result >= 0)
		kms_swap_canvases(kms);
	else if (kms_is_refusal(result) && kms->back.slack)
		kms->route.pan_height = 0;
	/* Video memory may have room for only one. */
	else if (result == -ENOSYS || result == -ENOMEM)
		kms->cannot_flip = true;
	return result;
}

static int set_up(struct kms *kms, const struct frame *frame)
{
	/* One that came too late, or for the last display on this card. */
	drain_events(kms);
	return kms_set_up(kms, frame);
}

static int explain(const struct port *port, int result, struct error *error)
{
	if (result == -EACCES)
		return error_set(error, result,
				 "another program is using %s; waiting for it to let go",
				 port->node);
	if (result == -EINVAL)
		return error_set(error, result,
				 "%s refuses every mode; see the kernel's log, with drm.debug=0x14",
				 port->name);
	return error_set(error, result, "cannot draw on %s: %s", port->name, strerror(-result));
}

static int kms_present(struct display *display, const struct frame *frame, bool afresh,
		       struct error *error)
{
	struct kms *kms = kms_of(display);
	int result = afresh ? set_up(kms, frame) : update(kms, frame);

	/* A flip is refused if the kernel has changed something meanwhile. */
	if (!afresh && kms_is_refusal(result))
		result = set_up(kms, frame);
	if (result < 0 && result != -EBUSY)
		return explain(kms->route.port, result, error);
	display->busy = result != CHANGE_DONE;
	/* It is still doing the last program's work. */
	if (result == -EBUSY)
		timer_start(&kms->overdue, CARD_BUSY_MS);
	return 0;
}

static void kms_power_down(struct display *display)
{
	struct route *route = &kms_of(display)->route;

	if (route_take(route) == 0)
		route_set_power(route, false);
}

static void kms_hand_over(struct display *display)
{
	route_hand_over(&kms_of(display)->route);
}

static void kms_destroy(struct display *display)
{
	struct kms *kms = kms_of(display);

	stop_waiting(kms);
	dumb_destroy(&kms->back.dumb, kms->route.fd);
	dumb_destroy(&kms->front.dumb, kms->route.fd);
	scaler_destroy(kms->scaler);
	route_release(&kms->route);
	free(kms);
}

static struct display *kms_create(const struct display_host *host, const struct port *port,
				  struct error *error)
{
	struct kms *kms = calloc(1, sizeof(*kms));

	if (!kms) {
		explain(port, -ENOMEM, error);
		return NULL;
	}
	kms->display = (struct display){ .type = &kms_display_type, .host = host };
	timer_init(&kms->overdue, host->loop, on_overdue, kms);

	int result = route_init(&kms->route, port);

	if (result < 0) {
		error_format(error, "cannot drive %s of %s: %s", port->name, port->node,
			     strerror(-result));
		kms_destroy(&kms->display);
		return NULL;
	}
	return &kms->display;
}

const struct display_type kms_display_type = {
	.subsystem = "drm",
	.node_prefix = "/dev/dri/card",
	.device_kind = DEVICE_CARD,
	.survey = card_survey,
	.create = kms_create,
	.destroy = kms_destroy,
	.present = kms_present,
	.await = kms_await,
	.power_down = kms_power_down,
	.hand_over = kms_hand_over,
};
