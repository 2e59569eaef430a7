#include "daemon/worker/view/log/search.h"

#include <string.h>

static struct grid *log_grid(const struct log_search *search)
{
	return search->log->screen->grid;
}

static void follow_scrolling(struct log_search *search)
{
	int rows = (int)(search->log->scrolled - search->scrolled);

	search->scrolled = search->log->scrolled;
	search->match.y -= rows;
	search->start -= rows;
	if (search->match.y < log_screen_first_row(search->log))
		search->found = false;
}

static const char *hint_for(const struct log_search *search)
{
	if (!search->query.length)
		return search->found ? "e: older  E: newer" : "";
	if (!search->found)
		return "not found";
	return search->typing ? "" : "n: older  N: newer";
}

static void draw_bar(struct log_search *search)
{
	const struct query_line *query = &search->query;
	struct grid *grid = search->screen->grid;
	struct grid_size size = grid_size(grid);
	cell_t pen = screen_plain_pen(search->screen) | CELL_REVERSE;
	const char *hint = hint_for(search);
	const char *label = search->typing || query->length ? "Find: "
			    : search->found		    ? "Error"
							    : "No errors";
	int y = size.rows - 1, hint_x = size.cols - (int)strlen(hint);
	struct buffer text = { 0 };

	buffer_add_text(&text, label);
	query_line_add_text(query, size.cols - 1 - (int)strlen(label), &text);
	row_erase(grid_row(grid, y), 0, size.cols, pen);

	int end = grid_print(grid, y, 0, buffer_text(&text), pen);

	if (hint_x > end)
		grid_print(grid, y, hint_x, hint, pen);
	search->screen->cursor =
		(struct cursor){ y, MIN(end, size.cols - 1), .visible = search->typing };
	buffer_free(&text);
}

void log_search_draw(struct log_search *search)
{
	if (!search->screen)
		return;

	const struct log_screen *log = search->log;
	struct grid_size size = grid_size(log_grid(search));
	int top = -grid_view_offset(log_grid(search));

	follow_scrolling(search);
	/* The bar must not hide the newest line. */
	if (top == 0 && log->free_row == size.rows && !(search->found && search->match.y == 0))
		top = 1;
	for (int y = 0; y < size.rows - 1; y++) {
		struct row *row = grid_row(search->screen->grid, y);
		int from, to;

		row_copy(row, 0, log_screen_row(log, top + y), 0, size.cols);
		if (search->found && log_match_in_row(log, &search->match, top + y, &from, &to))
			while (from < to)
				row->cells[from++] ^= CELL_REVERSE;
	}
	draw_bar(search);
}

void log_search_end(struct log_search *search)
{
	screen_destroy(search->screen);
	search->screen = NULL;
	search->typing = search->found = false;
}

/* Brings the match to a third of the way down, so that what led up to it shows too. */
static void find_from(struct log_search *search, int y, enum log_direction direction)
{
	struct grid *grid = log_grid(search);
	struct log_query query = { search->query.text, search->query.length };

	search->found = log_find(search->log, &query, y, direction, &search->match) == 0;
	if (search->found)
		grid_scroll_view(grid, grid_size(grid).rows / 3 - search->match.y -
					       grid_view_offset(grid));
}

/* Where a search goes on from: the last match, or else the edge of what is on show. */
static int row_to_leave(const struct log_search *search, enum log_direction direction)
{
	int top = -grid_view_offset(log_grid(search));

	if (search->found)
		return search->match.y;
	return direction == LOG_NEWER ? top - 1 : top + grid_size(log_grid(search)).rows;
}

static uint32_t command_of(const struct key *key)
{
	if (key->sym == KEYSYM_RED || key->sym == KEYSYM_GREEN)
		return key->sym == KEYSYM_RED ? 'e' : 'E';
	if (key->sym != KEYSYM_TEXT || key->modifiers & ~MODIFIER_SHIFT || key->text > '~')
		return 0;
	return strchr("/nNeE", (int)key->text) ? key->text : 0;
}

static void run(struct log_search *search, uint32_t command)
{
	enum log_direction direction = command == 'N' || command == 'E' ? LOG_NEWER : LOG_OLDER;

	search->typing = command == '/';
	search->start = row_to_leave(search, direction);
	if (command != 'n' && command != 'N')
		search->query.length = 0;
	if (search->typing)
		search->found = false;
	else
		find_from(search, search->start, direction);
}

bool log_search_key(struct log_search *search, const struct key *key)
{
	uint32_t command = command_of(key);

	if (search->typing && query_line_key(&search->query, key)) {
		search->found = false;
		if (search->query.length)
			find_from(search, search->start, LOG_OLDER);
	} else if (search->typing && key->sym == KEYSYM_ENTER && search->query.length) {
		search->typing = false;
	} else if (!command) {
		bool closes = search->screen && key->sym == KEYSYM_ESCAPE;

		log_search_end(search);
		return closes;
	} else {
		if (!search->screen)
			search->screen = screen_create(grid_size(log_grid(search)), 0,
						       search->log->screen->theme);
		if (!search->screen)
			return false;
		search->scrolled = search->log->scrolled;
		run(search, command);
	}
	log_search_draw(search);
	return true;
}
