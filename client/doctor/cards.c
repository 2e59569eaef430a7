#include "client/doctor/cards.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/buffer.h"

enum {
	EDID_BLOCK = 128,
	EDID_SERIAL_AT = 12, /* With the week and the year that the set was made. */
	EDID_SERIAL_SIZE = 6,
	EDID_DESCRIPTORS_AT = 54,
	EDID_DESCRIPTOR_SIZE = 18,
	EDID_DESCRIPTOR_TEXT_AT = 5,
	EDID_TAG_NAME = 0xFC,
	EDID_TAG_RANGES = 0xFD,
	EDID_TAG_CTA = 2,
};

/* Any descriptor but a timing, the model's name and its ranges may hold a serial number. */
static void blank_descriptors(uint8_t block[EDID_BLOCK], size_t from)
{
	for (size_t at = from; at + EDID_DESCRIPTOR_SIZE < EDID_BLOCK; at += EDID_DESCRIPTOR_SIZE) {
		uint8_t *descriptor = block + at;

		if (!descriptor[0] && !descriptor[1] && descriptor[3] != EDID_TAG_NAME &&
		    descriptor[3] != EDID_TAG_RANGES)
			memset(descriptor + EDID_DESCRIPTOR_TEXT_AT, 0,
			       EDID_DESCRIPTOR_SIZE - EDID_DESCRIPTOR_TEXT_AT);
	}
}

/* Keeps what says which model the set is, and not which one. */
static void anonymise(uint8_t block[EDID_BLOCK], bool first)
{
	uint8_t sum = 0;

	if (first) {
		memset(block + EDID_SERIAL_AT, 0, EDID_SERIAL_SIZE);
		blank_descriptors(block, EDID_DESCRIPTORS_AT);
	} else if (block[0] != EDID_TAG_CTA) {
		memset(block + 1, 0, EDID_BLOCK - 1);
	} else if (block[2]) {
		blank_descriptors(block, block[2]);
	}
	for (int i = 0; i < EDID_BLOCK - 1; i++)
		sum += block[i];
	block[EDID_BLOCK - 1] = (uint8_t)-sum;
}

static json_t *describe_edid(int card, uint32_t id)
{
	drmModePropertyBlobRes *blob = drmModeGetPropertyBlob(card, id);
	struct buffer hex = { 0 };

	for (size_t at = 0; blob && at + EDID_BLOCK <= blob->length; at += EDID_BLOCK) {
		uint8_t *block = (uint8_t *)blob->data + at;

		anonymise(block, at == 0);
		for (int i = 0; i < EDID_BLOCK; i++)
			buffer_printf(&hex, "%02x", block[i]);
	}

	json_t *text = json_string(buffer_text(&hex));

	buffer_free(&hex);
	drmModeFreePropertyBlob(blob);
	return text;
}

static json_t *describe_value(int card, drmModePropertyRes *property, uint64_t value)
{
	if (property->flags & DRM_MODE_PROP_BLOB)
		return strcmp(property->name, "EDID") == 0 ? describe_edid(card, (uint32_t)value)
							   : json_boolean(value);
	if (!property->count_enums)
		return json_integer((json_int_t)value);

	json_t *choices = json_object();

	for (int i = 0; i < property->count_enums; i++)
		json_object_set_new(choices, property->enums[i].name,
				    json_integer((json_int_t)property->enums[i].value));
	return json_pack("{sIso}", "value", (json_int_t)value, "choices", choices);
}

static json_t *describe_properties(int card, uint32_t id)
{
	drmModeObjectProperties *list = drmModeObjectGetProperties(card, id, DRM_MODE_OBJECT_ANY);
	json_t *all = json_object();

	for (uint32_t i = 0; list && i < list->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(card, list->props[i]);

		if (property)
			json_object_set_new(all, property->name,
					    describe_value(card, property, list->prop_values[i]));
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(list);
	return all;
}

/* As an X11 modeline, with the refresh rate after the name, and DRM's flags and type at the end. */
static json_t *describe_mode(const drmModeModeInfo *mode)
{
	return json_sprintf("%dx%d%s@%u %u %d %d %d %d %d %d %d %d 0x%x 0x%x", mode->hdisplay,
			    mode->vdisplay, mode->flags & DRM_MODE_FLAG_INTERLACE ? "i" : "",
			    mode->vrefresh, mode->clock, mode->hdisplay, mode->hsync_start,
			    mode->hsync_end, mode->htotal, mode->vdisplay, mode->vsync_start,
			    mode->vsync_end, mode->vtotal, mode->flags, mode->type);
}

/* The maker's three letters and the model's name. */
static json_t *name_set(int card, const drmModeConnector *connector)
{
	enum { MAKER_AT = 8, LETTER_BITS = 5, LETTER_MASK = 31 };
	drmModePropertyBlobRes *blob = NULL;
	struct buffer name = { 0 };

	for (int i = 0; i < connector->count_props && !blob; i++) {
		drmModePropertyRes *property = drmModeGetProperty(card, connector->props[i]);

		if (property && strcmp(property->name, "EDID") == 0)
			blob = drmModeGetPropertyBlob(card, (uint32_t)connector->prop_values[i]);
		drmModeFreeProperty(property);
	}

	const uint8_t *edid = blob && blob->length >= EDID_BLOCK ? blob->data : NULL;

	for (int shift = 2 * LETTER_BITS; edid && shift >= 0; shift -= LETTER_BITS)
		buffer_add_byte(&name, '@' + ((edid[MAKER_AT] << 8 | edid[MAKER_AT + 1]) >> shift &
					      LETTER_MASK));
	for (int at = EDID_DESCRIPTORS_AT; edid && at + EDID_DESCRIPTOR_SIZE < EDID_BLOCK;
	     at += EDID_DESCRIPTOR_SIZE) {
		if (edid[at] || edid[at + 1] || edid[at + 3] != EDID_TAG_NAME)
			continue;
		buffer_add_byte(&name, ' ');
		for (int i = EDID_DESCRIPTOR_TEXT_AT;
		     i < EDID_DESCRIPTOR_SIZE && edid[at + i] >= ' ' && edid[at + i] <= '~'; i++)
			buffer_add_byte(&name, edid[at + i]);
	}

	json_t *text = json_string(buffer_text(&name));

	buffer_free(&name);
	drmModeFreePropertyBlob(blob);
	return text;
}

static json_t *describe_connector(int card, uint32_t id)
{
	drmModeConnector *connector = drmModeGetConnector(card, id);

	if (!connector)
		return NULL;

	const char *type = drmModeGetConnectorTypeName(connector->connector_type);
	const char *status = connector->connection == DRM_MODE_CONNECTED      ? "connected"
			     : connector->connection == DRM_MODE_DISCONNECTED ? "disconnected"
									      : "unknown";
	json_t *modes = json_array();

	for (int i = 0; i < connector->count_modes; i++)
		json_array_append_new(modes, describe_mode(&connector->modes[i]));

	json_t *described = json_pack(
		"{sosssososo}", "name",
		json_sprintf("%s-%u", type ? type : "Unknown", connector->connector_type_id),
		"status", status, "set", name_set(card, connector), "modes", modes, "properties",
		describe_properties(card, id));

	drmModeFreeConnector(connector);
	return described;
}

static json_t *describe_crtc(int card, uint32_t id)
{
	drmModeCrtc *crtc = drmModeGetCrtc(card, id);
	json_t *mode = crtc && crtc->mode_valid ? describe_mode(&crtc->mode) : json_null();

	drmModeFreeCrtc(crtc);
	return json_pack("{sisoso}", "id", (int)id, "mode", mode, "properties",
			 describe_properties(card, id));
}

/* A board may have dozens of overlays, and tvcon uses none. */
static json_t *describe_primary_plane(int card, uint32_t id)
{
	json_t *properties = describe_properties(card, id);
	const json_t *type = json_object_get(json_object_get(properties, "type"), "value");
	drmModePlane *plane = json_integer_value(type) == DRM_PLANE_TYPE_PRIMARY
				      ? drmModeGetPlane(card, id)
				      : NULL;

	if (!plane) {
		json_decref(properties);
		return NULL;
	}

	json_t *formats = json_array();

	for (uint32_t i = 0; i < plane->count_formats; i++)
		json_array_append_new(
			formats, json_stringn((const char *)&plane->formats[i], sizeof(uint32_t)));

	json_t *described = json_pack("{sisoso}", "crtcs", (int)plane->possible_crtcs, "formats",
				      formats, "properties", properties);

	drmModeFreePlane(plane);
	return described;
}

static json_t *describe_each(int card, const uint32_t *ids, int count,
			     json_t *(*describe)(int card, uint32_t id))
{
	json_t *list = json_array();

	for (int i = 0; i < count; i++)
		json_array_append_new(list, describe(card, ids[i]));
	return list;
}

static void describe_card(int card, json_t *facts)
{
	drmVersion *version = drmGetVersion(card);

	if (version)
		json_object_set_new(facts, "driver", json_string(version->name));
	drmFreeVersion(version);
	/* Whoever opens a card that has no master becomes it. */
	json_object_set_new(facts, "in_use", json_boolean(!drmIsMaster(card)));
	drmSetClientCap(card, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
	json_object_set_new(facts, "atomic",
			    json_boolean(drmSetClientCap(card, DRM_CLIENT_CAP_ATOMIC, 1) == 0));

	drmModeRes *parts = drmModeGetResources(card);
	drmModePlaneRes *planes = drmModeGetPlaneResources(card);

	if (parts) {
		json_object_set_new(facts, "connectors",
				    describe_each(card, parts->connectors, parts->count_connectors,
						  describe_connector));
		json_object_set_new(
			facts, "crtcs",
			describe_each(card, parts->crtcs, parts->count_crtcs, describe_crtc));
	}
	if (planes)
		json_object_set_new(facts, "primary_planes",
				    describe_each(card, planes->planes, (int)planes->count_planes,
						  describe_primary_plane));
	drmModeFreePlaneResources(planes);
	drmModeFreeResources(parts);
}

json_t *report_cards(void)
{
	json_t *cards = json_array();
	glob_t nodes = { 0 };

	glob("/dev/dri/card[0-9]*", 0, NULL, &nodes);
	for (size_t i = 0; i < nodes.gl_pathc; i++) {
		json_t *facts = json_pack("{ss}", "node", nodes.gl_pathv[i]);
		int card = open(nodes.gl_pathv[i], O_RDWR | O_CLOEXEC);

		if (card < 0) {
			json_object_set_new(facts, "error", json_string(strerror(errno)));
		} else {
			describe_card(card, facts);
			close(card);
		}
		json_array_append_new(cards, facts);
	}
	globfree(&nodes);
	return cards;
}
