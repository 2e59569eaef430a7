/* Characters at an output's own resolution: from geometry, a font, strokes or a bitmap. */
#include <math.h>
#include <utf8proc.h>

#include "base/unicode.h"
#include "base/utf8.h"
#include "fonts/scalable/shapes.h"
#include "fonts/scalable/strokes.h"
#include "fonts/scalable/typeface.h"
#include "renderer/glyph/glyphs.h"

/* For a font that has no such styles: how far each moves ink, as a share of a cell's width. */
#define BOLD_GROWTH 0.075F
#define ITALIC_LEAN 0.16F

/* How much taller than its own shape an icon may be drawn. */
#define ICON_STRETCH 1.15F

/* One character that is being drawn. */
struct job {
	const struct glyphs *glyphs;
	const struct glyph_box *box;
	struct greymap map;
	word_t word;
	cell_t styles;
	struct character character;
	struct found_glyph found;
	int cells; /* That it takes in a row of single width. */
	struct stroke_style style;
	struct stroke_metrics metrics; /* Of plain letters in one of those cells. */
};

static void unpack(const struct greymap *map, int left, const uint16_t *rows, int width)
{
	for (int y = 0; y < CELL_HEIGHT; y++)
		for (int x = 0; x < width; x++)
			map->coverage[y * map->width + left + x] =
				rows[y] & bitmap_column(x) ? UINT8_MAX : 0;
}

/* Whether a built-in glyph is a picture that stands alone, unlike a letter or a part of the logo.
 */
static bool is_icon(uint32_t codepoint)
{
	enum { FIRST_ICON = CODEPOINT_GLYPH_BASE + 270 };
	utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)codepoint);

	if (codepoint >= CODEPOINT_GLYPH_BASE)
		return codepoint >= FIRST_ICON;
	return (category == UTF8PROC_CATEGORY_SO || category == UTF8PROC_CATEGORY_CO) &&
	       !glyph_is_graphic(codepoint);
}

/* Enlarges what the logical frame shows. */
static int draw_bitmap(const struct job *job, cell_t styles)
{
	enum design_id design = job->box->design;
	int width = designs[design].width;
	uint8_t pixels[2 * CELL_WIDTH * CELL_HEIGHT];
	struct greymap small = { pixels, width, CELL_HEIGHT };
	struct spot size = { (float)job->map.width, (float)job->map.height };
	uint16_t rows[CELL_HEIGHT];

	if (job->cells == 2 &&
	    glyphs_draw_half(job->glyphs, design, job->word, styles | ESCAPE_RIGHT, rows)) {
		small.width = 2 * width;
		unpack(&small, width, rows, width);
		glyphs_draw_half(job->glyphs, design, job->word, styles | ESCAPE_LEFT, rows);
	} else {
		glyphs_draw(job->glyphs, design, job->word, styles, rows);
	}
	unpack(&small, 0, rows, width);
	if (glyphs_look(job->glyphs) == LOOK_ANTOS || glyph_is_graphic(job->character.codepoint))
		return greymap_scale(&job->map, &small, (struct spot){ 0 }, size);

	/* An icon does not follow a tall cell all the way, unless its row is of double height. */
	float cell_height = (float)job->box->cell_height;
	float natural = size.x / (float)small.width * job->box->pixel_aspect * CELL_HEIGHT;

	if (!job->found.own && is_icon(job->character.codepoint))
		size.y *= MIN(roundf(natural * ICON_STRETCH) / cell_height, 1);
	return greymap_scale_smoothly(
		&job->map, &small,
		(struct spot){ 0, floorf(((float)job->map.height - size.y) / 3) }, size);
}

/* Lines have one weight, whatever the style, so that they always meet. */
static bool draw_shape(const struct job *job)
{
	const struct glyph_box *box = job->box;
	uint32_t codepoint = job->character.codepoint;
	int stem = MAX((box->cell_width + 6) / 8, 1);
	int bar = MIN((int)((float)stem * box->pixel_aspect + 0.5F), box->cell_height / 6);
	struct shape_style style = { .stem = stem * box->width / box->cell_width,
				     .bar = MAX(bar, 1) * box->height / box->cell_height };

	return shapes_draw(&job->map, codepoint == U'―' ? U'─' : codepoint, &style);
}

static void imitate_styles(const struct job *job)
{
	float width = (float)job->map.width / (float)job->cells;

	if (job->styles & CELL_BOLD)
		greymap_embolden(&job->map, width * BOLD_GROWTH);
	if (job->styles & CELL_ITALIC)
		greymap_slant(&job->map, width * ITALIC_LEAN);
}

/* Our own letter with its marks says more than the font's without them. */
static bool draw_from_typeface(const struct job *job)
{
	struct typeface *typeface = glyphs_own_typeface(job->glyphs);
	const struct character *character = &job->character;

	if (!typeface || !typeface_has(typeface, character->codepoint))
		return false;
	for (int i = 0; i < CHARACTER_MARKS && character->marks[i]; i++)
		if (!typeface_has(typeface, character->marks[i]) &&
		    strokes_have(character->marks[i]) && strokes_have(character->codepoint))
			return false;
	if (typeface_draw(typeface, character, job->cells, &job->map) < 0) {
		greymap_clear(&job->map);
		return false;
	}
	imitate_styles(job);
	return true;
}

static bool draw_from_fallback(const struct job *job)
{
	struct fallback *fallback = glyphs_fallback(job->glyphs);
	struct greymap_request request = {
		.character = job->character,
		.is_wide = job->cells == 2,
		.baseline = job->metrics.baseline,
		.capital_height = job->metrics.baseline - job->metrics.capital,
		.pixel_aspect = job->style.pixel_aspect,
	};

	if (!fallback || !fallback->draw(fallback, &request, &job->map))
		return false;
	imitate_styles(job);
	return true;
}

/* Each source in turn, from the one that the user chose to the last resort. */
static int draw(const struct job *job)
{
	cell_t styles = job->styles & (CELL_BOLD | CELL_ITALIC);
	struct character plain = job->character;
	bool is_exact;

	if (job->found.own || plain.codepoint - CODEPOINT_GLYPH_BASE < GLYPH_COUNT)
		return draw_bitmap(job, styles);
	if (draw_shape(job) || draw_from_typeface(job))
		return 0;
	if (glyph_is_emoji(plain.codepoint))
		return draw_bitmap(job, styles);
	plain.codepoint = font_halfwidth(plain.codepoint);
	if (strokes_draw(&job->map, &plain, &job->style))
		return 0;
	if (!job->found.missing)
		return draw_bitmap(job, styles);
	if (draw_from_fallback(job))
		return 0;

	word_t likeness = glyphs_likeness(job->glyphs, job->box->design, job->word, &is_exact);

	plain = glyph_character(likeness ? likeness : UNICODE_REPLACEMENT);
	return strokes_draw(&job->map, &plain, &job->style) ? 0 : draw_bitmap(job, styles);
}

/* The underline stops short of a descender on both sides. */
static void add_lines(const struct job *job)
{
	const struct greymap *map = &job->map;
	const struct stroke_metrics *metrics = &job->metrics;
	int thickness = (int)(metrics->pen.y + 0.25F), gap = (int)(metrics->pen.x / 2 + 0.5F);
	int top = MAX(MIN(metrics->baseline + thickness, map->height - thickness), 0);

	for (int x = 0, from = 0; job->styles & CELL_UNDERLINE && x <= map->width; x++) {
		bool is_last = x == map->width;

		if (!is_last && map->coverage[top * map->width + x] <= UINT8_MAX / 2)
			continue;
		greymap_fill(map, from, top, is_last ? x : x - gap, top + thickness, UINT8_MAX);
		from = x + 1 + gap;
	}
	top = (metrics->x_height + metrics->baseline - thickness) / 2;
	if (job->styles & CELL_STRIKEOUT)
		greymap_fill(map, 0, top, map->width, top + thickness, UINT8_MAX);
}

static struct stroke_metrics measure(const struct job *job)
{
	const struct typeface *typeface = glyphs_own_typeface(job->glyphs);
	struct stroke_style plain = { .pixel_aspect = job->style.pixel_aspect };
	struct stroke_metrics metrics =
		strokes_measure(job->map.width / job->cells, job->map.height, &plain);

	if (typeface) {
		const struct typeface_info *info = typeface_info(typeface);

		metrics.baseline =
			(info->baseline * job->map.height + info->height / 2) / info->height;
	}
	return metrics;
}

int glyphs_render(const struct glyphs *glyphs, word_t word, cell_t styles,
		  const struct glyph_box *box, uint8_t *coverage)
{
	unsigned index = word & WORD_SOFT ? 0 : glyph_index(word_codepoint(word));
	struct job job = {
		.glyphs = glyphs,
		.box = box,
		.map = { coverage, box->width, box->height },
		.word = index ? word - word_codepoint(word) + glyph_codepoint(index) : word,
		.styles = styles & CELL_STYLE_MASK,
		.style = { .light = glyphs_face(glyphs) == FACE_LIGHT,
			   .bold = styles & CELL_BOLD,
			   .italic = styles & CELL_ITALIC,
			   .teletext = box->teletext,
			   .pixel_aspect = box->pixel_aspect },
	};

	job.character = glyph_character(job.word);
	job.found = glyphs_find(glyphs, box->design, job.word);
	job.cells =
		1 + (box->width > box->cell_width && unicode_may_be_wide(job.character.codepoint));
	job.metrics = measure(&job);
	greymap_clear(&job.map);
	if (glyphs_look(glyphs) == LOOK_ANTOS && !glyphs_own_typeface(glyphs))
		return draw_bitmap(&job, job.styles);

	int result = draw(&job);

	add_lines(&job);
	return result;
}
