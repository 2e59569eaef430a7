/*
 * A connector of a DRM card. One buffer is on show while the other is painted, and they change
 * places at vblank. Each is painted only where frames have changed since it was last on show.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/common/report.h"
#include "daemon/worker/display/display.h"
#include "daemon/worker/display/kms/card.h"
#include "daemon/worker/display/kms/route.h"

enum {
	/* A change of mode takes a TV up to a second. An event later than this is not coming. */
	EVENT_PATIENCE_MS = 3000,
	CARD_BUSY_MS = 20,
};

struct canvas {
	struct dumb dumb;
	struct damage missed;
	bool stale; /* It has missed everything. */
};

struct kms {
	struct display display;
	struct route route;
	struct canvas front, back; /* With no back buffer, the front one is painted on show. */
	struct scaler *scaler;
	bool cannot_flip;
	struct watch events;
	struct timer overdue;
	struct error fallback; /* The last one reported. */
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

static int paint(struct kms *kms, struct canvas *canvas, const struct frame *frame,
		 struct rect painted[DAMAGE_RECTS_MAX])
{
	int count = scaler_paint(kms->scaler, frame, canvas->stale ? NULL : &canvas->missed,
				 &canvas->dumb.surface, painted, DAMAGE_RECTS_MAX);

	canvas->missed = (struct damage){ 0 };
	canvas->stale = false;
	return count;
}

static void paint_on_show(struct kms *kms, const struct frame *frame)
{
	struct rect painted[DAMAGE_RECTS_MAX];
	int count = paint(kms, &kms->front, frame, painted);

	route_mark_dirty(&kms->route, &kms->front.dumb, painted, count);
}

static void swap_canvases(struct kms *kms)
{
	struct canvas front = kms->front;

	kms->front = kms->back;
	kms->back = front;
}

static int resize_back(struct kms *kms, int width, int height)
{
	struct dumb *dumb = &kms->back.dumb;

	kms->back.stale = true;
	if (dumb->width == width && dumb->height == height)
		return 0;
	dumb_destroy(dumb, kms->route.fd);
	return dumb_create(dumb, kms->route.fd, width, height);
}

/* Paints `raster` in the back buffer and shows that, if the driver agrees. */
static int try_scanout(struct kms *kms, const struct scanout *scanout, const struct raster *raster,
		       const struct frame *frame)
{
	struct rect painted[DAMAGE_RECTS_MAX];
	int result = resize_back(kms, raster->width, raster->height);

	/* A moment of darkness is better than a lesser mode. */
	if (result == -ENOMEM && kms->front.dumb.handle) {
		dumb_destroy(&kms->front.dumb, kms->route.fd);
		result = resize_back(kms, raster->width, raster->height);
	}
	if (result == 0)
		result = kms->route.setter->test(&kms->route, scanout);
	if (result < 0)
		return result;
	scaler_destroy(kms->scaler);
	kms->scaler = scaler_create(raster, frame->width, frame->height);
	if (!kms->scaler)
		return -ENOMEM;
	paint(kms, &kms->back, frame, painted);
	result = kms->route.setter->set(&kms->route, scanout);
	if (result < 0)
		return result;
	swap_canvases(kms);
	if (kms->route.wipes) {
		kms->front.stale = true;
		paint_on_show(kms, frame);
	}
	/* Without memory for a second buffer, one will do. */
	if (kms->cannot_flip || resize_back(kms, raster->width, raster->height) < 0)
		dumb_destroy(&kms->back.dumb, kms->route.fd);
	return result;
}

/* Whether to try something else, rather than give up for now. */
static bool is_refusal(int result)
{
	return result < 0 && result != -EBUSY && result != -EACCES && result != -ENODEV;
}

/* A plane can only repeat pixels: it cannot fit, filter, or draw around the picture. */
static bool plane_may_scale(const struct kms *kms, const struct frame *frame,
			    const struct output_status *status)
{
	return kms->route.can_scale && kms->display.host->settings->hardware_scaling &&
	       status->layout.factor_x && !status->flicker_filter && !frame->fills_raster;
}

/* The share of the work that the plane takes. */
enum { PLANE_TURNS = 1, PLANE_SCALES = 2 };

/* What is left for us to paint. False if the plane cannot take that share. */
static bool leave_to_plane(const struct kms *kms, int share, const struct frame *frame,
			   const struct output_status *status, struct raster *raster)
{
	const struct raster whole = *raster;

	if (share & PLANE_TURNS && (orientation_is_upright(whole.orientation) || frame->test_card ||
				    !route_rotation(&kms->route, whole.orientation)))
		return false;
	if (!(share & PLANE_SCALES))
		return !share || layout_upright(&whole, frame->width, frame->height, raster);

	struct orientation ours =
		share & PLANE_TURNS ? (struct orientation){ 0 } : whole.orientation;
	struct rect size = orient_size(ours, frame->width, frame->height);

	*raster = (struct raster){ .width = size.width,
				   .height = size.height,
				   .overscan = OVERSCAN_AUTO,
				   .orientation = ours };
	return plane_may_scale(kms, frame, status);
}

static int try_timing(struct kms *kms, const struct timing_request *request,
		      const struct timing *timing, const struct frame *frame)
{
	struct viewing viewing = timing_viewing(request, &timing->mode);
	struct output_status status = kms->display.status;
	struct raster whole = timing_lay_out(timing, &viewing, request->settings, frame, &status);
	int result = -EINVAL;

	for (int share = PLANE_SCALES | PLANE_TURNS; share >= 0 && is_refusal(result); share--) {
		struct scanout scanout = { .timing = *timing,
					   .buffer = &kms->back.dumb,
					   .place = { 0, 0, whole.width, whole.height } };
		struct raster raster = whole;

		if (!leave_to_plane(kms, share, frame, &status, &raster))
			continue;
		if (share & PLANE_TURNS)
			scanout.orientation = whole.orientation;
		if (share & PLANE_SCALES)
			scanout.place = status.layout.picture;
		status.hardware_scaled = share & PLANE_SCALES;
		result = try_scanout(kms, &scanout, &raster, frame);
	}
	if (result >= 0)
		kms->display.status = status;
	return result;
}

static void report_fallback(struct kms *kms, const struct timing_request *request, int attempt,
			    const struct timing *used)
{
	const struct norm *norm = norms_find(&request->port->norms, request->settings->norm);
	struct timing wanted;
	struct error message;

	if (attempt > 0 && timing_choose(request, 0, &wanted))
		error_format(&message, "%s refuses %s; using %s instead", request->port->name,
			     timing_name(&wanted).text, timing_name(used).text);
	else if (norm && norm != used->norm)
		error_format(&message, "%s lists no mode for %s; using %s instead",
			     request->port->name, norm->name, timing_name(used).text);
	else
		return;
	if (strcmp(message.text, kms->fallback.text) != 0)
		report("%s", message.text);
	kms->fallback = message;
}

static int set_up(struct kms *kms, const struct frame *frame)
{
	struct timing_request request = { kms->route.port, kms->display.host->settings,
					  kms->route.inherited, frame->width, frame->height };
	struct timing timing;
	int result = route_take(&kms->route);

	if (result == 0)
		result = route_prepare_norm(&kms->route, timing_norm(&request));
	if (result < 0)
		return result;
	request.port = kms->route.port;
	/* One that came too late, or for the last display on this card. */
	drain_events(kms);
	for (int attempt = 0; timing_choose(&request, attempt, &timing); attempt++) {
		result = timing.harmful ? -EINVAL : try_timing(kms, &request, &timing, frame);
		if (result >= 0)
			report_fallback(kms, &request, attempt, &timing);
		if (!is_refusal(result))
			return result;
	}
	return result == -ENOMEM ? result : -EINVAL;
}

static int update(struct kms *kms, const struct frame *frame)
{
	struct rect painted[DAMAGE_RECTS_MAX];

	damage_add(&kms->front.missed, &frame->damage);
	damage_add(&kms->back.missed, &frame->damage);
	if (kms->back.dumb.handle) {
		int count = paint(kms, &kms->back, frame, painted);
		int result = kms->route.setter->flip(&kms->route, &kms->back.dumb, painted, count);

		if (result >= 0)
			swap_canvases(kms);
		/* Video memory may have room for only one. */
		if (result != -ENOSYS && result != -ENOMEM)
			return result;
		kms->cannot_flip = true;
		dumb_destroy(&kms->back.dumb, kms->route.fd);
	}
	paint_on_show(kms, frame);
	return CHANGE_DONE;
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
	if (!afresh && is_refusal(result))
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
