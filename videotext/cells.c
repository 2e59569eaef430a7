/* The cell buffer, drawing in it, and which character each glyph is. */
#include <locale.h>
#include <string.h>
#include <uchar.h>
#include <wchar.h>

#include "videotext/private.h"

enum { REPLACEMENT = 0xFFFD, UNICODE_MAX = 0x10FFFF };
enum { PATTERNS = 64, LEFT_HALF = 0x15, RIGHT_HALF = 0x2A, UNICODE_SEXTANTS = 0x1FB00 };
enum { SYMBOLS = 192, LATIN_LETTERS = 448 };

_Static_assert(sizeof(struct sys_videotext_cell) == 4, "the specification's cell");
_Static_assert(sizeof(struct sys_videotext_event) == 32, "programs allocate events");

struct grid grid;

/* Glyphs 192 to 383. A question mark is one that Unicode lacks. */
static const char16_t symbols[] =
	u"─│┌┐└┘├┤┬┴┼═║╔╗╚╝╠╣╦╩╬╭╮╯╰━┃╴╵╶╷"
	u"←↑→↓↔↕▲▼◀▶■□●○◆◇£€¥¢¤§¶°±·•…–—«»"
	u"????????????????⏻⚠✓✗ℹ⚙⌂♥★☆⏵⏸⏹⏺⏴⏏"
	u"????????????????????????????????"
	u"‘’“”¡¿©®™µ¬¼½¾²³≤≥≠≈∞√♪☺♠♣♦↵►◄\u00A0\uFFFD"
	u"▀▁▂▃▄▅▆▇▉▊▋▍▎▏░▒▓▔▕▖▗▘▙▚▛▜▝▞▟\uE0B0\uE0B1\uE0B2";

/* Unicode's sextants leave out the four patterns that it had already. */
static uint32_t mosaic_character(int pattern)
{
	if (pattern % LEFT_HALF == 0)
		return u" ▌▐█"[pattern / LEFT_HALF];
	return UNICODE_SEXTANTS + pattern - 1 - (pattern > LEFT_HALF) - (pattern > RIGHT_HALF);
}

/* The mosaic that has a block wherever a quarter of the bitmap is ink. */
static uint32_t likeness(const uint16_t *bitmap)
{
	int pattern = 0, ink[6] = { 0 }, total = 0;

	for (int y = 0; y < SYS_VIDEOTEXT_GLYPH_HEIGHT; y++) {
		ink[y / 4 * 2] += __builtin_popcount(bitmap[y] >> 5);
		ink[y / 4 * 2 + 1] += __builtin_popcount(bitmap[y] & 0x1F);
		total |= bitmap[y];
	}
	for (int block = 0; block < 6; block++)
		pattern |= (ink[block] >= 5) << block;
	return total && !pattern ? u'·' : mosaic_character(pattern);
}

uint32_t glyph_character(int index)
{
	bool is_symbol = index >= SYMBOLS && index < SYS_VIDEOTEXT_SEPARATED_MOSAICS;

	if (index <= '~')
		return MAX(index, ' ');
	if (is_symbol && symbols[index - SYMBOLS] != '?')
		return symbols[index - SYMBOLS];
	if (index >= LATIN_LETTERS && index < SYS_VIDEOTEXT_USER_GLYPHS)
		return u'À' + index - LATIN_LETTERS;
	if (index > SYS_VIDEOTEXT_MOSAICS && index < SYMBOLS)
		return mosaic_character(index % PATTERNS);
	if (terminal.features & SYS_VIDEOTEXT_HAS_GLYPHS)
		return SYS_VIDEOTEXT_GLYPH_CHARACTERS + index;
	if (index >= SYS_VIDEOTEXT_USER_GLYPHS)
		return terminal_glyph(index) ? likeness(terminal_glyph(index)) : '?';
	return is_symbol ? '?' : mosaic_character(index % PATTERNS);
}

/* 0 if it has none. */
static int glyph_of(uint32_t character)
{
	uint32_t index = character - SYS_VIDEOTEXT_GLYPH_CHARACTERS;

	if (character <= '~')
		return MAX(character, ' ');
	if (index < SYS_VIDEOTEXT_GLYPHS)
		return MAX(index, ' ');
	for (index = '~' + 1; index < SYS_VIDEOTEXT_USER_GLYPHS; index++)
		if (glyph_character(index) == character)
			return index;
	return 0;
}

int utf8_read(const char *text, size_t size, uint32_t *character)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	uint8_t first = *text;
	int length = first < 0xC2 || first > 0xF4 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
	uint32_t value = first & 0x7F >> length;

	*character = first < 0x80 ? first : REPLACEMENT;
	for (int i = 1; i < length; i++) {
		if ((size_t)i == size)
			return 0;
		if ((text[i] & 0xC0) != 0x80)
			return i;
		value = value << 6 | (text[i] & 0x3F);
	}
	if (length > 1 && value >= least[length] && value <= UNICODE_MAX && value >> 11 != 0x1B)
		*character = value;
	return length;
}

/* The terminal has UTF-8, whatever locale the program has chosen. */
static int character_width(uint32_t character)
{
	static locale_t utf8;

	if (!utf8)
		utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);

	locale_t before = uselocale(utf8);
	int width = wcwidth((wchar_t)character);

	uselocale(before);
	return width < 0 ? character >= u'\u00A0' : width;
}

static void move_row(int row, int kept, int cols)
{
	int from = row * grid.size.cols, to = row * cols;

	memmove(grid.cells + to, grid.cells + from, kept * sizeof(*grid.cells));
	memmove(grid.others + to, grid.others + from, kept * sizeof(*grid.others));
}

bool grid_fit(void)
{
	struct size old = grid.size;
	struct size size = { MIN(terminal.size.cols, MAX_COLS), MIN(terminal.size.rows, MAX_ROWS) };
	int rows = MIN(old.rows, size.rows);

	if (size.cols == old.cols && size.rows == old.rows)
		return false;
	for (int i = 0; i < rows; i++)
		move_row(size.cols > old.cols ? rows - 1 - i : i, MIN(old.cols, size.cols),
			 size.cols);
	grid.size = size;
	for (int row = 0; row < size.rows; row++)
		for (int col = row < rows ? old.cols : 0; col < size.cols; col++)
			sys_videotext_put(col, row, ' ', 7, 0, 0);
	terminal.is_stale = true;
	return true;
}

struct sys_videotext_cell *sys_videotext_cells(void)
{
	return grid.cells;
}

int sys_videotext_cols(void)
{
	return grid.size.cols;
}

int sys_videotext_rows(void)
{
	return grid.size.rows;
}

static bool is_on_screen(int col, int row)
{
	return col >= 0 && col < grid.size.cols && row >= 0 && row < grid.size.rows;
}

void sys_videotext_clear(int fg, int bg)
{
	for (int i = 0, count = grid.size.cols * grid.size.rows; i < count; i++)
		grid.cells[i] = (struct sys_videotext_cell){ ' ', fg, bg, 0 };
	grid.has_others = false;
}

void sys_videotext_put(int col, int row, int glyph, int fg, int bg, unsigned styles)
{
	unsigned attributes =
		(styles & ~SYS_VIDEOTEXT_GLYPH_HIGH) | (glyph >> 8 & SYS_VIDEOTEXT_GLYPH_HIGH);

	if (is_on_screen(col, row))
		grid.cells[row * grid.size.cols + col] =
			(struct sys_videotext_cell){ glyph, fg, bg, attributes };
}

int sys_videotext_text(int col, int row, const char *text, int fg, int bg, unsigned styles)
{
	while (text && *text && col < INT32_MAX - 1) {
		uint32_t character;

		text += utf8_read(text, SIZE_MAX, &character);

		int glyph = glyph_of(character), width = glyph ? 1 : character_width(character);

		if (!glyph && width && is_on_screen(col, row)) {
			grid.others[row * grid.size.cols + col] = character;
			grid.has_others = true;
			glyph = width == 1 ? GLYPH_OTHER : GLYPH_WIDE_LEFT;
		}
		for (int half = 0; half < width; half++)
			sys_videotext_put(col++, row, half ? GLYPH_WIDE_RIGHT : glyph, fg, bg,
					  styles);
	}
	return col;
}

void sys_videotext_plot(int x, int y, int colour)
{
	if (x < 0 || y < 0 || !is_on_screen(x / 2, y / 3))
		return;

	struct sys_videotext_cell cell = grid.cells[y / 3 * grid.size.cols + x / 2];
	int glyph = cell_glyph(cell), set = glyph - glyph % PATTERNS,
	    block = 1 << (y % 3 * 2 + x % 2);

	if (set != SYS_VIDEOTEXT_MOSAICS && set != SYS_VIDEOTEXT_SEPARATED_MOSAICS) {
		if (colour < 0)
			return;
		glyph = SYS_VIDEOTEXT_MOSAICS;
		cell.attributes = 0;
	}
	sys_videotext_put(x / 2, y / 3, colour < 0 ? glyph & ~block : glyph | block,
			  colour < 0 ? cell.fg : colour, cell.bg, cell.attributes);
}
