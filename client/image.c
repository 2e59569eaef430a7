#include "client/image.h"

#include <stdlib.h>

#include "client/image_formats.h"

/* A picture as it is when upright. */
struct upright {
	struct image_size size;
	const uint8_t *corner;
	ptrdiff_t right, down; /* The steps to the next pixel. */
};

static struct upright set_upright(const struct image *image, int orientation)
{
	static const bool starts_right[ORIENTATION_LAST + 1] = {
		[2] = 1, [3] = 1, [7] = 1, [8] = 1
	};
	static const bool starts_low[ORIENTATION_LAST + 1] = { [3] = 1, [4] = 1, [6] = 1, [7] = 1 };
	struct image_size size = image->size;
	const uint8_t *corner = image->pixels[0];
	ptrdiff_t right = IMAGE_CHANNELS, down = right * size.width;

	if (starts_right[orientation]) {
		corner += (size.width - 1) * right;
		right = -right;
	}
	if (starts_low[orientation]) {
		corner += (size.height - 1) * down;
		down = -down;
	}
	if (orientation < ORIENTATION_TURNED)
		return (struct upright){ size, corner, right, down };
	return (struct upright){ { size.height, size.width }, corner, down, right };
}

static struct image_size fitted(struct image_size size, struct image_size room)
{
	int64_t width = ((int64_t)size.width * room.height + size.height / 2) / size.height;
	int64_t height = ((int64_t)size.height * room.width + size.width / 2) / size.width;

	return (struct image_size){ (int)CLAMP(width, 1, room.width),
				    (int)CLAMP(height, 1, room.height) };
}

/* What one new pixel covers of a side, counted so that an old pixel is `unit` long. */
struct stretch {
	int64_t from, to, unit;
};

static int64_t share_of(struct stretch stretch, int64_t pixel)
{
	return MIN(stretch.to, (pixel + 1) * stretch.unit) -
	       MAX(stretch.from, pixel * stretch.unit);
}

/* The mean of the area. What is transparent gives it no colour. */
static void average(const struct upright *from, struct stretch across, struct stretch down,
		    uint8_t *out)
{
	int64_t sums[IMAGE_CHANNELS] = { 0 };
	int64_t area = (across.to - across.from) * (down.to - down.from);

	for (int64_t y = down.from / down.unit; y * down.unit < down.to; y++) {
		for (int64_t x = across.from / across.unit; x * across.unit < across.to; x++) {
			const uint8_t *pixel = from->corner + y * from->down + x * from->right;
			int64_t weight =
				share_of(across, x) * share_of(down, y) * pixel[IMAGE_ALPHA];

			for (int i = 0; i < IMAGE_ALPHA; i++)
				sums[i] += weight * pixel[i];
			sums[IMAGE_ALPHA] += weight;
		}
	}
	for (int i = 0; i < IMAGE_ALPHA; i++)
		out[i] = (uint8_t)((sums[i] + sums[IMAGE_ALPHA] / 2) / MAX(sums[IMAGE_ALPHA], 1));
	out[IMAGE_ALPHA] = (uint8_t)(sums[IMAGE_ALPHA] / area);
}

static int scale(struct image *image, struct upright from, struct image_size room,
		 struct error *error)
{
	struct image_size old = from.size, size = fitted(old, room);
	int result = image_allocate(image, size.width, size.height, error);

	for (int64_t y = 0; result == 0 && y < size.height; y++)
		for (int64_t x = 0; x < size.width; x++)
			average(&from,
				(struct stretch){ x * old.width, (x + 1) * old.width, size.width },
				(struct stretch){ y * old.height, (y + 1) * old.height,
						  size.height },
				image->pixels[y * size.width + x]);
	return result;
}

int image_read(struct image *image, const struct buffer *file, struct image_size room,
	       struct error *error)
{
	struct decoding stored = { .bytes = (const uint8_t *)buffer_text(file),
				   .size = file->size,
				   .side = MAX(room.width, room.height),
				   .error = error,
				   .orientation = ORIENTATION_UPRIGHT };
	int result = image_decode(&stored);

	if (stored.has_begun) {
		int scaled =
			scale(image, set_upright(&stored.image, stored.orientation), room, error);

		result = scaled < 0 ? scaled : result;
	}
	free(stored.image.pixels);
	return result;
}
