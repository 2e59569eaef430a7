#include "fonts/scalable/strokes.h"

#include <math.h>
#include <stdlib.h>
#include <utf8proc.h>

/* How far a curve's handles reach towards the point that pulls it. A circle's reach 0.55. */
#define FULLNESS 0.6F
/* The finer pen, against the usual one. */
#define THINNESS 0.72F

enum { MOST_PARTS = 8, MOST_STOPS = 24, MOST_PIECES = 16, MOST_CORNERS = 192 };
/* In a cell no wider than this, a stem is one sharp pixel. */
enum { TINY_WIDTH = 7 };

enum { CLASS_ABOVE = 230, MINUS_HEIGHT = 5 };

/* A place in the sheets' steps, and the place in pixels that it is drawn at. */
struct stop {
	int step;
	float pixel;
};

/* The stops are in order of step. What lies between or beyond them is in proportion. */
struct axis {
	struct stop stops[MOST_STOPS];
	int count;
};

struct frame {
	struct axis x, y;
	struct spot pen;
	float slant, upright_at; /* Pixels across for each one up, and the height that stays. */
};

static int nearest(float value)
{
	return (int)floorf(value + 0.5F);
}

/* A pen of under two pixels is a fraction: there a whole one would be too thin or too thick. */
static float pen_size(float wanted)
{
	return wanted < 1.9F ? MAX(wanted, 1) : (float)nearest(wanted);
}

static struct spot choose_pen(int width, int height, const struct stroke_style *style)
{
	struct spot weight = style->teletext ? (struct spot){ 1.2F, 1.5F }
			     : style->light  ? (struct spot){ 0.7F, 0.8F }
					     : (struct spot){ 1, 1 };
	/*
	 * Small letters need more weight than large ones to look the same. Bars are thinner than
	 * stems, since it is the gaps between bars that close up first with distance.
	 */
	float stem = width <= TINY_WIDTH ? 1 : ((float)width * 0.125F + 0.3F) * weight.x;
	float bar = ((float)height * 0.07F + 0.08F) * weight.y;
	struct spot pen = { pen_size(stem), pen_size(MIN(bar, stem * style->pixel_aspect * 1.2F)) };

	if (style->bold) {
		pen.x = pen.x < 2 ? pen.x * 1.45F : (float)nearest(pen.x * 1.4F);
		pen.y = pen.y < 2 ? MIN(pen.y * 1.15F, (float)height / 8) : floorf(pen.y * 1.3F);
		pen.y = MAX(pen.y, 1);
	}
	return pen;
}

struct stroke_metrics strokes_measure(int width, int height, const struct stroke_style *style)
{
	struct stroke_metrics metrics = { .pen = choose_pen(width, height, style),
					  .pixel_aspect = style->pixel_aspect };
	float high = (float)height, pen = metrics.pen.x;
	int ink = nearest((float)width * (style->teletext ? 0.66F : 0.56F) + pen);
	int gap = nearest(high * 0.1F - 0.21F);
	int tail = MAX(nearest(high * 0.14F + 0.55F), 1);
	int tall = MAX(height - gap - tail, 1);

	/* A stem in the middle is then on whole pixels too. */
	if (pen == floorf(pen) && (ink - (int)pen) % 2 && (width <= TINY_WIDTH || width > 11))
		ink += ink + 1 <= MAX(width * 4 / 5, 5) ? 1 : -1;
	ink = CLAMP(ink, 1, MAX(width - 1, 1));
	metrics.left = (width - ink + 1) / 2;
	metrics.right = metrics.left + ink;
	metrics.ascender = (gap + 1) / 2 + (gap == 2);
	metrics.baseline = metrics.ascender + tall;
	metrics.descender = metrics.baseline + tail;
	metrics.capital = metrics.ascender + (style->teletext ? 0 : (tall + 5) / 18);
	metrics.x_height = metrics.baseline - nearest((float)tall * 0.72F + 0.31F);
	return metrics;
}

static float locate(const struct axis *axis, int step)
{
	const struct stop *stop = axis->stops;

	while (stop + 2 < axis->stops + axis->count && step > stop[1].step)
		stop++;
	return stop->pixel + (stop[1].pixel - stop->pixel) * (float)(step - stop->step) /
				     (float)(stop[1].step - stop->step);
}

static void add_stop(struct axis *axis, int step, float pixel)
{
	int at = 0;

	while (at < axis->count && axis->stops[at].step < step)
		at++;
	if (axis->count == MOST_STOPS || (at < axis->count && axis->stops[at].step == step))
		return;
	for (int i = axis->count++; i > at; i--)
		axis->stops[i] = axis->stops[i - 1];
	axis->stops[at] = (struct stop){ step, pixel };
}

static void add_measure(struct axis *axis, int units, float pixel)
{
	add_stop(axis, units * STROKE_STEPS, pixel);
}

/* The nearest place at which a stroke has an edge between two pixels. */
static float sharpened(float middle, float pen)
{
	float first = (float)nearest(middle - pen / 2) + pen / 2;
	float second = (float)nearest(middle + pen / 2) - pen / 2;

	return fabsf(first - middle) <= fabsf(second - middle) ? first : second;
}

/* Moves the upright and level strokes onto whole pixels, and the rest along with them. */
static struct frame fitted(const struct frame *frame, const struct stroke_point *points, int count)
{
	struct frame fit = *frame;
	bool has_whole_stems = frame->pen.x == floorf(frame->pen.x) && frame->slant == 0;

	for (const struct stroke_point *at = points + 1; at < points + count; at++) {
		if (at->flags & POINT_STARTS)
			continue;
		if (at->x == at[-1].x && abs(at->y - at[-1].y) >= STROKE_STEPS && has_whole_stems)
			add_stop(&fit.x, at->x, sharpened(locate(&frame->x, at->x), frame->pen.x));
		if (at->y == at[-1].y && abs(at->x - at[-1].x) >= STROKE_STEPS)
			add_stop(&fit.y, at->y, sharpened(locate(&frame->y, at->y), frame->pen.y));
	}
	return fit;
}

static struct spot between(struct spot from, struct spot to, float share)
{
	return (struct spot){ from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share };
}

/* A stroke, as the corners between its straight pieces. */
struct path {
	struct spot corners[MOST_CORNERS];
	int count;
};

static void add_corner(struct path *path, struct spot corner)
{
	path->count = MIN(path->count + 1, MOST_CORNERS);
	path->corners[path->count - 1] = corner;
}

static void add_curve(struct path *path, struct spot pull, struct spot to)
{
	struct spot from = path->corners[path->count - 1], middle = between(from, to, 0.5F);
	struct spot first = between(from, pull, FULLNESS), second = between(to, pull, FULLNESS);
	int pieces = 2 + (int)(1.3F * sqrtf(fabsf(pull.x - middle.x) + fabsf(pull.y - middle.y)));

	pieces = MIN(pieces, MOST_PIECES);
	for (int i = 1; i <= pieces; i++) {
		float share = (float)i / (float)pieces;
		struct spot inner = between(first, second, share);

		add_corner(path, between(between(between(from, first, share), inner, share),
					 between(inner, between(second, to, share), share), share));
	}
}

/* A dot is larger than the pen, but in a low cell only those among the small letters are taller. */
static void draw_dot(const struct greymap *map, struct spot at, struct spot pen, int step)
{
	bool is_low = step >= 0 && step <= STROKE_X_HEIGHT * STROKE_STEPS;
	struct spot size = { pen.x > 1 || is_low ? pen.x * 1.35F + 0.4F : 1, pen.y };

	if (pen.y >= 1.3F || is_low)
		size.y = pen.y * 1.35F + 0.7F;
	at.y = sharpened(at.y, pen.y) + (size.y - pen.y) / (step < 3 * STROKE_STEPS ? -2 : 2);
	greymap_line(map, at, at, size);
}

static struct spot place(const struct greymap *map, const struct frame *frame,
			 struct stroke_point point)
{
	struct spot spot = { locate(&frame->x, point.x), locate(&frame->y, point.y) };

	spot.x += (frame->upright_at - spot.y) * frame->slant;
	if (!(point.flags & POINT_PULLS)) {
		spot.x = CLAMP(spot.x, frame->pen.x / 2, (float)map->width - frame->pen.x / 2);
		spot.y = CLAMP(spot.y, frame->pen.y / 2, (float)map->height - frame->pen.y / 2);
	}
	return spot;
}

/* Returns the start of the next. */
static const struct stroke_point *draw_stroke(const struct greymap *map, const struct frame *frame,
					      const struct stroke_point *start,
					      const struct stroke_point *end)
{
	const struct stroke_point *at = start + 1;
	struct spot pen = frame->pen;
	struct path path;

	path.count = 0;
	add_corner(&path, place(map, frame, *start));
	for (; at < end && !(at->flags & POINT_STARTS); at++) {
		struct spot spot = place(map, frame, *at);

		if (at->flags & POINT_PULLS)
			add_curve(&path, spot,
				  between(spot, place(map, frame, at[1]),
					  at[1].flags & POINT_PULLS ? 0.5F : 1));
		else if (!(at[-1].flags & POINT_PULLS))
			add_corner(&path, spot);
	}
	if (start->flags & POINT_THIN)
		pen = (struct spot){ MAX(pen.x * THINNESS, 1), MAX(pen.y * THINNESS, 1) };
	if (start->flags & POINT_FILLED)
		greymap_polygon(map, path.corners, path.count);
	if (path.count == 1)
		draw_dot(map, path.corners[0], pen, start->y);
	for (int i = 1; i < path.count; i++)
		greymap_line(map, path.corners[i - 1], path.corners[i], pen);
	return at;
}

static void draw_glyph(const struct greymap *map, const struct frame *frame,
		       const struct stroke_glyph *glyph)
{
	const struct stroke_point *at = &stroke_points[glyph->first], *end = at + glyph->count;
	struct frame fit = fitted(frame, at, glyph->count);

	while (at < end)
		at = draw_stroke(map, &fit, at, end);
}

static int compare_with_glyph(const void *codepoint, const void *glyph)
{
	uint32_t wanted = *(const uint32_t *)codepoint;
	uint32_t held = ((const struct stroke_glyph *)glyph)->codepoint;

	return wanted < held ? -1 : wanted > held;
}

static const struct stroke_glyph *find(uint32_t codepoint)
{
	return bsearch(&codepoint, stroke_glyphs, stroke_glyph_count, sizeof(*stroke_glyphs),
		       compare_with_glyph);
}

/* A letter, and then its marks. */
struct parts {
	const struct stroke_glyph *glyphs[MOST_PARTS];
	int count;
};

static bool is_above(const struct stroke_glyph *mark)
{
	return utf8proc_get_property((utf8proc_int32_t)mark->codepoint)->combining_class ==
	       CLASS_ABOVE;
}

static bool take_apart(uint32_t codepoint, struct parts *parts)
{
	utf8proc_int32_t list[MOST_PARTS];

	*parts = (struct parts){ { find(codepoint) }, 1 };
	if (parts->glyphs[0] || codepoint >= STROKE_TELETEXT)
		return parts->glyphs[0];
	parts->count = (int)utf8proc_decompose_char((utf8proc_int32_t)codepoint, list, MOST_PARTS,
						    UTF8PROC_DECOMPOSE, NULL);
	if (parts->count < 1 || parts->count > MOST_PARTS)
		return false;
	for (int i = 0; i < parts->count; i++)
		if (!(parts->glyphs[i] = find((uint32_t)list[i])))
			return false;
	return true;
}

bool strokes_have(uint32_t codepoint)
{
	struct parts parts;

	return take_apart(codepoint, &parts);
}

struct bounds {
	int left, right, top;
};

static struct bounds bounds_of(const struct stroke_glyph *glyph)
{
	struct bounds bounds = { INT8_MAX, INT8_MIN, INT8_MIN };

	for (int i = glyph->first; i < glyph->first + glyph->count; i++) {
		bounds.left = MIN(bounds.left, stroke_points[i].x);
		bounds.right = MAX(bounds.right, stroke_points[i].x);
		bounds.top = MAX(bounds.top, stroke_points[i].y);
	}
	return bounds;
}

/* Capitals and figures are in even steps, whereas small letters have a tall x. */
static struct frame frame_of(const struct stroke_metrics *metrics, bool italic, bool is_capital)
{
	struct frame frame = { .pen = metrics->pen };
	struct spot half = { frame.pen.x / 2, frame.pen.y / 2 };
	float lean = italic ? (float)(metrics->right - metrics->left) * 0.3F : 0;

	frame.slant = lean / (float)(metrics->baseline - metrics->ascender);
	frame.upright_at = (float)(metrics->baseline + metrics->capital) / 2 + half.y;
	add_measure(&frame.x, STROKE_LEFT, (float)metrics->left + half.x + lean / 12);
	add_measure(&frame.x, STROKE_RIGHT, (float)metrics->right - half.x - lean / 4);
	add_measure(&frame.y, STROKE_DESCENDER, (float)metrics->descender - half.y);
	add_measure(&frame.y, 0, (float)metrics->baseline - half.y);
	if (!is_capital)
		add_measure(&frame.y, STROKE_X_HEIGHT, (float)metrics->x_height + half.y);
	add_measure(&frame.y, STROKE_CAPITAL, (float)metrics->capital + half.y);
	add_measure(&frame.y, STROKE_ASCENDER, (float)metrics->ascender + half.y);
	add_measure(&frame.y, STROKE_TOP, MAX((float)metrics->ascender - 1, 0) + half.y);
	return frame;
}

/* A little wider than the letters, and level with a minus sign. */
static struct frame square_frame(const struct stroke_metrics *metrics)
{
	struct frame letters = frame_of(metrics, false, false), frame = { .pen = metrics->pen };
	float across = (float)(metrics->right - metrics->left) * 1.1F - frame.pen.x;
	float down = (float)(metrics->baseline - metrics->capital) * 0.9F - frame.pen.y;
	struct spot middle = { (float)(metrics->left + metrics->right) / 2,
			       locate(&letters.y, MINUS_HEIGHT * STROKE_STEPS) };

	down = MIN(down, across * metrics->pixel_aspect);
	across = down / metrics->pixel_aspect;
	middle.y = sharpened(middle.y, frame.pen.y);
	add_measure(&frame.x, STROKE_LEFT, middle.x - across / 2);
	add_measure(&frame.x, STROKE_RIGHT, middle.x + across / 2);
	add_measure(&frame.y, STROKE_LEFT, middle.y + down / 2);
	add_measure(&frame.y, STROKE_RIGHT, middle.y - down / 2);
	return frame;
}

/*
 * Draws the marks that go above a letter, side by side if there are two, and lowers the letter's
 * top to make room. A capital stays taller than a small letter, and has flatter marks instead.
 */
static void draw_above(const struct greymap *map, const struct parts *above, bool is_tall,
		       struct stroke_metrics *metrics, bool italic)
{
	int tall = metrics->baseline - metrics->ascender, gap = MAX(nearest((float)tall / 14), 1);
	int room = MAX(nearest((float)tall * 0.22F), 1), top = MAX(metrics->x_height, room + gap);
	struct frame frame = frame_of(metrics, italic, false);
	float left = frame.x.stops[0].pixel, width = frame.x.stops[1].pixel - left;

	/* A second mark is raised, or a circumflex and an acute would make a tilde. */
	int lift = above->count > 1 ? MAX(tall / 8, 1) : 0;

	top += lift;
	if (is_tall) {
		top = MAX(top - MAX(tall / 7, 1), 2);
		metrics->x_height = MAX(metrics->x_height, top + (metrics->baseline - top) / 4);
		metrics->ascender = metrics->capital = top;
	} else {
		metrics->x_height = top;
	}

	float bottom = top > 2 ? (float)(top - gap) : (float)top - 0.4F;

	frame.pen = (struct spot){ MAX(frame.pen.x * 0.85F, 1), MAX(frame.pen.y * 0.75F, 1) };
	for (int i = 0; i < above->count; i++) {
		float from = above->count == 1 ? left : left + width * (0.68F * (float)i - 0.12F);

		bottom -= (float)(i * lift);
		frame.x.count = frame.y.count = 0;
		add_measure(&frame.x, STROKE_LEFT, from);
		add_measure(&frame.x, STROKE_RIGHT, from + width * (above->count == 1 ? 1 : 0.7F));
		add_measure(&frame.y, STROKE_MARK_BOTTOM, bottom - frame.pen.y / 2);
		add_measure(&frame.y, STROKE_ASCENDER,
			    MAX(bottom - (float)room, 0) + frame.pen.y / 2);
		draw_glyph(map, &frame, above->glyphs[i]);
	}
}

static const struct stroke_glyph *without_dot(const struct stroke_glyph *letter)
{
	uint32_t codepoint = letter->codepoint;

	return codepoint == 'i' || codepoint == U'і'   ? find(U'ı')
	       : codepoint == 'j' || codepoint == U'ј' ? find(U'ȷ')
						       : letter;
}

static bool is_capital(const struct stroke_glyph *glyph, struct bounds bounds)
{
	utf8proc_category_t category = utf8proc_category(glyph->codepoint % STROKE_TELETEXT);

	return bounds.top >= STROKE_CAPITAL * STROKE_STEPS && category != UTF8PROC_CATEGORY_LL &&
	       category != UTF8PROC_CATEGORY_LO;
}

bool strokes_draw(const struct greymap *map, const struct character *character,
		  const struct stroke_style *style)
{
	struct parts parts, above = { 0 };

	if (!(style->teletext && take_apart(character->codepoint | STROKE_TELETEXT, &parts)) &&
	    !take_apart(character->codepoint, &parts))
		return false;
	for (int i = 0; i < CHARACTER_MARKS && parts.count < MOST_PARTS; i++)
		if ((parts.glyphs[parts.count] = find(character->marks[i])))
			parts.count++;

	struct stroke_metrics metrics = strokes_measure(map->width, map->height, style);
	struct frame frame = frame_of(&metrics, style->italic, false);

	for (int i = 1; i < parts.count; i++) {
		if (!is_above(parts.glyphs[i]))
			draw_glyph(map, &frame, parts.glyphs[i]);
		else if (above.count < 2)
			above.glyphs[above.count++] = parts.glyphs[i];
	}

	const struct stroke_glyph *letter =
		above.count ? without_dot(parts.glyphs[0]) : parts.glyphs[0];
	struct bounds bounds = bounds_of(letter);

	if (above.count)
		draw_above(map, &above, bounds.top > (STROKE_X_HEIGHT + 1) * STROKE_STEPS, &metrics,
			   style->italic);
	/* The widest letters have three strokes or four, whose gaps must stay open. */
	if (bounds.right - bounds.left >= (STROKE_RIGHT + 1) * STROKE_STEPS)
		metrics.pen.x = MIN(metrics.pen.x,
				    pen_size((float)map->width * (style->bold ? 0.2F : 0.17F)));
	if (letter->count && stroke_points[letter->first].flags & POINT_SQUARE)
		frame = square_frame(&metrics);
	else
		frame = frame_of(&metrics, style->italic, is_capital(letter, bounds));
	draw_glyph(map, &frame, letter);
	return true;
}
