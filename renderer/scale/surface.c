#include "renderer/scale/surface.h"

#include <string.h>

const struct surface surface_plain = {
	.bytes_per_pixel = sizeof(uint32_t), .red = { 16, 8 }, .green = { 8, 8 }, .blue = { 0, 8 }
};

static bool takes_rgb_as_it_is(const struct surface *surface)
{
	return surface->red.shift == 16 && surface->green.shift == 8 && surface->blue.shift == 0 &&
	       surface->red.bits == 8 && surface->green.bits == 8 && surface->blue.bits == 8;
}

bool surface_takes_rgb(const struct surface *surface)
{
	return takes_rgb_as_it_is(surface) && !surface->opaque;
}

/* Repeating the byte keeps white white in a channel of more than eight bits. */
static uint32_t convert_channel(uint32_t value, int bits, int shift)
{
	return (value & 0xFF) * 0x101 >> (16 - bits) << shift;
}

void surface_convert(const struct surface *surface, uint32_t *colours, int count)
{
	const struct surface format = *surface; /* A copy, which `colours` cannot alias. */

	if (!takes_rgb_as_it_is(surface))
		for (int i = 0; i < count; i++)
			colours[i] =
				convert_channel(colours[i] >> 16, format.red.bits,
						format.red.shift) |
				convert_channel(colours[i] >> 8, format.green.bits,
						format.green.shift) |
				convert_channel(colours[i], format.blue.bits, format.blue.shift);
	if (format.opaque)
		for (int i = 0; i < count; i++)
			colours[i] |= format.opaque;
}

void surface_clear(const struct surface *surface, int x, int y, int count)
{
	const uint32_t black = surface->opaque;
	size_t size = (size_t)surface->bytes_per_pixel;
	uint8_t *out = surface_at(surface, x, y);

	if (black)
		for (int i = 0; i < count; i++, out += size)
			memcpy(out, &black, size);
	else if (count > 0)
		memset(out, 0, (size_t)count * size);
}

void surface_pack(const struct surface *surface, uint32_t *colours, int count)
{
	size_t size = (size_t)surface->bytes_per_pixel;
	uint8_t *out = (uint8_t *)colours;

	if (size == sizeof(*colours))
		return;
	/* Each pixel overwrites the spare bytes of the one before. */
	for (int i = 0; i < count; i++, out += size) {
		uint32_t pixel = colours[i];

		memcpy(out, &pixel, sizeof(pixel));
	}
}

void surface_write(const struct surface *surface, uint8_t *out, uint32_t *colours, int count)
{
	surface_convert(surface, colours, count);
	surface_pack(surface, colours, count);
	memcpy(out, colours, (size_t)count * (size_t)surface->bytes_per_pixel);
}
