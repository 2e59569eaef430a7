/* Box drawing: lines from the middle of the cell to its edges. */
#include <stdbool.h>

#include "fonts/compiler/compiler.h"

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

/*
 * Light lines are two pixels thick both ways, so that they do not flicker when interlaced. A
 * double line is a thick one, with a light one cut out of it.
 */
enum { THIN = 2, THICK = 3, TWIN = 3 * THIN };

static int thickness(char weight)
{
	return weight == DOUBLE ? TWIN : weight == HEAVY ? THICK : weight == LIGHT ? THIN : 0;
}

struct span {
	int from, to;
};

/* What a line covers, in the middle of `length` pixels. */
static struct span centred(int width, int length)
{
	int to = length / 2 + width / 2;

	return (struct span){ to - width, to };
}

/*
 * Draws from an edge to the far side of a line across the middle that is `crossed` pixels thick,
 * or to its near side if that is negative.
 */
static void draw_arm(struct bitmap *bitmap, enum side side, int width, int crossed)
{
	bool upright = side == UP || side == DOWN;
	struct span x = centred(upright ? width : crossed, cell_width);
	struct span y = centred(upright ? crossed : width, FONT_HEIGHT);

	bitmap_fill(bitmap, side == LEFT ? 0 : x.from, side == UP ? 0 : y.from,
		    side == RIGHT ? cell_width : x.to, side == DOWN ? FONT_HEIGHT : y.to);
}

static struct bitmap draw_box(const char *arms)
{
	struct bitmap ink = { 0 }, gap = { 0 }, bridge = { 0 };

	for (int side = UP; side < SIDES; side++) {
		char before = arms[(side + SIDES - 1) % SIDES], after = arms[(side + 1) % SIDES];
		int crossed = MAX(thickness(before), thickness(after));
		bool through = arms[(side + 2) % SIDES] == arms[side];

		draw_arm(&ink, side, thickness(arms[side]), MAX(crossed, THIN));
		if (arms[side] == DOUBLE)
			draw_arm(&gap, side, THIN, crossed == THIN && !through ? -THIN : THIN);
		else if (arms[side] == LIGHT && through)
			draw_arm(&bridge, side, THIN, 0);
	}
	for (int y = 0; y < FONT_HEIGHT; y++)
		ink.rows[y] = (ink.rows[y] & ~gap.rows[y]) | bridge.rows[y];
	return ink;
}

/* A line with `dashes` gaps in it, the last at the edge of the cell. */
static struct bitmap draw_dashes(bool upright, int width, int dashes)
{
	struct span x = centred(width, cell_width), y = centred(width, FONT_HEIGHT);
	int length = upright ? FONT_HEIGHT : cell_width, gap = dashes == 2 ? 2 : 1;
	struct bitmap bitmap = { 0 };

	for (int dash = 0; dash < dashes; dash++) {
		*(upright ? &y : &x) =
			(struct span){ length * dash / dashes, length * (dash + 1) / dashes - gap };
		bitmap_fill(&bitmap, x.from, y.from, x.to, y.to);
	}
	return bitmap;
}

/* Unicode has them in fours: level and upright, each light and heavy. */
static void add_dashes(struct font *font, uint32_t first, int dashes)
{
	for (int i = 0; i < 4; i++)
		compiler_add(font, first + i, draw_dashes(i / 2, i % 2 ? THICK : THIN, dashes));
}

/* A quarter of a ring, from the middle of the left or right edge to the top or bottom. */
static struct bitmap draw_arc(bool right, bool down)
{
	/* In half pixels, so that the middle of every pixel is a whole number. */
	int radius = cell_width - 2, inner = radius - 2, outer = radius + 2;
	struct bitmap bitmap = { 0 };

	for (int y = 0; y < FONT_HEIGHT; y++) {
		for (int x = 0; x < cell_width; x++) {
			int along = (2 * x + 1 - cell_width) * (right ? 1 : -1);
			int across = (2 * y + 1 - FONT_HEIGHT) * (down ? 1 : -1);
			int dx = MAX(radius - along, 0), dy = MAX(radius - across, 0);
			int square = dx * dx + dy * dy;

			if (square > inner * inner && square < outer * outer)
				bitmap.rows[y] |= bitmap_column(x);
		}
	}
	return bitmap;
}

void boxes_add(struct font *font)
{
	static const struct {
		uint32_t codepoint;
		int top;
	} scan_lines[] = { { U'⎺', 1 }, { U'⎻', 3 }, { U'⎼', 7 }, { U'⎽', 9 } };

	for (size_t i = 0; i < ARRAY_LEN(boxes); i++)
		compiler_add(font, boxes[i].codepoint, draw_box(boxes[i].arms));
	add_dashes(font, U'╌', 2);
	add_dashes(font, U'┄', 3);
	add_dashes(font, U'┈', 4);
	compiler_add(font, U'╭', draw_arc(true, true));
	compiler_add(font, U'╮', draw_arc(false, true));
	compiler_add(font, U'╯', draw_arc(false, false));
	compiler_add(font, U'╰', draw_arc(true, false));
	for (size_t i = 0; i < ARRAY_LEN(scan_lines); i++) {
		struct bitmap bitmap = { 0 };

		bitmap_fill(&bitmap, 0, scan_lines[i].top, cell_width, scan_lines[i].top + THIN);
		compiler_add(font, scan_lines[i].codepoint, bitmap);
	}
}
