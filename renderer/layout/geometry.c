#include "renderer/layout/geometry.h"

#include "base/macros.h"

struct rect rect_intersect(struct rect a, struct rect b)
{
	int x = MAX(a.x, b.x), y = MAX(a.y, b.y);

	return (struct rect){ x, y, MAX(MIN(a.x + a.width, b.x + b.width) - x, 0),
			      MAX(MIN(a.y + a.height, b.y + b.height) - y, 0) };
}

struct rect rect_unite(struct rect a, struct rect b)
{
	int x = MIN(a.x, b.x), y = MIN(a.y, b.y);

	return (struct rect){ x, y, MAX(a.x + a.width, b.x + b.width) - x,
			      MAX(a.y + a.height, b.y + b.height) - y };
}

struct rect orient_rect(struct orientation orientation, struct rect part, int width, int height)
{
	if (orientation.mirrored)
		part.x = width - part.x - part.width;
	if (orientation.turns >= 2) {
		part.x = width - part.x - part.width;
		part.y = height - part.y - part.height;
	}
	if (orientation_is_sideways(orientation))
		return (struct rect){ part.y, width - part.x - part.width, part.height,
				      part.width };
	return part;
}

struct rect orient_size(struct orientation orientation, int width, int height)
{
	return orient_rect(orientation, (struct rect){ 0, 0, width, height }, width, height);
}

static ptrdiff_t offset_of(struct orientation orientation, int x, int y, int width, int height)
{
	struct rect pixel = orient_rect(orientation, (struct rect){ x, y, 1, 1 }, width, height);

	return (ptrdiff_t)pixel.y * orient_size(orientation, width, height).width + pixel.x;
}

void orient_pixels(struct orientation orientation, struct rect part, int width, int height,
		   const uint8_t *in, uint8_t *out)
{
	ptrdiff_t origin = offset_of(orientation, 0, 0, width, height);
	ptrdiff_t right = offset_of(orientation, 1, 0, width, height) - origin;
	ptrdiff_t down = offset_of(orientation, 0, 1, width, height) - origin;

	for (int y = part.y; y < part.y + part.height; y++)
		for (int x = part.x; x < part.x + part.width; x++)
			out[origin + y * down + x * right] = in[y * width + x];
}
