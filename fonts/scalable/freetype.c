#include "fonts/scalable/freetype.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include FT_BITMAP_H
#include FT_GLYPH_H
#include FT_OUTLINE_H

/* No real glyph reaches so many of its boxes from the pen. */
enum { MOST_BOXES = 16 };

/* What a matrix and a glyph's advance have for 1. */
#define FIXED_ONE 65536.0F

int freetype_open(struct freetype *font, const void *data, size_t size, struct error *error)
{
	if (FT_Init_FreeType(&font->library) != 0)
		return error_set(error, -ENOMEM, "out of memory");
	if (FT_New_Memory_Face(font->library, data, (FT_Long)size, 0, &font->face) != 0)
		return error_set(error, -EINVAL, "it is damaged, or is not a font");
	return 0;
}

void freetype_close(struct freetype *font)
{
	FT_Done_FreeType(font->library);
	*font = (struct freetype){ 0 };
}

/* These are in the font's own pixels from the pen, and upwards. */
struct bounds {
	float left, bottom, right, top;
};

struct piece {
	FT_Glyph glyph;
	struct spot offset;
};

/* A letter, and then its marks. */
struct cluster {
	struct piece pieces[1 + CHARACTER_MARKS];
	int count;
	float advance;
	struct bounds ink;
};

static struct bounds bounds_of(FT_Glyph glyph)
{
	FT_BBox box;

	FT_Glyph_Get_CBox(glyph, FT_GLYPH_BBOX_SUBPIXELS, &box);
	return (struct bounds){ (float)box.xMin / SUBPIXELS, (float)box.yMin / SUBPIXELS,
				(float)box.xMax / SUBPIXELS, (float)box.yMax / SUBPIXELS };
}

/*
 * A mark that has no width hangs back over the letter. In a font of cells, it fills a cell too.
 * Fonts leave it to a shaper to stack one mark on another, as Thai needs.
 */
static bool add_piece(FT_Face face, uint32_t codepoint, struct cluster *cluster)
{
	FT_Int32 flags = FT_IS_SCALABLE(face) ? FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT : 0;
	struct piece *piece = &cluster->pieces[cluster->count];
	struct bounds *all = &cluster->ink;

	if (FT_Load_Char(face, codepoint, flags) != 0 ||
	    FT_Get_Glyph(face->glyph, &piece->glyph) != 0)
		return false;

	struct bounds ink = bounds_of(piece->glyph);
	float advance = FT_IS_SCALABLE(face) ? (float)face->glyph->linearHoriAdvance / FIXED_ONE
					     : (float)face->glyph->advance.x / SUBPIXELS;

	if (cluster->count++ == 0) {
		cluster->advance = advance;
		*all = ink;
		return true;
	}
	piece->offset.x = advance > 0 ? 0 : cluster->advance;
	if (cluster->count > 2 && ink.bottom > 0 && bounds_of(piece[-1].glyph).bottom > 0)
		piece->offset.y = ceilf(MAX(all->top + 0.5F - ink.bottom, 0));
	all->left = MIN(all->left, ink.left + piece->offset.x);
	all->right = MAX(all->right, ink.right + piece->offset.x);
	all->bottom = MIN(all->bottom, ink.bottom);
	all->top = MAX(all->top, ink.top + piece->offset.y);
	return true;
}

/* From the font's pixels to the map's. */
struct fit {
	struct spot scale, pen;
};

/* A letter under marks loses some height, rather than sink below its neighbours. */
static struct fit fit_in(const struct greymap *map, const struct cluster *cluster,
			 struct spot scale, float baseline)
{
	struct bounds ink = cluster->ink;
	float width = (float)map->width, height = (float)map->height;

	scale.x = MIN(scale.x, width / MAX(cluster->advance, ink.right - ink.left));
	scale.y = MIN(scale.y, height / (ink.top - ink.bottom));
	if (ink.top * scale.y > baseline)
		scale.y = baseline / ink.top;

	float left = roundf((width - cluster->advance * scale.x) / 2);

	left = MAX(MIN(left, width - ink.right * scale.x), -ink.left * scale.x);
	return (struct fit){ scale, { left, MIN(baseline, height + ink.bottom * scale.y) } };
}

static int draw_outline(FT_Library library, FT_OutlineGlyph glyph, struct fit fit,
			const struct greymap *map)
{
	FT_Matrix matrix = { .xx = lrintf(fit.scale.x * FIXED_ONE),
			     .yy = lrintf(fit.scale.y * FIXED_ONE) };
	FT_Bitmap target = { .rows = (unsigned)map->height,
			     .width = (unsigned)map->width,
			     .pitch = map->width,
			     .buffer = map->coverage,
			     .num_grays = UINT8_MAX + 1,
			     .pixel_mode = FT_PIXEL_MODE_GRAY };

	FT_Outline_Transform(&glyph->outline, &matrix);
	FT_Outline_Translate(&glyph->outline, lrintf(fit.pen.x * SUBPIXELS),
			     lrintf(((float)map->height - fit.pen.y) * SUBPIXELS));
	return FT_Outline_Get_Bitmap(library, &glyph->outline, &target) == 0 ? 0 : -EINVAL;
}

static int draw_bitmap(FT_Library library, FT_BitmapGlyph glyph, struct fit fit, bool rounds,
		       const struct greymap *map)
{
	FT_Bitmap bytes;

	FT_Bitmap_Init(&bytes);
	if (FT_Bitmap_Convert(library, &glyph->bitmap, &bytes, 1) != 0)
		return -EINVAL;

	struct greymap from = { bytes.buffer, (int)bytes.width, (int)bytes.rows };
	struct spot corner = { fit.pen.x + (float)glyph->left * fit.scale.x,
			       fit.pen.y - (float)glyph->top * fit.scale.y };
	struct spot size = { (float)from.width * fit.scale.x, (float)from.height * fit.scale.y };

	for (int i = 0; i < from.width * from.height; i++)
		from.coverage[i] =
			(uint8_t)(from.coverage[i] * UINT8_MAX / MAX(bytes.num_grays - 1, 1));

	int result = (rounds ? greymap_scale_smoothly : greymap_scale)(map, &from, corner, size);

	FT_Bitmap_Done(library, &bytes);
	return result;
}

static int draw_cluster(const struct freetype *font, const struct cluster *cluster,
			const struct placement *placement, const struct greymap *map)
{
	struct spot scale = FT_IS_SCALABLE(font->face) ? (struct spot){ 1, 1 } : placement->size;
	struct bounds ink = cluster->ink;
	int result = 0;

	if (ink.right <= ink.left || ink.top <= ink.bottom)
		return 0;
	if (MAX(-ink.left, ink.right) * scale.x > (float)(MOST_BOXES * map->width) ||
	    MAX(-ink.bottom, ink.top) * scale.y > (float)(MOST_BOXES * map->height))
		return -EINVAL;
	for (int i = 0; result == 0 && i < cluster->count; i++) {
		const struct piece *piece = &cluster->pieces[i];
		struct fit fit = fit_in(map, cluster, scale, MAX(placement->baseline, 1));

		fit.pen.x += piece->offset.x * fit.scale.x;
		fit.pen.y -= piece->offset.y * fit.scale.y;
		if (piece->glyph->format == FT_GLYPH_FORMAT_OUTLINE)
			result = draw_outline(font->library, (FT_OutlineGlyph)piece->glyph, fit,
					      map);
		else if (piece->glyph->format == FT_GLYPH_FORMAT_BITMAP)
			result = draw_bitmap(font->library, (FT_BitmapGlyph)piece->glyph, fit,
					     placement->rounds_bitmaps, map);
	}
	return result;
}

/* A new size makes the hinter start again, so it is set only when it changes. */
static bool set_size(struct freetype *font, struct spot em)
{
	if (!FT_IS_SCALABLE(font->face) || (em.x == font->em.x && em.y == font->em.y))
		return true;
	font->em = (struct spot){ 0 };
	if (FT_Set_Char_Size(font->face, lrintf(em.x * SUBPIXELS), lrintf(em.y * SUBPIXELS), 0, 0))
		return false;
	font->em = em;
	return true;
}

int freetype_draw(struct freetype *font, const struct character *character,
		  const struct placement *placement, const struct greymap *map)
{
	struct cluster cluster = { 0 };
	bool is_whole = set_size(font, placement->size) &&
			add_piece(font->face, character->codepoint, &cluster);

	for (int i = 0; is_whole && i < CHARACTER_MARKS && character->marks[i]; i++)
		if (FT_Get_Char_Index(font->face, character->marks[i]))
			is_whole = add_piece(font->face, character->marks[i], &cluster);

	int result = is_whole ? draw_cluster(font, &cluster, placement, map) : -EINVAL;

	for (int i = 0; i < cluster.count; i++)
		FT_Done_Glyph(cluster.pieces[i].glyph);
	return result;
}
