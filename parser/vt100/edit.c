/* The sequences that erase, insert, delete and scroll, and those that size a row. */
#include "parser/vt100/vt100.h"

enum { ERASE_TO_END, ERASE_TO_START, ERASE_ALL, ERASE_HISTORY };

/* After an edit the cursor stays where it is, if its row is still long enough. */
static void settle(struct vt100 *vt)
{
	vt100_move_to(vt, vt->y, vt->x);
}

static void erase_line_part(struct vt100 *vt, enum protection respected)
{
	int part = vt100_parameter(vt, 0);

	if (part > ERASE_ALL)
		return;
	vt100_erase_cells(vt, vt100_row(vt, vt->y), part == ERASE_TO_END ? vt->x : 0,
			  part == ERASE_TO_START ? vt->x : vt->size.cols - 1, respected);
	settle(vt);
}

static void erase_rows(struct vt100 *vt, int from, int to, enum protection respected)
{
	if (respected == vt->protection) {
		for (int y = from; y < to; y++)
			vt100_erase_cells(vt, vt100_row(vt, y), 0, vt->size.cols - 1, respected);
	} else if (to - from == vt->size.rows) {
		vt100_clear_page(vt);
	} else {
		grid_erase_rows(vt->grid, from, to, vt->erase_pen);
		vt100_colour_blank_rows(vt, from, to);
	}
}

/* A row that is erased whole goes back to normal size, the cursor's too. */
static void erase_display_part(struct vt100 *vt, enum protection respected)
{
	int last = row_cols(vt100_row(vt, vt->y), vt->size.cols) - 1;

	switch (vt100_parameter(vt, 0)) {
	case ERASE_TO_END:
		erase_rows(vt, vt->y + (vt->x > 0), vt->size.rows, respected);
		break;
	case ERASE_TO_START:
		erase_rows(vt, 0, vt->y + (vt->x == last), respected);
		break;
	case ERASE_ALL:
		erase_rows(vt, 0, vt->size.rows, respected);
		break;
	case ERASE_HISTORY:
		grid_clear_history(vt->pages[PAGE_MAIN]);
		break;
	default:
		break;
	}
	erase_line_part(vt, respected);
}

/* fish erases after a row that it has filled, and expects to lose neither letter nor wrap. */
static void erase_line(struct vt100 *vt)
{
	if (!vt->pending_wrap || vt100_parameter(vt, 0) != ERASE_TO_END ||
	    !vt100_shell_is_editing(vt))
		erase_line_part(vt, PROTECTION_ISO);
}

static void erase_display(struct vt100 *vt)
{
	erase_display_part(vt, PROTECTION_ISO);
}

static void erase_line_selectively(struct vt100 *vt)
{
	erase_line_part(vt, PROTECTION_DEC);
}

static void erase_display_selectively(struct vt100 *vt)
{
	erase_display_part(vt, PROTECTION_DEC);
}

static void erase_characters(struct vt100 *vt)
{
	int end = MIN(vt->x + vt100_amount(vt), vt->size.cols);

	vt100_erase_cells(vt, vt100_row(vt, vt->y), vt->x, end - 1, PROTECTION_ISO);
	settle(vt);
}

static void shift_characters(struct vt100 *vt, int count)
{
	if (vt100_within_sides(vt))
		vt100_shift_cells(vt, vt100_row(vt, vt->y), vt->x, vt->margins.right, count);
	settle(vt);
}

static void insert_characters(struct vt100 *vt)
{
	shift_characters(vt, vt100_amount(vt));
}

static void delete_characters(struct vt100 *vt)
{
	shift_characters(vt, -vt100_amount(vt));
}

static void shift_lines(struct vt100 *vt, int lines)
{
	if (!vt100_within_margins(vt))
		return;
	vt100_scroll(vt, vt->y, lines);
	vt100_move_to(vt, vt->y, vt->margins.left);
}

static void insert_lines(struct vt100 *vt)
{
	shift_lines(vt, -vt100_amount(vt));
}

static void delete_lines(struct vt100 *vt)
{
	shift_lines(vt, vt100_amount(vt));
}

static void shift_columns(struct vt100 *vt, int left, int count)
{
	if (vt100_within_margins(vt))
		vt100_shift_columns(vt, left, count);
}

static void insert_columns(struct vt100 *vt)
{
	shift_columns(vt, vt->x, vt100_amount(vt));
}

static void delete_columns(struct vt100 *vt)
{
	shift_columns(vt, vt->x, -vt100_amount(vt));
}

static void scroll_left(struct vt100 *vt)
{
	shift_columns(vt, vt->margins.left, -vt100_amount(vt));
}

static void scroll_right(struct vt100 *vt)
{
	shift_columns(vt, vt->margins.left, vt100_amount(vt));
}

static void scroll_region(struct vt100 *vt, int lines)
{
	vt100_scroll(vt, vt->margins.top, lines);
	vt100_fit_cursor(vt);
}

static void scroll_up(struct vt100 *vt)
{
	scroll_region(vt, vt100_amount(vt));
}

/* With more parameters, this is xterm's request to track the mouse. */
static void scroll_down(struct vt100 *vt)
{
	if (vt100_parameter_count(vt) == 1)
		scroll_region(vt, -vt100_amount(vt));
}

/* What no longer fits in the row is lost, as on a VT100. */
static void size_row(struct vt100 *vt, bool wide, uint8_t half)
{
	struct row *row = vt100_row(vt, vt->y);

	if (wide && vt->modes & MODE_SIDE_MARGINS)
		return;
	if (wide && !row->wide)
		vt100_erase_cells(vt, row, vt->size.cols / 2, vt->size.cols - 1, PROTECTION_NONE);
	row->wide = wide;
	row->half = half;
	vt100_fit_cursor(vt);
}

static void double_height_top(struct vt100 *vt)
{
	size_row(vt, true, ESCAPE_TOP);
}

static void double_height_bottom(struct vt100 *vt)
{
	size_row(vt, true, ESCAPE_BOTTOM);
}

static void single_width(struct vt100 *vt)
{
	size_row(vt, false, 0);
}

static void double_width(struct vt100 *vt)
{
	size_row(vt, true, 0);
}

const struct sequence_row vt100_edit_sequences[] = {
	{ CSI('K'), LEVEL_VT100, erase_line },				   /* EL */
	{ CSI('J'), LEVEL_VT100, erase_display },			   /* ED */
	{ CSI('X'), LEVEL_VT100, erase_characters },			   /* ECH */
	{ CSI_PRIVATE('?', 'K'), LEVEL_VT200, erase_line_selectively },	   /* DECSEL */
	{ CSI_PRIVATE('?', 'J'), LEVEL_VT200, erase_display_selectively }, /* DECSED */
	{ CSI('@'), LEVEL_VT100, insert_characters },			   /* ICH */
	{ CSI('P'), LEVEL_VT100, delete_characters },			   /* DCH */
	{ CSI('L'), LEVEL_VT100, insert_lines },			   /* IL */
	{ CSI('M'), LEVEL_VT100, delete_lines },			   /* DL */
	{ CSI_WITH('\'', '}'), LEVEL_VT400, insert_columns },		   /* DECIC */
	{ CSI_WITH('\'', '~'), LEVEL_VT400, delete_columns },		   /* DECDC */
	{ CSI('S'), LEVEL_VT100, scroll_up },				   /* SU */
	{ CSI('T'), LEVEL_VT100, scroll_down },				   /* SD */
	{ CSI_WITH(' ', '@'), LEVEL_VT100, scroll_left },		   /* SL */
	{ CSI_WITH(' ', 'A'), LEVEL_VT100, scroll_right },		   /* SR */
	{ ESC_WITH('#', '3'), LEVEL_VT100, double_height_top },		   /* DECDHL */
	{ ESC_WITH('#', '4'), LEVEL_VT100, double_height_bottom },	   /* DECDHL */
	{ ESC_WITH('#', '5'), LEVEL_VT100, single_width },		   /* DECSWL */
	{ ESC_WITH('#', '6'), LEVEL_VT100, double_width },		   /* DECDWL */
	{ VT52('J'), LEVEL_VT100, erase_display },
	{ VT52('K'), LEVEL_VT100, erase_line },
	{ 0 },
};
