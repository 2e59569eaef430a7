/* A framebuffer device, for boards without KMS. It is painted in place, in the mode that it has. */
#include <errno.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/text.h"
#include "daemon/worker/display/display.h"
#include "daemon/worker/display/timing.h"

enum { USUAL_REFRESH = 60, TV_MAX_HEIGHT = 576, CHANNEL_MAX_BITS = 8 };

struct colour_map {
	uint16_t ramps[3][1 << CHANNEL_MAX_BITS];
};

struct fbdev {
	struct display display;
	const struct port *port;
	struct fb_var_screeninfo mode, found;
	struct colour_map *found_map; /* While ours is in its place. */
	void *mapping; /* NULL until the device is taken, and after it is handed over. */
	size_t mapping_size;
	struct surface surface;
	struct scaler *scaler;
};

extern const struct display_type fbdev_display_type;

static struct fbdev *fbdev_of(struct display *display)
{
	return CONTAINER_OF(display, struct fbdev, display);
}

static bool belongs_to_card(const char *node)
{
	char path[96];

	snprintf(path, sizeof(path), "/sys/class/graphics%s/device/drm", node + strlen("/dev"));
	return access(path, F_OK) == 0;
}

static int fbdev_survey(int fd, const char *node, struct port **ports)
{
	struct fb_fix_screeninfo fixed;

	if (ioctl(fd, FBIOGET_FSCREENINFO, &fixed) < 0)
		return -errno;

	struct port *port = ports_add(ports, 0);

	if (!port)
		return -ENOMEM;
	text_copy(port->name, sizeof(port->name), node);
	snprintf(port->driver, sizeof(port->driver), "%.*s", (int)sizeof(fixed.id), fixed.id);
	port->kind = belongs_to_card(node) ? PORT_FBDEV_OF_CARD : PORT_FBDEV;
	port->boot = boot_video_read(NULL, 0);
	port->connection = DRM_MODE_CONNECTED;
	return 0;
}

static bool can_paint(const struct fb_var_screeninfo *mode)
{
	const struct fb_bitfield *channels[] = { &mode->red, &mode->green, &mode->blue };

	for (size_t i = 0; i < ARRAY_LEN(channels); i++)
		if (channels[i]->length == 0 || channels[i]->length > CHANNEL_MAX_BITS)
			return false;
	return !mode->grayscale && (mode->bits_per_pixel == 16 || mode->bits_per_pixel == 24 ||
				    mode->bits_per_pixel == 32);
}

/* Setting the mode, even unchanged, also undoes the panning that a console scrolls by. */
static int set_mode(int fd, const struct fb_var_screeninfo *found, struct fb_var_screeninfo *mode)
{
	const uint32_t depths[] = { found->bits_per_pixel, 32, 16, 24 };

	for (size_t i = can_paint(found) ? 0 : 1; i < ARRAY_LEN(depths); i++) {
		*mode = *found;
		mode->bits_per_pixel = depths[i];
		mode->xoffset = mode->yoffset = 0;
		mode->activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
		if (ioctl(fd, FBIOPUT_VSCREENINFO, mode) < 0)
			*mode = *found;
		else if (ioctl(fd, FBIOGET_VSCREENINFO, mode) < 0)
			return -errno;
		if (can_paint(mode))
			return 0;
	}
	return -EINVAL;
}

static int use_colour_map(const struct fbdev *fbdev, int request, struct colour_map *map)
{
	const struct fb_var_screeninfo *mode = &fbdev->mode;
	struct fb_cmap cmap = {
		.len = 1U << MAX(mode->red.length, MAX(mode->green.length, mode->blue.length)),
		.red = map->ramps[0],
		.green = map->ramps[1],
		.blue = map->ramps[2],
	};

	return ioctl(fbdev->port->fd, request, &cmap);
}

/* In direct colour each channel goes through a table, which a console fills with its own. */
static void straighten_colour_map(struct fbdev *fbdev)
{
	const struct fb_var_screeninfo *mode = &fbdev->mode;
	const uint32_t bits[] = { mode->red.length, mode->green.length, mode->blue.length };
	struct colour_map map = { 0 };

	if (!fbdev->found_map && use_colour_map(fbdev, FBIOGETCMAP, &map) == 0) {
		fbdev->found_map = malloc(sizeof(map));
		if (fbdev->found_map)
			*fbdev->found_map = map;
	}
	for (size_t channel = 0; channel < ARRAY_LEN(bits); channel++) {
		uint32_t top = MAX((1U << bits[channel]) - 1, 1);

		for (uint32_t level = 0; level < ARRAY_LEN(map.ramps[0]); level++)
			map.ramps[channel][level] = (uint16_t)(MIN(level, top) * UINT16_MAX / top);
	}
	use_colour_map(fbdev, FBIOPUTCMAP, &map);
}

static int map_pixels(struct fbdev *fbdev, const struct fb_fix_screeninfo *fixed)
{
	const struct fb_var_screeninfo *mode = &fbdev->mode;
	size_t bytes = mode->bits_per_pixel / 8;
	size_t pitch = fixed->line_length ? fixed->line_length : mode->xres_virtual * bytes;
	size_t start = mode->yoffset * pitch + mode->xoffset * bytes;
	size_t end = start + (mode->yres - 1) * pitch + mode->xres * bytes;
	/* A mapping begins at the page that holds the first pixel. */
	size_t lead = fixed->smem_start % (size_t)sysconf(_SC_PAGESIZE);

	if (fixed->type != FB_TYPE_PACKED_PIXELS || !mode->xres || !mode->yres ||
	    end > fixed->smem_len)
		return -EINVAL;

	uint8_t *mapping =
		mmap(NULL, lead + end, PROT_READ | PROT_WRITE, MAP_SHARED, fbdev->port->fd, 0);

	if (mapping == MAP_FAILED)
		return -errno;
	fbdev->mapping = mapping;
	fbdev->mapping_size = lead + end;
	fbdev->surface = (struct surface){
		.pixels = mapping + lead + start,
		.pitch = pitch,
		.bytes_per_pixel = (int)bytes,
		.red = { mode->red.offset, mode->red.length },
		.green = { mode->green.offset, mode->green.length },
		.blue = { mode->blue.offset, mode->blue.length },
		.opaque = (uint32_t)(((UINT64_C(1) << mode->transp.length) - 1)
				     << mode->transp.offset),
	};
	return 0;
}

static int take_device(struct fbdev *fbdev)
{
	int fd = fbdev->port->fd;
	struct fb_fix_screeninfo fixed;

	if (fbdev->mapping)
		return 0;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &fbdev->found) < 0)
		return -errno;

	int result = set_mode(fd, &fbdev->found, &fbdev->mode);

	if (result < 0)
		return result;
	if (ioctl(fd, FBIOGET_FSCREENINFO, &fixed) < 0)
		return -errno;
	if (fixed.visual == FB_VISUAL_DIRECTCOLOR)
		straighten_colour_map(fbdev);
	return map_pixels(fbdev, &fixed);
}

static void unmap_pixels(struct fbdev *fbdev)
{
	if (fbdev->mapping)
		munmap(fbdev->mapping, fbdev->mapping_size);
	fbdev->mapping = NULL;
	free(fbdev->found_map);
	fbdev->found_map = NULL;
}

static struct timing timing_of(const struct fb_var_screeninfo *mode)
{
	const double picoseconds = 1e12;
	bool interlaced = mode->vmode & FB_VMODE_INTERLACED;
	double line = mode->left_margin + mode->xres + mode->right_margin + mode->hsync_len;
	double lines = mode->upper_margin + mode->yres + mode->lower_margin + mode->vsync_len;
	double period = mode->pixclock * line * lines / (interlaced ? 2 : 1);

	return (struct timing){
		.mode = { .hdisplay = mode->xres,
			  .vdisplay = mode->yres,
			  .vrefresh = mode->pixclock ? (uint32_t)(picoseconds / period + 0.5)
						     : USUAL_REFRESH,
			  .flags = interlaced ? DRM_MODE_FLAG_INTERLACE : 0 },
	};
}

static int prepare(struct fbdev *fbdev, const struct frame *frame)
{
	int result = take_device(fbdev);

	if (result < 0)
		return result;

	struct timing timing = timing_of(&fbdev->mode);
	bool is_tv = timing.mode.flags && timing.mode.vdisplay <= TV_MAX_HEIGHT;
	struct viewing viewing = {
		.composite = is_tv,
		.has_subcarrier = is_tv,
		.cropping = CROPPING_UNKNOWN,
		.orientation = fbdev->port->boot.orientation,
	};
	struct raster raster = timing_lay_out(&timing, &viewing, fbdev->display.host->settings,
					      frame, &fbdev->display.status);

	ioctl(fbdev->port->fd, FBIOBLANK, FB_BLANK_UNBLANK);
	scaler_destroy(fbdev->scaler);
	fbdev->scaler = scaler_create(&raster, frame->width, frame->height);
	return fbdev->scaler ? 0 : -ENOMEM;
}

static int fbdev_present(struct display *display, const struct frame *frame, bool afresh,
			 struct error *error)
{
	struct fbdev *fbdev = fbdev_of(display);
	int result = afresh ? prepare(fbdev, frame) : 0;
	struct rect painted;

	if (result == -EINVAL)
		return error_set(error, result,
				 "%s has no packed mode of 16, 24 or 32 bits; set one with fbset",
				 fbdev->port->name);
	if (result < 0)
		return error_set(error, result, "cannot draw on %s: %s", fbdev->port->name,
				 strerror(-result));
	scaler_paint(fbdev->scaler, frame, afresh ? NULL : &frame->damage, &fbdev->surface,
		     &painted, 1);
	return 0;
}

/* A firmware's framebuffer cannot be turned off, so it is made black first. */
static void fbdev_power_down(struct display *display)
{
	struct fbdev *fbdev = fbdev_of(display);

	if (take_device(fbdev) == 0)
		for (int y = 0; y < (int)fbdev->mode.yres; y++)
			surface_clear(&fbdev->surface, 0, y, (int)fbdev->mode.xres);
	ioctl(fbdev->port->fd, FBIOBLANK, FB_BLANK_POWERDOWN);
}

static void put_back(struct fbdev *fbdev)
{
	if (fbdev->found_map)
		use_colour_map(fbdev, FBIOPUTCMAP, fbdev->found_map);
	fbdev->found.activate = FB_ACTIVATE_NOW;
	ioctl(fbdev->port->fd, FBIOPUT_VSCREENINFO, &fbdev->found);
}

static void fbdev_hand_over(struct display *display)
{
	struct fbdev *fbdev = fbdev_of(display);

	ioctl(fbdev->port->fd, FBIOBLANK, FB_BLANK_UNBLANK);
	if (fbdev->mapping)
		put_back(fbdev);
	unmap_pixels(fbdev);
}

static struct display *fbdev_create(const struct display_host *host, const struct port *port,
				    struct error *error)
{
	struct fbdev *fbdev = calloc(1, sizeof(*fbdev));

	if (!fbdev) {
		error_format(error, "no memory to use %s", port->name);
		return NULL;
	}
	fbdev->display = (struct display){ .type = &fbdev_display_type, .host = host };
	fbdev->port = port;
	return &fbdev->display;
}

static void fbdev_destroy(struct display *display)
{
	struct fbdev *fbdev = fbdev_of(display);

	unmap_pixels(fbdev);
	scaler_destroy(fbdev->scaler);
	free(fbdev);
}

const struct display_type fbdev_display_type = {
	.subsystem = "graphics",
	.node_prefix = "/dev/fb",
	.device_kind = DEVICE_FBDEV,
	.survey = fbdev_survey,
	.create = fbdev_create,
	.destroy = fbdev_destroy,
	.present = fbdev_present,
	.power_down = fbdev_power_down,
	.hand_over = fbdev_hand_over,
};
