/* The preview's only display: a window, painted by the same scaler as a TV. */
#include <SDL.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/worker/display/display.h"

/* The window starts at the largest whole factor that fits a 720p set. */
enum { START_WIDTH = 1280, START_HEIGHT = 720, REFRESH = 60, PAINTED_MAX = 16 };

struct window {
	struct display display;
	SDL_Window *sdl;
	struct scaler *scaler; /* NULL when the whole window must be painted anew. */
};

static const struct display_type window_type;

static bool window_claims(UNUSED const char *output)
{
	return true;
}

static int watch_event(void *user, SDL_Event *event)
{
	struct window *window = user;
	const struct display_host *host = window->display.host;

	if (event->type == SDL_WINDOWEVENT && (event->window.event == SDL_WINDOWEVENT_EXPOSED ||
					       event->window.event == SDL_WINDOWEVENT_SIZE_CHANGED))
		host->events->lost_picture(host->user);
	return 0;
}

static SDL_Window *open_window(struct grid_size grid)
{
	/* With no desktop, SDL would go on to take the real display and keyboard. */
	SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "x11,wayland", SDL_HINT_OVERRIDE);
	SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
	SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
	SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
	if (SDL_Init(SDL_INIT_VIDEO) < 0)
		return NULL;
	if (strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0)
		SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");

	SDL_Rect desktop = { .w = START_WIDTH, .h = START_HEIGHT };
	int cell_width = mode_of(grid) == MODE_WIDE ? NARROW_CELL_WIDTH : CELL_WIDTH;
	int width = grid.cols * cell_width, height = grid.rows * CELL_HEIGHT;

	SDL_GetDisplayUsableBounds(0, &desktop);

	int factor = MAX(
		1, MIN(MIN(desktop.w, START_WIDTH) / width, MIN(desktop.h, START_HEIGHT) / height));

	return SDL_CreateWindow("tvcon", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED,
				width * factor, height * factor, SDL_WINDOW_RESIZABLE);
}

static void window_destroy(struct display *display)
{
	struct window *window = CONTAINER_OF(display, struct window, display);

	SDL_DelEventWatch(watch_event, window);
	if (window->sdl)
		SDL_DestroyWindow(window->sdl);
	SDL_Quit();
	scaler_destroy(window->scaler);
	free(window);
}

static struct display *window_create(const struct display_host *host,
				     UNUSED const struct port *port, struct error *error)
{
	struct window *window = calloc(1, sizeof(*window));

	if (!window) {
		error_format(error, "no memory for a window");
		return NULL;
	}
	window->display = (struct display){
		.type = &window_type,
		.host = host,
		.status = { .name = "window", .driver = "sdl", .refresh = REFRESH },
	};
	window->sdl = open_window(settings_plan_console(host->settings).size);
	if (!window->sdl) {
		error_format(error,
			     "cannot open a window: %s; run the preview on an X11 or Wayland "
			     "desktop",
			     SDL_GetError());
		window_destroy(&window->display);
		return NULL;
	}
	SDL_AddEventWatch(watch_event, window);
	return &window->display;
}

static void fit_scaler(struct window *window, const SDL_Surface *pixels, const struct frame *frame)
{
	const struct settings *settings = window->display.host->settings;
	struct output_status *status = &window->display.status;
	struct raster raster = {
		.width = pixels->w,
		.height = pixels->h,
		.glass_width = pixels->w,
		.glass_height = pixels->h,
		.rule = settings->scale,
		.overscan = settings->overscan,
		.shift_x = settings->position_x,
		.shift_y = settings->position_y,
		.lettering = frame->lettering,
	};

	status->raster = raster;
	status->width = raster.width;
	status->height = raster.height;
	status->layout = layout_compute(&raster, frame->width, frame->height);
	scaler_destroy(window->scaler);
	window->scaler = scaler_create(&raster, frame->width, frame->height);
}

static struct surface surface_of(const SDL_Surface *pixels)
{
	const SDL_PixelFormat *format = pixels->format;

	return (struct surface){
		.pixels = pixels->pixels,
		.pitch = pixels->pitch,
		.bytes_per_pixel = format->BytesPerPixel,
		.red = { format->Rshift, __builtin_popcount(format->Rmask) },
		.green = { format->Gshift, __builtin_popcount(format->Gmask) },
		.blue = { format->Bshift, __builtin_popcount(format->Bmask) },
	};
}

static int cannot_paint(const char *cause, struct error *error)
{
	return error_set(error, -EIO, "cannot paint the window: %s", cause);
}

static int window_present(struct display *display, const struct frame *frame, bool afresh,
			  struct error *error)
{
	struct window *window = CONTAINER_OF(display, struct window, display);
	SDL_Surface *pixels = SDL_GetWindowSurface(window->sdl);

	if (!pixels)
		return cannot_paint(SDL_GetError(), error);
	if (pixels->format->palette)
		return cannot_paint("the desktop has too few colours", error);
	afresh |= !window->scaler || pixels->w != display->status.width ||
		  pixels->h != display->status.height;
	if (afresh)
		fit_scaler(window, pixels, frame);
	if (!window->scaler)
		return cannot_paint("out of memory", error);

	struct surface surface = surface_of(pixels);
	struct rect painted[PAINTED_MAX];
	SDL_Rect changed[PAINTED_MAX];
	int count = scaler_paint(window->scaler, frame, afresh ? NULL : &frame->damage, &surface,
				 painted, PAINTED_MAX);

	for (int i = 0; i < count; i++)
		changed[i] = (SDL_Rect){ painted[i].x, painted[i].y, painted[i].width,
					 painted[i].height };
	if (SDL_UpdateWindowSurfaceRects(window->sdl, changed, count) < 0)
		return cannot_paint(SDL_GetError(), error);
	return 0;
}

static void window_power_down(struct display *display)
{
	struct window *window = CONTAINER_OF(display, struct window, display);
	SDL_Surface *pixels = SDL_GetWindowSurface(window->sdl);

	if (pixels && SDL_FillRect(pixels, NULL, SDL_MapRGB(pixels->format, 0, 0, 0)) == 0)
		SDL_UpdateWindowSurface(window->sdl);
}

static const struct display_type window_type = {
	.claims = window_claims,
	.create = window_create,
	.destroy = window_destroy,
	.present = window_present,
	.power_down = window_power_down,
};

const struct display_type *const display_types[] = { &window_type, NULL };
