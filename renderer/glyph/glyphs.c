#include "renderer/glyph/glyphs.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/gzip.h"
#include "base/utf8.h"
#include "fonts/builtin.h"
#include "fonts/mosaic.h"
#include "fonts/psf.h"
#include "fonts/scalable/typeface.h"
#include "fonts/sheet.h"

static_assert((int)FONT_WIDTH == CELL_WIDTH && (int)NARROW_WIDTH == NARROW_CELL_WIDTH &&
		      (int)FONT_HEIGHT == CELL_HEIGHT &&
		      (int)FONT_INDEX_BASE == CODEPOINT_GLYPH_BASE &&
		      (int)FONT_INDEX_COUNT == GLYPH_COUNT && (int)BUILTIN_INDEXED == GLYPH_USER,
	      "the font must be made for the cell");

/* Soft glyphs are kept under numbers that no word can hold. */
enum { SOFT_BASE = 1 << WORD_FIELD_BITS };
enum { BRAILLE_FIRST = 0x2800, BRAILLE_LAST = 0x28FF };

#define FNV_PRIME 16777619U

struct glyphs {
	enum face face;
	enum text_look look;
	struct font own; /* All that was defined or loaded. */
	struct typeface *typeface;
	struct fallback *fallback;
	bool has_wide_font;
	unsigned history; /* A hash of every definition, in order. */
};

unsigned glyph_index(uint32_t codepoint)
{
	uint32_t index = codepoint - CODEPOINT_GLYPH_BASE;

	if (index < GLYPH_COUNT)
		return index < GLYPH_ESCAPES ? 0 : index;
	index = builtin_number(codepoint);
	return index < BUILTIN_INDEXED ? index : 0;
}

uint32_t glyph_codepoint(unsigned index)
{
	return index < BUILTIN_INDEXED ? builtin_codepoints[index] : CODEPOINT_GLYPH_BASE + index;
}

uint32_t glyph_mosaic_codepoint(unsigned pattern, bool separated)
{
	return mosaic_codepoint(pattern % MOSAIC_PATTERNS, separated);
}

bool glyph_is_graphic(uint32_t codepoint)
{
	return font_joins(codepoint) || (codepoint >= BRAILLE_FIRST && codepoint <= BRAILLE_LAST);
}

struct glyphs *glyphs_create(void)
{
	return calloc(1, sizeof(struct glyphs));
}

void glyphs_destroy(struct glyphs *glyphs)
{
	if (!glyphs)
		return;
	font_free(&glyphs->own);
	typeface_release(glyphs->typeface);
	free(glyphs);
}

unsigned glyphs_typeface(const struct glyphs *glyphs)
{
	return 2 * glyphs->face + glyphs->look +
	       (glyphs->typeface ? typeface_info(glyphs->typeface)->hash : 0) +
	       (glyphs->fallback ? FNV_PRIME * glyphs->fallback->revision : 0);
}

unsigned glyphs_revision(const struct glyphs *glyphs)
{
	return glyphs->history + glyphs_typeface(glyphs);
}

unsigned glyphs_definitions(const struct glyphs *glyphs)
{
	return glyphs->history;
}

enum design_id glyphs_design(const struct glyphs *glyphs, int cell_width)
{
	if (cell_width == NARROW_CELL_WIDTH)
		return DESIGN_NARROW;
	return glyphs->look == LOOK_TV ? DESIGN_TV : DESIGN_ANTOS;
}

/* Fullwidth ASCII is ASCII, which the frame enlarges. */
static struct found_glyph find(const struct glyphs *glyphs, enum design_id design,
			       uint32_t codepoint)
{
	unsigned index = glyph_index(codepoint);
	const struct bitmap *own =
		font_find(&glyphs->own, index ? glyph_codepoint(index) : codepoint);

	if (own)
		return (struct found_glyph){ own, .own = true };
	if (font_halfwidth(codepoint) != codepoint)
		return find(glyphs, design, font_halfwidth(codepoint));

	const struct bitmap *face =
		builtin_faces[design][glyphs->face == FACE_LIGHT ? WEIGHT_LIGHT : WEIGHT_BOLD];
	unsigned number = index && index < BUILTIN_INDEXED ? index : builtin_number(codepoint);
	bool missing = !number || number >= builtin_counts[design];

	return (struct found_glyph){ &face[missing ? builtin_number(UNICODE_REPLACEMENT) : number],
				     .missing = missing };
}

struct found_glyph glyphs_find(const struct glyphs *glyphs, enum design_id design, word_t word)
{
	const struct bitmap *soft =
		word & WORD_SOFT ? font_find(&glyphs->own, SOFT_BASE + word_soft_glyph(word))
				 : NULL;

	return soft ? (struct found_glyph){ soft, .own = true }
		    : find(glyphs, design, word_codepoint(word));
}

bool glyphs_has(const struct glyphs *glyphs, uint32_t codepoint)
{
	return !find(glyphs, glyphs_design(glyphs, CELL_WIDTH), codepoint).missing;
}

const uint16_t *glyphs_by_word(const struct glyphs *glyphs, word_t word)
{
	return glyphs_find(glyphs, glyphs_design(glyphs, CELL_WIDTH), word).bitmap->rows;
}

bool glyphs_has_wide_font(const struct glyphs *glyphs)
{
	return glyphs->has_wide_font;
}

struct typeface *glyphs_own_typeface(const struct glyphs *glyphs)
{
	return glyphs->typeface;
}

struct font_cell glyphs_font_cell(const struct glyphs *glyphs)
{
	if (!glyphs->typeface)
		return (struct font_cell){ 0 };

	const struct typeface_info *info = typeface_info(glyphs->typeface);

	return (struct font_cell){ info->width, info->height, info->is_bitmap };
}

struct fallback *glyphs_fallback(const struct glyphs *glyphs)
{
	return glyphs->fallback;
}

void glyphs_set_fallback(struct glyphs *glyphs, struct fallback *fallback)
{
	glyphs->fallback = fallback;
}

enum face glyphs_face(const struct glyphs *glyphs)
{
	return glyphs->face;
}

void glyphs_set_face(struct glyphs *glyphs, enum face face)
{
	glyphs->face = face;
}

enum text_look glyphs_look(const struct glyphs *glyphs)
{
	return glyphs->look;
}

void glyphs_set_look(struct glyphs *glyphs, enum text_look look)
{
	glyphs->look = look;
}

static void put(struct glyphs *glyphs, struct font_glyph glyph)
{
	unsigned index = glyph_index(glyph.codepoint);
	uint32_t key = index ? glyph_codepoint(index) : glyph.codepoint;

	glyphs->history = (glyphs->history ^ glyph.codepoint) * FNV_PRIME;
	for (int y = 0; y < CELL_HEIGHT; y++) {
		glyph.bitmap.rows[y] &= GLYPH_ROW_MASK;
		glyphs->history = (glyphs->history ^ glyph.bitmap.rows[y]) * FNV_PRIME;
		if (key < CODEPOINT_GLYPH_BASE &&
		    glyph.bitmap.rows[y] & ~designs[DESIGN_NARROW].columns)
			glyphs->has_wide_font = true;
	}
	font_put(&glyphs->own, key, glyph.bitmap);
}

/* Defines all of them, or none if memory runs out. */
static int put_all(struct glyphs *glyphs, const struct font_glyph *list, size_t count)
{
	if (font_reserve(&glyphs->own, count) < 0)
		return -ENOMEM;
	for (size_t i = 0; i < count; i++)
		put(glyphs, list[i]);
	return 0;
}

static bool same_definitions(const struct font *a, const struct font *b)
{
	return a->count == b->count &&
	       (a->count == 0 || memcmp(a->glyphs, b->glyphs, a->count * sizeof(*a->glyphs)) == 0);
}

int glyphs_assign(struct glyphs *glyphs, const struct glyphs *from)
{
	/* Every reset of a terminal comes here, and seldom has anything to undo. */
	if (!same_definitions(&glyphs->own, &from->own)) {
		struct glyphs copy = { 0 };

		if (put_all(&copy, from->own.glyphs, from->own.count) < 0)
			return -ENOMEM;
		font_free(&glyphs->own);
		glyphs->own = copy.own;
	}

	struct font own = glyphs->own;

	typeface_hold(from->typeface);
	typeface_release(glyphs->typeface);
	*glyphs = *from;
	glyphs->own = own;
	return 0;
}

static int define(struct glyphs *glyphs, uint32_t key, const uint16_t rows[CELL_HEIGHT])
{
	struct font_glyph glyph = { .codepoint = key };

	memcpy(glyph.bitmap.rows, rows, sizeof(glyph.bitmap.rows));
	return put_all(glyphs, &glyph, 1);
}

int glyphs_define(struct glyphs *glyphs, unsigned index, const uint16_t rows[CELL_HEIGHT])
{
	if (index < GLYPH_USER || index >= GLYPH_COUNT)
		return -EINVAL;
	return define(glyphs, CODEPOINT_GLYPH_BASE + index, rows);
}

int glyphs_define_soft(struct glyphs *glyphs, unsigned number, const uint16_t rows[CELL_HEIGHT])
{
	return number < GLYPH_SOFT_COUNT ? define(glyphs, SOFT_BASE + number, rows) : -EINVAL;
}

static int load_typeface(struct glyphs *glyphs, const void *data, size_t size, struct error *error)
{
	struct typeface *typeface;
	int result = typeface_open(&typeface, data, size, error);

	if (result < 0)
		return result;
	typeface_release(glyphs->typeface);
	glyphs->typeface = typeface;
	return 0;
}

static int load_font(struct glyphs *glyphs, const void *data, size_t size, struct error *error)
{
	if (typeface_recognise(data, size))
		return load_typeface(glyphs, data, size, error);

	struct font font = { 0 };
	int result = psf_recognise(data, size) ? psf_read(&font, data, size, error)
					       : sheet_read(&font, data, size, error);

	if (result == 0 && font.count == 0)
		result = error_set(error, -EINVAL,
				   "the file defines no glyph: is it the right one?");
	if (result == 0 && put_all(glyphs, font.glyphs, font.count) < 0)
		result = error_set(error, -ENOMEM, "out of memory");
	font_free(&font);
	return result;
}

int glyphs_load_font(struct glyphs *glyphs, const void *data, size_t size, struct error *error)
{
	if (!gzip_recognise(data, size))
		return load_font(glyphs, data, size, error);

	struct buffer unpacked = { 0 };
	int result = gzip_unpack(data, size, FONT_FILE_MAX, &unpacked, error);

	if (result == 0)
		result = load_font(glyphs, buffer_text(&unpacked), unpacked.size, error);
	buffer_free(&unpacked);
	return result;
}

void glyphs_snapshot(struct glyphs *glyphs, struct snapshot *snapshot)
{
	int count = snapshot_value(snapshot, (int)glyphs->own.count, 0, INT32_MAX);
	unsigned history = glyphs->history;

	if (snapshot->loading) {
		font_free(&glyphs->own);
		glyphs->has_wide_font = false;
	}
	for (int i = 0; i < count && !snapshot->failed; i++) {
		struct font_glyph glyph =
			snapshot->loading ? (struct font_glyph){ 0 } : glyphs->own.glyphs[i];

		snapshot_raw(snapshot, glyph);
		if (snapshot->loading && !snapshot->failed)
			snapshot_check(snapshot, put_all(glyphs, &glyph, 1) == 0);
	}
	snapshot_raw(snapshot, history);
	glyphs->history = history;
}
