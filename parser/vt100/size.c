/* The size of the screen, and its two pages. */

#include <errno.h>

#include "parser/vt100/vt100.h"
#include "renderer/screen/pictures.h"
#include "renderer/screen/tails.h"

void vt100_show_page(struct vt100 *vt, enum page page)
{
	if (page == vt->page)
		return;
	grid_scroll_view(vt->grid, -grid_view_offset(vt->grid));
	vt->page = page;
	vt->redraw.is_awaited = false;
	vt->screen->grid = vt->grid = vt->pages[page];
	vt->screen->alternate = page == PAGE_ALTERNATE;
	vt100_fit_cursor(vt);
	vt100_keys_follow_page(vt);
}

/* A cursor that was waiting to wrap goes after its character, where there is now room. */
static void follow_pending_wrap(struct grid *grid, struct saved_cursor *cursor)
{
	if (cursor->pending_wrap &&
	    cursor->at.x < row_cols(grid_row(grid, cursor->at.y), grid_size(grid).cols) - 1) {
		cursor->at.x++;
		cursor->pending_wrap = false;
	}
}

/*
 * A hidden page's cursor is the one that will be restored with it. On the page on show, a cursor
 * that was saved at home, as it is at first, stays there.
 */
static int resize_page(struct vt100 *vt, enum page page, struct resizing how,
		       struct saved_cursor *live)
{
	struct saved_cursor *saved = &vt->saved[page];
	struct saved_cursor *cursor = page == vt->page ? live : saved;

	how.cursor = &cursor->at;
	if (cursor != saved && (saved->at.y || saved->at.x))
		how.mark = &saved->at;
	if (grid_resize_as(vt->pages[page], &how) < 0)
		return -ENOMEM;
	follow_pending_wrap(vt->pages[page], cursor);
	if (how.mark)
		follow_pending_wrap(vt->pages[page], saved);
	return 0;
}

static int resize_pages(struct vt100 *vt, struct grid_size size, bool lazily)
{
	if (grid_size_equal(size, vt->size))
		return 0;

	struct resizing how = { .size = size,
				.pen = screen_plain_pen(vt->screen),
				.lazily = lazily };
	/* Made first, so that nothing can fail once the main page has changed. */
	struct grid *spare = grid_create(size, 0, how.pen);
	struct saved_cursor live = { .at = { vt->y, vt->x }, .pending_wrap = vt->pending_wrap };

	if (!spare || resize_page(vt, PAGE_MAIN, how, &live) < 0) {
		grid_destroy(spare);
		return -ENOMEM;
	}
	if (resize_page(vt, PAGE_ALTERNATE, how, &live) < 0)
		grid_replace(vt->pages[PAGE_ALTERNATE], spare);
	else
		grid_destroy(spare);
	vt->size = size;
	vt->margins = vt100_whole_screen(vt);
	vt100_set_modes(vt, MODE_132_COLUMNS, false);
	vt100_move_to(vt, live.at.y, live.at.x);
	vt->pending_wrap = live.pending_wrap;
	return 0;
}

int vt100_resize(struct vt100 *vt, struct grid_size size)
{
	return resize_pages(vt, size, false);
}

void vt100_request_size(struct vt100 *vt, struct grid_size size)
{
	const struct terminal_host *host = &vt->context->host;

	if (size.cols < GRID_MIN_COLS || size.cols > GRID_MAX_COLS || size.rows < GRID_MIN_ROWS ||
	    size.rows > GRID_MAX_ROWS || grid_size_equal(size, vt->size))
		return;
	vt->redraw.is_awaited = false;
	if (resize_pages(vt, size, true) == 0 && host->resized)
		host->resized(host->user, size);
}

void vt100_clear_everything(struct vt100 *vt)
{
	for (int page = 0; page < PAGE_COUNT; page++) {
		grid_erase_rows(vt->pages[page], 0, vt->size.rows, screen_plain_pen(vt->screen));
		grid_clear_history(vt->pages[page]);
		vt->saved[page].at = (struct grid_point){ 0, 0 };
	}
	pictures_sweep(vt->screen);
	tails_clear(vt->screen);
	vt->redraw.is_awaited = false;
	vt100_home(vt);
}

/* Ours: 0 is the user's own size, and the standard modes count from 1. */
static void select_mode(struct vt100 *vt)
{
	enum { CLEAR = 1 };
	int number = vt100_parameter(vt, 0);

	if (number > MODE_COUNT)
		return;
	vt100_request_size(vt, number ? mode_size(number - 1) : vt->home_size);
	if (vt100_parameter(vt, 1) == CLEAR) {
		vt100_clear_page(vt);
		vt100_home(vt);
	}
}

/*
 * Scripts written for windows send these freely, and a television should not follow them. As in
 * xterm, the option that lets a stream read the screen back also lets it choose any size.
 */
static void request_any_size(struct vt100 *vt, int rows, int cols)
{
	if (vt->modes & MODE_ALLOW_RESIZE || vt->context->options.screen_reports)
		vt100_request_size(vt, (struct grid_size){ cols ? cols : vt->size.cols,
							   rows ? rows : vt->size.rows });
}

static void set_rows(struct vt100 *vt)
{
	request_any_size(vt, vt100_parameter(vt, 0), 0);
}

static void set_cols(struct vt100 *vt)
{
	enum { DEFAULT_COLS = 80 };

	request_any_size(vt, 0, vt100_parameter_or(vt, 0, DEFAULT_COLS));
}

enum {
	WINDOW_RESIZE_PIXELS = 4,
	WINDOW_RESIZE = 8,
	WINDOW_ASK_STATE = 11,
	WINDOW_ASK_POSITION = 13,
	WINDOW_ASK_PIXELS = 14,
	WINDOW_ASK_DISPLAY_PIXELS = 15,
	WINDOW_ASK_CELL_PIXELS = 16,
	WINDOW_ASK_SIZE = 18,
	WINDOW_ASK_DISPLAY_SIZE = 19,
	WINDOW_LEAST_ROWS = 24,	  /* From here on, the number is DECSLPP's. */
	WINDOW_ANSWER_BELOW = 10, /* An answer's number is this much below its question's. */
};

static void report_pair(struct vt100 *vt, int first, int second)
{
	vt100_reply(vt, REPLY_CSI "%d;%d;%dt", vt100_parameter(vt, 0) - WINDOW_ANSWER_BELOW, first,
		    second);
}

static void window_operation(struct vt100 *vt)
{
	int height = vt100_parameter(vt, 1), width = vt100_parameter(vt, 2);
	int cell_width = screen_cell_width(vt->screen),
	    cell_height = screen_cell_height(vt->screen);

	switch (vt100_parameter(vt, 0)) {
	case WINDOW_RESIZE_PIXELS:
		request_any_size(vt, height / cell_height, width / cell_width);
		break;
	case WINDOW_RESIZE:
		request_any_size(vt, height, width);
		break;
	case WINDOW_ASK_STATE:
		vt100_reply(vt, REPLY_CSI "1t");
		break;
	case WINDOW_ASK_POSITION:
		report_pair(vt, 0, 0);
		break;
	case WINDOW_ASK_PIXELS:
	case WINDOW_ASK_DISPLAY_PIXELS:
		report_pair(vt, vt->size.rows * cell_height, vt->size.cols * cell_width);
		break;
	case WINDOW_ASK_CELL_PIXELS:
		report_pair(vt, cell_height, cell_width);
		break;
	case WINDOW_ASK_SIZE:
	case WINDOW_ASK_DISPLAY_SIZE:
		report_pair(vt, vt->size.rows, vt->size.cols);
		break;
	default:
		if (vt100_parameter(vt, 0) >= WINDOW_LEAST_ROWS)
			set_rows(vt);
	}
}

const struct sequence_row vt100_size_sequences[] = {
	{ CSI_PRIVATE('=', 'z'), LEVEL_VT100, select_mode },
	{ CSI('t'), LEVEL_VT100, window_operation },   /* XTWINOPS, DECSLPP */
	{ CSI_WITH('*', '|'), LEVEL_VT400, set_rows }, /* DECSNLS */
	{ CSI_WITH('$', '|'), LEVEL_VT300, set_cols }, /* DECSCPP */
	{ 0 },
};
