#include "daemon/worker/display/kms/canvas.h"

int canvas_resize(struct canvas *canvas, int fd, int width, int height, int slack)
{
	struct dumb *dumb = &canvas->dumb;

	canvas->top = 0;
	canvas->slack = slack;
	canvas->stale = true;
	if (dumb->width == width && dumb->height == height + slack)
		return 0;
	dumb_destroy(dumb, fd);
	return dumb_create(dumb, fd, width, height + slack);
}

void canvas_miss(struct canvas *canvas, const struct damage *damage)
{
	if (canvas->dumb.handle)
		damage_add(&canvas->missed, damage);
}

struct surface canvas_surface(const struct canvas *canvas, int y)
{
	struct surface surface = canvas->dumb.surface;

	surface.pixels = surface_at(&surface, 0, canvas->top + y);
	return surface;
}

/* Returns whether it has moved. At the end of the buffer it starts again from the other end. */
static bool move_window(struct canvas *canvas, int lines)
{
	int top = canvas->top + lines;

	/* Going up would bring what lies above the raster into it. */
	if (!lines || !canvas->slack || (lines < 0 && canvas->above))
		return false;
	canvas->stale = top < 0 || top > canvas->slack;
	canvas->top = top < 0 ? canvas->slack : top > canvas->slack ? 0 : top;
	return true;
}

void canvas_paint(struct canvas *canvas, struct scaler *scaler, const struct frame *frame,
		  struct update *update)
{
	bool moved = !canvas->stale &&
		     move_window(canvas, scaler_scroll_lines(scaler, frame, &canvas->missed));
	struct surface surface = canvas_surface(canvas, canvas->above);

	*update = (struct update){ .buffer = &canvas->dumb, .top = canvas->top };
	if (canvas->stale)
		scaler_paint(scaler, frame, NULL, &surface, NULL, 0);
	else if (moved)
		scaler_paint_scrolled(scaler, frame, &canvas->missed, &surface);
	else
		update->count = scaler_paint(scaler, frame, &canvas->missed, &surface,
					     update->damage, DAMAGE_RECTS_MAX);
	for (int i = 0; i < update->count; i++)
		update->damage[i].y += canvas->top + canvas->above;
	canvas->missed = (struct damage){ 0 };
	canvas->stale = false;
}
