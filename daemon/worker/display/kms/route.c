#include "daemon/worker/display/kms/route.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <xf86drm.h>

static const char *const margin_names[] = { "left margin", "right margin", "top margin",
					    "bottom margin" };

/* The CRTC that drives a connector now, or 0. */
static uint32_t crtc_in_use(int fd, const drmModeConnector *connector)
{
	drmModeEncoder *encoder =
		connector->encoder_id ? drmModeGetEncoder(fd, connector->encoder_id) : NULL;
	uint32_t crtc = encoder ? encoder->crtc_id : 0;

	drmModeFreeEncoder(encoder);
	return crtc;
}

/* The index of the one in use, which spares a change of mode, or else of the first that can be. */
static int choose_crtc(int fd, const drmModeRes *resources, const drmModeConnector *connector)
{
	uint32_t in_use = crtc_in_use(fd, connector);
	uint32_t possible = drmModeConnectorGetPossibleCrtcs(fd, connector);
	int chosen = -EINVAL;

	for (int i = 0; i < resources->count_crtcs; i++)
		if (resources->crtcs[i] == in_use || (chosen < 0 && possible >> i & 1))
			chosen = i;
	return chosen;
}

static void take_plane(struct properties *place, int fd, uint32_t plane, uint64_t type)
{
	if (place->object)
		return;
	if (properties_load(place, fd, plane, DRM_MODE_OBJECT_PLANE) < 0 ||
	    properties_get(place, "type") != type)
		properties_release(place);
}

static bool has_alpha(const drmModePlane *plane)
{
	for (uint32_t i = 0; i < plane->count_formats; i++)
		if (plane->formats[i] == DRM_FORMAT_ARGB8888)
			return true;
	return false;
}

static int choose_planes(struct route *route, int crtc_index)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(route->fd);

	if (!planes)
		return -errno;
	for (uint32_t i = 0; i < planes->count_planes; i++) {
		drmModePlane *plane = drmModeGetPlane(route->fd, planes->planes[i]);

		if (plane && plane->possible_crtcs >> crtc_index & 1) {
			take_plane(&route->plane, route->fd, plane->plane_id,
				   DRM_PLANE_TYPE_PRIMARY);
			if (has_alpha(plane))
				take_plane(&route->overlay, route->fd, plane->plane_id,
					   DRM_PLANE_TYPE_OVERLAY);
		}
		drmModeFreePlane(plane);
	}
	drmModeFreePlaneResources(planes);
	if (properties_get(&route->overlay, "zpos") < properties_get(&route->plane, "zpos"))
		properties_release(&route->overlay);
	return route->plane.object ? 0 : -EINVAL;
}

static void inherit(struct route *route, const drmModeConnector *connector)
{
	const struct norms *norms = &route->port->norms;
	struct margins *margins = &route->inherited.margins;
	int *const edges[] = { &margins->left, &margins->right, &margins->top, &margins->bottom };
	uint32_t in_use = crtc_in_use(route->fd, connector);
	drmModeCrtc *crtc = in_use ? drmModeGetCrtc(route->fd, in_use) : NULL;

	route->inherited.norm =
		norms_find_value(norms, properties_value(&route->connector, norms->property));
	if (crtc && crtc->mode_valid)
		route->inherited.lines = norm_lines_of(&crtc->mode);
	drmModeFreeCrtc(crtc);
	for (size_t i = 0; i < ARRAY_LEN(edges); i++)
		*edges[i] = (int)properties_get(&route->connector, margin_names[i]);
}

/*
 * No driver refuses a window that starts lower down, but the simple ones, as for firmware, servers
 * and bochs, then show the top of the buffer regardless. Of those that feed a TV, RP1's do too, and
 * a USB display is sent every pixel anyway.
 */
static bool can_pan(const struct port *port)
{
	if (strncmp(port->driver, "drm-rp1", strlen("drm-rp1")) == 0 ||
	    strcmp(port->driver, "gud") == 0)
		return false;
	return port->is_hdmi || port->kind == PORT_TV || strcmp(port->driver, "virtio_gpu") == 0;
}

static int find_route(struct route *route, const drmModeRes *resources,
		      const drmModeConnector *connector)
{
	int crtc = choose_crtc(route->fd, resources, connector);
	uint64_t nearest;

	if (crtc < 0)
		return crtc;

	int result = properties_load(&route->crtc, route->fd, resources->crtcs[crtc],
				     DRM_MODE_OBJECT_CRTC);

	if (result == 0)
		result = properties_load(&route->connector, route->fd, connector->connector_id,
					 DRM_MODE_OBJECT_CONNECTOR);
	if (result == 0 && route->setter == &atomic_modesetter)
		result = choose_planes(route, crtc);
	route->can_scale =
		properties_choice(&route->plane, "SCALING_FILTER", "Nearest Neighbor", &nearest);
	if (route->setter == &atomic_modesetter && can_pan(route->port))
		route->pan_height = (int)MIN(resources->max_height, UINT16_MAX);
	inherit(route, connector);
	return result;
}

static void stop_crtc(int fd, uint32_t crtc)
{
	drmModeSetCrtc(fd, crtc, 0, 0, 0, NULL, 0, NULL);
}

/* Every CRTC that drives another connector, or ours by another way. */
static void stop_other_displays(struct route *route, const drmModeRes *resources)
{
	for (int i = 0; i < resources->count_connectors; i++) {
		uint32_t id = resources->connectors[i];
		drmModeConnector *connector = drmModeGetConnectorCurrent(route->fd, id);
		uint32_t crtc = connector ? crtc_in_use(route->fd, connector) : 0;

		if (crtc && (id != route->connector.object || crtc != route->crtc.object))
			stop_crtc(route->fd, crtc);
		drmModeFreeConnector(connector);
	}
}

static void hide_plane(int fd, uint32_t plane)
{
	drmModeSetPlane(fd, plane, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
}

static void hide_other_planes(struct route *route)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(route->fd);

	for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
		drmModePlane *plane = drmModeGetPlane(route->fd, planes->planes[i]);

		if (plane && plane->crtc_id &&
		    (plane->plane_id != route->plane.object ||
		     plane->crtc_id != route->crtc.object))
			hide_plane(route->fd, plane->plane_id);
		drmModeFreePlane(plane);
	}
	drmModeFreePlaneResources(planes);
	/* A virtual machine's cursor is not among the planes that we are shown. */
	drmModeSetCursor(route->fd, route->crtc.object, 0, 0, 0);
}

/* Keeps the three ramps that it finds, in front of its own. */
static void straighten_gamma(struct route *route)
{
	drmModeCrtc *crtc = drmModeGetCrtc(route->fd, route->crtc.object);
	size_t size = crtc ? (size_t)crtc->gamma_size : 0;
	uint16_t *found = size > 1 ? calloc(4 * size, sizeof(*found)) : NULL;

	drmModeFreeCrtc(crtc);
	if (!found)
		return;

	uint16_t *ramp = &found[3 * size];

	for (size_t i = 0; i < size; i++)
		ramp[i] = (uint16_t)((uint64_t)i * UINT16_MAX / (size - 1));
	if (drmModeCrtcGetGamma(route->fd, route->crtc.object, size, found, &found[size],
				&found[2 * size]) < 0) {
		free(found);
		return;
	}
	drmModeCrtcSetGamma(route->fd, route->crtc.object, size, ramp, ramp, ramp);
	route->gamma = found;
	route->gamma_size = size;
}

static void restore_gamma(struct route *route)
{
	uint16_t *found = route->gamma;
	size_t size = route->gamma_size;

	if (found)
		drmModeCrtcSetGamma(route->fd, route->crtc.object, size, found, &found[size],
				    &found[2 * size]);
	free(found);
	route->gamma = NULL;
}

static int set_connector(struct route *route, uint32_t property, uint64_t value)
{
	return drmModeConnectorSetProperty(route->fd, route->connector.object, property, value);
}

/* The driver would squeeze the plane to fit within margins, and blur it. */
static void clear_margins(struct route *route)
{
	for (size_t i = 0; i < ARRAY_LEN(margin_names); i++)
		if (properties_get(&route->connector, margin_names[i]))
			set_connector(route, properties_id(&route->connector, margin_names[i]), 0);
}

static int remember(struct route *route)
{
	int result = properties_remember(&route->connector, route->fd);

	if (result == 0)
		result = properties_remember(&route->crtc, route->fd);
	return result == 0 ? properties_remember(&route->plane, route->fd) : result;
}

static bool restore(const struct route *route)
{
	const struct properties *objects[] = { &route->plane, &route->crtc, &route->connector };
	bool restored = true;

	for (size_t i = 0; i < ARRAY_LEN(objects); i++)
		restored &= properties_restore(objects[i], route->fd) == 0;
	return restored;
}

int route_take(struct route *route)
{
	if (route->taken)
		return 0;
	if (!drmIsMaster(route->fd))
		return -EACCES;

	int result = remember(route);

	if (result < 0)
		return result;

	drmModeRes *resources = drmModeGetResources(route->fd);

	if (!resources)
		return -errno;
	stop_other_displays(route, resources);
	drmModeFreeResources(resources);
	hide_other_planes(route);
	clear_margins(route);
	/* Where there is that property, an atomic commit takes the table away altogether. */
	if (route->setter != &atomic_modesetter || !properties_find(&route->crtc, "GAMMA_LUT"))
		straighten_gamma(route);
	route->taken = true;
	return 0;
}

/* Turns the display off only if the norm is another, as a driver may refuse that otherwise. */
static int set_norm(struct route *route, const struct norm *norm)
{
	uint32_t property = route->port->norms.property;

	if (!property || !norm ||
	    properties_read(&route->connector, route->fd, property) == norm->value)
		return 0;
	route_stop(route);
	return set_connector(route, property, norm->value);
}

static int list_modes_again(struct route *route)
{
	drmModeConnector *connector = drmModeGetConnector(route->fd, route->connector.object);

	if (!connector)
		return -errno;

	struct port *port = port_with_modes(route->port, connector->modes, connector->count_modes);

	drmModeFreeConnector(connector);
	if (!port)
		return -ENOMEM;
	ports_free(&route->relisted);
	route->port = route->relisted = port;
	return 0;
}

int route_prepare_norm(struct route *route, const struct norm *norm)
{
	const struct port *port = route->port;

	if (!norm || !port->norms.property ||
	    (!port->norms.is_older && port_has_lines(port, norm->lines)))
		return 0;

	int result = set_norm(route, norm);

	return result < 0 ? result : list_modes_again(route);
}

void route_hand_over(struct route *route)
{
	const struct norms *norms = &route->port->norms;

	if (!route->taken)
		return;
	route->taken = false;
	if (route->uses_overlay)
		hide_plane(route->fd, route->overlay.object);
	route->uses_overlay = false;
	set_norm(route,
		 norms_find_value(norms, properties_value(&route->connector, norms->property)));
	restore_gamma(route);
	/* Our picture may not allow it, as when the plane is on its side. */
	if (!restore(route)) {
		route_stop(route);
		restore(route);
	}
	/* The kernel keeps the list of modes that was last asked for. */
	if (route->relisted)
		list_modes_again(route);
}

void route_stop(struct route *route)
{
	stop_crtc(route->fd, route->crtc.object);
}

void route_set_power(struct route *route, bool on)
{
	set_connector(route, properties_id(&route->connector, "DPMS"),
		      on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);
}

void route_mark_dirty(struct route *route, const struct update *update)
{
	const struct rect *damage = update->damage;
	drmModeClip clips[DAMAGE_RECTS_MAX];

	for (int i = 0; i < update->count; i++)
		clips[i] = (drmModeClip){ damage[i].x, damage[i].y, damage[i].x + damage[i].width,
					  damage[i].y + damage[i].height };
	/* A driver that scans the buffer itself has no use for this, and refuses it. */
	drmModeDirtyFB(route->fd, update->buffer->id, update->count ? clips : NULL, update->count);
}

bool route_shows(const struct route *route, const struct framebuffer *buffer)
{
	drmModeCrtc *crtc = drmModeGetCrtc(route->fd, route->crtc.object);
	bool shown = crtc && crtc->buffer_id == buffer->id;

	drmModeFreeCrtc(crtc);
	return shown;
}

/* Legacy modesetting, for a driver without atomic commits. */

static int legacy_test(UNUSED struct route *route, UNUSED const struct scanout *scanout)
{
	return 0;
}

static int legacy_set(struct route *route, const struct scanout *scanout)
{
	drmModeModeInfo mode = scanout->timing.mode;
	int result = set_norm(route, scanout->timing.norm);

	if (result == 0)
		result = drmModeSetCrtc(route->fd, route->crtc.object, scanout->buffer->id, 0, 0,
					&route->connector.object, 1, &mode);
	if (result < 0)
		return result;
	route_set_power(route, true);
	route_mark_dirty(route, &(struct update){ .buffer = scanout->buffer });
	return CHANGE_DONE;
}

static int legacy_flip(struct route *route, const struct update *update)
{
	int result = drmModePageFlip(route->fd, route->crtc.object, update->buffer->id,
				     DRM_MODE_PAGE_FLIP_EVENT, NULL);

	if (result == -EINVAL || result == -EOPNOTSUPP)
		return -ENOSYS;
	return result < 0 ? result : CHANGE_PENDING;
}

static const struct modesetter legacy_modesetter = { legacy_test, legacy_set, legacy_flip };

int route_init(struct route *route, const struct port *port)
{
	bool atomic = drmSetClientCap(port->fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0;

	*route = (struct route){ .fd = port->fd,
				 .port = port,
				 .wipes = strcmp(port->driver, "bochs-drm") == 0,
				 .setter = atomic ? &atomic_modesetter : &legacy_modesetter };

	drmModeRes *resources = drmModeGetResources(port->fd);
	drmModeConnector *connector =
		resources ? drmModeGetConnectorCurrent(port->fd, port->connector) : NULL;
	int result = connector ? find_route(route, resources, connector) : -errno;

	drmModeFreeConnector(connector);
	drmModeFreeResources(resources);
	return result;
}

void route_release(struct route *route)
{
	ports_free(&route->relisted);
	free(route->gamma);
	properties_release(&route->connector);
	properties_release(&route->crtc);
	properties_release(&route->plane);
	properties_release(&route->overlay);
}
