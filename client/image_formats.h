/* Each kind of picture file, read by its own library into pixels as the file stores them. */
#pragma once

#include "client/image.h"

/* How the stored pixels lie, as Exif numbers it. From 5 on, their rows are columns. */
enum { ORIENTATION_UPRIGHT = 1, ORIENTATION_TURNED = 5, ORIENTATION_LAST = 8 };

struct decoding {
	const uint8_t *bytes;
	size_t size;
	int side; /* The picture may be shrunk, but not to less than this on its longer side. */
	struct error *error;

	struct image image;
	int orientation;
	bool has_begun; /* Some pixels are there, even if it then failed. */
};

int image_decode(struct decoding *decoding);

/* Makes room for the pixels, which start transparent. */
int image_allocate(struct image *image, uint32_t width, uint32_t height, struct error *error);
