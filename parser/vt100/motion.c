/* The cursor: moving it, saving it, and the margins and tab stops that steer it. */

#include <string.h>

#include "parser/vt100/vt100.h"

enum { TAB_WIDTH = 8 };

/* `y` and `x` count from the screen's corner, but stay within the margins in origin mode. */
static void move_within_origin(struct vt100 *vt, int y, int x)
{
	struct rectangle area = vt100_addressable(vt);

	vt100_move_to(vt, CLAMP(y, area.top, area.bottom), CLAMP(x, area.left, area.right));
}

void vt100_home(struct vt100 *vt)
{
	move_within_origin(vt, 0, 0);
}

/* A margin stops the cursor only if the cursor has not passed it already. */
static void move_up(struct vt100 *vt, int count)
{
	int limit = vt->y >= vt->margins.top ? vt->margins.top : 0;

	vt100_move_to(vt, MAX(vt->y - count, limit), vt->x);
}

static void move_down(struct vt100 *vt, int count)
{
	int limit = vt->y <= vt->margins.bottom ? vt->margins.bottom : vt->size.rows - 1;

	vt100_move_to(vt, MIN(vt->y + count, limit), vt->x);
}

static int left_limit(const struct vt100 *vt)
{
	return vt->x >= vt->margins.left ? vt->margins.left : 0;
}

/* Goes on from the right margin of the row above, and from the top row to the bottom one. */
static void wrap_backwards(struct vt100 *vt, int left, int count)
{
	bool inside = vt->y >= vt->margins.top && vt->y <= vt->margins.bottom;
	struct rectangle area = inside ? vt->margins : vt100_whole_screen(vt);
	int width = vt->margins.right - left + 1;
	int cells = width * (area.bottom - area.top + 1);
	int place = ((vt->y - area.top) * width + vt->x - left - count) % cells;

	if (place < 0)
		place += cells;
	vt100_move_to(vt, area.top + place / width, left + place % width);
}

static void move_left(struct vt100 *vt, int count)
{
	bool wraps = vt->modes & MODE_WRAP && vt->modes & MODE_REVERSE_WRAP;
	int left = left_limit(vt);

	if (wraps && vt->pending_wrap)
		count--;
	if (wraps && vt->x - count < left)
		wrap_backwards(vt, left, count);
	else
		vt100_move_to(vt, vt->y, MAX(vt->x - count, left));
}

void vt100_backspace(struct vt100 *vt)
{
	move_left(vt, 1);
}

void vt100_carriage_return(struct vt100 *vt)
{
	vt->x = vt->modes & MODE_ORIGIN ? vt->margins.left : left_limit(vt);
	vt->pending_wrap = false;
}

void vt100_index(struct vt100 *vt)
{
	vt->pending_wrap = false;
	if (vt->y != vt->margins.bottom)
		move_down(vt, 1);
	else if (!vt100_has_side_margins(vt) && !(vt->rendition.bg.name & COLOUR_RGB))
		grid_scroll_up(vt->grid, vt->margins.top, vt->y, vt->erase_pen);
	else if (vt100_within_sides(vt))
		vt100_scroll(vt, vt->margins.top, 1);
}

static void reverse_index(struct vt100 *vt)
{
	if (vt->y == vt->margins.top && vt100_within_sides(vt))
		vt100_scroll(vt, vt->margins.top, -1);
	move_up(vt, 1);
}

static void next_line(struct vt100 *vt)
{
	vt100_index(vt);
	vt100_carriage_return(vt);
}

void vt100_line_feed(struct vt100 *vt)
{
	vt100_index(vt);
	if (vt->modes & MODE_NEW_LINE)
		vt100_carriage_return(vt);
}

static void back_index(struct vt100 *vt)
{
	if (vt->x != vt->margins.left)
		vt100_move_to(vt, vt->y, vt->x - 1);
	else if (vt100_within_margins(vt))
		vt100_shift_columns(vt, vt->margins.left, 1);
}

static void forward_index(struct vt100 *vt)
{
	if (vt->x != vt->margins.right)
		vt100_move_to(vt, vt->y, vt->x + 1);
	else if (vt100_within_margins(vt))
		vt100_shift_columns(vt, vt->margins.left, -1);
}

static void cursor_up(struct vt100 *vt)
{
	move_up(vt, vt100_amount(vt));
}

static void cursor_down(struct vt100 *vt)
{
	move_down(vt, vt100_amount(vt));
}

static void cursor_right(struct vt100 *vt)
{
	vt100_move_to(vt, vt->y, MIN(vt->x + vt100_amount(vt), vt100_right_limit(vt)));
}

static void cursor_left(struct vt100 *vt)
{
	move_left(vt, vt100_amount(vt));
}

static void cursor_next_line(struct vt100 *vt)
{
	cursor_down(vt);
	vt100_carriage_return(vt);
}

static void cursor_previous_line(struct vt100 *vt)
{
	cursor_up(vt);
	vt100_carriage_return(vt);
}

static void cursor_position(struct vt100 *vt)
{
	struct rectangle area = vt100_addressable(vt);

	move_within_origin(vt, area.top + vt100_amount(vt) - 1,
			   area.left + vt100_parameter_or(vt, 1, 1) - 1);
}

static void column_absolute(struct vt100 *vt)
{
	move_within_origin(vt, vt->y, vt100_addressable(vt).left + vt100_amount(vt) - 1);
}

static void column_relative(struct vt100 *vt)
{
	move_within_origin(vt, vt->y, vt->x + vt100_amount(vt));
}

static void row_absolute(struct vt100 *vt)
{
	move_within_origin(vt, vt100_addressable(vt).top + vt100_amount(vt) - 1, vt->x);
}

static void row_relative(struct vt100 *vt)
{
	move_within_origin(vt, vt->y + vt100_amount(vt), vt->x);
}

/* A VT52 stays in its row if the one asked for is off the screen. */
static void vt52_position(struct vt100 *vt)
{
	int y = vt100_parameter(vt, 0) - 1;

	vt100_move_to(vt, y < vt->size.rows ? y : vt->y, vt100_parameter(vt, 1) - 1);
}

/* Tabs, forward or back, leave a pending wrap as it is: xterm's do. */
static void tab_forward(struct vt100 *vt, int count)
{
	int limit = vt100_right_limit(vt);

	while (count > 0 && vt->x < limit)
		count -= vt->tabs[++vt->x];
}

/* A tab over nothing but blanks is remembered in the first, so that it can be copied as a tab. */
static void note_tab(struct row *row, int from, int to)
{
	for (int x = from; x < to; x++)
		if (cell_glyph(row->cells[x]) != ' ')
			return;
	if (from < to) {
		row->words[from] = word_with_note(' ', (uint32_t)(NOTE_TAB + to - from));
		row->cells[from] &= ~CELL_GLYPH_MASK;
	}
}

void vt100_tab(struct vt100 *vt)
{
	if (vt->pending_wrap && vt->modes & MODE_TAB_WRAPS && vt->modes & MODE_WRAP)
		next_line(vt);

	int from = vt->x;

	tab_forward(vt, 1);
	note_tab(vt100_row(vt, vt->y), from, vt->x);
}

static void cursor_tab_forward(struct vt100 *vt)
{
	tab_forward(vt, vt100_amount(vt));
}

static void cursor_tab_back(struct vt100 *vt)
{
	int limit = vt100_addressable(vt).left;

	for (int count = vt100_amount(vt); count > 0 && vt->x > limit;)
		count -= vt->tabs[--vt->x];
}

static void set_tab(struct vt100 *vt)
{
	vt->tabs[vt->x] = true;
}

static void clear_tabs(struct vt100 *vt)
{
	enum { AT_CURSOR = 0, ALL = 3 };

	if (vt100_parameter(vt, 0) == AT_CURSOR)
		vt->tabs[vt->x] = false;
	else if (vt100_parameter(vt, 0) == ALL)
		memset(vt->tabs, 0, sizeof(vt->tabs));
}

void vt100_reset_tabs(struct vt100 *vt)
{
	for (int x = 0; x < GRID_MAX_COLS; x++)
		vt->tabs[x] = x % TAB_WIDTH == 0;
}

static void set_regular_tabs(struct vt100 *vt)
{
	enum { EVERY_EIGHT = 5 };

	if (vt100_parameter(vt, 0) == EVERY_EIGHT)
		vt100_reset_tabs(vt);
}

void vt100_save_cursor(struct vt100 *vt)
{
	vt->saved[vt->page] = (struct saved_cursor){
		.at = { vt->y, vt->x },
		.pending_wrap = vt->pending_wrap,
		.origin = vt->modes & MODE_ORIGIN,
		.protected = vt->protected,
		.rendition = vt->rendition,
		.charsets = vt->charsets,
	};
}

void vt100_restore_cursor(struct vt100 *vt)
{
	const struct saved_cursor *saved = &vt->saved[vt->page];

	vt100_set_modes(vt, MODE_ORIGIN, saved->origin);
	vt->protected = saved->protected;
	vt->charsets = saved->charsets;
	vt->rendition = saved->rendition;
	vt100_follow_palette(vt);
	move_within_origin(vt, saved->at.y, saved->at.x);
	vt->pending_wrap = saved->pending_wrap && vt->x == vt100_right_limit(vt);
}

/* Margins that do not leave two rows or columns between them are ignored. */
static void set_margins(struct vt100 *vt, int *first, int *last, int size)
{
	int from = vt100_amount(vt), to = MIN(vt100_parameter_or(vt, 1, size), size);

	if (from >= to)
		return;
	*first = from - 1;
	*last = to - 1;
	vt100_home(vt);
}

static void set_top_and_bottom(struct vt100 *vt)
{
	set_margins(vt, &vt->margins.top, &vt->margins.bottom, vt->size.rows);
}

static void set_sides_or_save(struct vt100 *vt)
{
	if (vt->modes & MODE_SIDE_MARGINS)
		set_margins(vt, &vt->margins.left, &vt->margins.right, vt->size.cols);
	else
		vt100_save_cursor(vt);
}

static void lock_rows_above(struct vt100 *vt)
{
	if (vt->y < vt->margins.bottom)
		vt->margins.top = vt->y;
}

static void unlock_rows(struct vt100 *vt)
{
	vt->margins.top = 0;
}

const struct sequence_row vt100_motion_sequences[] = {
	{ CSI('H'), LEVEL_VT100, cursor_position },		  /* CUP */
	{ CSI('f'), LEVEL_VT100, cursor_position },		  /* HVP */
	{ CSI('A'), LEVEL_VT100, cursor_up },			  /* CUU */
	{ CSI('B'), LEVEL_VT100, cursor_down },			  /* CUD */
	{ CSI('C'), LEVEL_VT100, cursor_right },		  /* CUF */
	{ CSI('D'), LEVEL_VT100, cursor_left },			  /* CUB */
	{ CSI('E'), LEVEL_VT100, cursor_next_line },		  /* CNL */
	{ CSI('F'), LEVEL_VT100, cursor_previous_line },	  /* CPL */
	{ CSI('G'), LEVEL_VT100, column_absolute },		  /* CHA */
	{ CSI('`'), LEVEL_VT100, column_absolute },		  /* HPA */
	{ CSI('a'), LEVEL_VT100, column_relative },		  /* HPR */
	{ CSI('d'), LEVEL_VT100, row_absolute },		  /* VPA */
	{ CSI('e'), LEVEL_VT100, row_relative },		  /* VPR */
	{ ESC('D'), LEVEL_VT100, vt100_index },			  /* IND */
	{ ESC('E'), LEVEL_VT100, next_line },			  /* NEL */
	{ ESC('M'), LEVEL_VT100, reverse_index },		  /* RI */
	{ ESC('6'), LEVEL_VT400, back_index },			  /* DECBI */
	{ ESC('9'), LEVEL_VT400, forward_index },		  /* DECFI */
	{ CSI('I'), LEVEL_VT100, cursor_tab_forward },		  /* CHT */
	{ CSI('Z'), LEVEL_VT100, cursor_tab_back },		  /* CBT */
	{ ESC('H'), LEVEL_VT100, set_tab },			  /* HTS */
	{ CSI('g'), LEVEL_VT100, clear_tabs },			  /* TBC */
	{ CSI_PRIVATE('?', 'W'), LEVEL_VT100, set_regular_tabs }, /* DECST8C */
	{ ESC('7'), LEVEL_VT100, vt100_save_cursor },		  /* DECSC */
	{ ESC('8'), LEVEL_VT100, vt100_restore_cursor },	  /* DECRC */
	{ CSI('s'), LEVEL_VT100, set_sides_or_save },		  /* DECSLRM, SCOSC */
	{ CSI('u'), LEVEL_VT100, vt100_restore_cursor },	  /* SCORC */
	{ CSI('r'), LEVEL_VT100, set_top_and_bottom },		  /* DECSTBM */
	{ ESC('l'), LEVEL_VT100, lock_rows_above },		  /* terminfo's meml */
	{ ESC('m'), LEVEL_VT100, unlock_rows },			  /* terminfo's memu */
	{ VT52('A'), LEVEL_VT100, cursor_up },
	{ VT52('B'), LEVEL_VT100, cursor_down },
	{ VT52('C'), LEVEL_VT100, cursor_right },
	{ VT52('D'), LEVEL_VT100, cursor_left },
	{ VT52('H'), LEVEL_VT100, vt100_home },
	{ VT52('I'), LEVEL_VT100, reverse_index },
	{ VT52('Y'), LEVEL_VT100, vt52_position },
	{ 0 },
};
