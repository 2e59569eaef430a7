#include "daemon/worker/overlay/overlay.h"

#include <errno.h>

#include "renderer/draw/pointer.h"

static void drop_copy(struct overlay *overlay)
{
	grid_destroy(overlay->copy);
	overlay->copy = NULL;
}

void overlay_release(struct overlay *overlay)
{
	drop_copy(overlay);
	banner_release(&overlay->banner);
	magnifier_release(&overlay->magnifier);
}

static bool has_cells(const struct overlay *overlay)
{
	return overlay->selection.unit != SELECT_NOTHING || overlay->copy_mode.is_on ||
	       overlay->keyboard.is_on || banner_is_drawn(&overlay->banner);
}

bool overlay_is_drawn(const struct overlay *overlay)
{
	return overlay->was_drawn || overlay->has_pointer || has_cells(overlay) ||
	       magnifier_is_on(&overlay->magnifier);
}

void overlay_clear(struct overlay *overlay)
{
	overlay->selection = (struct selection){ 0 };
	overlay->copy_mode = (struct copy_mode){ 0 };
	overlay->keyboard.is_on = false;
	magnifier_release(&overlay->magnifier);
	overlay->mouse = (struct mouse_state){ .buttons = overlay->mouse.buttons };
}

static int copy_view(struct overlay *overlay, const struct screen *screen, struct screen *shown)
{
	struct grid_size size = grid_size(screen->grid);

	if (!overlay->copy || !grid_size_equal(grid_size(overlay->copy), size)) {
		drop_copy(overlay);
		overlay->copy = grid_create(size, 0, 0);
		if (!overlay->copy)
			return -ENOMEM;
	}
	for (int y = 0; y < size.rows; y++) {
		const struct row *row = grid_shown_row(screen->grid, y);
		struct row *copy = grid_row(overlay->copy, y);

		row_copy(copy, 0, row, 0, size.cols);
		copy->wide = row->wide;
		copy->half = row->half;
	}
	shown->grid = overlay->copy;
	shown->cursor.y += grid_view_offset(screen->grid);
	return 0;
}

static void mark_selection(struct selection *selection, const struct screen *screen,
			   struct grid *copy)
{
	struct grid_size size = grid_size(copy);
	int offset = grid_view_offset(screen->grid);
	struct grid_point first, last;

	if (!selection_get(selection, screen, &first, &last))
		return;
	for (int y = MAX(first.y, -offset); y <= last.y && y + offset < size.rows; y++)
		for (int x = y == first.y ? first.x : 0;
		     x <= (y == last.y ? last.x : size.cols - 1); x++)
			grid_row(copy, y + offset)->cells[x] ^= CELL_REVERSE;
}

int overlay_compose(struct overlay *overlay, const struct screen *screen,
		    enum overlay_audience audience, struct screen *shown)
{
	*shown = *screen;
	if (audience == OVERLAY_READER ? !banner_is_drawn(&overlay->banner) : !has_cells(overlay))
		return 0;
	if (copy_view(overlay, screen, shown) < 0)
		return -ENOMEM;
	if (audience != OVERLAY_READER)
		mark_selection(&overlay->selection, screen, shown->grid);
	if (audience != OVERLAY_READER && overlay->copy_mode.is_on)
		copy_mode_draw(&overlay->copy_mode, &overlay->selection, screen, shown);
	else if (audience == OVERLAY_DISPLAY && overlay->keyboard.is_on)
		onscreen_keyboard_draw(&overlay->keyboard, screen, shown);
	banner_draw(&overlay->banner, shown);
	return 0;
}

static int draw_cells(struct overlay *overlay, struct frame *frame, const struct screen *screen,
		      struct phase phase)
{
	struct screen shown;
	int result = overlay_compose(overlay, screen, OVERLAY_DISPLAY, &shown);

	if (result == 0 && magnifier_is_on(&overlay->magnifier))
		result = magnifier_apply(&overlay->magnifier, &shown);
	return result < 0 ? result : frame_draw(frame, &shown, phase);
}

static void draw_pointer(const struct overlay *overlay, struct frame *frame, struct grid_size size)
{
	struct grid_point corner = overlay->magnifier.corner;
	int x = overlay->pointer_x * size.cols * frame->cell_width / POINTER_SPAN -
		corner.x * frame->cell_width;
	int y = overlay->pointer_y * size.rows * CELL_HEIGHT / POINTER_SPAN -
		corner.y * CELL_HEIGHT;

	if (x >= 0 && x < frame->width && y >= 0 && y < frame->height)
		pointer_draw(frame, x, y);
}

int overlay_draw(struct overlay *overlay, struct frame *frame, const struct screen *screen,
		 struct phase phase)
{
	int result;

	overlay->was_drawn = overlay->has_pointer || has_cells(overlay);
	if (!magnifier_is_on(&overlay->magnifier) && overlay->magnifier.window)
		magnifier_release(&overlay->magnifier);
	if (has_cells(overlay) || magnifier_is_on(&overlay->magnifier)) {
		result = draw_cells(overlay, frame, screen, phase);
	} else {
		drop_copy(overlay);
		result = frame_draw(frame, screen, phase);
	}
	if (result == 0 && overlay->has_pointer && !screen->hidden)
		draw_pointer(overlay, frame, grid_size(screen->grid));
	return result;
}

struct grid_point overlay_pointed_cell(const struct overlay *overlay, const struct screen *screen)
{
	struct grid_size size = grid_size(screen->grid);

	return (struct grid_point){ overlay->pointer_y * size.rows / POINTER_SPAN,
				    overlay->pointer_x * size.cols / POINTER_SPAN };
}
