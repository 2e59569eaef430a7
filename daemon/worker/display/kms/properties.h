/* The properties of one KMS object, with the values that they had when loaded or remembered. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <xf86drmMode.h>

struct properties {
	uint32_t object, type;
	drmModeObjectProperties *values;
	drmModePropertyRes **each;
	drmModePropertyBlobRes **blobs; /* Copies: the kernel frees a blob that is not in use. */
};

/* Returns 0 or a negative errno. Either way, and when zeroed, they are safe to release. */
int properties_load(struct properties *properties, int fd, uint32_t object, uint32_t type);
void properties_release(struct properties *properties);

/* Reads the values again, for properties_restore(). */
int properties_remember(struct properties *properties, int fd);
/*
 * Puts back every value that has changed, but for those that say what is on show, which the next
 * program sets for itself. Tries them all, and returns the last failure.
 */
int properties_restore(const struct properties *properties, int fd);

/* NULL if the object has no such property. */
const drmModePropertyRes *properties_find(const struct properties *properties, const char *name);
/* These two give 0 then. */
uint32_t properties_id(const struct properties *properties, const char *name);
uint64_t properties_value(const struct properties *properties, uint32_t id);
/* The value that it has now. */
uint64_t properties_read(const struct properties *properties, int fd, uint32_t id);

static inline uint64_t properties_get(const struct properties *properties, const char *name)
{
	return properties_value(properties, properties_id(properties, name));
}

/* The value that stands for `choice`, if the object has such a property and it has that choice. */
bool properties_choice(const struct properties *properties, const char *name, const char *choice,
		       uint64_t *value);
