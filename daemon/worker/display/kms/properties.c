#include "daemon/worker/display/kms/properties.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static uint32_t count_of(const struct properties *properties)
{
	return properties->each && properties->blobs ? properties->values->count_props : 0;
}

int properties_load(struct properties *properties, int fd, uint32_t object, uint32_t type)
{
	*properties = (struct properties){ .object = object, .type = type };
	properties->values = drmModeObjectGetProperties(fd, object, type);
	if (!properties->values)
		return -errno;
	properties->each =
		calloc(properties->values->count_props + 1, sizeof(drmModePropertyRes *));
	properties->blobs =
		calloc(properties->values->count_props + 1, sizeof(drmModePropertyBlobRes *));
	if (!properties->each || !properties->blobs)
		return -ENOMEM;
	for (uint32_t i = 0; i < count_of(properties); i++) {
		properties->each[i] = drmModeGetProperty(fd, properties->values->props[i]);
		if (!properties->each[i])
			return -errno;
	}
	return 0;
}

void properties_release(struct properties *properties)
{
	for (uint32_t i = 0; i < count_of(properties); i++) {
		drmModeFreeProperty(properties->each[i]);
		drmModeFreePropertyBlob(properties->blobs[i]);
	}
	free(properties->blobs);
	free(properties->each);
	drmModeFreeObjectProperties(properties->values);
	*properties = (struct properties){ 0 };
}

static uint64_t value_in(const drmModeObjectProperties *values, uint32_t id)
{
	for (uint32_t i = 0; values && i < values->count_props; i++)
		if (values->props[i] == id)
			return values->prop_values[i];
	return 0;
}

/* Buffers, modes and routes are all marked atomic. */
static bool outlasts_us(const drmModePropertyRes *property)
{
	return !(property->flags & (DRM_MODE_PROP_IMMUTABLE | DRM_MODE_PROP_ATOMIC)) &&
	       strcmp(property->name, "DPMS") != 0 && strcmp(property->name, "link-status") != 0;
}

static drmModeObjectProperties *read_values(const struct properties *properties, int fd)
{
	return drmModeObjectGetProperties(fd, properties->object, properties->type);
}

int properties_remember(struct properties *properties, int fd)
{
	if (count_of(properties) == 0)
		return 0;

	drmModeObjectProperties *now = read_values(properties, fd);

	if (!now)
		return -errno;
	for (uint32_t i = 0; i < count_of(properties); i++) {
		const drmModePropertyRes *property = properties->each[i];
		uint64_t value = value_in(now, property->prop_id);
		bool is_blob =
			value && property->flags & DRM_MODE_PROP_BLOB && outlasts_us(property);

		properties->values->prop_values[i] = value;
		drmModeFreePropertyBlob(properties->blobs[i]);
		properties->blobs[i] = is_blob ? drmModeGetPropertyBlob(fd, (uint32_t)value) : NULL;
	}
	drmModeFreeObjectProperties(now);
	return 0;
}

static int restore_one(const struct properties *properties, int fd, uint32_t index)
{
	const drmModePropertyBlobRes *blob = properties->blobs[index];
	uint32_t copy = 0;
	int result = blob ? drmModeCreatePropertyBlob(fd, blob->data, blob->length, &copy) : 0;

	if (result == 0)
		result = drmModeObjectSetProperty(
			fd, properties->object, properties->type, properties->each[index]->prop_id,
			blob ? copy : properties->values->prop_values[index]);
	if (copy)
		drmModeDestroyPropertyBlob(fd, copy);
	return result;
}

int properties_restore(const struct properties *properties, int fd)
{
	drmModeObjectProperties *now = count_of(properties) ? read_values(properties, fd) : NULL;
	int failure = 0;

	for (uint32_t i = 0; now && i < count_of(properties); i++) {
		const drmModePropertyRes *property = properties->each[i];
		/* The kernel gives a freed blob's number to the next, so that proves nothing. */
		bool unchanged =
			!properties->blobs[i] &&
			value_in(now, property->prop_id) == properties->values->prop_values[i];

		if (unchanged || !outlasts_us(property))
			continue;

		int result = restore_one(properties, fd, i);

		if (result < 0)
			failure = result;
	}
	drmModeFreeObjectProperties(now);
	return failure;
}

uint64_t properties_read(const struct properties *properties, int fd, uint32_t id)
{
	drmModeObjectProperties *now = read_values(properties, fd);
	uint64_t value = value_in(now, id);

	drmModeFreeObjectProperties(now);
	return value;
}

const drmModePropertyRes *properties_find(const struct properties *properties, const char *name)
{
	for (drmModePropertyRes **each = properties->each; each && *each; each++)
		if (strcmp((*each)->name, name) == 0)
			return *each;
	return NULL;
}

uint32_t properties_id(const struct properties *properties, const char *name)
{
	const drmModePropertyRes *property = properties_find(properties, name);

	return property ? property->prop_id : 0;
}

uint64_t properties_value(const struct properties *properties, uint32_t id)
{
	return value_in(properties->values, id);
}

bool properties_choice(const struct properties *properties, const char *name, const char *choice,
		       uint64_t *value)
{
	const drmModePropertyRes *property = properties_find(properties, name);

	for (int i = 0; property && i < property->count_enums; i++) {
		if (strcmp(property->enums[i].name, choice) == 0) {
			*value = property->enums[i].value;
			return true;
		}
	}
	return false;
}
