/* Glyphs with sloping or round edges: smooth mosaics, triangles, diagonals and Powerline. */
#include <stdbool.h>
#include <stdlib.h>

#include "fonts/compiler/compiler.h"

enum {
	UNICODE_BELOW_SLOPES = 0x1FB3C,
	UNICODE_ABOVE_SLOPES = 0x1FB52,
	UNICODE_THREE_QUARTERS = 0x1FB68,
	UNICODE_ONE_QUARTER = 0x1FB6C,
	UNICODE_DIAMOND_SIDES = 0x1FBA0,
	UNICODE_LINE_WITH_STROKE = 0x1FBAF,
	POWERLINE_ARROWS = 0xE0B0,
	POWERLINE_ROUNDS = 0xE0B4,
	POWERLINE_SLANTS = 0xE0B8,
};

/* Points on the cell's edge, by the compass. WNW and its like are where mosaic blocks meet. */
enum place { NW, N, NE, ENE, E, ESE, SE, S, SW, WSW, W, WNW };

/* In halves of the cell's width and sixths of its height. */
static const struct point {
	int x, y;
} places[] = {
	[NW] = { 0, 0 }, [N] = { 1, 0 },   [NE] = { 2, 0 }, [ENE] = { 2, 2 },
	[E] = { 2, 3 },	 [ESE] = { 2, 4 }, [SE] = { 2, 6 }, [S] = { 1, 6 },
	[SW] = { 0, 6 }, [WSW] = { 0, 4 }, [W] = { 0, 3 },  [WNW] = { 0, 2 },
};

/* In half pixels, so that the middle of every pixel is a whole number. */
static struct point locate(enum place place)
{
	return (struct point){ places[place].x * cell_width, places[place].y * FONT_HEIGHT / 3 };
}

/* From left to right. */
struct slope {
	enum place from, to;
};

/* How far below the slope a pixel is, times the slope's length. */
static int depth(struct slope slope, int x, int y)
{
	struct point from = locate(slope.from), to = locate(slope.to);

	return (to.x - from.x) * (2 * y + 1 - from.y) - (to.y - from.y) * (2 * x + 1 - from.x);
}

static bool is_below(struct slope slope, int x, int y)
{
	return depth(slope, x, y) >= 0;
}

/* Within a pixel of the slope, measured along the row. */
static bool is_on(struct slope slope, int x, int y)
{
	return abs(depth(slope, x, y)) <= 2 * abs(locate(slope.to).y - locate(slope.from).y);
}

static struct bitmap draw(bool (*has_ink)(struct slope, int, int), enum place from, enum place to)
{
	struct bitmap bitmap = { 0 };

	for (int y = 0; y < FONT_HEIGHT; y++)
		for (int x = 0; x < cell_width; x++)
			if (has_ink((struct slope){ from, to }, x, y))
				bitmap.rows[y] |= bitmap_column(x);
	return bitmap;
}

static struct bitmap below(enum place from, enum place to)
{
	return draw(is_below, from, to);
}

static struct bitmap above(enum place from, enum place to)
{
	return bitmap_inverse(below(from, to));
}

static struct bitmap line(enum place from, enum place to)
{
	return draw(is_on, from, to);
}

static void add_smooth_mosaics(struct font *font)
{
	static const struct slope slopes[] = {
		{ WSW, S },  { WSW, SE }, { WNW, S },  { WNW, SE },  { NW, S },	   { WNW, N },
		{ WNW, NE }, { WSW, N },  { WSW, NE }, { SW, N },    { WSW, ENE }, { S, ESE },
		{ SW, ESE }, { S, ENE },  { SW, ENE }, { S, NE },    { N, ENE },   { NW, ENE },
		{ N, ESE },  { NW, ESE }, { N, SE },   { WNW, ESE },
	};
	const struct bitmap quarters[] = {
		bitmap_both(below(NW, SE), above(SW, NE)),
		bitmap_both(above(NW, SE), above(SW, NE)),
		bitmap_both(above(NW, SE), below(SW, NE)),
		bitmap_both(below(NW, SE), below(SW, NE)),
	};

	for (size_t i = 0; i < ARRAY_LEN(slopes); i++) {
		compiler_add(font, UNICODE_BELOW_SLOPES + i, below(slopes[i].from, slopes[i].to));
		compiler_add(font, UNICODE_ABOVE_SLOPES + i, above(slopes[i].from, slopes[i].to));
	}
	for (size_t i = 0; i < ARRAY_LEN(quarters); i++) {
		compiler_add(font, UNICODE_ONE_QUARTER + i, quarters[i]);
		compiler_add(font, UNICODE_THREE_QUARTERS + i, bitmap_inverse(quarters[i]));
	}
	compiler_add(font, U'◢', below(SW, NE));
	compiler_add(font, U'◣', below(NW, SE));
	compiler_add(font, U'◤', above(SW, NE));
	compiler_add(font, U'◥', above(NW, SE));
}

static void add_diagonals(struct font *font)
{
	/* A bit for each of the sides. */
	static const char choices[] = { 1, 2, 4, 8, 5, 10, 12, 3, 9, 6, 14, 13, 11, 7, 15 };
	const struct bitmap sides[] = { line(W, N), line(N, E), line(W, S), line(S, E) };
	struct bitmap stroked = *font_find(font, U'─');

	for (size_t i = 0; i < ARRAY_LEN(choices); i++) {
		struct bitmap bitmap = { 0 };

		for (size_t side = 0; side < ARRAY_LEN(sides); side++)
			if (choices[i] >> side & 1)
				bitmap = bitmap_either(bitmap, sides[side]);
		compiler_add(font, UNICODE_DIAMOND_SIDES + i, bitmap);
	}
	bitmap_fill(&stroked, cell_width / 2 - 1, 3, cell_width / 2 + 1, FONT_HEIGHT - 3);
	compiler_add(font, UNICODE_LINE_WITH_STROKE, stroked);
	compiler_add(font, U'╱', line(SW, NE));
	compiler_add(font, U'╲', line(NW, SE));
	compiler_add(font, U'╳', bitmap_either(line(SW, NE), line(NW, SE)));
}

/* The right half of an ellipse as tall as the cell. */
static struct bitmap draw_round(void)
{
	int radius_x = 2 * cell_width - 4, radius_y = FONT_HEIGHT;
	struct bitmap bitmap = { 0 };

	for (int y = 0; y < FONT_HEIGHT; y++) {
		for (int x = 0; x < cell_width; x++) {
			int dx = (2 * x + 1) * radius_y, dy = (2 * y + 1 - radius_y) * radius_x;

			if (dx * dx + dy * dy <= radius_x * radius_x * radius_y * radius_y)
				bitmap.rows[y] |= bitmap_column(x);
		}
	}
	return bitmap;
}

/* Powerline has each separator solid and as an outline, and then both facing the other way. */
static void add_separators(struct font *font, uint32_t first, struct bitmap solid,
			   struct bitmap outline)
{
	compiler_add(font, first, solid);
	compiler_add(font, first + 1, outline);
	compiler_add(font, first + 2, bitmap_mirrored(solid));
	compiler_add(font, first + 3, bitmap_mirrored(outline));
}

/* The last two pixels of each row, and whatever the row above or below does not cover. */
static struct bitmap rim(struct bitmap solid)
{
	struct bitmap outline = solid;

	for (int y = 1; y < FONT_HEIGHT - 1; y++)
		outline.rows[y] &= ~(solid.rows[y] << 2 & solid.rows[y - 1] & solid.rows[y + 1]);
	return outline;
}

void wedges_add(struct font *font)
{
	struct bitmap arrow = bitmap_both(below(NW, E), above(SW, E));

	add_smooth_mosaics(font);
	add_diagonals(font);
	add_separators(font, POWERLINE_ARROWS, arrow, rim(arrow));
	add_separators(font, POWERLINE_ROUNDS, draw_round(), rim(draw_round()));
	add_separators(font, POWERLINE_SLANTS, below(NW, SE), line(NW, SE));
	add_separators(font, POWERLINE_SLANTS + 4, above(SW, NE), line(SW, NE));
}
