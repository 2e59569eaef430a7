/* Memory that a display scans out, and the form that colours take in it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Memory that is written and never read: 2, 3 or 4 bytes a pixel, little-endian. */
struct surface {
	uint8_t *pixels;
	size_t pitch;
	int bytes_per_pixel;
	struct {
		uint8_t shift, bits;
	} red, green, blue;
	uint32_t opaque; /* The bits of an alpha channel, which every pixel has set. */
};

/* Whether a pixel is just 0xRRGGBB. */
bool surface_takes_rgb(const struct surface *surface);

/* Changes colours from 0xRRGGBB to the surface's channels. Bits of no channel are zero. */
void surface_convert(const struct surface *surface, uint32_t *colours, int count);

/* Closes up converted colours, in place, to the surface's size of pixel. */
void surface_pack(const struct surface *surface, uint32_t *colours, int count);

/* Does both, which spoils the colours, and copies them to `out`. */
void surface_write(const struct surface *surface, uint8_t *out, uint32_t *colours, int count);

/* For lines in memory, whose pixels are just 0xRRGGBB. */
extern const struct surface surface_plain;

/* Makes `count` pixels of a line black. */
void surface_clear(const struct surface *surface, int x, int y, int count);

static inline uint8_t *surface_at(const struct surface *surface, int x, int y)
{
	return surface->pixels + (size_t)y * surface->pitch + x * surface->bytes_per_pixel;
}
