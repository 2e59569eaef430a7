/* The fonts of the Linux console: PC Screen Font, versions 1 and 2. */
#pragma once

#include <stdbool.h>

#include "base/error.h"
#include "fonts/font.h"

bool psf_recognise(const void *data, size_t size);

/*
 * Adds the glyphs, each in the top left of the cell. Without a Unicode table they are taken to be
 * code page 437. A font smaller than the cell gives no lines or blocks, since they would not join.
 */
int psf_read(struct font *font, const void *data, size_t size, struct error *error);
