/* Tries modes, and for each the ways in which the plane could help, until the driver accepts one.
 */
#include <string.h>

#include "daemon/common/report.h"
#include "daemon/worker/display/kms/kms_internal.h"

/* The share of the work that the plane takes. */
enum { PLANE_PANS = 1, PLANE_TURNS = 2, PLANE_SCALES = 4 };

/* More room than the window's own height would gain little. */
static int slack_for(const struct kms *kms, const struct scanout *scanout,
		     const struct frame *frame)
{
	if (!kms->display.host->settings->hardware_scaling || kms->cannot_flip ||
	    !orientation_is_upright(scanout->orientation) || !scaler_can_scroll(kms->scaler, frame))
		return 0;
	return CLAMP(kms->route.pan_height - scanout->height, 0, scanout->height);
}

static int show_back(struct kms *kms, const struct scanout *scanout, const struct frame *frame)
{
	struct update unused;
	int result = kms->route.setter->test(&kms->route, scanout);

	if (result < 0)
		return result;
	kms->back.above = kms->front.above = kms->vbi ? VBI_LINES : 0;
	canvas_paint(&kms->back, kms->scaler, frame, &unused);
	if (kms->vbi)
		kms_paint_vbi(kms, &(struct vbi_frame){ 0 });
	result = kms->route.setter->set(&kms->route, scanout);
	if (result < 0)
		return result;
	kms_swap_canvases(kms);
	if (kms->route.wipes) {
		kms->front.stale = true;
		kms_paint_on_show(kms, frame);
	}
	return result;
}

/* Paints `raster` in the back buffer and shows that, if the driver agrees. */
static int try_scanout(struct kms *kms, const struct scanout *scanout, const struct raster *raster,
		       bool pans, const struct frame *frame)
{
	int fd = kms->route.fd;

	scaler_destroy(kms->scaler);
	kms->scaler = scaler_create(raster, frame->width, frame->height);
	if (!kms->scaler)
		return -ENOMEM;

	int slack = pans ? slack_for(kms, scanout, frame) : 0;

	if (pans && !slack)
		return -EINVAL;

	int result = canvas_resize(&kms->back, fd, raster->width, scanout->height, slack);

	/* A moment of darkness is better than a lesser mode. */
	if (result == -ENOMEM && !pans && kms->front.dumb.handle) {
		dumb_destroy(&kms->front.dumb, fd);
		result = canvas_resize(&kms->back, fd, raster->width, scanout->height, 0);
	}
	if (result == 0)
		result = show_back(kms, scanout, frame);
	if (result < 0 || (!kms->cannot_flip && canvas_resize(&kms->back, fd, raster->width,
							      scanout->height, slack) == 0))
		return result;
	/* Without memory for a second buffer one will do, but two short ones are better. */
	dumb_destroy(&kms->back.dumb, fd);
	if (!pans && !kms->vbi)
		return result;
	kms->cannot_flip = !pans;
	kms->route.pan_height = 0;
	return -EBUSY;
}

/* A plane can only repeat pixels: it cannot fit, filter, or draw around the picture. */
static bool plane_may_scale(const struct kms *kms, const struct frame *frame,
			    const struct output_status *status)
{
	return kms->route.can_scale && kms->display.host->settings->hardware_scaling &&
	       status->layout.factor_x && !status->flicker_filter && !frame->fills_raster;
}

/* What is left for us to paint. False if the plane cannot take that share. */
static bool leave_to_plane(const struct kms *kms, int share, const struct frame *frame,
			   const struct output_status *status, struct raster *raster)
{
	const struct raster whole = *raster;

	if (share & PLANE_TURNS && (orientation_is_upright(whole.orientation) || frame->test_card ||
				    !route_rotation(&kms->route, whole.orientation)))
		return false;
	if (!(share & PLANE_SCALES))
		return !(share & PLANE_TURNS) ||
		       layout_upright(&whole, frame->width, frame->height, raster);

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

	for (int share = PLANE_SCALES | PLANE_TURNS | PLANE_PANS;
	     share >= 0 && kms_is_refusal(result); share--) {
		struct scanout scanout = { .timing = *timing,
					   .buffer = &kms->back.dumb,
					   .place = { 0, 0, whole.width, whole.height } };
		struct raster raster = whole;

		if ((share & PLANE_PANS && !kms->route.pan_height) ||
		    !leave_to_plane(kms, share, frame, &status, &raster))
			continue;
		scanout.height = raster.height;
		if (share & PLANE_TURNS)
			scanout.orientation = whole.orientation;
		if (share & PLANE_SCALES)
			scanout.place = status.layout.picture;
		status.hardware_scaled = share & PLANE_SCALES;
		result = try_scanout(kms, &scanout, &raster, share & PLANE_PANS, frame);
		status.hardware_scrolled = share & PLANE_PANS;
	}
	if (result >= 0)
		kms->display.status = status;
	return result;
}

/* The plane must leave the blanking lines as they are, so it neither scales nor turns. */
static int try_with_vbi(struct kms *kms, const struct timing_request *request,
			const struct timing *timing, const struct frame *frame)
{
	struct viewing viewing = timing_viewing(request, &timing->mode);
	struct output_status status = kms->display.status;
	struct raster raster = timing_lay_out(timing, &viewing, request->settings, frame, &status);
	struct scanout scanout = { .timing = { .mode = timing_with_vbi(timing->mode),
					       .norm = timing->norm },
				   .buffer = &kms->back.dumb,
				   .height = VBI_HEIGHT,
				   .place = { 0, 0, VBI_WIDTH, VBI_HEIGHT } };

	kms->vbi = vbi_create(timing->mode.htotal - timing->mode.hsync_start,
			      request->settings->aspect == ASPECT_16_9);

	int result = kms->vbi ? try_scanout(kms, &scanout, &raster, true, frame) : -ENOMEM;

	status.hardware_scrolled = result >= 0;
	if (kms->vbi && kms_is_refusal(result))
		result = try_scanout(kms, &scanout, &raster, false, frame);
	if (result < 0) {
		vbi_destroy(kms->vbi);
		kms->vbi = NULL;
		return result;
	}
	status.hardware_scaled = false;
	status.vbi = true;
	status.height = VBI_HEIGHT;
	status.layout.safe.y += VBI_LINES;
	status.layout.picture.y += VBI_LINES;
	kms->display.status = status;
	return result;
}

static int try_with_and_without_vbi(struct kms *kms, const struct timing_request *request,
				    const struct timing *timing, const struct frame *frame)
{
	const char *obstacle = kms->cannot_flip ? "it needs two buffers"
						: timing_vbi_obstacle(request->port, &timing->mode);
	int result = -EINVAL;

	if (request->settings->vbi && request->port->kind == PORT_TV && !obstacle) {
		result = try_with_vbi(kms, request, timing, frame);
		obstacle = kms_is_refusal(result) ? "the driver refuses 720x610i" : NULL;
	}
	if (kms_is_refusal(result))
		result = try_timing(kms, request, timing, frame);
	kms->display.status.vbi_obstacle = obstacle;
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

int kms_set_up(struct kms *kms, const struct frame *frame)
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
	for (int attempt = 0; timing_choose(&request, attempt, &timing); attempt++) {
		result = timing.harmful ? -EINVAL
					: try_with_and_without_vbi(kms, &request, &timing, frame);
		if (result >= 0)
			report_fallback(kms, &request, attempt, &timing);
		if (!kms_is_refusal(result))
			return result;
	}
	return result == -ENOMEM ? result : -EINVAL;
}
