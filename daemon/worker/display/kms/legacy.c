/* Legacy modesetting, for a driver without atomic commits. */
#include <errno.h>

#include "daemon/worker/display/kms/route.h"

static int legacy_test(UNUSED struct route *route, UNUSED const struct scanout *scanout)
{
	return 0;
}

static int legacy_set(struct route *route, const struct scanout *scanout)
{
	drmModeModeInfo mode = scanout->timing.mode;
	int result = route_set_norm(route, scanout->timing.norm);

	if (result == 0)
		result = drmModeSetCrtc(route->fd, route->crtc.object, scanout->buffer->framebuffer,
					0, 0, &route->connector.object, 1, &mode);
	if (result < 0)
		return result;
	route_set_power(route, true);
	route_mark_dirty(route, &(struct update){ .buffer = scanout->buffer });
	return CHANGE_DONE;
}

static int legacy_flip(struct route *route, const struct update *update)
{
	int result = drmModePageFlip(route->fd, route->crtc.object, update->buffer->framebuffer,
				     DRM_MODE_PAGE_FLIP_EVENT, NULL);

	if (result == -EINVAL || result == -EOPNOTSUPP)
		return -ENOSYS;
	return result < 0 ? result : CHANGE_PENDING;
}

const struct modesetter legacy_modesetter = { legacy_test, legacy_set, legacy_flip };
