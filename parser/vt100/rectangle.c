/* The VT420's operations on rectangles, which pay no heed to margins but in origin mode. */
#include "parser/vt100/vt100.h"

enum { RECTANGLE_PARAMETERS = 4 };

/* The four parameters from `index` on. The bottom may come out above the top, and so on. */
static struct rectangle rectangle_at(const struct vt100 *vt, int index)
{
	struct rectangle area = vt100_addressable(vt);

	return (struct rectangle){
		.top = area.top + vt100_parameter_or(vt, index, 1) - 1,
		.left = area.left + vt100_parameter_or(vt, index + 1, 1) - 1,
		.bottom = MIN(area.top + vt100_parameter_or(vt, index + 2, GRID_MAX_ROWS) - 1,
			      area.bottom),
		.right = MIN(area.left + vt100_parameter_or(vt, index + 3, GRID_MAX_COLS) - 1,
			     area.right),
	};
}

static bool is_empty(struct rectangle area)
{
	return area.top > area.bottom || area.left > area.right;
}

static void erase_area(struct vt100 *vt, enum protection respected)
{
	struct rectangle area = rectangle_at(vt, 0);

	for (int y = area.top; y <= area.bottom && !is_empty(area); y++)
		vt100_erase_cells(vt, vt100_row(vt, y), area.left, area.right, respected);
}

static void erase(struct vt100 *vt)
{
	erase_area(vt, PROTECTION_NONE);
}

static void erase_selectively(struct vt100 *vt)
{
	erase_area(vt, PROTECTION_DEC);
}

static void fill(struct vt100 *vt)
{
	struct rectangle area = rectangle_at(vt, 1);
	int code = vt100_parameter(vt, 0);
	bool printable =
		(code >= ' ' && code < ASCII_DELETE) || (code >= C1_END && code <= UINT8_MAX);
	uint32_t codepoint = printable ? vt100_translate(vt, code) : 0;

	for (int y = area.top; y <= area.bottom && !is_empty(area) && codepoint; y++)
		vt100_fill_cells(vt, vt100_row(vt, y), area.left, area.right + 1, codepoint, 1);
}

static void alignment_pattern(struct vt100 *vt)
{
	vt->margins = vt100_whole_screen(vt);
	vt100_set_modes(vt, MODE_ORIGIN, false);
	vt100_clear_page(vt);
	for (int y = 0; y < vt->size.rows; y++)
		for (int x = 0; x < vt->size.cols; x++)
			row_put(vt100_row(vt, y), x, 'E', screen_plain_pen(vt->screen), 0);
	vt100_home(vt);
}

/* By way of a spare row, because the two stretches may overlap and cut wide characters. */
static void copy_cells(struct vt100 *vt, struct grid_point to, struct grid_point from, int count)
{
	cell_t cells[GRID_MAX_COLS];
	word_t words[GRID_MAX_COLS];
	rgb_pen_t rgb[GRID_MAX_COLS];
	struct row spare = { .cells = cells, .words = words, .rgb = rgb };
	struct row *row = vt100_row(vt, to.y);

	row_copy(&spare, 0, vt100_row(vt, from.y), 0, vt->size.cols);
	vt100_split(vt, &spare, from.x);
	vt100_split(vt, &spare, from.x + count);
	vt100_split(vt, row, to.x);
	vt100_split(vt, row, to.x + count);
	row_copy(row, to.x, &spare, from.x, count);
}

static void copy(struct vt100 *vt)
{
	enum { TARGET_TOP = 5, TARGET_LEFT };
	struct rectangle from = rectangle_at(vt, 0), area = vt100_addressable(vt);
	int top = area.top + vt100_parameter_or(vt, TARGET_TOP, 1) - 1;
	int left = area.left + vt100_parameter_or(vt, TARGET_LEFT, 1) - 1;
	int height = MIN(from.bottom - from.top, area.bottom - top) + 1;
	int width = MIN(from.right - from.left, area.right - left) + 1;

	for (int i = 0; i < height && width > 0; i++) {
		int y = top > from.top ? height - 1 - i : i;

		copy_cells(vt, (struct grid_point){ top + y, left },
			   (struct grid_point){ from.top + y, from.left }, width);
	}
}

static void restyle(struct vt100 *vt, cell_t cleared, cell_t toggled)
{
	struct rectangle area = rectangle_at(vt, 0), bounds = vt100_addressable(vt);

	for (int y = area.top; y <= area.bottom; y++) {
		cell_t *cells = vt100_row(vt, y)->cells;
		int left = vt->exact_extent || y == area.top ? area.left : bounds.left;
		int right = vt->exact_extent || y == area.bottom ? area.right : bounds.right;

		for (int x = left; x <= right; x++)
			cells[x] = (cells[x] & ~cleared) ^ toggled;
	}
}

static int style_parameters_end(const struct vt100 *vt)
{
	return MAX(vt100_parameter_count(vt), RECTANGLE_PARAMETERS + 1);
}

static void change_styles(struct vt100 *vt)
{
	cell_t cleared = 0, set = 0;

	for (int i = RECTANGLE_PARAMETERS; i < style_parameters_end(vt); i++) {
		int number = vt100_parameter(vt, i);
		cell_t off = number ? sgr_style_cleared_by(number) : CELL_STYLE_MASK;

		set = (set & ~off) | sgr_style_set_by(number);
		cleared |= off | set;
	}
	restyle(vt, cleared, set);
}

static void reverse_styles(struct vt100 *vt)
{
	const cell_t all = CELL_BOLD | CELL_UNDERLINE | CELL_FLASH | CELL_REVERSE;
	cell_t toggled = 0;

	for (int i = RECTANGLE_PARAMETERS; i < style_parameters_end(vt); i++)
		toggled ^= vt100_parameter(vt, i) ? sgr_style_set_by(vt100_parameter(vt, i)) : all;
	restyle(vt, 0, toggled);
}

static void select_extent(struct vt100 *vt)
{
	enum { EXTENT_RECTANGLE = 2 };

	if (vt100_parameter(vt, 0) <= EXTENT_RECTANGLE)
		vt->exact_extent = vt100_parameter(vt, 0) == EXTENT_RECTANGLE;
}

/* The sum of one cell is its character, so this reads the screen. */
static void report_checksum(struct vt100 *vt)
{
	struct rectangle area = rectangle_at(vt, 2);
	uint16_t sum = 0;

	if (!vt->context->options.screen_reports)
		return;
	for (int y = area.top; y <= area.bottom; y++)
		for (int x = area.left; x <= area.right; x++)
			sum += word_codepoint(row_get(vt100_row(vt, y), x));
	vt100_reply(vt, REPLY_DCS "%d!~%04X" REPLY_ST, vt100_parameter(vt, 0), sum);
}

const struct sequence_row vt100_rectangle_sequences[] = {
	{ CSI_WITH('$', 'z'), LEVEL_VT400, erase },		/* DECERA */
	{ CSI_WITH('$', '{'), LEVEL_VT400, erase_selectively }, /* DECSERA */
	{ CSI_WITH('$', 'x'), LEVEL_VT400, fill },		/* DECFRA */
	{ CSI_WITH('$', 'v'), LEVEL_VT400, copy },		/* DECCRA */
	{ CSI_WITH('$', 'r'), LEVEL_VT400, change_styles },	/* DECCARA */
	{ CSI_WITH('$', 't'), LEVEL_VT400, reverse_styles },	/* DECRARA */
	{ CSI_WITH('*', 'x'), LEVEL_VT400, select_extent },	/* DECSACE */
	{ CSI_WITH('*', 'y'), LEVEL_VT100, report_checksum },	/* DECRQCRA */
	{ ESC_WITH('#', '8'), LEVEL_VT100, alignment_pattern }, /* DECALN */
	{ 0 },
};
