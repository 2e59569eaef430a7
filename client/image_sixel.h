/* Writes a picture as sixel. */
#pragma once

#include "client/image.h"

/* Adds the whole sequence. It spoils the pixels. If memory runs out, `out` has failed. */
void image_write_sixel(struct image *image, struct buffer *out);
