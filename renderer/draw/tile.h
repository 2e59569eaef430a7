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

/* Two pixels, so that it shows in both fields and survives composite video. */
enum { CURSOR_THICKNESS = 2 };

/*
 * A tile's form says what has been done to its character. Across and down it has three bits: a 1,
 * and then a bit for each halving that says which half was kept.
 */
enum form_axis { FORM_ACROSS = 0, FORM_DOWN = 3 };
enum {
	FORM_AXIS_MASK = 7,
	FORM_PLAIN = 1 << FORM_ACROSS | 1 << FORM_DOWN,
	FORM_UNDERSCORE = 1 << 6,
	FORM_BAR = 1 << 7,
	FORM_COVERED = 1 << 8, /* Something has been drawn over it. */
};

/* How many cells the character takes along an axis, and which of them this is. */
static inline int form_cells(unsigned form, enum form_axis axis)
{
	unsigned bits = form >> axis & FORM_AXIS_MASK;

	return bits >= 4 ? 4 : bits >= 2 ? 2 : 1;
}

static inline int form_part(unsigned form, enum form_axis axis)
{
	return (int)(form >> axis) & (form_cells(form, axis) - 1);
}

struct tile {
	uint16_t rows[CELL_HEIGHT];
	uint8_t ink, paper;

	/* What the rows were made of, for drawing them at another size. */
	uint16_t form;
	cell_t styles;
	word_t character;
};

/* A character as it was last drawn, with its styles and enlargement. */
struct shape {
	word_t word; /* 0 unless the cell is an escape. */
	cell_t cell; /* Without what only colours it. */
	bool is_text;
	struct tile tile;
};

enum { TILER_SHAPES = 512, TILER_HALVES = 16384 };

struct frame;

/* What tiles are made with. */
struct tiler {
	const struct glyphs *glyphs;
	unsigned glyph_revision;
	int cell_width;
	bool reversed;
	bool is_legible; /* The `tv` look has its say in colours. */
	int contrast;	 /* The least that text is given, in hundredths; or 0. */
	/* Over a wallpaper, text on the first entry must be readable on the second. Or the same. */
	uint8_t clear, behind;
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
bool tiler_follow(struct tiler *tiler, const struct screen *screen, const struct frame *frame,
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

static inline bool tile_has_shape(const struct tile *a, const struct tile *b)
{
	return a->character == b->character && a->form == b->form && a->styles == b->styles &&
	       memcmp(a->rows, b->rows, sizeof(a->rows)) == 0;
}

/* Blank tiles look the same whatever their ink. */
static inline bool tile_looks_like(const struct tile *a, const struct tile *b)
{
	if (a->paper != b->paper)
		return false;
	if (a->ink == b->ink && tile_has_shape(a, b))
		return true;
	return tile_is_blank(a) && tile_is_blank(b) && !((a->form | b->form) & FORM_COVERED) &&
	       word_is_picture(a->character) == word_is_picture(b->character);
}
