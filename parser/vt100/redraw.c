/*
 * A change of width wraps the text anew, but a shell does not know that. To redraw its command, it
 * goes up by the rows that the command used to take, erases, and prints. So until it prints, its
 * moves are taken to be among the old rows, and are carried to wherever their text has gone.
 * A program that never redraws loses nothing.
 */
#include <string.h>

#include "parser/vt100/vt100.h"

enum { NO_PROMPT = -1 };

void vt100_mark_prompt(struct vt100 *vt, bool starts)
{
	vt->at_prompt = starts && vt->page == PAGE_MAIN;
	if (!vt->at_prompt)
		return;
	for (int y = 0; y < vt->size.rows; y++)
		vt100_row(vt, y)->prompt = y == vt->y;
	/* Shells reach a fresh row by wrapping, but a prompt is no part of the output above. */
	if (vt->x == 0 && vt->y > 0)
		vt100_row(vt, vt->y - 1)->wrapped = false;
}

static void remember_rows(struct vt100 *vt)
{
	struct redraw *redraw = &vt->redraw;

	/* A shell that has not yet answered the last change still counts by the rows before it. */
	if (redraw->is_awaited && !redraw->has_begun)
		return;
	*redraw = (struct redraw){
		.size = vt->size, .y = vt->y, .first_y = vt->y, .prompt = NO_PROMPT
	};
	for (int y = 0; y < vt->size.rows; y++) {
		const struct row *row = vt100_row(vt, y);

		redraw->rows[y].goes_on = row->wrapped;
		if (row->prompt && vt->at_prompt && y <= vt->y)
			redraw->prompt = y;
	}
}

static bool goes_on(const struct vt100 *vt, int y)
{
	return y >= -grid_history_size(vt->grid) && y < vt->size.rows - 1 &&
	       grid_any_row(vt->grid, y)->wrapped;
}

static int line_start(const struct vt100 *vt, int y)
{
	while (goes_on(vt, y - 1))
		y--;
	return y;
}

static int line_end(const struct vt100 *vt, int y)
{
	while (goes_on(vt, y))
		y++;
	return y;
}

static int old_line_start(const struct redraw *redraw, int y)
{
	while (y > 0 && redraw->rows[y - 1].goes_on)
		y--;
	return y;
}

static void await_redraw(struct vt100 *vt)
{
	struct redraw *redraw = &vt->redraw;
	int top = line_start(vt, vt->y), bottom = top, cells = 0;

	for (int y = old_line_start(redraw, redraw->y); y > 0; y = old_line_start(redraw, y - 1))
		top = line_start(vt, top - 1);
	for (int y = 0; y < redraw->size.rows; y++) {
		struct old_row *row = &redraw->rows[y];

		bottom = cells == 0 ? line_end(vt, top) : bottom;
		row->y = MIN(top + cells / vt->size.cols, bottom + 1);
		row->x = row->y > bottom ? 0 : cells % vt->size.cols;
		row->bottom = bottom;
		cells += redraw->size.cols;
		if (!row->goes_on) {
			top = bottom + 1;
			cells = 0;
		}
	}
	redraw->is_awaited = vt->page == PAGE_MAIN && redraw->size.cols != vt->size.cols;
}

/* A shell's text at the right edge, after the command and a gap. */
struct right_prompt {
	int from, to;
	struct row row;
	cell_t cells[GRID_MAX_COLS];
	word_t words[GRID_MAX_COLS];
	rgb_pen_t rgb[GRID_MAX_COLS];
};

static int text_end(const struct row *row, int x)
{
	while (x > 0 && cell_is_blank(row->cells[x - 1]))
		x--;
	return x;
}

/* It follows the widest gap beyond the cursor. */
static void lift_right_prompt(struct vt100 *vt, struct right_prompt *prompt)
{
	int y = line_end(vt, vt->y), widest = 1;
	struct row *row = vt100_row(vt, y);

	prompt->from = prompt->to = text_end(row, vt->size.cols);
	if (!vt100_shell_is_editing(vt) || prompt->to < vt->size.cols - 1 || row->wide)
		return;
	for (int x = y == vt->y ? vt->x : 0, gap = 0; x < prompt->to; x++) {
		gap = cell_is_blank(row->cells[x]) ? gap + 1 : 0;
		if (gap > widest) {
			widest = gap;
			prompt->from = x + 1;
		}
	}
	prompt->row = (struct row){ prompt->cells, prompt->words, .rgb = prompt->rgb };
	row_copy(&prompt->row, prompt->from, row, prompt->from, prompt->to - prompt->from);
	if (prompt->from < prompt->to)
		row_erase(row, prompt->from, vt->size.cols, screen_plain_pen(vt->screen));
}

/* Where it no longer fits it is left out, as the shell would leave it. */
static void put_right_prompt(struct vt100 *vt, const struct right_prompt *prompt, int old_cols)
{
	int y = line_end(vt, vt->y), x = prompt->from + vt->size.cols - old_cols;
	struct row *row = vt100_row(vt, y);

	if (prompt->from < prompt->to && x > text_end(row, vt->size.cols) &&
	    (y > vt->y || x > vt->x))
		row_copy(row, x, &prompt->row, prompt->from, prompt->to - prompt->from);
}

/* fish leaves it to the terminal to wrap its prompt, and draws again only at the next key. */
int vt100_resize_under_shell(struct vt100 *vt, struct grid_size size)
{
	struct right_prompt prompt;
	int old_cols = vt->size.cols;

	if (grid_size_equal(size, vt->size))
		return 0;
	remember_rows(vt);
	lift_right_prompt(vt, &prompt);

	int result = vt100_resize(vt, size);

	put_right_prompt(vt, &prompt, old_cols);
	await_redraw(vt);
	return result;
}

/* Text that came before an old row's start is not to be printed over, so that row gets the next. */
static void go_to_old_row(struct vt100 *vt, int y)
{
	struct redraw *redraw = &vt->redraw;
	int last = redraw->size.rows - 1;
	const struct old_row *row = &redraw->rows[CLAMP(y, 0, last)];
	int target = (y > last ? row->bottom + 1 : row->y + (row->x > 0)) - redraw->scrolled;
	int lacking = target - (vt->size.rows - 1);

	if (lacking > 0) {
		vt100_scroll(vt, 0, lacking);
		redraw->scrolled += lacking;
	}
	vt100_move_to(vt, target, vt->x);
	redraw->y = MAX(y, 0);
	redraw->has_begun = true;
	redraw->is_awaited = y <= last;
}

/* Erases from the start of the present old row to the end of its line, or of the screen. */
static void erase_old_rows(struct vt100 *vt, bool whole_screen)
{
	const struct redraw *redraw = &vt->redraw;
	const struct old_row *row = &redraw->rows[redraw->y];

	go_to_old_row(vt, redraw->y);

	int top = row->y - redraw->scrolled;
	int end = whole_screen ? vt->size.rows : row->bottom + 1 - redraw->scrolled;

	if (top >= 0 && row->x > 0)
		vt100_erase_cells(vt, vt100_row(vt, top), row->x, vt->size.cols - 1,
				  PROTECTION_NONE);
	end = CLAMP(end, vt->y, vt->size.rows);
	grid_erase_rows(vt->grid, vt->y, end, vt->erase_pen);
	vt100_colour_blank_rows(vt, vt->y, end);
}

/* A prompt that starts again, with no line entered since, takes the old one's place. */
static bool is_prompt_again(const struct vt100 *vt)
{
	const struct redraw *redraw = &vt->redraw;
	const char *text = buffer_text(&vt->parser.string);

	return redraw->prompt != NO_PROMPT && vt->at_prompt && redraw->y <= redraw->first_y &&
	       vt->x == 0 && strncmp(text, "133;A", 5) == 0 && !strstr(text, ";k=s");
}

/* Only a line feed may scroll. */
static bool can_go_down(const struct vt100 *vt, int rows)
{
	const struct redraw *redraw = &vt->redraw;

	return redraw->y + rows < redraw->size.rows &&
	       redraw->rows[redraw->y + rows].y - redraw->scrolled < vt->size.rows;
}

static bool follow_sequence(struct vt100 *vt)
{
	const struct sequence *sequence = &vt->parser.sequence;
	struct redraw *redraw = &vt->redraw;
	bool is_plain_csi =
		sequence->kind == KIND_CSI && !sequence->marker && !sequence->intermediate_count;

	if (sequence->kind == KIND_OSC && is_prompt_again(vt)) {
		redraw->y = redraw->prompt;
		erase_old_rows(vt, true);
		redraw->is_awaited = false;
	} else if (sequence->kind == KIND_ESC && !sequence->intermediate_count) {
		redraw->is_awaited = sequence->final == '=' || sequence->final == '>';
	} else if (is_plain_csi && sequence->final == 'A') {
		go_to_old_row(vt, redraw->y - vt100_amount(vt));
		return true;
	} else if (is_plain_csi && sequence->final == 'B' && can_go_down(vt, vt100_amount(vt))) {
		go_to_old_row(vt, redraw->y + vt100_amount(vt));
		return true;
	} else if (is_plain_csi && vt->x == 0 && vt100_parameter(vt, 0) == 0 &&
		   (sequence->final == 'K' || sequence->final == 'J')) {
		erase_old_rows(vt, sequence->final == 'J');
		return true;
	} else if (is_plain_csi) {
		redraw->is_awaited = strchr("mnc", sequence->final);
	}
	return false;
}

bool vt100_follow_redraw(struct vt100 *vt)
{
	const struct parser *parser = &vt->parser;
	struct redraw *redraw = &vt->redraw;

	if (parser->token == TOKEN_SEQUENCE)
		return follow_sequence(vt);
	if (parser->token == TOKEN_CONTROL && parser->codepoint == C0_CR) {
		vt->x = 0;
		go_to_old_row(vt, redraw->y);
		return true;
	}
	if (parser->token == TOKEN_CONTROL && parser->codepoint == C0_LF) {
		vt->x = vt->modes & MODE_NEW_LINE ? 0 : vt->x;
		go_to_old_row(vt, redraw->y + 1);
		return true;
	}
	if (parser->token != TOKEN_NONE)
		redraw->is_awaited = parser->token == TOKEN_CONTROL && parser->codepoint == C0_BEL;
	return false;
}
