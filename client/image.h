/* A PNG, JPEG, GIF or WebP file as pixels, at the size that it is to be shown at. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

enum { IMAGE_FILE_MAX = 256 << 20, IMAGE_PIXELS_MAX = 128000000 };
enum { IMAGE_CHANNELS = 4, IMAGE_ALPHA = 3 };

struct image_size {
	int width, height;
};

struct image {
	struct image_size size;
	uint8_t (*pixels)[IMAGE_CHANNELS]; /* Red, green, blue and alpha, by rows. Free it. */
};

/* Whether a file that starts so is of one of those kinds. */
bool image_recognise(const void *bytes, size_t size);

/*
 * The picture is upright, keeps its shape, and is as large as fits in `room`. An animation gives
 * its first frame. Start from `{ 0 }`: a damaged file fails, but may leave the part that was read.
 */
int image_read(struct image *image, const struct buffer *file, struct image_size room,
	       struct error *error);
