/* Characters at an output's own resolution: from strokes, from geometry, from a font or a bitmap.
 */
#include <math.h>

#include "fonts/scalable/shapes.h"
#include "fonts/scalable/strokes.h"
#include "renderer/glyph/glyphs.h"

/* One character that is being drawn. */
struct job {
	const struct glyphs *glyphs;
	const struct glyph_box *box;
	struct greymap map;
	word_t word;
	cell_t styles;
	struct stroke_style style;
};

static void unpack(const struct greymap *map, int left, const uint16_t *rows, int width)
{
	for (int y = 0; y < CELL_HEIGHT; y++)
		for (int x = 0; x < width; x++)
			map->coverage[y * map->width + left + x] =
				rows[y] & bitmap_column(x) ? UINT8_MAX : 0;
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

	if (job->box->width > job->box->cell_width &&
	    glyphs_draw_half(job->glyphs, design, job->word, styles | ESCAPE_RIGHT, rows)) {
		small.width = 2 * width;
		unpack(&small, width, rows, width);
		glyphs_draw_half(job->glyphs, design, job->word, styles | ESCAPE_LEFT, rows);
	} else {
		glyphs_draw(job->glyphs, design, job->word, styles, rows);
	}
	unpack(&small, 0, rows, width);
	if (glyphs_look(job->glyphs) == LOOK_ANTOS || glyph_is_graphic(word_codepoint(job->word)))
		return greymap_scale(&job->map, &small, (struct spot){ 0 }, size);
	return greymap_scale_smoothly(&job->map, &small, (struct spot){ 0 }, size);
}

static bool has_ink(const struct greymap *map, int left, int top, int right, int bottom)
{
	for (int y = MAX(top, 0); y < MIN(bottom, map->height); y++)
		for (int x = MAX(left, 0); x < MIN(right, map->width); x++)
			if (map->coverage[y * map->width + x] > UINT8_MAX / 2)
				return true;
	return false;
}

/* The underline stops short of a descender on both sides. */
static void add_lines(const struct job *job)
{
	const struct greymap *map = &job->map;
	struct stroke_style plain = { .pixel_aspect = job->style.pixel_aspect };
	struct stroke_metrics metrics = strokes_measure(map->width, map->height, &plain);
	int thickness = (int)(metrics.pen.y + 0.25F), gap = (int)(metrics.pen.x / 2 + 0.5F);
	int top = MIN(metrics.baseline + thickness, map->height - thickness);

	for (int x = 0, from = 0; job->styles & CELL_UNDERLINE && x <= map->width; x++) {
		bool is_last = x == map->width;

		if (!is_last && !has_ink(map, x, top, x + 1, top + 1))
			continue;
		greymap_fill(map, from, top, is_last ? x : x - gap, top + thickness, UINT8_MAX);
		from = x + 1 + gap;
	}
	top = (metrics.x_height + metrics.baseline - thickness) / 2;
	if (job->styles & CELL_STRIKEOUT)
		greymap_fill(map, 0, top, map->width, top + thickness, UINT8_MAX);
}

/* Lines have the weight of plain letters, whatever the style, so that they always meet. */
static bool draw_shape(const struct job *job)
{
	const struct greymap *map = &job->map;
	const struct glyph_box *box = job->box;
	uint32_t codepoint = word_codepoint(job->word);
	int stem = MAX((box->cell_width + 6) / 8, 1);
	int bar = CLAMP((int)((float)stem * box->pixel_aspect + 0.5F), 1,
			MAX(box->cell_height / 6, 1));
	struct shape_style style = { .stem = stem * map->width / box->cell_width,
				     .bar = bar * map->height / box->cell_height };

	return shapes_draw(map, codepoint == U'―' ? U'─' : codepoint, &style);
}

static int draw(const struct job *job, bool is_own)
{
	uint32_t codepoint = word_codepoint(job->word);
	uint32_t marks[] = { word_mark(job->word, 0), word_mark(job->word, 1) };

	if (!is_own && draw_shape(job))
		return 0;
	if (!is_own && strokes_have(codepoint)) {
		strokes_draw(&job->map, codepoint, marks, WORD_MARKS, &job->style);
		return 0;
	}
	return draw_bitmap(job, job->styles & (CELL_BOLD | CELL_ITALIC));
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

	greymap_clear(&job.map);
	if (glyphs_look(glyphs) == LOOK_ANTOS)
		return draw_bitmap(&job, job.styles);

	int result = draw(&job, glyphs_find(glyphs, box->design, word).own);

	add_lines(&job);
	return result;
}

struct font_cell glyphs_font_cell(const struct glyphs *glyphs)
{
	(void)glyphs;
	return (struct font_cell){ 0 };
}
