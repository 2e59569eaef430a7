#include "daemon/worker/display/timing.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { FULL_HD_WIDTH = 1920, FULL_HD_HEIGHT = 1080, USUAL_REFRESH = 60 };

/* Rec. 601, and the three lines of vertical sync that the Raspberry Pi's encoder insists on. */
enum { SD_WIDTH = 720, SD_HEIGHT_525 = 480, SD_HEIGHT_625 = 576, FIELD_SYNC_LINES = 3 };

/* Around the 15,625 and 15,734 lines a second of the two standards. */
enum { TV_LINE_HZ_LEAST = 15000, TV_LINE_HZ_MOST = 16500 };

/* For each edge, on a set that says that it overscans. Broadcasters keep captions this far in. */
enum { USUAL_OVERSCAN_PERCENT = 5 };

/* What modes are judged against. */
struct aim {
	struct resolution resolution, at_boot;
	const drmModeModeInfo *preferred;
	const struct norm *norm;
	int lines;
};

typedef uint64_t score_fn(const drmModeModeInfo *mode, const struct aim *aim);

static bool is_interlaced(const drmModeModeInfo *mode)
{
	return mode->flags & DRM_MODE_FLAG_INTERLACE;
}

/* An interlaced mode will do for a progressive one, but not the other way about. */
static bool has_resolution(const drmModeModeInfo *mode, struct resolution resolution)
{
	return mode->hdisplay == resolution.width && mode->vdisplay == resolution.height &&
	       (!resolution.refresh || (long)mode->vrefresh == resolution.refresh) &&
	       (is_interlaced(mode) || !resolution.interlaced);
}

/* The first mode with this bit in its type, or NULL. */
static const drmModeModeInfo *mode_of_type(const struct port *port, uint32_t type)
{
	for (int i = 0; i < port->mode_count; i++)
		if (port->modes[i].type & type)
			return &port->modes[i];
	return NULL;
}

/* Each test outweighs all that follow it. */
static uint64_t weigh(const bool *tests, size_t count)
{
	uint64_t score = 0;

	for (size_t i = 0; i < count; i++)
		score = score << 1 | tests[i];
	return score;
}

static bool exceeds_full_hd(const drmModeModeInfo *mode)
{
	return mode->hdisplay * mode->vdisplay > FULL_HD_WIDTH * FULL_HD_HEIGHT;
}

/* A larger panel gains nothing from more pixels than 1080p, and they are slow to paint. */
static uint64_t score_digital(const drmModeModeInfo *mode, const struct aim *aim)
{
	const struct resolution full_hd = { .width = FULL_HD_WIDTH, .height = FULL_HD_HEIGHT };
	const bool tests[] = {
		has_resolution(mode, aim->resolution),
		has_resolution(mode, aim->resolution) && !is_interlaced(mode),
		has_resolution(mode, aim->at_boot),
		has_resolution(mode, aim->at_boot) && !is_interlaced(mode),
		/* The kernel marks the first mode of the size in video=, even if interlaced. */
		mode->type & DRM_MODE_TYPE_USERDEF,
		exceeds_full_hd(aim->preferred) && has_resolution(mode, full_hd) &&
			!is_interlaced(mode),
		mode == aim->preferred,
		!is_interlaced(mode),
		!exceeds_full_hd(mode),
	};
	uint64_t area = (uint64_t)mode->hdisplay * mode->vdisplay;
	int closeness = MAX(UINT8_MAX - abs((int)mode->vrefresh - USUAL_REFRESH), 0);

	return (weigh(tests, ARRAY_LEN(tests)) << 32 | area) << 8 | (uint8_t)closeness;
}

/* The whole raster, even where the driver prefers a cropped one: we keep our own safe area. */
static uint64_t score_tv(const drmModeModeInfo *mode, const struct aim *aim)
{
	int lines = norm_lines_of(mode);
	const bool tests[] = {
		lines == aim->lines,	    lines == LINES_ANY,	    is_interlaced(mode),
		mode->hdisplay == SD_WIDTH, mode == aim->preferred,
	};

	return weigh(tests, ARRAY_LEN(tests));
}

/* The mode that `place` others are better than. Among equals, the driver's order decides. */
static const drmModeModeInfo *mode_in_place(const struct port *port, score_fn *score,
					    const struct aim *aim, int place)
{
	for (int i = 0; i < port->mode_count; i++) {
		uint64_t own = score(&port->modes[i], aim);
		int better = 0;

		for (int j = 0; j < port->mode_count; j++) {
			uint64_t other = score(&port->modes[j], aim);

			better += other > own || (other == own && j < i);
		}
		if (better == place)
			return &port->modes[i];
	}
	return NULL;
}

/* The line standard that the kernel was given: a mode on its command line says so most clearly. */
static int inherited_lines(const struct timing_request *request, const struct aim *aim)
{
	const drmModeModeInfo *given = mode_of_type(request->port, DRM_MODE_TYPE_USERDEF);
	const struct inheritance *inherited = &request->inherited;

	if (given && norm_lines_of(given))
		return norm_lines_of(given);
	if (inherited->norm && inherited->norm->lines)
		return inherited->norm->lines;
	return inherited->lines ? inherited->lines : norm_lines_of(aim->preferred);
}

/* `norm` if it suits the line standard, or else the nearest that does. */
static const struct norm *suit_norm(const struct norms *norms, const struct norm *norm, int lines)
{
	if (norm && (!lines || !norm->lines || norm->lines == lines))
		return norm;
	for (int i = 0; norm && norms->property && i < norms->count; i++)
		if (norms->each[i].value == norm->value && norms->each[i].lines == lines)
			return &norms->each[i];
	return norms_find_lines(norms, lines);
}

static void aim_at_norm(const struct timing_request *request, struct aim *aim)
{
	const struct norms *norms = &request->port->norms;

	aim->lines = inherited_lines(request, aim);
	aim->norm = norms_find(norms, request->settings->norm);
	if (!aim->norm)
		aim->norm = suit_norm(norms, request->inherited.norm, aim->lines);
	else if (aim->norm->lines)
		aim->lines = aim->norm->lines;
}

/* One field of an interlaced mode, shown over and over: the driver's own, if it lists one. */
static drmModeModeInfo progressive_of(const struct port *port, const drmModeModeInfo *interlaced)
{
	drmModeModeInfo mode = *interlaced;

	mode.flags &= ~(uint32_t)DRM_MODE_FLAG_INTERLACE;
	mode.type = DRM_MODE_TYPE_USERDEF;
	mode.vdisplay /= 2;
	mode.vtotal /= 2;
	mode.vsync_start = MAX(mode.vsync_start / 2, mode.vdisplay + 1);
	mode.vsync_end = mode.vsync_start + FIELD_SYNC_LINES;
	snprintf(mode.name, sizeof(mode.name), "%dx%d", mode.hdisplay, mode.vdisplay);
	for (int i = 0; i < port->mode_count; i++)
		if (port->modes[i].hdisplay == mode.hdisplay &&
		    port->modes[i].vdisplay == mode.vdisplay && !is_interlaced(&port->modes[i]))
			return port->modes[i];
	return mode;
}

/*
 * These accept any timing, but can make only those that they list. Rockchip's then sends the wrong
 * norm, and Allwinner's, before it had `TV mode`, crashes the kernel.
 */
static bool trusts_any_timing(const struct port *port)
{
	return strcmp(port->driver, "sun4i-drm") == 0 || strcmp(port->driver, "rockchip") == 0;
}

static bool frame_fits(const struct timing_request *request, const drmModeModeInfo *mode)
{
	struct viewing viewing = { .composite = true,
				   .orientation = request->port->boot.orientation };
	struct raster raster = timing_raster(mode, &viewing, request->settings);
	struct rect safe =
		layout_compute(&raster, request->frame_width, request->frame_height).safe;
	struct rect frame =
		orient_size(raster.orientation, request->frame_width, request->frame_height);

	return frame.width <= mode->hdisplay && frame.height <= safe.height;
}

static bool choose_tv(const struct timing_request *request, const struct aim *aim, int attempt,
		      struct timing *timing)
{
	const struct port *port = request->port;
	const drmModeModeInfo *mode = mode_in_place(port, score_tv, aim, 0);

	if (request->settings->progressive && is_interlaced(mode) && norm_lines_of(mode)) {
		timing->mode = progressive_of(port, mode);
		timing->norm = suit_norm(&port->norms, aim->norm, norm_lines_of(mode));
		timing->harmful = trusts_any_timing(port);
		if (frame_fits(request, &timing->mode) && attempt-- == 0)
			return true;
	}
	mode = mode_in_place(port, score_tv, aim, attempt);
	if (mode)
		*timing = (struct timing){ .mode = *mode,
					   .norm = suit_norm(&port->norms, aim->norm,
							     norm_lines_of(mode)) };
	return mode;
}

static struct aim aim_of(const struct timing_request *request)
{
	const struct port *port = request->port;
	const drmModeModeInfo *preferred = mode_of_type(port, DRM_MODE_TYPE_PREFERRED);
	struct aim aim = { .resolution = resolution_parse(request->settings->resolution),
			   .at_boot = port->boot.resolution,
			   .preferred = preferred ? preferred : port->modes };

	if (port->kind == PORT_TV && port->mode_count > 0)
		aim_at_norm(request, &aim);
	return aim;
}

const struct norm *timing_norm(const struct timing_request *request)
{
	return aim_of(request).norm;
}

bool timing_choose(const struct timing_request *request, int attempt, struct timing *timing)
{
	const struct port *port = request->port;
	struct aim aim = aim_of(request);

	if (port->mode_count == 0)
		return false;
	if (port->kind == PORT_TV)
		return choose_tv(request, &aim, attempt, timing);

	const drmModeModeInfo *mode = mode_in_place(port, score_digital, &aim, attempt);

	if (mode)
		*timing = (struct timing){ .mode = *mode };
	return mode;
}

const char *timing_vbi_obstacle(const struct port *port, const drmModeModeInfo *mode)
{
	if (norm_lines_of(mode) != LINES_625)
		return "it needs 625 lines; set norm to pal";
	if (!is_interlaced(mode))
		return "it needs interlace; turn progressive off";
	if (mode->hdisplay != VBI_WIDTH || mode->vdisplay != VBI_PICTURE_LINES ||
	    trusts_any_timing(port))
		return "this driver cannot reach its lines";
	return NULL;
}

/* The most lines, and the shortest porches, that the Raspberry Pi's encoder accepts. */
drmModeModeInfo timing_with_vbi(drmModeModeInfo mode)
{
	mode.type = DRM_MODE_TYPE_USERDEF;
	mode.vdisplay = VBI_HEIGHT;
	mode.vsync_start = VBI_HEIGHT + 2;
	mode.vsync_end = mode.vsync_start + 2 * FIELD_SYNC_LINES;
	snprintf(mode.name, sizeof(mode.name), "%dx%di", mode.hdisplay, mode.vdisplay);
	return mode;
}

int timing_check_resolution(const struct port *port, const char *resolution, struct error *error)
{
	struct resolution wanted = resolution_parse(resolution);

	if (strcmp(resolution, "auto") == 0 || port->kind == PORT_TV || port->mode_count == 0)
		return 0;
	for (int i = 0; i < port->mode_count; i++)
		if (has_resolution(&port->modes[i], wanted))
			return 0;

	struct buffer offer = { 0 };

	/* A TV has more modes than fit in a line, so only the size asked for gets its rates. */
	for (const drmModeModeInfo *mode = port->modes; mode < port->modes + port->mode_count;
	     mode++) {
		char entry[48];

		if (mode->hdisplay == wanted.width && mode->vdisplay == wanted.height)
			snprintf(entry, sizeof(entry), " %.40s,",
				 timing_name(&(struct timing){ .mode = *mode }).text);
		else
			snprintf(entry, sizeof(entry), " %dx%d,", mode->hdisplay, mode->vdisplay);
		if (!strstr(buffer_text(&offer), entry))
			buffer_add_text(&offer, entry);
	}
	error_format(error, "%s has no resolution %.20s: use one of%s auto", port->name, resolution,
		     buffer_text(&offer));
	buffer_free(&offer);
	return -EINVAL;
}

/* Standard definition, whose pixels are not square. HDMI may send each of them twice. */
static bool is_standard_definition(const drmModeModeInfo *mode)
{
	int height = mode->vdisplay < SD_HEIGHT_525 ? 2 * mode->vdisplay : mode->vdisplay;

	return mode->hdisplay % SD_WIDTH == 0 &&
	       (height == SD_HEIGHT_525 || height == SD_HEIGHT_625);
}

static void shape_glass(struct raster *raster, const drmModeModeInfo *mode, bool is_television,
			int aspect)
{
	bool wide = (mode->flags & DRM_MODE_FLAG_PIC_AR_MASK) == DRM_MODE_FLAG_PIC_AR_16_9;

	if (!is_television && !is_standard_definition(mode))
		return;
	if (aspect != ASPECT_AUTO)
		wide = aspect == ASPECT_16_9;
	raster->glass_width = wide ? 16 : 4;
	raster->glass_height = wide ? 9 : 3;
}

/* Rounded up, for each of two edges. */
static int percent_hidden(int margins, int length)
{
	return (margins * 100 + 2 * length - 1) / (2 * length);
}

static void keep_margins(struct raster *raster, struct margins margins)
{
	int percent = MAX(percent_hidden(margins.left + margins.right, raster->width),
			  percent_hidden(margins.top + margins.bottom, raster->height));

	if (percent == 0)
		return;
	raster->overscan = percent;
	raster->shift_x += (margins.left - margins.right) / 2;
	raster->shift_y += (margins.top - margins.bottom) / 2;
}

/* No monitor scans as slowly, so this is a television on a SCART lead, or an arcade tube. */
static bool is_rgb_set(const struct port *port, const drmModeModeInfo *mode)
{
	return (port->connector_type == DRM_MODE_CONNECTOR_DPI ||
		port->connector_type == DRM_MODE_CONNECTOR_VGA) &&
	       mode->clock * 1000LL >= (long long)mode->htotal * TV_LINE_HZ_LEAST &&
	       mode->clock * 1000LL < (long long)mode->htotal * TV_LINE_HZ_MOST;
}

/* A set that can do either is asked by the kernel not to overscan, but its own menu may win. */
static enum cropping cropping_of(const struct port *port, const drmModeModeInfo *mode)
{
	switch (edid_scan_of(port->scans, mode, mode_of_type(port, DRM_MODE_TYPE_PREFERRED))) {
	case SCAN_OVER:
		return CROPPING_ALWAYS;
	case SCAN_UNDER:
		return CROPPING_NONE;
	case SCAN_UNSAID:
	case SCAN_EITHER:
		break;
	}
	return port->is_hdmi || port->kind == PORT_TV || is_rgb_set(port, mode) ? CROPPING_UNKNOWN
										: CROPPING_NONE;
}

struct viewing timing_viewing(const struct timing_request *request, const drmModeModeInfo *mode)
{
	const struct port *port = request->port;
	struct margins margins = request->inherited.margins;
	bool has_margins = margins.left || margins.right || margins.top || margins.bottom;

	return (struct viewing){
		.composite = port->kind == PORT_TV,
		.has_subcarrier = port->connector_type == DRM_MODE_CONNECTOR_Composite ||
				  port->connector_type == DRM_MODE_CONNECTOR_TV,
		.rgb_set = is_rgb_set(port, mode),
		/* Amlogic's scaler mixes the lines of an interlaced picture, about 1:4:1. */
		.driver_filters = strcmp(port->driver, "meson") == 0,
		.cropping = has_margins ? CROPPING_ALWAYS : cropping_of(port, mode),
		.margins = margins,
		.orientation = port->boot.orientation,
	};
}

struct raster timing_raster(const drmModeModeInfo *mode, const struct viewing *viewing,
			    const struct settings *settings)
{
	struct orientation orientation =
		settings->rotate == ROTATE_AUTO
			? viewing->orientation
			: (struct orientation){ .turns = settings->rotate - ROTATE_0 };
	/* The position is as the viewer sees it. */
	struct rect shift = orient_rect(
		orientation, (struct rect){ settings->position_x, settings->position_y, 0, 0 }, 0,
		0);
	struct raster raster = {
		.width = mode->hdisplay,
		.height = mode->vdisplay,
		.composite = viewing->composite,
		.flicker_filter = settings->flicker_filter == SWITCH_AUTO
					  ? is_interlaced(mode) && !viewing->driver_filters
					  : settings->flicker_filter == SWITCH_ON,
		.rule = settings->scale,
		.overscan = settings->overscan,
		.shift_x = shift.x,
		.shift_y = shift.y,
		.orientation = orientation,
	};

	shape_glass(&raster, mode, viewing->composite || viewing->rgb_set, settings->aspect);
	if (settings->overscan == OVERSCAN_AUTO)
		keep_margins(&raster, viewing->margins);
	if (raster.overscan == OVERSCAN_AUTO &&
	    (viewing->cropping == CROPPING_ALWAYS || viewing->rgb_set))
		raster.overscan = USUAL_OVERSCAN_PERCENT;
	return raster;
}

struct raster timing_lay_out(const struct timing *timing, const struct viewing *viewing,
			     const struct settings *settings, const struct frame *frame,
			     struct output_status *status)
{
	struct raster raster = timing_raster(&timing->mode, viewing, settings);

	raster.lettering = frame->lettering;
	if (viewing->has_subcarrier)
		raster.subcarrier = norm_subcarrier(timing->norm, &timing->mode);
	text_copy(status->norm, sizeof(status->norm), timing->norm ? timing->norm->name : "");
	status->width = timing->mode.hdisplay;
	status->height = timing->mode.vdisplay;
	status->refresh = (int)timing->mode.vrefresh;
	status->interlaced = is_interlaced(&timing->mode);
	status->flicker_filter = raster.flicker_filter;
	status->raster = raster;
	status->orientation = raster.orientation;
	status->cropping = viewing->cropping;
	status->layout = layout_compute(&raster, frame->width, frame->height);
	return raster;
}

struct timing_name timing_name(const struct timing *timing)
{
	const drmModeModeInfo *mode = &timing->mode;
	struct timing_name name;
	int length = snprintf(name.text, sizeof(name.text), "%dx%d%s@%u", mode->hdisplay,
			      mode->vdisplay, is_interlaced(mode) ? "i" : "", mode->vrefresh);

	if (timing->norm)
		snprintf(name.text + length, sizeof(name.text) - (size_t)length, " (%s)",
			 timing->norm->name);
	return name;
}
