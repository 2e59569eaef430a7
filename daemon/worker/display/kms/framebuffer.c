#include "daemon/worker/display/kms/framebuffer.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/macros.h"

#ifndef DRM_IOCTL_MODE_CLOSEFB
struct drm_mode_closefb {
	uint32_t fb_id, pad;
};
#define DRM_IOCTL_MODE_CLOSEFB DRM_IOWR(0xD0, struct drm_mode_closefb)
#endif

static const struct format {
	uint32_t fourcc;
	struct surface surface;
} formats[] = {
	{ DRM_FORMAT_XRGB8888,
	  { .bytes_per_pixel = 4, .red = { 16, 8 }, .green = { 8, 8 }, .blue = { 0, 8 } } },
	{ DRM_FORMAT_RGB565,
	  { .bytes_per_pixel = 2, .red = { 11, 5 }, .green = { 5, 6 }, .blue = { 0, 5 } } },
};

static int allocate(struct framebuffer *buffer, int fd, int width, int height,
		    const struct format *format)
{
	struct drm_mode_create_dumb made = { .width = width,
					     .height = height,
					     .bpp = 8 * format->surface.bytes_per_pixel };

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &made) < 0)
		return -errno;
	*buffer = (struct framebuffer){ .handle = made.handle,
					.width = width,
					.height = height,
					.size = made.size,
					.surface = format->surface };
	buffer->surface.pitch = made.pitch;

	const uint32_t handles[4] = { made.handle }, pitches[4] = { made.pitch },
		       offsets[4] = { 0 };
	struct drm_mode_map_dumb map = { .handle = made.handle };

	if (drmModeAddFB2(fd, width, height, format->fourcc, handles, pitches, offsets, &buffer->id,
			  0) < 0 ||
	    drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map) < 0)
		return -errno;

	void *pixels =
		mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, (off_t)map.offset);

	if (pixels == MAP_FAILED)
		return -errno;
	buffer->surface.pixels = pixels;
	return 0;
}

int framebuffer_resize(struct framebuffer *buffer, int fd, int width, int height, int slack,
		       bool alpha)
{
	const struct format blended = { DRM_FORMAT_ARGB8888, surface_plain };
	bool will_do = buffer->width == width && buffer->height == height + slack &&
		       buffer->has_alpha == alpha;
	int result = will_do ? 0 : -EINVAL;

	for (size_t i = 0; i < (alpha ? 1 : ARRAY_LEN(formats)) && result == -EINVAL; i++) {
		framebuffer_destroy(buffer, fd);
		result =
			allocate(buffer, fd, width, height + slack, alpha ? &blended : &formats[i]);
	}
	if (result < 0) {
		framebuffer_destroy(buffer, fd);
		return result;
	}
	buffer->top = 0;
	buffer->slack = slack;
	buffer->has_alpha = alpha;
	buffer->stale = true;
	return 0;
}

void framebuffer_destroy(struct framebuffer *buffer, int fd)
{
	if (buffer->surface.pixels)
		munmap(buffer->surface.pixels, buffer->size);
	if (buffer->id)
		drmModeRmFB(fd, buffer->id);
	if (buffer->handle)
		drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB,
			 &(struct drm_mode_destroy_dumb){ buffer->handle });
	*buffer = (struct framebuffer){ 0 };
}

bool framebuffer_abandon(struct framebuffer *buffer, int fd)
{
	if (buffer->id &&
	    drmIoctl(fd, DRM_IOCTL_MODE_CLOSEFB, &(struct drm_mode_closefb){ buffer->id, 0 }) < 0)
		return false;
	buffer->id = 0;
	framebuffer_destroy(buffer, fd);
	return true;
}

void framebuffer_miss(struct framebuffer *buffer, const struct damage *damage)
{
	if (buffer->handle)
		damage_add(&buffer->missed, damage);
}

struct surface framebuffer_surface(const struct framebuffer *buffer, int y)
{
	struct surface surface = buffer->surface;

	surface.pixels = surface_at(&surface, 0, buffer->top + y);
	return surface;
}

/* Returns whether it has moved. At the end of the buffer it starts again from the other end. */
static bool move_window(struct framebuffer *buffer, int lines)
{
	int top = buffer->top + lines;

	/* Going up would bring what lies above the raster into it. */
	if (!lines || !buffer->slack || (lines < 0 && buffer->above))
		return false;
	buffer->stale = top < 0 || top > buffer->slack;
	buffer->top = top < 0 ? buffer->slack : top > buffer->slack ? 0 : top;
	return true;
}

void framebuffer_paint(struct framebuffer *buffer, struct scaler *scaler, const struct frame *frame,
		       struct update *update)
{
	bool moved = !buffer->stale &&
		     move_window(buffer, scaler_scroll_lines(scaler, frame, &buffer->missed));
	struct surface surface = framebuffer_surface(buffer, buffer->above);

	*update = (struct update){ .buffer = buffer };
	if (buffer->stale)
		scaler_paint(scaler, frame, NULL, &surface, NULL, 0);
	else if (moved)
		scaler_paint_scrolled(scaler, frame, &buffer->missed, &surface);
	else
		update->count = scaler_paint(scaler, frame, &buffer->missed, &surface,
					     update->damage, DAMAGE_RECTS_MAX);
	for (int i = 0; i < update->count; i++)
		update->damage[i].y += buffer->top + buffer->above;
	buffer->missed = (struct damage){ 0 };
	buffer->stale = false;
}
