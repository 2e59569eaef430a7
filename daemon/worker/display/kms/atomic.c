/* Atomic modesetting. The card sends an event when a commit is on show. */
#include <errno.h>
#include <xf86drm.h>

#include "daemon/worker/display/kms/route.h"

enum { CHANGES_MAX = 56, FIXED_POINT_SHIFT = 16, OPAQUE = 0xFFFF };
enum { WITHOUT_WAITING = DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT };

/* Built in place, because libdrm's requests allocate, and there is one for each frame. */
struct commit {
	uint32_t count;
	uint32_t objects[CHANGES_MAX], one_each[CHANGES_MAX], properties[CHANGES_MAX];
	uint64_t values[CHANGES_MAX];
};

static void add_by_id(struct commit *commit, const struct properties *object, uint32_t id,
		      uint64_t value)
{
	if (!id)
		return;
	commit->objects[commit->count] = object->object;
	commit->one_each[commit->count] = 1;
	commit->properties[commit->count] = id;
	commit->values[commit->count++] = value;
}

/* These two skip what the driver does not have, or does not let anyone change. */
static void add(struct commit *commit, const struct properties *object, const char *name,
		uint64_t value)
{
	const drmModePropertyRes *property = properties_find(object, name);

	if (property && !(property->flags & DRM_MODE_PROP_IMMUTABLE))
		add_by_id(commit, object, property->prop_id, value);
}

static void add_choice(struct commit *commit, const struct properties *object, const char *name,
		       const char *choice)
{
	uint64_t value;

	if (properties_choice(object, name, choice, &value))
		add(commit, object, name, value);
}

static int submit(const struct route *route, const struct commit *commit, uint32_t flags)
{
	struct drm_mode_atomic request = {
		.flags = flags,
		.count_objs = commit->count,
		.objs_ptr = (uintptr_t)commit->objects,
		.count_props_ptr = (uintptr_t)commit->one_each,
		.props_ptr = (uintptr_t)commit->properties,
		.prop_values_ptr = (uintptr_t)commit->values,
	};

	if (drmIoctl(route->fd, DRM_IOCTL_MODE_ATOMIC, &request) < 0)
		return -errno;
	return flags & DRM_MODE_PAGE_FLIP_EVENT ? CHANGE_PENDING : CHANGE_DONE;
}

uint64_t route_rotation(const struct route *route, struct orientation orientation)
{
	const drmModePropertyRes *property = properties_find(&route->plane, "rotation");
	uint64_t wanted = DRM_MODE_ROTATE_0 << orientation.turns |
			  (orientation.mirrored ? DRM_MODE_REFLECT_X : 0);
	uint64_t offered = 0;

	for (int i = 0; property && i < property->count_enums; i++)
		offered |= UINT64_C(1) << property->enums[i].value;
	return (offered & wanted) == wanted ? wanted : 0;
}

static void add_plane(struct commit *commit, const struct route *route,
		      const struct properties *plane, const struct scanout *scanout)
{
	add(commit, plane, "CRTC_ID", route->crtc.object);
	add(commit, plane, "FB_ID", scanout->buffer->id);
	add(commit, plane, "SRC_X", 0);
	add(commit, plane, "SRC_Y", 0);
	add(commit, plane, "SRC_W", (uint64_t)scanout->buffer->width << FIXED_POINT_SHIFT);
	add(commit, plane, "SRC_H", (uint64_t)scanout->height << FIXED_POINT_SHIFT);
	add(commit, plane, "CRTC_X", scanout->place.x);
	add(commit, plane, "CRTC_Y", scanout->place.y);
	add(commit, plane, "CRTC_W", scanout->place.width);
	add(commit, plane, "CRTC_H", scanout->place.height);
	add(commit, plane, "rotation", route_rotation(route, scanout->orientation));
	add_choice(commit, plane, "SCALING_FILTER", "Nearest Neighbor");
	add(commit, plane, "alpha", OPAQUE);
}

static void add_planes(struct commit *commit, const struct route *route,
		       const struct scanout *scanout)
{
	struct scanout lowest = *scanout;

	if (scanout->under) {
		lowest.buffer = scanout->under;
		add_plane(commit, route, &route->overlay, scanout);
		add_choice(commit, &route->overlay, "pixel blend mode", "Pre-multiplied");
	} else if (route->uses_overlay) {
		add(commit, &route->overlay, "CRTC_ID", 0);
		add(commit, &route->overlay, "FB_ID", 0);
	}
	add_plane(commit, route, &route->plane, &lowest);
}

/* Whatever another program may have left that would change the picture. */
static void add_plain_state(struct commit *commit, const struct route *route)
{
	add(commit, &route->crtc, "DEGAMMA_LUT", 0);
	add(commit, &route->crtc, "CTM", 0);
	add(commit, &route->crtc, "GAMMA_LUT", 0);
	add(commit, &route->crtc, "VRR_ENABLED", 0);
	add(commit, &route->connector, "HDR_OUTPUT_METADATA", 0);
	add(commit, &route->connector, "link-status", DRM_MODE_LINK_STATUS_GOOD);
	add_choice(commit, &route->connector, "Colorspace", "Default");
	/* Asks a TV not to sharpen or crop. */
	add_choice(commit, &route->connector, "content type", "Graphics");
}

static int commit_scanout(struct route *route, const struct scanout *scanout, uint32_t flags)
{
	const struct timing *timing = &scanout->timing;
	struct commit commit = { 0 };
	uint32_t mode;
	int result =
		drmModeCreatePropertyBlob(route->fd, &timing->mode, sizeof(timing->mode), &mode);

	if (result < 0)
		return result;
	add(&commit, &route->connector, "CRTC_ID", route->crtc.object);
	/* In the same commit as the mode: a driver refuses either alone. */
	if (timing->norm)
		add_by_id(&commit, &route->connector, route->port->norms.property,
			  timing->norm->value);
	add(&commit, &route->crtc, "MODE_ID", mode);
	add(&commit, &route->crtc, "ACTIVE", 1);
	add_planes(&commit, route, scanout);
	add_plain_state(&commit, route);
	result = submit(route, &commit, flags | DRM_MODE_ATOMIC_ALLOW_MODESET);
	drmModeDestroyPropertyBlob(route->fd, mode);
	return result;
}

static int atomic_test(struct route *route, const struct scanout *scanout)
{
	return commit_scanout(route, scanout, DRM_MODE_ATOMIC_TEST_ONLY);
}

static int atomic_set(struct route *route, const struct scanout *scanout)
{
	int result = commit_scanout(route, scanout, route->wipes ? 0 : WITHOUT_WAITING);

	if (result >= 0)
		route->uses_overlay = scanout->under;
	return result;
}

/* 0, which means the whole buffer, if it cannot be made. */
static uint32_t create_clips(int fd, const struct rect *damage, int count)
{
	struct drm_mode_rect clips[DAMAGE_RECTS_MAX];
	uint32_t blob = 0;

	for (int i = 0; i < count; i++)
		clips[i] = (struct drm_mode_rect){ damage[i].x, damage[i].y,
						   damage[i].x + damage[i].width,
						   damage[i].y + damage[i].height };
	if (count)
		drmModeCreatePropertyBlob(fd, clips, count * sizeof(clips[0]), &blob);
	return blob;
}

static int atomic_flip(struct route *route, const struct update *update)
{
	const struct properties *plane = route->uses_overlay ? &route->overlay : &route->plane;
	uint32_t property = properties_id(plane, "FB_DAMAGE_CLIPS");
	uint32_t clips = property ? create_clips(route->fd, update->damage, update->count) : 0;
	struct commit commit = { 0 };

	add(&commit, plane, "FB_ID", update->buffer->id);
	add(&commit, plane, "SRC_Y", (uint64_t)update->buffer->top << FIXED_POINT_SHIFT);
	add_by_id(&commit, plane, property, clips);

	int result = submit(route, &commit, WITHOUT_WAITING);

	if (clips)
		drmModeDestroyPropertyBlob(route->fd, clips);
	return result;
}

const struct modesetter atomic_modesetter = { atomic_test, atomic_set, atomic_flip };
