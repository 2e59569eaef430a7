/*
 * A tile is how one cell looks: its glyph with styles, enlargement and the cursor applied, and the
 * two colours that leaves. Private to the renderer.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "renderer/draw/inks.h"
#include "renderer/screen/screen.h"

struct tile {
	uint16_t rows[CELL_HEIGHT];
	uint8_t ink, paper;
};

/* A character as it was last drawn, with its styles and enlargement. */
struct shape {
	word_t word; /* 0 unless the cell is an escape. */
	cell_t cell; /* Without what only colours it. */
	uint16_t rows[CELL_HEIGHT];
	bool is_text;
};

enum { TILER_SHAPES = 512, TILER_HALVES = 16384 };

/* What tiles are made with. */
struct tiler {
	const struct glyphs *glyphs;
	unsigned glyph_revision;
	int cell_width;
	bool reversed;
	bool is_legible; /* The `tv` look has its say in colours. */
	struct inks inks;
	struct shape shapes[TILER_SHAPES];
	/* Of wide characters, which come in thousands. It is first touched when one does. */
	struct shape *halves;
	bool has_halves;
};

/* `rgb` is as for inks_init(). Returns 0 or -ENOMEM, and must be released either way. */
int tiler_init(struct tiler *tiler, const uint32_t *rgb);
void tiler_release(struct tiler *tiler);

/* Call before each drawing. Returns whether the same cells may now make other tiles. */
bool tiler_follow(struct tiler *tiler, const struct screen *screen, int cell_width,
		  bool new_colours);

/*
 * Makes the `cols` tiles of a row, with flashing text visible. Returns whether the row is plain,
 * with neither escapes nor flashing.
 */
bool tiles_from_row(struct tiler *tiler, struct tile *tiles, int cols, const struct row *row);

/* The off phase of flashing. */
void tile_flash(struct tile *tile, bool swap);

/* A cursor may cover several tiles, of which this one may be the `leftmost`. */
void tile_add_cursor(const struct tiler *tiler, struct tile *tile, const struct screen *screen,
		     bool leftmost);

static inline bool tile_is_blank(const struct tile *tile)
{
	static const uint16_t no_ink[CELL_HEIGHT];

	return tile->ink == tile->paper || memcmp(tile->rows, no_ink, sizeof(no_ink)) == 0;
}

/* Blank tiles look the same whatever their ink. */
static inline bool tile_looks_like(const struct tile *a, const struct tile *b)
{
	if (a->paper != b->paper)
		return false;
	if (a->ink == b->ink && memcmp(a->rows, b->rows, sizeof(a->rows)) == 0)
		return true;
	return tile_is_blank(a) && tile_is_blank(b);
}
