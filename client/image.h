/* A PNG or JPEG file as pixels, at the size that it is to be shown at. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

enum { IMAGE_FILE_MAX = 256 << 20, IMAGE_PIXELS_MAX = 64 << 20 };
enum { IMAGE_CHANNELS = 4, IMAGE_ALPHA = 3 };

struct image_size {
	int width, height;
};

struct image {
	struct image_size size;
	uint8_t (*pixels)[IMAGE_CHANNELS]; /* Red, green, blue and alpha, by rows. Free it. */
};

/* The picture is upright, keeps its shape, and is as large as fits in `room`. */
int image_read(struct image *image, const struct buffer *file, struct image_size room,
	       struct error *error);

/* For the readers of each format. */

/* Makes room for the pixels. */
int image_allocate(struct image *image, uint32_t width, uint32_t height, struct error *error);

/* How the stored pixels lie, as Exif numbers it. From 5 on, their rows are columns. */
enum { ORIENTATION_UPRIGHT = 1, ORIENTATION_TURNED = 5, ORIENTATION_LAST = 8 };

/* It may shrink the picture, but not to less than `side` pixels on its longer side. */
int image_read_jpeg(struct image *image, int *orientation, const struct buffer *file, int side,
		    struct error *error);
