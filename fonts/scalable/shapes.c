#include "fonts/scalable/shapes.h"

#include <math.h>
#include <stdlib.h>

#include "fonts/mosaic.h"

enum { INK = UINT8_MAX };

struct cell {
	const struct greymap *map;
	int width, height, stem, bar;
	bool is_bitmap;
};

static bool draw(const struct cell *cell, uint32_t codepoint);

/* Box drawing: lines from the middle of the cell to its edges. */

enum side { UP, RIGHT, DOWN, LEFT, SIDES };
enum line { NONE = '-', LIGHT = '1', HEAVY = 'H', DOUBLE = '2' };

/* The weight of the arm to each side, clockwise from the top. */
/* clang-format off */
static const struct {
	uint32_t codepoint;
	char arms[SIDES + 1];
} boxes[] = {
	{ U'─', "-1-1" }, { U'━', "-H-H" }, { U'│', "1-1-" }, { U'┃', "H-H-" }, { U'┌', "-11-" },
	{ U'┍', "-H1-" }, { U'┎', "-1H-" }, { U'┏', "-HH-" }, { U'┐', "--11" }, { U'┑', "--1H" },
	{ U'┒', "--H1" }, { U'┓', "--HH" }, { U'└', "11--" }, { U'┕', "1H--" }, { U'┖', "H1--" },
	{ U'┗', "HH--" }, { U'┘', "1--1" }, { U'┙', "1--H" }, { U'┚', "H--1" }, { U'┛', "H--H" },
	{ U'├', "111-" }, { U'┝', "1H1-" }, { U'┞', "H11-" }, { U'┟', "11H-" }, { U'┠', "H1H-" },
	{ U'┡', "HH1-" }, { U'┢', "1HH-" }, { U'┣', "HHH-" }, { U'┤', "1-11" }, { U'┥', "1-1H" },
	{ U'┦', "H-11" }, { U'┧', "1-H1" }, { U'┨', "H-H1" }, { U'┩', "H-1H" }, { U'┪', "1-HH" },
	{ U'┫', "H-HH" }, { U'┬', "-111" }, { U'┭', "-11H" }, { U'┮', "-H11" }, { U'┯', "-H1H" },
	{ U'┰', "-1H1" }, { U'┱', "-1HH" }, { U'┲', "-HH1" }, { U'┳', "-HHH" }, { U'┴', "11-1" },
	{ U'┵', "11-H" }, { U'┶', "1H-1" }, { U'┷', "1H-H" }, { U'┸', "H1-1" }, { U'┹', "H1-H" },
	{ U'┺', "HH-1" }, { U'┻', "HH-H" }, { U'┼', "1111" }, { U'┽', "111H" }, { U'┾', "1H11" },
	{ U'┿', "1H1H" }, { U'╀', "H111" }, { U'╁', "11H1" }, { U'╂', "H1H1" }, { U'╃', "H11H" },
	{ U'╄', "HH11" }, { U'╅', "11HH" }, { U'╆', "1HH1" }, { U'╇', "HH1H" }, { U'╈', "1HHH" },
	{ U'╉', "H1HH" }, { U'╊', "HHH1" }, { U'╋', "HHHH" }, { U'═', "-2-2" }, { U'║', "2-2-" },
	{ U'╒', "-21-" }, { U'╓', "-12-" }, { U'╔', "-22-" }, { U'╕', "--12" }, { U'╖', "--21" },
	{ U'╗', "--22" }, { U'╘', "12--" }, { U'╙', "21--" }, { U'╚', "22--" }, { U'╛', "1--2" },
	{ U'╜', "2--1" }, { U'╝', "2--2" }, { U'╞', "121-" }, { U'╟', "212-" }, { U'╠', "222-" },
	{ U'╡', "1-12" }, { U'╢', "2-21" }, { U'╣', "2-22" }, { U'╤', "-212" }, { U'╥', "-121" },
	{ U'╦', "-222" }, { U'╧', "12-2" }, { U'╨', "21-1" }, { U'╩', "22-2" }, { U'╪', "1212" },
	{ U'╫', "2121" }, { U'╬', "2222" }, { U'╴', "---1" }, { U'╵', "1---" }, { U'╶', "-1--" },
	{ U'╷', "--1-" }, { U'╸', "---H" }, { U'╹', "H---" }, { U'╺', "-H--" }, { U'╻', "--H-" },
	{ U'╼', "-H-1" }, { U'╽', "1-H-" }, { U'╾', "-1-H" }, { U'╿', "H-1-" },
};
/* clang-format on */

/* A double line is a thick one, with a light one cut out of it. */
static int thickness(char weight, int light)
{
	switch (weight) {
	case LIGHT:
		return light;
	case HEAVY:
		return MAX(2 * light - 1, 2);
	case DOUBLE:
		return 3 * light;
	default:
		return 0;
	}
}

struct span {
	int from, to;
};

/* What a line covers, in the middle of `length` pixels. A negative one has its sides exchanged. */
static struct span centred(int width, int length)
{
	int from = (length - abs(width)) / 2, to = from + abs(width);

	return width < 0 ? (struct span){ to, from } : (struct span){ from, to };
}

/*
 * Draws from an edge to the far side of a line across the middle that is `crossed` pixels thick,
 * or to its near side if that is negative.
 */
static void draw_arm(const struct cell *cell, enum side side, int width, int crossed, uint8_t ink)
{
	bool upright = side == UP || side == DOWN;
	struct span x = centred(upright ? width : crossed, cell->width);
	struct span y = centred(upright ? crossed : width, cell->height);

	greymap_fill(cell->map, side == LEFT ? 0 : x.from, side == UP ? 0 : y.from,
		     side == RIGHT ? cell->width : x.to, side == DOWN ? cell->height : y.to, ink);
}

static void draw_arms(const struct cell *cell, const char *arms)
{
	enum { LINES, GAPS, BRIDGES, STEPS };

	for (int i = 0; i < STEPS * SIDES; i++) {
		int step = i / SIDES, side = i % SIDES;
		bool upright = side == UP || side == DOWN;
		bool through = arms[(side + 2) % SIDES] == arms[side];
		int own = upright ? cell->stem : cell->bar,
		    other = upright ? cell->bar : cell->stem;
		int crossed = MAX(thickness(arms[(side + SIDES - 1) % SIDES], other),
				  thickness(arms[(side + 1) % SIDES], other));

		if (step == LINES)
			draw_arm(cell, side, thickness(arms[side], own), MAX(crossed, other), INK);
		else if (step == GAPS && arms[side] == DOUBLE)
			draw_arm(cell, side, own, crossed == other && !through ? -other : other, 0);
		else if (step == BRIDGES && arms[side] == LIGHT && through)
			draw_arm(cell, side, own, 0, INK);
	}
}

static void draw_box(const struct cell *cell, unsigned number)
{
	for (size_t i = 0; i < ARRAY_LEN(boxes); i++)
		if (boxes[i].codepoint == U'─' + number)
			draw_arms(cell, boxes[i].arms);
}

/* They come in fours: level and upright, each light and heavy. The last gap is at the edge. */
static void draw_dashes(const struct cell *cell, unsigned number, int dashes)
{
	bool upright = number & 2;
	char weight = number & 1 ? HEAVY : LIGHT;
	struct span x = centred(thickness(weight, cell->stem), cell->width);
	struct span y = centred(thickness(weight, cell->bar), cell->height);
	int length = upright ? cell->height : cell->width;
	int gap = MAX(length / 10, 1) * (dashes == 2 ? 2 : 1);

	for (int dash = 0; dash < dashes; dash++) {
		*(upright ? &y : &x) =
			(struct span){ length * dash / dashes, length * (dash + 1) / dashes - gap };
		greymap_fill(cell->map, x.from, y.from, x.to, y.to, INK);
	}
}

static void draw_two_dashes(const struct cell *cell, unsigned number)
{
	draw_dashes(cell, number, 2);
}

static void draw_more_dashes(const struct cell *cell, unsigned number)
{
	draw_dashes(cell, number, 3 + (int)number / 4);
}

/* A quarter of a ring, which runs on straight to the edges. */
static uint8_t shade_arc(const struct cell *cell, unsigned number, int x, int y)
{
	int left = centred(cell->stem, cell->width).from,
	    top = centred(cell->bar, cell->height).from;
	float stem = (float)cell->stem, bar = (float)cell->bar, radius = (float)MIN(left, top);
	float along = (float)(x - left) + (1 - stem) / 2, down = (float)(y - top) + (1 - bar) / 2;
	float dx = MAX(radius - (number == 0 || number == 3 ? along : -along), 0);
	float dy = MAX(radius - (number < 2 ? down : -down), 0), square = dx * dx + dy * dy;

	if (square == 0)
		return 0;
	return greymap_shade((stem * dx * dx + bar * dy * dy) / square / 2 -
			     fabsf(sqrtf(square) - radius));
}

/* The place that is `count` parts along. Halves round towards the middle, to be symmetrical. */
static int part(int count, int parts, int length)
{
	return (2 * count * length + parts - (2 * count >= parts)) / (2 * parts);
}

static void draw_scan_line(const struct cell *cell, unsigned number)
{
	static const int twelfths[] = { 2, 4, 8, 10 };
	int top = part(twelfths[number], 12, cell->height) - (cell->bar + 1) / 2;

	greymap_fill(cell->map, 0, top, cell->width, top + cell->bar, INK);
}

static void draw_line_with_stroke(const struct cell *cell, UNUSED unsigned number)
{
	struct span x = centred(cell->stem, cell->width);

	draw(cell, U'─');
	greymap_fill(cell->map, x.from, part(1, 4, cell->height), x.to, part(3, 4, cell->height),
		     INK);
}

/* Rectangles: mosaics, block elements and Braille. */

/* Two columns of blocks, with a bit for each in reading order. */
static void draw_blocks(const struct cell *cell, unsigned pattern, int rows, bool separated)
{
	int left_gap = separated ? MAX((cell->width + 3) / 8, 1) : 0;
	int lower_gap = separated ? MAX((cell->height + 4) / 10, 1) : 0;

	for (int block = 0; pattern >> block; block++)
		if (pattern >> block & 1)
			greymap_fill(cell->map, part(block % 2, 2, cell->width) + left_gap,
				     part(block / 2, rows, cell->height),
				     part(block % 2 + 1, 2, cell->width),
				     part(block / 2 + 1, rows, cell->height) - lower_gap, INK);
}

static void draw_mosaic(const struct cell *cell, unsigned number)
{
	unsigned pattern = number + 1;

	while (mosaic_codepoint(pattern, false) != UNICODE_SEXTANTS + number)
		pattern++;
	draw_blocks(cell, pattern, 3, false);
}

static void draw_separated_mosaic(const struct cell *cell, unsigned number)
{
	draw_blocks(cell, number + 1, 3, true);
}

static void draw_quadrants(const struct cell *cell, unsigned number)
{
	static const uint8_t patterns[] = { 4, 8, 1, 13, 9, 7, 11, 2, 6, 14 };

	draw_blocks(cell, patterns[number], 2, false);
}

/* The bar from one eighth to another, which has at least a pixel. */
static struct span eighths(unsigned from, unsigned to, int length)
{
	int start = MIN(part((int)from, 8, length), length - 1);

	return (struct span){ start, MAX(part((int)to, 8, length), start + 1) };
}

static void draw_columns(const struct cell *cell, unsigned from, unsigned to)
{
	struct span x = eighths(from, to, cell->width);

	greymap_fill(cell->map, x.from, 0, x.to, cell->height, INK);
}

static void draw_rows(const struct cell *cell, unsigned from, unsigned to)
{
	struct span y = eighths(from, to, cell->height);

	greymap_fill(cell->map, 0, y.from, cell->width, y.to, INK);
}

static void draw_bar(const struct cell *cell, unsigned number)
{
	uint32_t codepoint = U'▀' + number;

	if (codepoint == U'▀' || codepoint == U'▔')
		draw_rows(cell, 0, codepoint == U'▀' ? 4 : 1);
	else if (codepoint <= U'█')
		draw_rows(cell, U'█' - codepoint, 8);
	else if (codepoint <= U'▏')
		draw_columns(cell, 0, U'▏' - codepoint + 1);
	else
		draw_columns(cell, codepoint == U'▐' ? 4 : 7, 8);
}

/* Six upright ones, and then six level ones. */
static void draw_inner_eighth(const struct cell *cell, unsigned number)
{
	(number < 6 ? draw_columns : draw_rows)(cell, number % 6 + 1, number % 6 + 2);
}

/* Five from the top, and then five from the right. */
static void draw_further_bar(const struct cell *cell, unsigned number)
{
	static const uint8_t sizes[] = { 2, 3, 5, 6, 7 };

	if (number < ARRAY_LEN(sizes))
		draw_rows(cell, 0, sizes[number]);
	else
		draw_columns(cell, 8 - sizes[number - ARRAY_LEN(sizes)], 8);
}

/* The dots keep their pitch from cell to cell, for programs that plot with them. */
static void draw_braille(const struct cell *cell, unsigned pattern)
{
	enum { ROUND_FROM = 4 };
	static const uint8_t columns[] = { 0, 0, 0, 1, 1, 1, 0, 1 };
	static const uint8_t rows[] = { 0, 1, 2, 0, 1, 2, 3, 3 };
	int width = MAX((cell->width + 1) / 4, 1);
	int height = MAX(MIN(width * cell->bar / cell->stem, cell->height / 4 - 1), 1);

	for (int dot = 0; pattern >> dot; dot++) {
		int left = columns[dot] * cell->width / 2 + (cell->width / 2 - width) / 2;
		int top = rows[dot] * cell->height / 4 + (cell->height / 4 - height) / 2;
		struct spot size = { (float)width, (float)height };
		struct spot middle = { (float)left + size.x / 2, (float)top + size.y / 2 };

		if (!(pattern >> dot & 1))
			continue;
		if (MIN(width, height) >= ROUND_FROM)
			greymap_line(cell->map, middle, middle, size);
		else
			greymap_fill(cell->map, left, top, left + width, top + height, INK);
	}
}

/* Shades and patterns. */

/*
 * A flat grey neither flickers nor makes false colour. In a bitmap, every row has the same amount
 * of ink, so that the two fields of an interlaced picture match.
 */
static uint8_t shade_grey(const struct cell *cell, unsigned number, int x, int y)
{
	enum { PALE, MEDIUM, DARK };

	if (!cell->is_bitmap)
		return (uint8_t)(INK * (number + 1) / 4);
	if (number == MEDIUM)
		return (x + y) % 2 ? 0 : INK;
	return (x % (cell->width / 2) == y % 2 * 2) == (number == PALE) ? INK : 0;
}

static uint8_t shade_inverse_grey(const struct cell *cell, UNUSED unsigned number, int x, int y)
{
	return INK - shade_grey(cell, U'▒' - U'░', x, y);
}

/* Checkers, their inverse, and bars. */
static uint8_t shade_pattern(const struct cell *cell, unsigned number, int x, int y)
{
	int column = number == 2 ? 1 : x * 4 / cell->width + (int)number;

	return (column + y * 4 / cell->height) % 2 ? 0 : INK;
}

/* Two lines to a cell each way. */
static uint8_t shade_hatch(const struct cell *cell, unsigned mirrored, int x, int y)
{
	int width = cell->width;

	x = mirrored ? width - 1 - x : x;
	if (cell->is_bitmap)
		return (x + width - y * width / cell->height) % (width / 2) < cell->stem ? INK : 0;

	float across = (float)x + 0.5F - ((float)y + 0.5F) * (float)width / (float)cell->height;

	return greymap_shade((float)cell->stem / 2 - fabsf(remainderf(across, (float)width / 2)));
}

/* Sloping and round edges: smooth mosaics, triangles, diagonals and Powerline. */

/* Points on the cell's edge, by the compass. WNW and its like are where mosaic blocks meet. */
enum place { NW, N, NE, ENE, E, ESE, SE, S, SW, WSW, W, WNW };

/* In half pixels, so that the middle of every pixel is a whole number. */
struct point {
	int x, y;
};

static struct point locate(const struct cell *cell, enum place place)
{
	/* In halves of the cell's width and sixths of its height. */
	static const struct point places[] = {
		[NW] = { 0, 0 }, [N] = { 1, 0 },   [NE] = { 2, 0 }, [ENE] = { 2, 2 },
		[E] = { 2, 3 },	 [ESE] = { 2, 4 }, [SE] = { 2, 6 }, [S] = { 1, 6 },
		[SW] = { 0, 6 }, [WSW] = { 0, 4 }, [W] = { 0, 3 },  [WNW] = { 0, 2 },
	};
	struct point at = places[place];

	return (struct point){ 2 * part(at.x, 2, cell->width),
			       at.y % 2 ? cell->height : 2 * part(at.y / 2, 3, cell->height) };
}

/* From left to right. */
struct slope {
	enum place from, to;
};

/* What lies below the slope, or else a line along it that is as wide as an upright one. */
static uint8_t shade_slope(const struct cell *cell, struct slope slope, bool is_line, int x, int y)
{
	struct point from = locate(cell, slope.from), to = locate(cell, slope.to);
	int dx = to.x - from.x, dy = to.y - from.y;
	int depth = dx * (2 * y + 1 - from.y) - dy * (2 * x + 1 - from.x);

	if (is_line)
		depth = cell->stem * abs(dy) - abs(depth);
	return greymap_shade((float)depth / (2 * sqrtf((float)MAX(dx * dx + dy * dy, 1))));
}

static uint8_t below(const struct cell *cell, enum place from, enum place to, int x, int y)
{
	return shade_slope(cell, (struct slope){ from, to }, false, x, y);
}

static uint8_t line(const struct cell *cell, enum place from, enum place to, int x, int y)
{
	return shade_slope(cell, (struct slope){ from, to }, true, x, y);
}

/* What is below each slope, and then what is above each. */
static uint8_t shade_smooth_mosaic(const struct cell *cell, unsigned number, int x, int y)
{
	static const struct slope slopes[] = {
		{ WSW, S },  { WSW, SE }, { WNW, S },  { WNW, SE },  { NW, S },	   { WNW, N },
		{ WNW, NE }, { WSW, N },  { WSW, NE }, { SW, N },    { WSW, ENE }, { S, ESE },
		{ SW, ESE }, { S, ENE },  { SW, ENE }, { S, NE },    { N, ENE },   { NW, ENE },
		{ N, ESE },  { NW, ESE }, { N, SE },   { WNW, ESE },
	};
	uint8_t ink = shade_slope(cell, slopes[number % ARRAY_LEN(slopes)], false, x, y);

	return number < ARRAY_LEN(slopes) ? ink : INK - ink;
}

/* All but each quarter, clockwise from the left, and then each alone. */
static uint8_t shade_quarters(const struct cell *cell, unsigned number, int x, int y)
{
	uint8_t falling = below(cell, NW, SE, x, y), rising = below(cell, SW, NE, x, y);
	unsigned side = number % 4;
	int ink = MIN(side == 0 || side == 3 ? falling : INK - falling,
		      side >= 2 ? rising : INK - rising);

	return (uint8_t)(number < 4 ? INK - ink : ink);
}

/* Clockwise from the lower right. */
static uint8_t shade_corner(const struct cell *cell, unsigned number, int x, int y)
{
	uint8_t ink = number % 2 ? below(cell, NW, SE, x, y) : below(cell, SW, NE, x, y);

	return number < 2 ? ink : INK - ink;
}

/* Rising, falling and both. */
static uint8_t shade_diagonals(const struct cell *cell, unsigned number, int x, int y)
{
	uint8_t rising = number != 1 ? line(cell, SW, NE, x, y) : 0;
	uint8_t falling = number != 0 ? line(cell, NW, SE, x, y) : 0;

	return MAX(rising, falling);
}

static uint8_t shade_diamond(const struct cell *cell, unsigned number, int x, int y)
{
	/* A bit for each of the sides. */
	static const uint8_t choices[] = { 1, 2, 4, 8, 5, 10, 12, 3, 9, 6, 14, 13, 11, 7, 15 };
	static const struct slope sides[] = { { W, N }, { N, E }, { W, S }, { S, E } };
	uint8_t most = 0;

	for (size_t side = 0; side < ARRAY_LEN(sides); side++) {
		uint8_t ink = choices[number] >> side & 1
				      ? shade_slope(cell, sides[side], true, x, y)
				      : 0;

		most = MAX(most, ink);
	}
	return most;
}

/* A point or a half of an ellipse, to the right. There is no ink outside the cell. */
static uint8_t shade_tip(const struct cell *cell, bool is_round, int x, int y)
{
	if (x >= cell->width || y < 0 || y >= cell->height)
		return 0;
	if (!is_round) {
		uint8_t upper = below(cell, NW, E, x, y), lower = INK - below(cell, SW, E, x, y);

		return MIN(upper, lower);
	}

	struct spot radius = { (float)MAX(cell->width - cell->stem, 1), (float)cell->height / 2 };
	float dx = ((float)x + 0.5F) / radius.x, dy = ((float)y + 0.5F) / radius.y - 1;
	float reach = hypotf(dx, dy);

	return greymap_shade((1 - reach) * reach / hypotf(dx / radius.x, dy / radius.y));
}

/* Powerline has each separator solid and as an outline, and then both facing the other way. */
static uint8_t shade_separator(const struct cell *cell, unsigned number, int x, int y)
{
	enum { POINTED, ROUND, FALLING, RISING };
	unsigned kind = number / 4;
	bool is_outline = number & 1;

	x = number & 2 ? cell->width - 1 - x : x;
	if (kind == FALLING)
		return shade_slope(cell, (struct slope){ NW, SE }, is_outline, x, y);
	if (kind == RISING)
		return is_outline ? line(cell, SW, NE, x, y) : INK - below(cell, SW, NE, x, y);

	int rim = cell->is_bitmap ? 1 : cell->bar;
	uint8_t solid = shade_tip(cell, kind, x, y);

	if (!is_outline)
		return solid;

	uint8_t right = shade_tip(cell, kind, x + cell->stem, y);
	uint8_t up = shade_tip(cell, kind, x, y - rim), down = shade_tip(cell, kind, x, y + rim);

	return (uint8_t)MAX(solid - MIN(right, MIN(up, down)), 0);
}

/* Those that are others laid over each other, and perhaps then shaded. */
static const struct {
	uint32_t codepoint, parts[3];
	bool is_shaded;
} combinations[] = {
	{ 0x1FB7C, { U'▏', U'▁' }, false },
	{ 0x1FB7D, { U'▏', U'▔' }, false },
	{ 0x1FB7E, { U'▕', U'▔' }, false },
	{ 0x1FB7F, { U'▕', U'▁' }, false },
	{ 0x1FB80, { U'▔', U'▁' }, false },
	{ 0x1FB81, { 0x1FB80, 0x1FB77, 0x1FB79 }, false },
	{ 0x1FB8C, { U'▌' }, true },
	{ 0x1FB8D, { U'▐' }, true },
	{ 0x1FB8E, { U'▀' }, true },
	{ 0x1FB8F, { U'▄' }, true },
	{ 0x1FB91, { U'▀', 0x1FB90 }, false },
	{ 0x1FB92, { U'▄', 0x1FB90 }, false },
	{ 0x1FB94, { U'▐', 0x1FB90 }, false },
	{ 0x1FB9A, { 0x1FB6D, 0x1FB6F }, false },
	{ 0x1FB9B, { 0x1FB6C, 0x1FB6E }, false },
	{ 0x1FB9C, { U'◤' }, true },
	{ 0x1FB9D, { U'◥' }, true },
	{ 0x1FB9E, { U'◢' }, true },
	{ 0x1FB9F, { U'◣' }, true },
};

static bool draw_combination(const struct cell *cell, uint32_t codepoint)
{
	for (size_t i = 0; i < ARRAY_LEN(combinations); i++) {
		uint8_t *pixel = cell->map->coverage;

		if (combinations[i].codepoint != codepoint)
			continue;
		for (size_t j = 0; j < ARRAY_LEN(combinations[i].parts); j++)
			draw(cell, combinations[i].parts[j]);
		for (int y = 0; combinations[i].is_shaded && y < cell->height; y++)
			for (int x = 0; x < cell->width; x++, pixel++)
				*pixel = *pixel * shade_grey(cell, U'▒' - U'░', x, y) / INK;
		return true;
	}
	return false;
}

/*
 * The first range that holds a character draws it, either whole or pixel by pixel. It is told how
 * far into the range the character is.
 */
static const struct range {
	uint32_t first, last;
	void (*draw)(const struct cell *cell, unsigned number);
	uint8_t (*shade)(const struct cell *cell, unsigned number, int x, int y);
} ranges[] = {
	{ U'⎺', U'⎽', .draw = draw_scan_line },
	{ U'┄', U'┋', .draw = draw_more_dashes },
	{ U'╌', U'╏', .draw = draw_two_dashes },
	{ U'╭', U'╰', .shade = shade_arc },
	{ U'╱', U'╳', .shade = shade_diagonals },
	{ U'─', U'╿', .draw = draw_box },
	{ U'░', U'▓', .shade = shade_grey },
	{ U'▀', U'▕', .draw = draw_bar },
	{ U'▖', U'▟', .draw = draw_quadrants },
	{ U'◢', U'◥', .shade = shade_corner },
	{ 0x2800, 0x28FF, .draw = draw_braille },
	{ 0xE0B0, 0xE0BF, .shade = shade_separator },
	{ UNICODE_SEPARATED_SEXTANTS, 0x1CE8F, .draw = draw_separated_mosaic },
	{ UNICODE_SEXTANTS, 0x1FB3B, .draw = draw_mosaic },
	{ 0x1FB3C, 0x1FB67, .shade = shade_smooth_mosaic },
	{ 0x1FB68, 0x1FB6F, .shade = shade_quarters },
	{ 0x1FB70, 0x1FB7B, .draw = draw_inner_eighth },
	{ 0x1FB82, 0x1FB8B, .draw = draw_further_bar },
	{ 0x1FB90, 0x1FB90, .shade = shade_inverse_grey },
	{ 0x1FB95, 0x1FB97, .shade = shade_pattern },
	{ 0x1FB98, 0x1FB99, .shade = shade_hatch },
	{ 0x1FBA0, 0x1FBAE, .shade = shade_diamond },
	{ 0x1FBAF, 0x1FBAF, .draw = draw_line_with_stroke },
};

static void shade_all(const struct cell *cell, const struct range *range, unsigned number)
{
	uint8_t *pixel = cell->map->coverage;

	for (int y = 0; y < cell->height; y++) {
		for (int x = 0; x < cell->width; x++, pixel++) {
			uint8_t ink = range->shade(cell, number, x, y);

			*pixel = MAX(*pixel, ink);
		}
	}
}

static bool draw(const struct cell *cell, uint32_t codepoint)
{
	if (codepoint < ranges[0].first)
		return false;
	for (const struct range *range = ranges; range < ranges + ARRAY_LEN(ranges); range++) {
		if (codepoint < range->first || codepoint > range->last)
			continue;
		if (range->draw)
			range->draw(cell, codepoint - range->first);
		else
			shade_all(cell, range, codepoint - range->first);
		return true;
	}
	return draw_combination(cell, codepoint);
}

bool shapes_draw(const struct greymap *map, uint32_t codepoint, const struct shape_style *style)
{
	struct cell cell = {
		map, map->width, map->height, style->stem, style->bar, style->is_bitmap
	};

	return draw(&cell, codepoint);
}
