#include "daemon/worker/display/port.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/buffer.h"

/* How good a place for the picture a port is, from worst to best. */
enum rank {
	RANK_NONE,
	RANK_SHUNNED,
	RANK_FBDEV,
	RANK_FIRMWARE,
	RANK_UNSURE,	/* VGA and the like, which may well have nothing on it. */
	RANK_UNSURE_TV, /* Most TV encoders cannot sense a cable. */
	RANK_TV,
	RANK_DIGITAL,
};

struct port *ports_add(struct port **ports, int mode_count)
{
	while (*ports)
		ports = &(*ports)->next;
	*ports = calloc(1, sizeof(struct port) + (size_t)mode_count * sizeof(drmModeModeInfo));
	if (*ports)
		(*ports)->mode_count = mode_count;
	return *ports;
}

void ports_remove(struct port **ports, struct port *port)
{
	while (*ports != port)
		ports = &(*ports)->next;
	*ports = port->next;
	port->next = NULL;
}

void ports_free(struct port **ports)
{
	while (*ports) {
		struct port *first = *ports;

		*ports = first->next;
		free(first);
	}
}

struct port *port_with_modes(const struct port *port, const drmModeModeInfo *modes, int count)
{
	struct port *copy = NULL;

	if (!ports_add(&copy, count))
		return NULL;
	*copy = *port;
	copy->next = NULL;
	copy->mode_count = count;
	for (int i = 0; i < count; i++)
		copy->modes[i] = modes[i];
	return copy;
}

bool port_has_lines(const struct port *port, int lines)
{
	for (int i = 0; i < port->mode_count; i++)
		if (lines == LINES_ANY || norm_lines_of(&port->modes[i]) == lines)
			return true;
	return false;
}

enum port_kind port_kind_of(uint32_t connector_type, const char *driver)
{
	static const char *const firmware[] = { "simpledrm", "efidrm", "vesadrm", "ofdrm" };

	for (size_t i = 0; i < ARRAY_LEN(firmware); i++)
		if (strcmp(driver, firmware[i]) == 0)
			return PORT_FIRMWARE;
	switch (connector_type) {
	case DRM_MODE_CONNECTOR_Composite:
	case DRM_MODE_CONNECTOR_SVIDEO:
	case DRM_MODE_CONNECTOR_Component:
	case DRM_MODE_CONNECTOR_9PinDIN:
	case DRM_MODE_CONNECTOR_TV:
		return PORT_TV;
	default:
		return PORT_DIGITAL;
	}
}

bool port_equal(const struct port *a, const struct port *b)
{
	if (a->fd != b->fd || a->connector != b->connector || a->link_failed != b->link_failed)
		return false;
	/* Its modes change only with the norm that we give it. */
	if (a->norms.property)
		return true;
	return memcmp(&a->scans, &b->scans, sizeof(a->scans)) == 0 &&
	       a->mode_count == b->mode_count &&
	       memcmp(a->modes, b->modes, (size_t)a->mode_count * sizeof(a->modes[0])) == 0;
}

/* What follows `prefix` and a number, or NULL if the text does not start so. */
static const char *after_number(const char *text, const char *prefix)
{
	size_t length = strlen(prefix);

	if (strncasecmp(text, prefix, length) != 0)
		return NULL;

	size_t digits = strspn(text + length, "0123456789");

	return digits ? text + length + digits : NULL;
}

static bool is_numbered(const char *text, const char *prefix)
{
	const char *rest = after_number(text, prefix);

	return rest && !*rest;
}

/* People copy "card0-HDMI-A-1" from /sys/class/drm. A connector's name is unique without it. */
static const char *without_card(const char *name)
{
	const char *rest = after_number(name, "card");

	return rest && *rest == '-' ? rest + 1 : name;
}

/* "hdmi" and "HDMI-A" both begin "HDMI-A-1". */
static bool begins(const char *part, const char *whole)
{
	size_t length = strlen(part);

	return strncasecmp(part, whole, length) == 0 && (!whole[length] || whole[length] == '-');
}

static bool is_named(const struct port *port, const char *name)
{
	/* Rockchip's driver, for one, calls its composite connector "TV-1". */
	if (strcasecmp(name, "composite") == 0 && begins("TV", port->name))
		return true;
	return begins(without_card(name), port->name) || strcmp(name, port->node) == 0;
}

static bool could_be_a_port(const char *name)
{
	const char *connector = without_card(name), *type;

	for (uint32_t i = 0; (type = drmModeGetConnectorTypeName(i)); i++)
		if (begins(connector, type) ||
		    (begins(type, connector) && is_numbered(connector + strlen(type), "-")))
			return true;
	return is_numbered(name, "/dev/fb") || is_numbered(name, "/dev/dri/card");
}

static enum rank rank_of(const struct port *port, bool named)
{
	bool sure = port->connection == DRM_MODE_CONNECTED;

	if (port->connection == DRM_MODE_DISCONNECTED || (port->connector && !port->mode_count))
		return RANK_NONE;
	switch (port->kind) {
	case PORT_DIGITAL:
		return sure ? RANK_DIGITAL : RANK_UNSURE;
	case PORT_TV:
		return sure ? RANK_TV : RANK_UNSURE_TV;
	case PORT_FIRMWARE:
		return RANK_FIRMWARE;
	case PORT_FBDEV:
		return RANK_FBDEV;
	case PORT_FBDEV_OF_CARD:
		break;
	}
	return named ? RANK_FBDEV : RANK_NONE;
}

static bool has_name(const struct port *port, const char *name)
{
	return name && strcmp(port->name, name) == 0;
}

static struct port *best_port(struct port *ports, const struct port_wish *wish, bool named)
{
	struct port *best = NULL;
	enum rank best_rank = RANK_NONE;

	for (struct port *port = ports; port; port = port->next) {
		enum rank rank = rank_of(port, named);

		if (rank == RANK_NONE || (named && !is_named(port, wish->name)))
			continue;
		if (has_name(port, wish->shunned))
			rank = RANK_SHUNNED;
		if (rank > best_rank || (rank == best_rank && has_name(port, wish->current))) {
			best = port;
			best_rank = rank;
		}
	}
	return best;
}

struct port *ports_choose(struct port *ports, const struct port_wish *wish)
{
	if (strcasecmp(wish->name, "auto") == 0)
		return best_port(ports, wish, false);

	struct port *named = best_port(ports, wish, true);

	if (wish->insist || (named && !has_name(named, wish->shunned)))
		return named;

	struct port *other = best_port(ports, wish, false);

	return other ? other : named;
}

int ports_check(const struct port *ports, const char *name, struct error *error)
{
	if (strcasecmp(name, "auto") == 0 || (!ports && could_be_a_port(name)))
		return 0;
	for (const struct port *port = ports; port; port = port->next)
		if (is_named(port, name))
			return 0;

	struct buffer offer = { 0 };

	for (const struct port *port = ports; port; port = port->next)
		buffer_printf(&offer, ", %s%s", port->name,
			      port->connection == DRM_MODE_DISCONNECTED ? " (unplugged)" : "");
	error_format(error, "there is no output '%.60s': use one of auto, headless%s", name,
		     ports ? buffer_text(&offer) : ", a connector such as HDMI-A-1, or /dev/fbN");
	buffer_free(&offer);
	return -EINVAL;
}
