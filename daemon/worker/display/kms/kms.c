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
	/* A flip takes effect at the next field, so one made sooner than this would lose the
	   second. */
	FIRST_FIELD_MS = 22,
	/* Then a new picture has this long to come, before the Teletext goes on without one. */
	PICTURE_WAIT_MS = 6,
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

/* The card has shown what it was given. */
static void on_event(void *user, UNUSED uint32_t events)
{
	struct kms *kms = user;
	const struct display_host *host = kms->display.host;

	drain_events(kms);
	stop_waiting(kms);
	if (kms->vbi) {
		kms->display.busy = true;
		timer_start(&kms->first_field, FIRST_FIELD_MS);
	} else {
		host->events->ready(host->user);
	}
}

static void stop_vbi(struct kms *kms)
{
	if (kms->first_field.running)
		kms->display.busy = false;
	timer_stop(&kms->first_field);
	timer_stop(&kms->next_frame);
	vbi_destroy(kms->vbi);
	kms->vbi = NULL;
	kms->display.status.vbi = false;
}

static void break_off_vbi(struct kms *kms)
{
	stop_vbi(kms);
	kms->vbi_follows_on = false;
}

static void on_overdue(void *user)
{
	struct kms *kms = user;
	const struct display_host *host = kms->display.host;

	stop_waiting(kms);
	break_off_vbi(kms);
	host->events->lost_picture(host->user);
}

static void watch_for_event(struct kms *kms)
{
	int result = watch_add(&kms->events, kms->display.host->loop, kms->route.fd, EPOLLIN,
			       on_event, kms);

	timer_start(&kms->overdue, result == 0 ? EVENT_PATIENCE_MS : CARD_BUSY_MS);
}

static void kms_await(struct display *display)
{
	struct kms *kms = kms_of(display);

	if (kms->overdue.running || kms->first_field.running)
		return;
	if (drain_events(kms))
		display->busy = false;
	else
		watch_for_event(kms);
}

static void add_vbi(struct kms *kms)
{
	const struct vbi_source *source = &kms->display.host->vbi;
	struct vbi_frame packets = { 0 };

	source->fill(source->user, !kms->vbi_follows_on, &packets);
	kms->vbi_follows_on = true;
	kms_paint_vbi(kms, &packets);
}

static int update(struct kms *kms, const struct frame *frame, const struct damage *damage)
{
	struct update update;

	canvas_miss(&kms->front, damage);
	canvas_miss(&kms->back, damage);
	if (!kms->back.dumb.handle) {
		kms_paint_on_show(kms, frame);
		return CHANGE_DONE;
	}
	canvas_paint(&kms->back, kms->scaler, frame, &update);
	/* Two windows can meet by chance, and the kernel would then not know that all has moved. */
	if (kms->vbi || (damage->scroll && kms->back.slack))
		update.count = 0;
	if (kms->vbi)
		add_vbi(kms);

	int result = kms->route.setter->flip(&kms->route, &update);

	if (result >= 0) {
		kms_swap_canvases(kms);
		return result;
	}
	break_off_vbi(kms);
	if (kms_is_refusal(result) && kms->back.slack)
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
	stop_vbi(kms);
	return kms_set_up(kms, frame);
}

/* `result` is that of a change: a success, or -EBUSY. */
static void follow_change(struct kms *kms, int result)
{
	kms->display.busy = result != CHANGE_DONE || kms->vbi;
	timer_stop(&kms->next_frame);
	/* It is still doing the last program's work. */
	if (result == -EBUSY)
		timer_start(&kms->overdue, CARD_BUSY_MS);
	else if (kms->vbi && result == CHANGE_DONE)
		timer_start(&kms->first_field, FIRST_FIELD_MS);
	else if (kms->vbi)
		watch_for_event(kms);
}

static void on_first_field_over(void *user)
{
	struct kms *kms = user;
	const struct display_host *host = kms->display.host;

	kms->display.busy = false;
	timer_start(&kms->next_frame, PICTURE_WAIT_MS);
	host->events->ready(host->user);
}

/* After a failure the next picture sets everything up again, and explains what is wrong. */
static void on_next_frame_due(void *user)
{
	static const struct damage none;
	struct kms *kms = user;
	int result = update(kms, kms->frame, &none);

	follow_change(kms, result < 0 ? -EBUSY : result);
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
	int result = afresh ? set_up(kms, frame) : update(kms, frame, &frame->damage);

	/* A flip is refused if the kernel has changed something meanwhile. */
	if (!afresh && kms_is_refusal(result))
		result = set_up(kms, frame);
	if (result < 0 && result != -EBUSY)
		return explain(kms->route.port, result, error);
	kms->frame = frame;
	follow_change(kms, result);
	return 0;
}

static void kms_power_down(struct display *display)
{
	struct route *route = &kms_of(display)->route;

	break_off_vbi(kms_of(display));
	if (route_take(route) == 0)
		route_set_power(route, false);
}

static void kms_hand_over(struct display *display)
{
	struct kms *kms = kms_of(display);

	/* The next program might keep our mode, and so draw in the blanking lines. */
	if (kms->front.above && kms->route.taken)
		route_stop(&kms->route);
	break_off_vbi(kms);
	route_hand_over(&kms->route);
}

static void kms_destroy(struct display *display)
{
	struct kms *kms = kms_of(display);

	stop_waiting(kms);
	stop_vbi(kms);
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
	timer_init(&kms->first_field, host->loop, on_first_field_over, kms);
	timer_init(&kms->next_frame, host->loop, on_next_frame_due, kms);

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
