/*
 * The glyphs of one screen: the built-in font, a user's replacements for any of it, the 512
 * user glyphs, and the soft glyphs that a dialect's programmable fonts are drawn with.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/snapshot.h"
#include "fonts/design.h"
#include "fonts/fallback.h"
#include "renderer/cell.h"
#include "settings/choices.h"

enum { GLYPH_SOFT_COUNT = 4096, GLYPH_FILE_MAX = 4 << 20 };

/*
 * A glyph is CELL_HEIGHT rows of uint16_t, top first, with the leftmost pixel in this bit and the
 * rightmost in bit 0.
 */
enum { GLYPH_LEFT_PIXEL = 1 << (CELL_WIDTH - 1), GLYPH_ROW_MASK = (1 << CELL_WIDTH) - 1 };

/*
 * The glyph index that stands for exactly this code point in a cell, or 0 if it needs an escape.
 * glyph_codepoint() is its inverse, and gives U+100000 + index only for a glyph that is no other
 * character.
 */
unsigned glyph_index(uint32_t codepoint);
uint32_t glyph_codepoint(unsigned index);

/* The code point of a 2x3 mosaic, with bit 0 top left and bit 5 bottom right. */
uint32_t glyph_mosaic_codepoint(unsigned pattern, bool separated);

struct glyphs;

/* Small until something is defined. NULL if memory runs out. */
struct glyphs *glyphs_create(void);
void glyphs_destroy(struct glyphs *glyphs);

/* Makes `glyphs` the same as `from`. */
int glyphs_assign(struct glyphs *glyphs, const struct glyphs *from);

/* A hash of all changes: it differs wherever the glyphs do, even between two sets. */
unsigned glyphs_revision(const struct glyphs *glyphs);
/* The same, but blind to the face and the look. */
unsigned glyphs_definitions(const struct glyphs *glyphs);
/* The same, but blind to changes that show whole in the logical frame, as a user glyph's do. */
unsigned glyphs_typeface(const struct glyphs *glyphs);

/*
 * Never NULL: what has no glyph gets the replacement box, and a soft glyph that was never defined
 * gives that of the word's code point. The rows are CELL_WIDTH wide, and good until the next
 * change.
 */
const uint16_t *glyphs_by_word(const struct glyphs *glyphs, word_t word);

/* Whether the character has a glyph, built in or defined. */
bool glyphs_has(const struct glyphs *glyphs, uint32_t codepoint);

/* The design of the built-in glyphs, in a cell of this width. */
enum design_id glyphs_design(const struct glyphs *glyphs, int cell_width);

/* A glyph that may be the user's own, which is the same in every design. */
struct found_glyph {
	const struct bitmap *bitmap; /* The replacement box, if it is `missing`. */
	bool own, missing;
};

struct found_glyph glyphs_find(const struct glyphs *glyphs, enum design_id design, word_t word);

/* Whether a font has replaced characters with glyphs that a narrow cell cannot hold. */
bool glyphs_has_wide_font(const struct glyphs *glyphs);

/* Lines, blocks, mosaics and Braille, which make pictures and not words. */
bool glyph_is_graphic(uint32_t codepoint);

/* Whether the built-in font has a picture of two cells for it. */
bool glyph_is_emoji(uint32_t codepoint);

/* With only the marks that show. */
struct character glyph_character(word_t word);

/*
 * For a letter that has no glyph: one that has, with marks, or 0. `is_exact` says whether that is
 * all there is to it.
 */
word_t glyphs_likeness(const struct glyphs *glyphs, enum design_id design, word_t word,
		       bool *is_exact);

/*
 * Draws a character with `styles`, and as many of its combining marks as there is room for. One
 * that has no glyph is put together from its parts, or comes from the fallback, or shows its base.
 */
void glyphs_draw(const struct glyphs *glyphs, enum design_id design, word_t word, cell_t styles,
		 uint16_t rows[CELL_HEIGHT]);

/*
 * Draws the half of a wide character that the escape glyph of `cell` names, in its styles. Returns
 * false if there is no glyph of two cells for it.
 */
bool glyphs_draw_half(const struct glyphs *glyphs, enum design_id design, word_t word, cell_t cell,
		      uint16_t rows[CELL_HEIGHT]);

/* The room for a character that is drawn at an output's own resolution. */
struct glyph_box {
	int width, height;	     /* Of all the cells that it takes: 1, 2 or 4 each way. */
	int cell_width, cell_height; /* Of one. */
	float pixel_aspect;	     /* A pixel's width over its height, on the glass. */
	enum design_id design;	     /* What the logical frame draws it in. */
	bool teletext;
};

/*
 * Draws a character with `styles` and its marks, as `height` rows of `width` bytes. Each is the
 * share of that pixel that ink covers, from 0 to 255. Returns 0 or -ENOMEM.
 */
int glyphs_render(const struct glyphs *glyphs, word_t word, cell_t styles,
		  const struct glyph_box *box, uint8_t *coverage);

/* The cell of a font that the logical frame cannot show, which must be drawn by glyphs_render(). */
struct font_cell {
	int width, height; /* Zeros if there is no such font. */
	bool is_bitmap; /* It is sharpest at multiples of that size. Otherwise that is a shape. */
};

struct font_cell glyphs_font_cell(const struct glyphs *glyphs);

/* That font, or NULL. It is good until the next change. */
struct typeface *glyphs_own_typeface(const struct glyphs *glyphs);

/* It may be NULL, and must outlive these glyphs and all that are assigned from them. */
struct fallback *glyphs_fallback(const struct glyphs *glyphs);
void glyphs_set_fallback(struct glyphs *glyphs, struct fallback *fallback);

enum face glyphs_face(const struct glyphs *glyphs);
void glyphs_set_face(struct glyphs *glyphs, enum face face);
enum text_look glyphs_look(const struct glyphs *glyphs);
void glyphs_set_look(struct glyphs *glyphs, enum text_look look);

/* `index` is from GLYPH_USER to GLYPH_COUNT - 1, and `number` below GLYPH_SOFT_COUNT. */
int glyphs_define(struct glyphs *glyphs, unsigned index, const uint16_t rows[CELL_HEIGHT]);
int glyphs_define_soft(struct glyphs *glyphs, unsigned number, const uint16_t rows[CELL_HEIGHT]);

/*
 * Reads a font of up to FONT_FILE_MAX bytes, perhaps gzipped. One in the text format, or a small
 * PSF, may define user glyphs and replace built-in ones. Any other shows only by glyphs_render().
 * On failure the error gives the cause, and nothing changes.
 */
int glyphs_load_font(struct glyphs *glyphs, const void *data, size_t size, struct error *error);

/* Saves or loads the definitions, but not the face or the look. */
void glyphs_snapshot(struct glyphs *glyphs, struct snapshot *snapshot);

/* Reads one glyph, as a text drawing or a PBM. */
int glyph_parse(const void *data, size_t size, uint16_t rows[CELL_HEIGHT], struct error *error);
