#include "daemon/worker/display/kms/properties.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static uint32_t count_of(const struct properties *properties)
{
	return properties->each ? properties->values->count_props : 0;
}

int properties_load(struct properties *properties, int fd, uint32_t object, uint32_t type)
{
	*properties = (struct properties){ .object = object };
	properties->values = drmModeObjectGetProperties(fd, object, type);
	if (!properties->values)
		return -errno;
	properties->each =
		calloc(properties->values->count_props + 1, sizeof(drmModePropertyRes *));
	if (!properties->each)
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
	for (uint32_t i = 0; i < count_of(properties); i++)
		drmModeFreeProperty(properties->each[i]);
	free(properties->each);
	drmModeFreeObjectProperties(properties->values);
	*properties = (struct properties){ 0 };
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
	for (uint32_t i = 0; i < count_of(properties); i++)
		if (properties->values->props[i] == id)
			return properties->values->prop_values[i];
	return 0;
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
