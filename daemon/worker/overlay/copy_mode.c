#include "daemon/worker/overlay/copy_mode.h"

#include <string.h>

enum { BLACK = 0, YELLOW = 11 };

/* One key's work. */
struct move {
	struct copy_mode *mode;
	struct selection *selection;
	const struct screen *screen;
	struct grid_size size;
	struct grid_point at;
};

/* If the cursor's row has gone, it is at the top of the view. */
static struct grid_point find_cursor(const struct copy_mode *mode, const struct screen *screen)
{
	struct grid_point point = { -grid_view_offset(screen->grid), 0 };

	mark_find(screen, mode->cursor, &point);
	return point;
}

void copy_mode_start(struct copy_mode *mode, const struct screen *screen)
{
	int offset = grid_view_offset(screen->grid);
	struct grid_point start = { grid_size(screen->grid).rows - 1 - offset, 0 };

	if (offset == 0 && screen->cursor.visible)
		start = (struct grid_point){ screen->cursor.y, screen->cursor.x };
	else if (offset == 0)
		screen_step_word(screen, &start, -1);
	*mode = (struct copy_mode){ .is_on = true, .cursor = mark_at(screen, start) };
}

/* What is found is selected, unless a selection is being made. */
static void search(struct move *move, int step)
{
	struct selection *selection = move->selection;
	struct grid_point last;
	struct buffer text = { 0 };

	query_line_add_text(&move->mode->query, QUERY_LINE_MAX, &text);
	move->mode->not_found =
		!screen_find(move->screen, buffer_text(&text), step, &move->at, &last);
	buffer_free(&text);
	if (move->mode->not_found || selection->unit != SELECT_NOTHING)
		return;
	selection_start(selection, mark_at(move->screen, move->at), SELECT_CELLS);
	selection->head = mark_at(move->screen, last);
	selection_finish(selection, move->screen);
}

static void edit_query(struct move *move, const struct key *key)
{
	query_line_key(&move->mode->query, key);
	move->mode->is_asking = key->sym != KEYSYM_ENTER && key->sym != KEYSYM_ESCAPE;
	if (key->sym == KEYSYM_ENTER)
		search(move, -1);
}

/* The other keys stand for vi's letters. */
static uint32_t letter_for(const struct key *key)
{
	static const char plain[] = {
		[KEYSYM_ENTER] = 'y', [KEYSYM_ESCAPE] = 'q', [KEYSYM_UP] = 'k', [KEYSYM_DOWN] = 'j',
		[KEYSYM_RIGHT] = 'l', [KEYSYM_LEFT] = 'h', [KEYSYM_HOME] = '0', [KEYSYM_END] = '$',
		[KEYSYM_PAGE_UP] = 'u', [KEYSYM_PAGE_DOWN] = 'd',
	}, with_ctrl[] = {
		[KEYSYM_RIGHT] = 'w', [KEYSYM_LEFT] = 'b', [KEYSYM_HOME] = 'g', [KEYSYM_END] = 'G',
	};
	bool ctrl = key->modifiers & MODIFIER_CTRL;

	if (key->sym == KEYSYM_TEXT)
		return ctrl && key->text == 'c' ? 'q' : key->text;
	if (ctrl && key->sym < sizeof(with_ctrl) && with_ctrl[key->sym])
		return (uint32_t)with_ctrl[key->sym];
	return key->sym < sizeof(plain) ? (uint32_t)plain[key->sym] : 0;
}

static void move_to_line_end(struct move *move)
{
	const struct row *row = grid_any_row(move->screen->grid, move->at.y);

	move->at.x = row_cols(row, move->size.cols) - 1;
	while (move->at.x > 0 && cell_glyph(row->cells[move->at.x]) == ' ')
		move->at.x--;
}

static void toggle(struct move *move, enum selection_unit unit)
{
	if (move->selection->unit == unit)
		move->selection->unit = SELECT_NOTHING;
	else
		selection_start(move->selection, mark_at(move->screen, move->at), unit);
}

static void obey(struct move *move, uint32_t letter)
{
	const struct row *row = grid_any_row(move->screen->grid, move->at.y);
	struct copy_mode *mode = move->mode;
	struct grid_point *at = &move->at;

	at->x += (letter == 'l') * (1 + cell_has_escape(row->cells[at->x], ESCAPE_LEFT)) -
		 (letter == 'h');
	at->y += (letter == 'j') - (letter == 'k') +
		 ((letter == 'd') - (letter == 'u')) * move->size.rows;
	switch (letter) {
	case '0':
		at->x = 0;
		break;
	case '$':
		move_to_line_end(move);
		break;
	case 'g':
	case 'G':
		*at = (struct grid_point){ letter == 'g' ? -grid_history_size(move->screen->grid)
							 : move->size.rows - 1,
					   0 };
		break;
	case 'w':
	case 'b':
		screen_step_word(move->screen, at, letter == 'w' ? 1 : -1);
		break;
	case ' ':
	case 'v':
	case 'V':
		toggle(move, letter == 'V' ? SELECT_LINES : SELECT_CELLS);
		break;
	case '/':
	case '?':
		mode->is_asking = true;
		mode->query.length = 0;
		break;
	case 'n':
	case 'N':
		search(move, letter == 'n' ? -1 : 1);
		break;
	default:
		break;
	}
}

static void keep_in_view(const struct move *move)
{
	struct grid *grid = move->screen->grid;
	int y = move->at.y + grid_view_offset(grid);

	grid_scroll_view(grid, CLAMP(y, 0, move->size.rows - 1) - y);
}

enum copy_outcome copy_mode_key(struct copy_mode *mode, struct selection *selection,
				const struct screen *screen, const struct key *key)
{
	struct move move = { mode, selection, screen, grid_size(screen->grid),
			     find_cursor(mode, screen) };
	uint32_t letter = mode->is_asking ? 0 : letter_for(key);

	if (letter == 'y' && selection->unit == SELECT_NOTHING)
		toggle(&move, SELECT_LINES);
	if (letter == 'y' || letter == 'q')
		return letter == 'y' ? COPY_WANTED : COPY_CANCELLED;
	if (selection->is_finished)
		*selection = (struct selection){ 0 };
	mode->not_found = false;
	if (mode->is_asking)
		edit_query(&move, key);
	else
		obey(&move, letter);
	move.at.y = CLAMP(move.at.y, -grid_history_size(screen->grid), move.size.rows - 1);
	mode->cursor = mark_at(screen, move.at);
	if (!selection->is_finished)
		selection->head = mode->cursor;
	keep_in_view(&move);
	return COPY_GOES_ON;
}

/* The longest that fits. */
static const char *help_for(const struct selection *selection, int cols)
{
	static const char *const helps[][2] = {
		{ " COPY  Space marks  / finds  Enter copies the line  Esc leaves",
		  " Space marks  / finds  Esc ends" },
		{ " COPY  Arrows extend it  Enter copies it  Esc leaves",
		  " Enter copies  Esc leaves" },
		{ " COPY  Enter copies it  n finds older  N newer  Esc leaves",
		  " Enter copies  n older  N newer" },
	};
	int state = selection->unit == SELECT_NOTHING ? 0 : 1 + selection->is_finished;

	return helps[state][(int)strlen(helps[state][0]) > cols];
}

void copy_mode_draw(const struct copy_mode *mode, const struct selection *selection,
		    const struct screen *screen, struct screen *shown)
{
	struct grid_size size = grid_size(screen->grid);
	struct grid_point at = find_cursor(mode, screen);
	int y = at.y + grid_view_offset(screen->grid), bar = y == size.rows - 1 ? 0 : size.rows - 1;
	cell_t pen = cell_pen(screen->palette.entries[BLACK], screen->palette.entries[YELLOW], 0);
	struct buffer text = { 0 };

	shown->cursor = (struct cursor){ y, at.x, CURSOR_BLOCK, .visible = true };
	if (size.rows == 1)
		return;
	if (mode->is_asking || mode->not_found) {
		buffer_add_text(&text, mode->is_asking ? " Find: " : " Not found: ");
		query_line_add_text(&mode->query, size.cols - 1 - (int)text.size, &text);
		buffer_add_text(&text, mode->is_asking ? "_" : "");
	} else {
		buffer_add_text(&text, help_for(selection, size.cols));
	}
	grid_erase_rows(shown->grid, bar, bar + 1, pen);
	grid_print(shown->grid, bar, 0, buffer_text(&text), pen);
	buffer_free(&text);
}
