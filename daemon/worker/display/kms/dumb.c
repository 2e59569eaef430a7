#include "daemon/worker/display/kms/dumb.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/macros.h"

static const struct format {
	uint32_t fourcc;
	struct surface surface;
} formats[] = {
	{ DRM_FORMAT_XRGB8888,
	  { .bytes_per_pixel = 4, .red = { 16, 8 }, .green = { 8, 8 }, .blue = { 0, 8 } } },
	{ DRM_FORMAT_RGB565,
	  { .bytes_per_pixel = 2, .red = { 11, 5 }, .green = { 5, 6 }, .blue = { 0, 5 } } },
};

static int allocate(struct dumb *dumb, int fd, int width, int height, const struct format *format)
{
	struct drm_mode_create_dumb made = { .width = width,
					     .height = height,
					     .bpp = 8 * format->surface.bytes_per_pixel };

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &made) < 0)
		return -errno;
	*dumb = (struct dumb){ made.handle, 0, width, height, made.size, format->surface };
	dumb->surface.pitch = made.pitch;

	const uint32_t handles[4] = { made.handle }, pitches[4] = { made.pitch },
		       offsets[4] = { 0 };
	struct drm_mode_map_dumb map = { .handle = made.handle };

	if (drmModeAddFB2(fd, width, height, format->fourcc, handles, pitches, offsets,
			  &dumb->framebuffer, 0) < 0 ||
	    drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map) < 0)
		return -errno;

	void *pixels =
		mmap(NULL, dumb->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, (off_t)map.offset);

	if (pixels == MAP_FAILED)
		return -errno;
	dumb->surface.pixels = pixels;
	return 0;
}

int dumb_create(struct dumb *dumb, int fd, int width, int height)
{
	int result = -EINVAL;

	for (size_t i = 0; i < ARRAY_LEN(formats) && result == -EINVAL; i++) {
		result = allocate(dumb, fd, width, height, &formats[i]);
		if (result < 0)
			dumb_destroy(dumb, fd);
	}
	return result;
}

void dumb_destroy(struct dumb *dumb, int fd)
{
	if (dumb->surface.pixels)
		munmap(dumb->surface.pixels, dumb->size);
	if (dumb->framebuffer)
		drmModeRmFB(fd, dumb->framebuffer);
	if (dumb->handle)
		drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB,
			 &(struct drm_mode_destroy_dumb){ dumb->handle });
	*dumb = (struct dumb){ 0 };
}
