/*
 * A user's font that has a cell of its own: TrueType, OpenType, BDF, PCF, or a PSF that is too
 * large for the logical frame. It keeps a copy of the file, and is shared by counting its holders.
 */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "fonts/fallback.h"

/* The most pixels that a bitmap font's cell may have, each way. */
enum { TYPEFACE_CELL_MAX = 256 };

struct typeface;

struct typeface_info {
	int width, height, baseline; /* In pixels for a bitmap, and otherwise in proportion. */
	bool is_bitmap;
	unsigned hash; /* Of the file. */
};

/* Whether the file begins as one of these does. */
bool typeface_recognise(const void *data, size_t size);

/* It is refused unless its letters can be drawn. The caller is its first holder. */
int typeface_open(struct typeface **opened, const void *data, size_t size, struct error *error);

/* Both take NULL. */
struct typeface *typeface_hold(struct typeface *typeface);
void typeface_release(struct typeface *typeface);

const struct typeface_info *typeface_info(const struct typeface *typeface);
bool typeface_has(const struct typeface *typeface, uint32_t codepoint);

/*
 * Draws a character that it has, so that `cells` of its cells fill the map. Returns 0, -ENOMEM, or
 * -EINVAL if that glyph is damaged.
 */
int typeface_draw(struct typeface *typeface, const struct character *character, int cells,
		  const struct greymap *map);
