/* The readers of `tvcon show`: any bytes as a PNG, JPEG, GIF or WebP. */
#include "client/image.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct image_size room = { 40, 24 };
	struct buffer file = { 0 };
	struct image image = { 0 };
	struct error error = { "" };

	buffer_add(&file, data, size);

	int result = image_read(&image, &file, room, &error);
	bool fits = image.size.width <= room.width && image.size.height <= room.height;

	if (!fits || (result == 0 ? !image.pixels : !*error.text))
		abort();
	free(image.pixels);
	buffer_free(&file);
	return 0;
}
