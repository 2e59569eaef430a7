#include "daemon/worker/display/kms/card.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <xf86drm.h>

#include "base/text.h"
#include "daemon/worker/display/kms/properties.h"

static struct scans read_scans(int fd, const struct properties *properties)
{
	uint32_t id = (uint32_t)properties_get(properties, "EDID");
	drmModePropertyBlobRes *edid = id ? drmModeGetPropertyBlob(fd, id) : NULL;
	struct scans scans = edid ? edid_read_scans(edid->data, edid->length) : (struct scans){ 0 };

	drmModeFreePropertyBlob(edid);
	return scans;
}

static int panel_turns(const struct properties *properties)
{
	static const char *const mountings[] = { "Normal", "Left Side Up", "Upside Down",
						 "Right Side Up" };
	uint64_t value;

	for (int turns = 0; turns < (int)ARRAY_LEN(mountings); turns++)
		if (properties_choice(properties, "panel orientation", mountings[turns], &value) &&
		    value == properties_get(properties, "panel orientation"))
			return turns;
	return 0;
}

static void describe(struct port *port, int fd, const drmModeConnector *connector,
		     const struct properties *properties, const char *driver)
{
	const char *type = drmModeGetConnectorTypeName(connector->connector_type);

	snprintf(port->name, sizeof(port->name), "%s-%u", type ? type : "Unknown",
		 connector->connector_type_id);
	text_copy(port->driver, sizeof(port->driver), driver);
	port->connector_type = connector->connector_type;
	port->kind = port_kind_of(connector->connector_type, driver);
	port->boot = boot_video_read(port->name, panel_turns(properties));
	port->connection = connector->connection;
	port->connector = connector->connector_id;
	port->link_failed = properties_get(properties, "link-status") == DRM_MODE_LINK_STATUS_BAD;
	port->is_hdmi = connector->connector_type == DRM_MODE_CONNECTOR_HDMIA ||
			connector->connector_type == DRM_MODE_CONNECTOR_HDMIB;
	port->scans = read_scans(fd, properties);
	for (int i = 0; i < port->mode_count; i++)
		port->modes[i] = connector->modes[i];
	if (port->kind == PORT_TV)
		norms_gather(&port->norms,
			     &(struct norm_sources){
				     .driver = driver,
				     .tv_mode = properties_find(properties, "TV mode"),
				     .older_mode = properties_find(properties, "mode"),
				     .modes = port->modes,
				     .mode_count = port->mode_count,
			     });
}

static int add_connector(int fd, uint32_t id, const char *driver, struct port **ports)
{
	drmModeConnector *connector = drmModeGetConnector(fd, id);
	struct properties properties;

	/* Those behind a DisplayPort hub come and go. */
	if (!connector)
		return errno == ENOENT ? 0 : -errno;

	int result = properties_load(&properties, fd, id, DRM_MODE_OBJECT_CONNECTOR);

	/* A headset is no place for a console. */
	if (result == 0 && !properties_get(&properties, "non-desktop")) {
		struct port *port = ports_add(ports, connector->count_modes);

		if (port)
			describe(port, fd, connector, &properties, driver);
		else
			result = -ENOMEM;
	}
	properties_release(&properties);
	drmModeFreeConnector(connector);
	return result;
}

int card_survey(int fd, UNUSED const char *node, struct port **ports)
{
	uint64_t has_dumb_buffers = 0;

	/* A card that only renders does not know the question. */
	if (drmGetCap(fd, DRM_CAP_DUMB_BUFFER, &has_dumb_buffers) < 0 && errno == ENODEV)
		return -ENODEV;
	if (!has_dumb_buffers)
		return 0;
	drmSetClientCap(fd, DRM_CLIENT_CAP_ASPECT_RATIO, 1);

	drmVersion *version = drmGetVersion(fd);
	drmModeRes *resources = version ? drmModeGetResources(fd) : NULL;
	int result = resources ? 0 : -errno;

	for (int i = 0; resources && result == 0 && i < resources->count_connectors; i++)
		result = add_connector(fd, resources->connectors[i], version->name, ports);
	drmModeFreeResources(resources);
	drmFreeVersion(version);
	return result;
}
