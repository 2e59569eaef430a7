/* A display that shows nothing, but takes frames no faster than a real one would. */
#include <stdlib.h>
#include <string.h>

#include "daemon/worker/display/display.h"

enum { REFRESH = 60 };

struct headless {
	struct display display;
	struct timer vblank;
	int64_t next_vblank;
};

extern const struct display_type headless_display_type;

static struct headless *headless_of(struct display *display)
{
	return CONTAINER_OF(display, struct headless, display);
}

static bool headless_claims(const char *output)
{
	return strcmp(output, "headless") == 0;
}

static void vblank(void *user)
{
	struct display *display = user;

	display->busy = false;
	display->host->events->ready(display->host->user);
}

static struct display *headless_create(const struct display_host *host,
				       UNUSED const struct port *port, struct error *error)
{
	struct headless *headless = calloc(1, sizeof(*headless));

	if (!headless) {
		error_format(error, "no memory for the headless display");
		return NULL;
	}
	headless->display = (struct display){
		.type = &headless_display_type,
		.host = host,
		.status = { .name = "headless", .refresh = REFRESH },
	};
	timer_init(&headless->vblank, host->loop, vblank, &headless->display);
	return &headless->display;
}

static void headless_destroy(struct display *display)
{
	struct headless *headless = headless_of(display);

	timer_stop(&headless->vblank);
	free(headless);
}

static int headless_present(struct display *display, const struct frame *frame, UNUSED bool afresh,
			    UNUSED struct error *error)
{
	struct rect whole = { 0, 0, frame->width, frame->height };

	display->status.width = frame->width;
	display->status.height = frame->height;
	display->status.layout =
		(struct layout){ .safe = whole, .picture = whole, .factor_x = 1, .factor_y = 1 };
	display->busy = true;
	headless_of(display)->next_vblank = loop_now() + 1000 / REFRESH;
	return 0;
}

static void headless_await(struct display *display)
{
	struct headless *headless = headless_of(display);

	if (headless->vblank.running)
		return;

	int64_t wait = headless->next_vblank - loop_now();

	display->busy = wait > 0;
	if (display->busy)
		timer_start(&headless->vblank, wait);
}

const struct display_type headless_display_type = {
	.claims = headless_claims,
	.create = headless_create,
	.destroy = headless_destroy,
	.present = headless_present,
	.await = headless_await,
};
