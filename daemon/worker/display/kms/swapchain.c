#include "daemon/worker/display/kms/swapchain.h"

#include <string.h>

#include "daemon/common/report.h"

/* The share of the work that the plane takes. */
enum { PLANE_PANS = 1, PLANE_TURNS = 2, PLANE_SCALES = 4, PLANE_BLENDS = 8 };

static void swap(struct swapchain *chain)
{
	struct framebuffer front = chain->front;

	chain->front = chain->back;
	chain->back = front;
}

static void paint_on_show(struct swapchain *chain, const struct frame *frame)
{
	struct update update;

	framebuffer_paint(&chain->front, chain->scaler, frame, &update);
	route_mark_dirty(&chain->route, &update);
}

static void paint_vbi(struct swapchain *chain, const struct vbi_frame *packets)
{
	struct surface surface = framebuffer_surface(&chain->back, 0);

	vbi_paint(chain->vbi, packets, &surface);
}

void swapchain_stop_vbi(struct swapchain *chain)
{
	vbi_destroy(chain->vbi);
	chain->vbi = NULL;
	chain->status->vbi = false;
}

/* A shortage of memory does not last for ever. */
static void forget_limits(struct swapchain *chain)
{
	chain->cannot_flip = chain->cannot_pan = false;
	chain->lacking = (struct rect){ 0 };
}

static int resize_back(struct swapchain *chain, int width, const struct scanout *scanout, int slack)
{
	int height = scanout->height;
	int result = framebuffer_resize(&chain->back, chain->route.fd, width, height, slack,
					scanout->under);

	if (result == -ENOMEM && !chain->lacking.width)
		chain->lacking = (struct rect){ 0, 0, width, height + slack };
	return result;
}

bool swapchain_has_room(struct swapchain *chain)
{
	struct framebuffer trial = { 0 };

	if (framebuffer_resize(&trial, chain->route.fd, chain->lacking.width, chain->lacking.height,
			       0, false) < 0)
		return false;
	framebuffer_destroy(&trial, chain->route.fd);
	forget_limits(chain);
	return true;
}

/* More room than the window's own height would gain little. */
static int slack_for(const struct swapchain *chain, const struct scanout *scanout,
		     const struct frame *frame)
{
	if (!chain->settings->hardware_scaling || chain->cannot_flip || chain->cannot_pan ||
	    !orientation_is_upright(scanout->orientation) ||
	    !scaler_can_scroll(chain->scaler, frame))
		return 0;
	return CLAMP(chain->route.pan_height - scanout->height, 0, scanout->height);
}

static int show_back(struct swapchain *chain, const struct scanout *scanout,
		     const struct frame *frame)
{
	struct update unused;
	int result = chain->route.setter->test(&chain->route, scanout);

	if (result < 0)
		return result;
	chain->back.above = chain->vbi ? VBI_LINES : 0;
	framebuffer_paint(&chain->back, chain->scaler, frame, &unused);
	if (chain->vbi)
		paint_vbi(chain, &(struct vbi_frame){ 0 });
	result = chain->route.setter->set(&chain->route, scanout);
	if (result < 0)
		return result;
	swap(chain);
	if (!scanout->under)
		framebuffer_destroy(&chain->under, chain->route.fd);
	if (chain->route.wipes) {
		chain->front.stale = true;
		paint_on_show(chain, frame);
	}
	return result;
}

static int paint_under(struct swapchain *chain, const struct raster *raster,
		       const struct frame *frame)
{
	int result = framebuffer_resize(&chain->under, chain->route.fd, raster->width,
					raster->height, 0, false);

	return result < 0 ? result
			  : scaler_paint_backdrop(chain->scaler, frame, &chain->under.surface);
}

/* Paints `raster` in the back buffer and shows that, if the driver agrees. */
static int try_scanout(struct swapchain *chain, const struct scanout *scanout,
		       const struct raster *raster, bool pans, const struct frame *frame)
{
	int fd = chain->route.fd;

	scaler_destroy(chain->scaler);
	chain->scaler = scaler_create(raster, frame->width, frame->height);
	if (!chain->scaler)
		return -ENOMEM;
	if (scanout->under && paint_under(chain, raster, frame) < 0)
		return -EINVAL;

	int slack = pans ? slack_for(chain, scanout, frame) : 0;

	if (pans && !slack)
		return -EINVAL;

	int result = resize_back(chain, raster->width, scanout, slack);

	/* A moment of darkness is better than a lesser mode. */
	if (result == -ENOMEM && !pans && chain->front.handle) {
		framebuffer_destroy(&chain->front, fd);
		result = resize_back(chain, raster->width, scanout, 0);
	}
	if (result == 0)
		result = show_back(chain, scanout, frame);
	if (result < 0)
		return result;
	if (!chain->cannot_flip && resize_back(chain, raster->width, scanout, slack) == 0) {
		chain->back.above = chain->front.above;
		return result;
	}
	/* Without memory for a second buffer one will do, but two short ones are better. */
	framebuffer_destroy(&chain->back, fd);
	if (!pans && !chain->vbi)
		return result;
	chain->cannot_flip = !pans;
	chain->cannot_pan = true;
	return -EBUSY;
}

/* A plane can only repeat pixels: it cannot fit, filter, or draw around the picture. */
static bool plane_may_scale(const struct swapchain *chain, const struct frame *frame,
			    const struct output_status *status)
{
	return chain->route.can_scale && chain->settings->hardware_scaling &&
	       status->layout.factor_x && !status->flicker_filter && !frame->fills_raster &&
	       !frame->backdrop.wallpaper;
}

/* What is left for us to paint. False if the plane cannot take that share. */
static bool leave_to_plane(const struct swapchain *chain, int share, const struct frame *frame,
			   const struct output_status *status, struct raster *raster)
{
	const struct raster whole = *raster;

	/* Setting a mode that wipes the buffers would wipe the wallpaper. */
	if (share & PLANE_BLENDS)
		return !(share & (PLANE_TURNS | PLANE_SCALES)) && frame->backdrop.wallpaper &&
		       chain->route.overlay.object && chain->settings->hardware_scaling &&
		       !chain->route.wipes;
	if (share & PLANE_TURNS && (orientation_is_upright(whole.orientation) || frame->test_card ||
				    !route_rotation(&chain->route, whole.orientation)))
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
	return plane_may_scale(chain, frame, status);
}

static int try_timing(struct swapchain *chain, const struct timing_request *request,
		      const struct timing *timing, const struct frame *frame)
{
	struct viewing viewing = timing_viewing(request, &timing->mode);
	struct output_status status = *chain->status;
	struct raster whole = timing_lay_out(timing, &viewing, request->settings, frame, &status);
	int result = -EINVAL;

	for (int share = 2 * PLANE_BLENDS - 1; share >= 0 && is_refusal(result); share--) {
		struct scanout scanout = { .timing = *timing,
					   .buffer = &chain->back,
					   .place = { 0, 0, whole.width, whole.height } };
		struct raster raster = whole;

		if ((share & PLANE_PANS && (!chain->route.pan_height || chain->cannot_pan)) ||
		    !leave_to_plane(chain, share, frame, &status, &raster))
			continue;
		scanout.height = raster.height;
		if (share & PLANE_TURNS)
			scanout.orientation = whole.orientation;
		if (share & PLANE_SCALES)
			scanout.place = status.layout.picture;
		if (share & PLANE_BLENDS)
			scanout.under = &chain->under;
		status.hardware_scaled = share & PLANE_SCALES;
		result = try_scanout(chain, &scanout, &raster, share & PLANE_PANS, frame);
		status.hardware_scrolled = share & PLANE_PANS;
	}
	if (result >= 0)
		*chain->status = status;
	return result;
}

/* The plane must leave the blanking lines as they are, so it neither scales nor turns. */
static int try_with_vbi(struct swapchain *chain, const struct timing_request *request,
			const struct timing *timing, const struct frame *frame)
{
	struct viewing viewing = timing_viewing(request, &timing->mode);
	struct output_status status = *chain->status;
	struct raster raster = timing_lay_out(timing, &viewing, request->settings, frame, &status);
	struct scanout scanout = { .timing = { .mode = timing_with_vbi(timing->mode),
					       .norm = timing->norm },
				   .buffer = &chain->back,
				   .height = VBI_HEIGHT,
				   .place = { 0, 0, VBI_WIDTH, VBI_HEIGHT } };

	chain->vbi = vbi_create(timing->mode.htotal - timing->mode.hsync_start,
				request->settings->aspect == ASPECT_16_9);

	int result = chain->vbi ? try_scanout(chain, &scanout, &raster, true, frame) : -ENOMEM;

	status.hardware_scrolled = result >= 0;
	if (chain->vbi && is_refusal(result))
		result = try_scanout(chain, &scanout, &raster, false, frame);
	if (result < 0) {
		swapchain_stop_vbi(chain);
		return result;
	}
	status.hardware_scaled = false;
	status.vbi = true;
	status.height = VBI_HEIGHT;
	status.layout.safe.y += VBI_LINES;
	status.layout.picture.y += VBI_LINES;
	*chain->status = status;
	return result;
}

static int try_with_and_without_vbi(struct swapchain *chain, const struct timing_request *request,
				    const struct timing *timing, const struct frame *frame)
{
	const char *obstacle = chain->cannot_flip
				       ? "it needs two buffers"
				       : timing_vbi_obstacle(request->port, &timing->mode);
	int result = -EINVAL;

	if (request->settings->vbi && request->port->kind == PORT_TV && !obstacle) {
		result = try_with_vbi(chain, request, timing, frame);
		obstacle = is_refusal(result) ? "the driver refuses 720x610i" : NULL;
	}
	if (is_refusal(result))
		result = try_timing(chain, request, timing, frame);
	chain->status->vbi_obstacle = obstacle;
	return result;
}

static void report_fallback(struct swapchain *chain, const struct timing_request *request,
			    int attempt, const struct timing *used)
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
	if (strcmp(message.text, chain->fallback.text) != 0)
		report("%s", message.text);
	chain->fallback = message;
}

/* Tries modes, and for each the ways in which the plane could help. */
int swapchain_set_up(struct swapchain *chain, const struct frame *frame)
{
	struct timing_request request = { chain->route.port, chain->settings,
					  chain->route.inherited, frame->width, frame->height };
	struct timing timing;
	int result = route_take(&chain->route);

	if (result == 0)
		result = route_prepare_norm(&chain->route, timing_norm(&request));
	if (result < 0)
		return result;
	request.port = chain->route.port;
	for (int attempt = 0; timing_choose(&request, attempt, &timing); attempt++) {
		result = timing.harmful ? -EINVAL
					: try_with_and_without_vbi(chain, &request, &timing, frame);
		if (result >= 0)
			report_fallback(chain, &request, attempt, &timing);
		if (!is_refusal(result))
			return result;
	}
	return result == -ENOMEM ? result : -EINVAL;
}

int swapchain_update(struct swapchain *chain, const struct frame *frame,
		     const struct damage *damage, const struct vbi_frame *packets)
{
	struct update update;

	framebuffer_miss(&chain->front, damage);
	framebuffer_miss(&chain->back, damage);
	if (!chain->back.handle) {
		paint_on_show(chain, frame);
		return CHANGE_DONE;
	}
	framebuffer_paint(&chain->back, chain->scaler, frame, &update);
	/* Two windows can meet by chance, and the kernel would then not know that all has moved. */
	if (chain->vbi || (damage->scroll && chain->back.slack))
		update.count = 0;
	if (chain->vbi)
		paint_vbi(chain, packets);

	int result = chain->route.setter->flip(&chain->route, &update);

	if (result >= 0)
		swap(chain);
	else if (is_refusal(result) && chain->back.slack)
		chain->cannot_pan = true;
	/* Video memory may have room for only one. */
	else if (result == -ENOSYS || result == -ENOMEM)
		chain->cannot_flip = true;
	return result;
}

void swapchain_clear(struct swapchain *chain)
{
	framebuffer_destroy(&chain->back, chain->route.fd);
	framebuffer_destroy(&chain->front, chain->route.fd);
	framebuffer_destroy(&chain->under, chain->route.fd);
	scaler_destroy(chain->scaler);
	chain->scaler = NULL;
	forget_limits(chain);
}

bool swapchain_shed(struct swapchain *chain)
{
	framebuffer_destroy(&chain->back, chain->route.fd);
	/* The text's plane is off, so it is the wallpaper that is on show. */
	if (chain->under.handle) {
		framebuffer_destroy(&chain->front, chain->route.fd);
		chain->front = chain->under;
		chain->under = (struct framebuffer){ 0 };
	}
	if (!framebuffer_abandon(&chain->front, chain->route.fd) &&
	    route_shows(&chain->route, &chain->front))
		return false;
	swapchain_clear(chain);
	return true;
}
