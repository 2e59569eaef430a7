#include "fonts/design.h"

enum { WIDE_COLUMNS = 0x3FF, NARROW_COLUMNS = 0x3FC };
enum { ANTOS_ITALIC_ROWS = 6, ANTOS_UNDERLINE = 8 };
enum { ITALIC_ROWS = 7, UNDERLINE = FONT_HEIGHT - 1 };

static void style_antos(uint16_t rows[FONT_HEIGHT], bool bold, bool italic)
{
	for (int y = 0; italic && y < ANTOS_ITALIC_ROWS; y++)
		rows[y] >>= 1;
	for (int y = 0; bold && y < FONT_HEIGHT; y++)
		rows[y] |= rows[y] >> 1;
}

static void underline_antos(uint16_t rows[FONT_HEIGHT])
{
	rows[ANTOS_UNDERLINE] = WIDE_COLUMNS;
}

static void style(uint16_t rows[FONT_HEIGHT], bool bold, bool italic, unsigned columns)
{
	for (int y = 0; italic && y < ITALIC_ROWS; y++)
		rows[y] = rows[y] >> 1 & columns;
	for (int y = 0; bold && y < FONT_HEIGHT; y++)
		rows[y] |= rows[y] >> 1 & ~(rows[y] << 1) & columns;
}

static void style_tv(uint16_t rows[FONT_HEIGHT], bool bold, bool italic)
{
	style(rows, bold, italic, WIDE_COLUMNS);
}

static void style_narrow(uint16_t rows[FONT_HEIGHT], bool bold, bool italic)
{
	style(rows, bold, italic, NARROW_COLUMNS);
}

/* The line stops short of a descender on both sides. */
static void underline(uint16_t rows[FONT_HEIGHT], unsigned columns)
{
	unsigned near = rows[UNDERLINE - 1] | rows[UNDERLINE];

	rows[UNDERLINE] |= columns & ~(near | near << 1 | near >> 1);
}

static void underline_tv(uint16_t rows[FONT_HEIGHT])
{
	underline(rows, WIDE_COLUMNS);
}

static void underline_narrow(uint16_t rows[FONT_HEIGHT])
{
	underline(rows, NARROW_COLUMNS);
}

const struct design designs[DESIGN_COUNT] = {
	[DESIGN_ANTOS] = { .name = "antos",
			   .width = FONT_WIDTH,
			   .columns = WIDE_COLUMNS,
			   .mark_rows = 2,
			   .baseline = 8,
			   .underline_row = ANTOS_UNDERLINE,
			   .strikeout_row = 5,
			   .style = style_antos,
			   .underline = underline_antos },
	[DESIGN_TV] = { .name = "tv",
			.width = FONT_WIDTH,
			.columns = WIDE_COLUMNS,
			.mark_rows = 3,
			.baseline = 10,
			.underline_row = UNDERLINE,
			.strikeout_row = 6,
			.style = style_tv,
			.underline = underline_tv },
	[DESIGN_NARROW] = { .name = "narrow",
			    .width = NARROW_WIDTH,
			    .columns = NARROW_COLUMNS,
			    .mark_rows = 3,
			    .baseline = 10,
			    .underline_row = UNDERLINE,
			    .strikeout_row = 6,
			    .style = style_narrow,
			    .underline = underline_narrow },
};
