#include "client/image.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

int image_allocate(struct image *image, uint32_t width, uint32_t height, struct error *error)
{
	if (width == 0 || height == 0)
		return error_set(error, -EINVAL, "it has no pixels");
	if ((uint64_t)width * height > IMAGE_PIXELS_MAX)
		return error_set(error, -EFBIG, "it has %ux%u pixels, and the most is %d million",
				 width, height, IMAGE_PIXELS_MAX / 1000000);
	image->size = (struct image_size){ (int)width, (int)height };
	image->pixels = calloc((size_t)width * height, sizeof(*image->pixels));
	return image->pixels ? 0 : error_set(error, -ENOMEM, "no memory for its pixels");
}

static int damaged(const png_image *png, struct error *error)
{
	return error_set(error, -EINVAL, "the PNG is damaged: %s", png->message);
}

static int read_png(struct image *image, const struct buffer *file, struct error *error)
{
	png_image png = { .version = PNG_IMAGE_VERSION };
	int result;

	if (png_image_begin_read_from_memory(&png, file->data, file->size)) {
		png.format = PNG_FORMAT_RGBA;
		png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
		result = image_allocate(image, png.width, png.height, error);
		if (result == 0 && !png_image_finish_read(&png, NULL, image->pixels, 0, NULL))
			result = damaged(&png, error);
	} else {
		result = damaged(&png, error);
	}
	png_image_free(&png);
	return result;
}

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

static bool starts_with(const struct buffer *file, const char *magic)
{
	return strncmp(buffer_text(file), magic, strlen(magic)) == 0;
}

int image_read(struct image *image, const struct buffer *file, struct image_size room,
	       struct error *error)
{
	struct image stored = { 0 };
	int orientation = ORIENTATION_UPRIGHT, result;

	if (starts_with(file, "\x89PNG"))
		result = read_png(&stored, file, error);
	else if (starts_with(file, "\xFF\xD8\xFF"))
		result = image_read_jpeg(&stored, &orientation, file, MAX(room.width, room.height),
					 error);
	else
		result = error_set(error, -EINVAL,
				   "it is neither a PNG nor a JPEG: chafa shows other kinds");
	if (result == 0)
		result = scale(image, set_upright(&stored, orientation), room, error);
	free(stored.pixels);
	return result;
}
