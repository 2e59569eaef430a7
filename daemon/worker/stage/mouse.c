/* Where a mouse's doings go: to the program that asked for them, to a view, or to the selection. */
#include <stdlib.h>

#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/parts.h"

/* A slow mouse crosses the picture in so many counts. A quick one, in half as many. */
enum { COUNTS_ACROSS = 1280, QUICK_COUNTS = 8, DOUBLE_CLICK_MS = 400, MOST_WHEEL_STEPS = 16 };

static bool is_same_cell(struct grid_point a, struct grid_point b)
{
	return a.y == b.y && a.x == b.x;
}

static void move_pointer(struct stage *stage, const struct screen *screen,
			 const struct pointer_report *report)
{
	struct overlay *overlay = &stage->overlay;
	struct grid_size size = grid_size(screen->grid);
	int64_t step = POINTER_SPAN / COUNTS_ACROSS *
		       (abs(report->dx) + abs(report->dy) > QUICK_COUNTS ? 2 : 1);
	int64_t x = overlay->pointer_x + report->dx * step;
	int64_t y = overlay->pointer_y + report->dy * step * size.cols * screen_cell_width(screen) /
						 (size.rows * CELL_HEIGHT);

	overlay->pointer_x = (int)CLAMP(x, 0, POINTER_SPAN - 1);
	overlay->pointer_y = (int)CLAMP(y, 0, POINTER_SPAN - 1);
	if (report->is_placed) {
		overlay->pointer_x = report->x;
		overlay->pointer_y = report->y;
		output_locate(stage->output, &overlay->pointer_x, &overlay->pointer_y);
	}
}

/* A row of double width shows half as many cells. */
static struct mouse describe(const struct stage *stage, enum mouse_action action,
			     enum mouse_button button)
{
	const struct screen *screen = views_current(&stage->views)->screen;
	struct grid_point cell = overlay_pointed_cell(&stage->overlay, screen);
	const struct row *row = grid_shown_row(screen->grid, cell.y);

	return (struct mouse){ action, button, cell.y,
			       MIN(cell.x >> row->wide,
				   row_cols(row, grid_size(screen->grid).cols) - 1),
			       stage->overlay.mouse.modifiers };
}

static struct mark mark_of(const struct screen *screen, const struct mouse *mouse)
{
	return mark_at(screen,
		       (struct grid_point){ mouse->y - grid_view_offset(screen->grid), mouse->x });
}

/* Shift keeps the mouse for us, and so does reading the history. */
static bool offer(struct stage *stage, const struct mouse *mouse)
{
	struct view *view = views_current(&stage->views);

	return view->type->mouse && !(mouse->modifiers & MODIFIER_SHIFT) &&
	       !stage->overlay.mouse.is_selecting && grid_view_offset(view->screen->grid) == 0 &&
	       view->type->mouse(view, mouse);
}

static void press_key(struct view *view, enum keysym sym)
{
	if (view->type->key)
		view->type->key(view, &(struct key){ .sym = sym });
}

static void turn_wheel(struct view *view, bool up)
{
	if (!view->type->scrolls) {
		press_key(view, up ? KEYSYM_UP : KEYSYM_DOWN);
		return;
	}
	grid_scroll_view(view->screen->grid, up ? WHEEL_LINES : -WHEEL_LINES);
	view_redraw(view);
}

/* One click selects nothing until it is dragged, two a word and three a line. */
static void start_selecting(struct stage *stage, const struct screen *screen,
			    const struct mouse *mouse)
{
	static const enum selection_unit units[] = { SELECT_NOTHING, SELECT_WORDS, SELECT_LINES };
	struct mouse_state *state = &stage->overlay.mouse;
	struct grid_point cell = { mouse->y, mouse->x };
	int64_t now = loop_now();
	bool again = now < state->again_until && is_same_cell(cell, state->clicked);

	state->clicks = again ? (state->clicks + 1) % (int)ARRAY_LEN(units) : 0;
	state->clicked = cell;
	state->again_until = now + DOUBLE_CLICK_MS;
	state->is_selecting = true;
	stage->overlay.copy_mode.is_on = false;
	selection_start(&stage->overlay.selection, mark_of(screen, mouse), units[state->clicks]);
}

static void drag(struct stage *stage, const struct mouse *mouse)
{
	struct selection *selection = &stage->overlay.selection;
	struct mark head = mark_of(views_current(&stage->views)->screen, mouse);

	if (selection->unit == SELECT_NOTHING &&
	    (head.row != selection->anchor.row || head.x != selection->anchor.x))
		selection->unit = SELECT_CELLS;
	selection->head = head;
}

static void press(struct stage *stage, enum mouse_button button)
{
	struct view *view = views_current(&stage->views);
	struct mouse mouse = describe(stage, MOUSE_PRESS, button);
	struct overlay *overlay = &stage->overlay;

	if (button == BUTTON_LEFT && overlay->keyboard.is_on &&
	    onscreen_keyboard_point(&overlay->keyboard, view->screen,
				    overlay_pointed_cell(overlay, view->screen))) {
		stage_key(stage, &(struct key){ .sym = KEYSYM_ENTER, .remote = true });
	} else if (offer(stage, &mouse)) {
		stage->overlay.mouse.offered |= 1U << button;
		overlay->selection.unit = SELECT_NOTHING;
	} else if (button == BUTTON_LEFT) {
		start_selecting(stage, view->screen, &mouse);
	} else if (button == BUTTON_MIDDLE) {
		if (clipboard_paste(&stage->clipboard, view) < 0)
			view_bell(view);
	} else if (button == BUTTON_RIGHT) {
		if (view->type->click)
			press_key(view, KEYSYM_ESCAPE);
	} else {
		turn_wheel(view, button == BUTTON_WHEEL_UP);
	}
}

static void release(struct stage *stage, enum mouse_button button)
{
	struct view *view = views_current(&stage->views);
	struct mouse mouse = describe(stage, MOUSE_RELEASE, button);
	struct mouse_state *state = &stage->overlay.mouse;

	/* Whoever had the press gets the release. */
	if (state->offered & 1U << button)
		view->type->mouse(view, &mouse);
	state->offered &= ~(1U << button);
	if (button != BUTTON_LEFT || !state->is_selecting)
		return;
	state->is_selecting = false;
	if (stage->overlay.selection.unit != SELECT_NOTHING) {
		selection_finish(&stage->overlay.selection, view->screen);
		if (clipboard_take_selection(&stage->clipboard, &stage->overlay.selection,
					     view->screen) < 0)
			view_bell(view);
	} else if (view->type->click && view->type->click(view, mouse.y, mouse.x)) {
		state->again_until = 0;
	}
}

/* Pushing against the top or the bottom while selecting scrolls. */
static void follow_move(struct stage *stage, const struct pointer_report *report,
			struct grid_point from)
{
	struct view *view = views_current(&stage->views);
	struct mouse_state *state = &stage->overlay.mouse;
	int held = __builtin_ctz(state->buttons | 1U << BUTTON_NONE);
	struct mouse mouse = describe(stage, MOUSE_MOVE, held);
	int y = stage->overlay.pointer_y;

	if (state->is_selecting && view->type->scrolls)
		grid_scroll_view(view->screen->grid,
				 (y == 0 && report->dy < 0) -
					 (y == POINTER_SPAN - 1 && report->dy > 0));
	if (state->is_selecting)
		drag(stage, &mouse);
	else if (!is_same_cell(from, overlay_pointed_cell(&stage->overlay, view->screen)))
		offer(stage, &mouse);
}

void stage_point(struct stage *stage, const struct pointer_report *report)
{
	const struct screen *screen = views_current(&stage->views)->screen;
	struct grid_point from = overlay_pointed_cell(&stage->overlay, screen);
	struct mouse_state *state = &stage->overlay.mouse;
	unsigned changed = state->buttons ^ report->buttons;

	if (!changed && !report->dx && !report->dy && !report->wheel && !report->is_placed)
		return;
	locker_restart_idle(&stage->locker);
	/* Mere movement reaches nothing, so it is spared the look for vlock. */
	if (presenter_wake(stage->presenter) || !stage->views.active ||
	    locker_is_locked(&stage->locker) ||
	    ((report->buttons || report->wheel) && locker_hides_session(&stage->locker))) {
		state->buttons = report->buttons;
		return;
	}
	state->modifiers = report->modifiers;
	stage->overlay.has_pointer = true;
	move_pointer(stage, screen, report);
	magnifier_point(&stage->overlay.magnifier, stage->overlay.pointer_y,
			stage->overlay.pointer_x, POINTER_SPAN);
	for (int i = MIN(abs(report->wheel), MOST_WHEEL_STEPS); i > 0; i--)
		press(stage, report->wheel > 0 ? BUTTON_WHEEL_UP : BUTTON_WHEEL_DOWN);
	follow_move(stage, report, from);
	state->buttons = report->buttons;
	for (int button = 0; button < BUTTON_NONE; button++)
		if (changed >> button & 1)
			(report->buttons >> button & 1 ? press : release)(stage, button);
	presenter_request(stage->presenter, 0);
}
