/* The fonts of the Linux console: PC Screen Font, versions 1 and 2. */
#pragma once

#include <stdbool.h>

#include "base/error.h"
#include "fonts/font.h"

/* It points into the file's data. */
struct psf {
	const uint8_t *data;
	size_t size;
	bool version1, has_table;
	uint32_t header_size, count, glyph_size, height, width;
	size_t table_at; /* How far the table has been read. */
};

bool psf_recognise(const void *data, size_t size);

/* Reads the header, and checks that the glyphs are all there. */
int psf_open(struct psf *psf, const void *data, size_t size, struct error *error);

/* Its rows are whole bytes, with the leftmost pixel highest. */
const uint8_t *psf_glyph(const struct psf *psf, uint32_t number);

/*
 * Calls `add` for each character, until that fails. Without a Unicode table the glyphs are taken to
 * be code page 437.
 */
int psf_list(const struct psf *psf,
	     int (*add)(void *user, uint32_t codepoint, uint32_t number, struct error *error),
	     void *user, struct error *error);

/*
 * Adds the glyphs of a font that fits the logical frame's cell, each in its top left. One that is
 * smaller gives no lines or blocks, since they would not join.
 */
int psf_read(struct font *font, const void *data, size_t size, struct error *error);
