#include "daemon/worker/overlay/magnifier.h"

#include <errno.h>
#include <stdlib.h>

/* A highlight that moves changes two rows, and perhaps a status line or a button. */
enum { HIGHLIGHT_ROWS_MAX = 4, HIGHLIGHT_COLS_MIN = 2 };

/* It keeps one part in so many of the window on each side of the cursor. */
enum { MARGIN_SHARE = 5 };

static const struct grid_point nowhere = { -1, -1 };

void magnifier_release(struct magnifier *magnifier)
{
	grid_destroy(magnifier->window);
	free(magnifier->papers);
	*magnifier = (struct magnifier){ .factor = magnifier->factor, .least = magnifier->least };
}

/* Returns whether it moved. */
static bool place(struct magnifier *magnifier, int y, int x)
{
	struct grid_size window = grid_size(magnifier->window);
	struct grid_point before = magnifier->corner;

	magnifier->corner = (struct grid_point){ CLAMP(y, 0, magnifier->size.rows - window.rows),
						 CLAMP(x, 0, magnifier->size.cols - window.cols) };
	return before.y != magnifier->corner.y || before.x != magnifier->corner.x;
}

static int nearest_start(int start, int length, int wanted)
{
	int margin = length / MARGIN_SHARE;

	return CLAMP(start, wanted + margin + 1 - length, wanted - margin);
}

/* The cursor has the text before it, so a line's start is shown whenever both fit. */
static void reveal_cursor(struct magnifier *magnifier, struct grid_point at)
{
	struct grid_size window = grid_size(magnifier->window);
	int x = at.x < window.cols - window.cols / MARGIN_SHARE ? 0 : magnifier->corner.x;

	place(magnifier, nearest_start(magnifier->corner.y, window.rows, at.y),
	      nearest_start(x, window.cols, at.x));
}

/* An item has its text after it, and perhaps a mark before. */
static void reveal_item(struct magnifier *magnifier, struct grid_point at)
{
	place(magnifier,
	      nearest_start(magnifier->corner.y, grid_size(magnifier->window).rows, at.y),
	      at.x - 1);
}

static int paper_at(const struct screen *screen, struct grid_size size, int y, int x)
{
	if (y < 0 || y >= size.rows || x < 0 || x >= size.cols)
		return -1;

	const struct row *row = grid_shown_row(screen->grid, y);
	cell_t cell = row->cells[x >> row->wide];
	rgb_pen_t pen = row_rgb(row, x >> row->wide);
	uint32_t rgb = cell & CELL_REVERSE ? rgb_pen_fg(pen) : rgb_pen_bg(pen);

	return (uint8_t)((cell & CELL_REVERSE ? cell_fg(cell) : cell_bg(cell)) + rgb % UINT8_MAX);
}

/* On how many sides a run has another paper beside it. It must have that above and below. */
static int count_edges(const struct screen *screen, struct grid_size size, int y, int from, int to)
{
	int paper = paper_at(screen, size, y, from), middle = (from + to) / 2;

	if (to - from < HIGHLIGHT_COLS_MIN || paper == paper_at(screen, size, y - 1, middle) ||
	    paper == paper_at(screen, size, y + 1, middle))
		return 0;
	return 2 + (paper != paper_at(screen, size, y, from - 1)) +
	       (paper != paper_at(screen, size, y, to));
}

/* A run of cells whose paper has just changed, and now stands out from what is around it. */
static struct grid_point find_highlight(struct magnifier *magnifier, const struct screen *screen)
{
	struct grid_size size = magnifier->size;
	struct grid_point best = nowhere;
	int most_edges = 0, changed_rows = 0;

	for (int y = 0; y < size.rows; y++) {
		uint8_t *papers = &magnifier->papers[y * size.cols];
		bool has_changed = false;

		for (int x = 0; x < size.cols;) {
			int paper = paper_at(screen, size, y, x), from = x;

			while (x < size.cols && papers[x] != paper &&
			       paper_at(screen, size, y, x) == paper)
				papers[x++] = (uint8_t)paper;

			int edges = count_edges(screen, size, y, from, x);

			if (edges > most_edges) {
				most_edges = edges;
				best = (struct grid_point){ y, from };
			}
			has_changed |= x > from;
			x += x == from;
		}
		changed_rows += has_changed;
	}
	return changed_rows <= HIGHLIGHT_ROWS_MAX ? best : nowhere;
}

/* Where the cursor is drawn, or would be. */
static struct grid_point cursor_of(const struct screen *screen, struct grid_size size)
{
	int y = screen->cursor.y + grid_view_offset(screen->grid);

	if (y < 0 || y >= size.rows)
		return nowhere;
	return (struct grid_point){
		y, MIN(screen->cursor.x << grid_shown_row(screen->grid, y)->wide, size.cols - 1)
	};
}

static void follow(struct magnifier *magnifier, const struct screen *screen)
{
	struct grid_point highlight = find_highlight(magnifier, screen);
	struct grid_point cursor = screen->has_focus	    ? screen->focus
				   : screen->cursor.visible ? cursor_of(screen, magnifier->size)
							    : nowhere;
	bool has_moved = cursor.y >= 0 &&
			 (cursor.y != magnifier->cursor.y || cursor.x != magnifier->cursor.x);

	if (has_moved && screen->has_focus)
		reveal_item(magnifier, cursor);
	else if (has_moved)
		reveal_cursor(magnifier, cursor);
	else if (highlight.y >= 0 && !screen->teletext && !screen->has_focus)
		reveal_item(magnifier, highlight);
	/* Programs hide the cursor while they draw, and then show it where it was. */
	if (has_moved)
		magnifier->cursor = cursor;
	magnifier->is_away &= !has_moved;
}

static int fit(struct magnifier *magnifier, struct grid_size size)
{
	struct grid_size least = magnifier->least;
	struct grid_size window = {
		CLAMP(size.cols / magnifier->factor, MAX(MIN(least.cols, size.cols), GRID_MIN_COLS),
		      size.cols),
		CLAMP(size.rows / magnifier->factor, MAX(MIN(least.rows, size.rows), GRID_MIN_ROWS),
		      size.rows),
	};

	if (grid_size_equal(size, magnifier->size) &&
	    grid_size_equal(window, grid_size(magnifier->window)))
		return 0;

	struct grid_point corner = magnifier->corner;

	magnifier_release(magnifier);
	magnifier->window = grid_create(window, 0, 0);
	magnifier->papers = calloc((size_t)size.cols, (size_t)size.rows);
	if (!magnifier->window || !magnifier->papers) {
		magnifier_release(magnifier);
		return -ENOMEM;
	}
	magnifier->size = size;
	magnifier->cursor = nowhere;
	place(magnifier, corner.y, corner.x);
	return 0;
}

int magnifier_apply(struct magnifier *magnifier, struct screen *shown)
{
	if (fit(magnifier, grid_size(shown->grid)) < 0)
		return -ENOMEM;
	follow(magnifier, shown);

	struct grid_size window = grid_size(magnifier->window);
	struct grid_point corner = magnifier->corner, cursor = cursor_of(shown, magnifier->size);
	struct border border = { .ends = shown->border.ends };

	for (int y = 0; y < window.rows; y++) {
		const struct row *row = grid_shown_row(shown->grid, corner.y + y);
		struct row *copy = grid_row(magnifier->window, y);
		struct spare_row spare;

		if (!row->rgb_cols)
			row = screen_shown_row(shown, corner.y + y, &spare);
		row_copy(copy, 0, row, corner.x >> row->wide, window.cols);
		copy->wide = row->wide;
		copy->half = row->half;
		if (corner.y + y < BORDER_ROWS)
			border.sides[y] = shown->border.sides[corner.y + y];
		if (corner.y + y == cursor.y)
			shown->cursor.x = (cursor.x >> row->wide) - (corner.x >> row->wide);
	}
	shown->grid = magnifier->window;
	shown->border = border;
	shown->hints = NULL;
	shown->cursor.y = cursor.y < 0 ? -1 : cursor.y - corner.y;
	shown->cursor.visible &= shown->cursor.x >= 0 && shown->cursor.x < window.cols;
	return 0;
}

bool magnifier_look(struct magnifier *magnifier, int down, int right)
{
	if (!magnifier->window)
		return false;

	struct grid_size window = grid_size(magnifier->window);
	bool has_moved = place(magnifier, magnifier->corner.y + down * ((window.rows + 1) / 2),
			       magnifier->corner.x + right * ((window.cols + 1) / 2));

	magnifier->is_away |= has_moved;
	return has_moved;
}

void magnifier_point(struct magnifier *magnifier, int y, int x, int span)
{
	if (!magnifier->window)
		return;

	struct grid_size window = grid_size(magnifier->window), size = magnifier->size;

	place(magnifier, y * size.rows / span - y * window.rows / span,
	      x * size.cols / span - x * window.cols / span);
	magnifier->is_away = true;
}

void magnifier_return(struct magnifier *magnifier)
{
	if (magnifier->is_away)
		magnifier->cursor = nowhere;
}
