#include "fonts/scalable/typeface.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/buffer.h"
#include "fonts/psf.h"
#include "fonts/scalable/freetype.h"

#define BDF_MAGIC "STARTFONT "

enum { BDF_PREAMBLE_MAX = 4096, MAGIC_SIZE = 4, PSF_CHARACTERS_MAX = 1 << 17 };

/* An outline's cell is given as if its em had this many pixels. */
enum { EM = 1000 };

/* The size at which the letters are tried. */
enum { TRIAL_WIDTH = 12, TRIAL_HEIGHT = 24 };

struct psf_entry {
	uint32_t codepoint, number;
};

struct typeface {
	int holders;
	struct typeface_info info;
	struct freetype freetype; /* Zeros for a PSF. */
	bool is_ascii_only;	  /* Its encoding is one that we do not know. */
	struct psf psf;
	struct buffer entries; /* In order of code point. */
	uint8_t data[];
};

/* FreeType takes nothing before the first keyword, where editors put comments or a mark. */
static const char *find_bdf(const char *data, size_t size)
{
	const char *start = memmem(data, MIN(size, BDF_PREAMBLE_MAX), BDF_MAGIC, strlen(BDF_MAGIC));

	return start && (start == data || start[-1] == '\n' || start[-1] == '\xBF') ? start : NULL;
}

static bool has_binary_magic(const void *data, size_t size)
{
	static const char magics[][MAGIC_SIZE + 1] = { "\0\1\0\0", "true", "OTTO", "ttcf",
						       "wOFF",	   "wOF2", "\1fcp" };

	for (size_t i = 0; size >= MAGIC_SIZE && i < ARRAY_LEN(magics); i++)
		if (memcmp(data, magics[i], MAGIC_SIZE) == 0)
			return true;
	return false;
}

bool typeface_recognise(const void *data, size_t size)
{
	struct psf psf;
	struct error error;

	if (psf_recognise(data, size))
		return psf_open(&psf, data, size, &error) == 0 &&
		       (psf.width > FONT_WIDTH || psf.height > FONT_HEIGHT);
	return has_binary_magic(data, size) || (size > 0 && find_bdf(data, size));
}

static int set_bitmap_cell(struct typeface *typeface, int64_t width, int64_t height,
			   struct error *error)
{
	if (width > TYPEFACE_CELL_MAX || height > TYPEFACE_CELL_MAX)
		return error_set(
			error, -EINVAL, "its glyphs are %lldx%lld: use a font no larger than %dx%d",
			(long long)width, (long long)height, TYPEFACE_CELL_MAX, TYPEFACE_CELL_MAX);
	if (width < 1 || height < 1)
		return error_set(error, -EINVAL, "its letters have no size: copy the file again");
	typeface->info.width = (int)width;
	typeface->info.height = (int)height;
	typeface->info.is_bitmap = true;
	return 0;
}

static int add_entry(void *entries, uint32_t codepoint, uint32_t number, struct error *error)
{
	struct buffer *list = entries;
	struct psf_entry entry = { codepoint, number };

	if (list->size / sizeof(entry) >= PSF_CHARACTERS_MAX)
		return error_set(error, -EINVAL, "a PSF may have at most %d characters",
				 PSF_CHARACTERS_MAX);
	buffer_add(list, &entry, sizeof(entry));
	return list->failed ? error_set(error, -ENOMEM, "out of memory") : 0;
}

static int compare_codepoints(const void *a, const void *b)
{
	const struct psf_entry *first = a, *second = b;

	return first->codepoint < second->codepoint ? -1 : first->codepoint > second->codepoint;
}

static int compare_entries(const void *a, const void *b)
{
	const struct psf_entry *first = a, *second = b;
	int order = compare_codepoints(a, b);

	return order ? order : first->number < second->number ? -1 : first->number > second->number;
}

/* Of two glyphs for one character, the first counts. NULL if there is none. */
static const uint8_t *find_psf_glyph(const struct typeface *typeface, uint32_t codepoint)
{
	const struct psf_entry wanted = { codepoint, 0 };
	const struct psf_entry *all = (const void *)buffer_text(&typeface->entries);
	const struct psf_entry *entry = bsearch(&wanted, all, typeface->entries.size / sizeof(*all),
						sizeof(*all), compare_codepoints);

	while (entry && entry > all && entry[-1].codepoint == codepoint)
		entry--;
	return entry ? psf_glyph(&typeface->psf, entry->number) : NULL;
}

static bool has_pixel(const struct psf *psf, const uint8_t *glyph, unsigned x, unsigned y)
{
	return glyph[y * ((psf->width + 7) / 8) + x / 8] << x % 8 & 0x80;
}

/* A PSF does not say where its baseline is, but an H stands on it. */
static int open_psf(struct typeface *typeface, size_t size, struct error *error)
{
	struct psf *psf = &typeface->psf;
	int result = psf_open(psf, typeface->data, size, error);

	if (result == 0)
		result = set_bitmap_cell(typeface, psf->width, psf->height, error);
	if (result == 0)
		result = psf_list(psf, add_entry, &typeface->entries, error);
	if (result < 0 || typeface->entries.size == 0)
		return result;
	qsort(typeface->entries.data, typeface->entries.size / sizeof(struct psf_entry),
	      sizeof(struct psf_entry), compare_entries);

	const uint8_t *glyph = find_psf_glyph(typeface, 'H');

	typeface->info.baseline = typeface->info.height * 3 / 4;
	for (unsigned i = 0; glyph && i < psf->width * psf->height; i++)
		if (has_pixel(psf, glyph, i % psf->width, i / psf->width))
			typeface->info.baseline = (int)(i / psf->width) + 1;
	return 0;
}

/* A wide character has one glyph of the usual width, which stands in the middle. */
static int draw_psf(const struct typeface *typeface, const struct character *character, int cells,
		    const struct greymap *map)
{
	const struct psf *psf = &typeface->psf;
	struct greymap from = { calloc(psf->width, psf->height), (int)psf->width,
				(int)psf->height };
	struct spot size = { (float)map->width / (float)cells, (float)map->height };

	if (!from.coverage)
		return -ENOMEM;
	for (int part = 0; part <= CHARACTER_MARKS; part++) {
		uint32_t codepoint = part ? character->marks[part - 1] : character->codepoint;
		const uint8_t *glyph = codepoint ? find_psf_glyph(typeface, codepoint) : NULL;

		for (unsigned y = 0; glyph && y < psf->height; y++)
			for (unsigned x = 0; x < psf->width; x++)
				if (has_pixel(psf, glyph, x, y))
					from.coverage[y * psf->width + x] = UINT8_MAX;
	}

	int result = greymap_scale(
		map, &from, (struct spot){ floorf(((float)map->width - size.x) / 2), 0 }, size);

	free(from.coverage);
	return result;
}

struct advances {
	float mean, most;
};

/* Of the letters and figures, in pixels or in the units of an outline. */
static struct advances measure_advances(FT_Face face)
{
	struct advances advances = { 0 };
	int count = 0;

	for (int letter = '0'; letter <= 'z'; letter++) {
		if (!isalnum(letter) || !FT_Get_Char_Index(face, letter) ||
		    FT_Load_Char(face, letter, FT_IS_SCALABLE(face) ? FT_LOAD_NO_SCALE : 0) != 0)
			continue;

		float advance =
			(float)face->glyph->advance.x / (FT_IS_SCALABLE(face) ? 1 : SUBPIXELS);

		advances.mean += (advance - advances.mean) / (float)++count;
		advances.most = MAX(advances.most, advance);
	}
	return advances;
}

/*
 * In a proportional font, the few widest letters are squeezed so that the rest are not too far
 * apart. A font of many scripts may claim room for lines that no terminal wants.
 */
static void measure_outlines(struct typeface *typeface)
{
	FT_Face face = typeface->freetype.face;
	struct advances advances = measure_advances(face);
	float unit = (float)EM / (float)MAX(face->units_per_EM, 1);
	float width = (advances.mean + (advances.most - advances.mean) / 8) * unit;
	int above = (int)CLAMP((float)face->ascender * unit, 0.75F * EM, 1.0F * EM);
	int below = (int)CLAMP((float)-face->descender * unit, 0.2F * EM, 0.3F * EM);

	typeface->info.width = (int)lrintf(CLAMP(width, 0.3F * EM, 1.5F * EM));
	typeface->info.height = above + below;
	typeface->info.baseline = above;
}

/* Of several sizes, the tallest has most to show. */
static int measure_bitmaps(struct typeface *typeface, struct error *error)
{
	FT_Face face = typeface->freetype.face;
	int best = 0;

	for (int i = 1; i < face->num_fixed_sizes; i++)
		if (face->available_sizes[i].height > face->available_sizes[best].height)
			best = i;
	if (FT_Select_Size(face, best) != 0)
		return error_set(error, -EINVAL, "its glyphs are missing: copy the file again");

	int64_t above = face->size->metrics.ascender / SUBPIXELS;
	int64_t height = above - face->size->metrics.descender / SUBPIXELS;
	float width = measure_advances(face).most;
	int result = set_bitmap_cell(typeface, (int64_t)MIN(width, INT16_MAX), height, error);

	typeface->info.baseline = result == 0 ? (int)CLAMP(above, 1, height) : 0;
	return result;
}

static int no_letters(struct error *error)
{
	return error_set(
		error, -EINVAL,
		"it has no Latin letters: name it in the 'fallback-fonts' setting instead");
}

static int open_with_freetype(struct typeface *typeface, size_t size, struct error *error)
{
	const char *data = (const char *)typeface->data;
	const char *start = has_binary_magic(data, size) ? data : find_bdf(data, size);
	struct freetype font = { 0 };
	int result =
		start ? freetype_open(&font, start, size - (size_t)(start - data), error) : -EINVAL;
	FT_Face face = font.face;

	typeface->freetype = font;
	if (result < 0)
		return error_set(error, -EINVAL, "the font is damaged: copy the file again");
	if (FT_Select_Charmap(face, FT_ENCODING_UNICODE) != 0) {
		typeface->is_ascii_only = true;
		if (face->num_charmaps == 0 || FT_Set_Charmap(face, face->charmaps[0]) != 0)
			return error_set(
				error, -EINVAL,
				"it does not say which glyph is which: copy the file again");
	}
	if (!FT_Get_Char_Index(face, 'a') && !FT_Get_Char_Index(face, 'A'))
		return no_letters(error);
	if (!FT_IS_SCALABLE(face))
		return measure_bitmaps(typeface, error);
	measure_outlines(typeface);
	return 0;
}

/* A font that cannot show a command would leave no way to choose another. */
static int try_letters(struct typeface *typeface, struct error *error)
{
	static const uint8_t blank[TRIAL_WIDTH * TRIAL_HEIGHT];

	if (!typeface_has(typeface, 'a') && !typeface_has(typeface, 'A'))
		return no_letters(error);
	for (int letter = '!'; letter <= '~'; letter++) {
		uint8_t pixels[sizeof(blank)] = { 0 };
		struct greymap map = { pixels, TRIAL_WIDTH, TRIAL_HEIGHT };

		if (!typeface_has(typeface, letter))
			continue;
		if (typeface_draw(typeface, &(struct character){ .codepoint = letter }, 1, &map) <
			    0 ||
		    (isalnum(letter) && memcmp(pixels, blank, sizeof(blank)) == 0))
			return error_set(
				error, -EINVAL,
				"its glyph for '%c' is damaged or blank: copy the file again",
				letter);
	}
	return 0;
}

int typeface_open(struct typeface **opened, const void *data, size_t size, struct error *error)
{
	struct typeface *typeface = malloc(sizeof(*typeface) + size);

	if (!typeface)
		return error_set(error, -ENOMEM, "out of memory");
	*typeface = (struct typeface){ .holders = 1, .info.hash = (unsigned)crc32(0, data, size) };
	memcpy(typeface->data, data, size);

	int result = psf_recognise(data, size) ? open_psf(typeface, size, error)
					       : open_with_freetype(typeface, size, error);

	if (result == 0)
		result = try_letters(typeface, error);
	if (result == 0)
		*opened = typeface;
	else
		typeface_release(typeface);
	return result;
}

struct typeface *typeface_hold(struct typeface *typeface)
{
	if (typeface)
		typeface->holders++;
	return typeface;
}

void typeface_release(struct typeface *typeface)
{
	if (!typeface || --typeface->holders > 0)
		return;
	freetype_close(&typeface->freetype);
	buffer_free(&typeface->entries);
	free(typeface);
}

const struct typeface_info *typeface_info(const struct typeface *typeface)
{
	return &typeface->info;
}

bool typeface_has(const struct typeface *typeface, uint32_t codepoint)
{
	if (!typeface->freetype.face)
		return find_psf_glyph(typeface, codepoint);
	return (codepoint <= '~' || !typeface->is_ascii_only) &&
	       FT_Get_Char_Index(typeface->freetype.face, codepoint);
}

int typeface_draw(struct typeface *typeface, const struct character *character, int cells,
		  const struct greymap *map)
{
	const struct typeface_info *info = &typeface->info;
	struct placement placement = { .size = { (float)map->width / (float)(cells * info->width),
						 (float)map->height / (float)info->height } };

	if (!typeface->freetype.face)
		return draw_psf(typeface, character, cells, map);
	placement.baseline = (float)info->baseline * placement.size.y;
	if (!info->is_bitmap) {
		placement.size = (struct spot){ placement.size.x * EM, placement.size.y * EM };
		placement.baseline = roundf(placement.baseline);
	}
	return freetype_draw(&typeface->freetype, character, &placement, map);
}
