#include "daemon/worker/stage/presenter.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/common/report.h"
#include "daemon/worker/stage/blink.h"
#include "daemon/worker/stage/pace.h"
#include "renderer/kernels/kernels.h"

enum { HOLD_LIMIT_MS = 1000, BELL_FLASH_MS = 120, STEADY_MS = 1000 };

struct presenter {
	const struct settings *settings;
	struct overlay *overlay;
	const struct presenter_events *events;
	void *user;
	struct output *output;
	struct screen *const *screen;
	struct frame *frame;
	struct timer draw, blink, hold, flash, idle;
	struct pace pace;
	enum { AWAIT_NOTHING, AWAIT_DRAWING, AWAIT_DISPLAY } awaited;
	timer_fn *shown;
	bool opaque; /* No wallpaper shows through the screen. */
	void *shown_user;
	int64_t last_wake;
	bool shows_reversed; /* With `flash = off`, it follows the screen's only after a while. */
	int64_t reversed_since; /* When they came to differ, or 0. */
	int blank;		/* Or -1. */
	bool wanted;
	bool lost;     /* The output needs a frame, changed or not. */
	bool is_drawn; /* The screen has been in a frame since it was chosen. */
	bool active, asleep, suppressed;
};

static bool can_draw(const struct presenter *presenter)
{
	return presenter->output && presenter->screen && !presenter->asleep &&
	       !presenter->suppressed && !output_busy(presenter->output);
}

static void schedule(void *user)
{
	struct presenter *presenter = user;

	if (presenter->awaited == AWAIT_DISPLAY && can_draw(presenter)) {
		presenter->awaited = AWAIT_NOTHING;
		presenter->shown(presenter->shown_user);
	}
	if (presenter->wanted && !presenter->draw.running && can_draw(presenter))
		timer_start(&presenter->draw, 0);
}

bool presenter_await(struct presenter *presenter, timer_fn *shown, void *user)
{
	if (!presenter->active || presenter_asleep(presenter))
		return false;
	presenter->awaited = AWAIT_DRAWING;
	presenter->shown = shown;
	presenter->shown_user = user;
	timer_stop(&presenter->draw);
	presenter_request(presenter, 0);
	return true;
}

void presenter_request(struct presenter *presenter, size_t bytes)
{
	if (bytes)
		pace_arrived(&presenter->pace, loop_now(), bytes);
	presenter->wanted = true;
	presenter->events->changed(presenter->user);
	schedule(presenter);
}

void presenter_set_output(struct presenter *presenter, struct output *output)
{
	presenter->output = output;
}

void presenter_set_active(struct presenter *presenter, bool active)
{
	presenter->active = active;
	presenter->is_drawn = false;
	presenter_wake(presenter);
	presenter_request(presenter, 0);
}

void presenter_show(struct presenter *presenter, struct screen *const *screen, bool opaque)
{
	presenter->opaque = opaque;
	presenter->screen = screen;
	presenter->is_drawn = false;
	presenter_request(presenter, 0);
}

static void request(void *presenter)
{
	presenter_request(presenter, 0);
}

static void picture_lost(void *user)
{
	struct presenter *presenter = user;

	presenter->lost = true;
	presenter_request(presenter, 0);
}

const struct output_events presenter_output_events = { .ready = schedule,
						       .lost_picture = picture_lost };

/* A quarter of the way to the text's colour: easy to notice, and no glare in a dark room. */
static void lighten(struct palette *palette)
{
	const uint32_t quarter = 0x3F3F3F;
	uint32_t *background = &palette->rgb[palette->background];

	*background +=
		(palette->rgb[palette->foreground] >> 2 & quarter) - (*background >> 2 & quarter);
}

/* A program's own visual bell reverses the screen for a moment. */
static void follow_reversal(struct presenter *presenter, bool reversed, int64_t now)
{
	if (reversed != presenter->shows_reversed && !presenter->reversed_since)
		presenter->reversed_since = now;
	if (presenter->settings->flash != FLASH_OFF || !presenter->is_drawn ||
	    now >= presenter->reversed_since + STEADY_MS)
		presenter->shows_reversed = reversed;
	if (reversed == presenter->shows_reversed)
		presenter->reversed_since = 0;
}

static int draw_frame(struct presenter *presenter, const struct screen *screen, struct phase phase)
{
	if (!presenter->flash.running && !presenter->opaque && !presenter->reversed_since)
		return overlay_draw(presenter->overlay, presenter->frame, screen, phase);

	struct screen altered = *screen;

	altered.reversed = presenter->shows_reversed;
	if (presenter->flash.running)
		lighten(&altered.palette);
	if (presenter->opaque)
		altered.see_through = SEE_THROUGH_NOT;
	return overlay_draw(presenter->overlay, presenter->frame, &altered, phase);
}

static void draw(void *user)
{
	struct presenter *presenter = user;

	if (!can_draw(presenter))
		return;
	presenter->events->will_draw(presenter->user);

	const struct screen *screen = *presenter->screen;

	if (screen->held && !presenter->lost) {
		if (!presenter->hold.running)
			timer_start(&presenter->hold, HOLD_LIMIT_MS);
		return;
	}
	timer_stop(&presenter->hold);

	int64_t start = loop_now();
	int64_t delay = pace_delay(&presenter->pace, start);

	if (delay > 0 && presenter->awaited != AWAIT_DRAWING) {
		timer_start(&presenter->draw, delay);
		return;
	}

	struct blink blink = { start, presenter->last_wake, screen->slow_flash };
	bool is_steady = presenter->settings->flash == FLASH_OFF;
	struct phase phase = is_steady ? (struct phase){ 0 } : blink_phase(&blink);

	follow_reversal(presenter, screen->reversed, start);
	phase.flash_swaps = presenter->settings->flash == FLASH_SWAP;
	presenter->wanted = false;
	if (draw_frame(presenter, screen, phase) < 0) {
		report("no memory to draw the screen: try a smaller grid");
		return;
	}
	presenter->is_drawn = true;
	if (presenter->frame->changed || presenter->lost) {
		presenter->lost = false;
		output_present(presenter->output, presenter->frame);
		pace_drawn(&presenter->pace, start, loop_now());
		presenter->events->presented(presenter->user);
	}
	if (presenter->awaited == AWAIT_DRAWING) {
		presenter->awaited = AWAIT_DISPLAY;
		schedule(presenter);
	}

	int64_t change = blink_next_change(&blink, presenter->frame->has_flash,
					   presenter->frame->has_blinking_cursor);

	if (is_steady)
		change = presenter->reversed_since ? presenter->reversed_since + STEADY_MS
						   : BLINK_NEVER;
	timer_stop(&presenter->blink);
	if (change != BLINK_NEVER)
		timer_start(&presenter->blink, change - loop_now());
}

static void hold_expired(void *user)
{
	struct presenter *presenter = user;

	(*presenter->screen)->held = false;
	presenter_request(presenter, 0);
}

static void set_power(struct presenter *presenter, bool asleep, bool suppressed)
{
	bool was_on = !presenter->asleep && !presenter->suppressed;
	bool on = !asleep && !suppressed;

	presenter->asleep = asleep;
	presenter->suppressed = suppressed;
	if (on == was_on)
		return;
	output_set_power(presenter->output, on);
	if (on)
		picture_lost(presenter);
}

void presenter_sleep(struct presenter *presenter)
{
	set_power(presenter, true, presenter->suppressed);
}

static void fall_asleep(void *presenter)
{
	presenter_sleep(presenter);
}

bool presenter_wake(struct presenter *presenter)
{
	int seconds = presenter->blank < 0 ? presenter->settings->blank : presenter->blank;
	bool was_asleep = presenter->asleep;

	presenter->last_wake = loop_now();
	pace_key(&presenter->pace, presenter->last_wake);
	timer_stop(&presenter->idle);
	if (seconds != BLANK_NEVER && presenter->active)
		timer_start(&presenter->idle, seconds * INT64_C(1000));
	set_power(presenter, false, presenter->suppressed);
	return was_asleep;
}

void presenter_blank_after(struct presenter *presenter, int seconds)
{
	if (seconds == presenter->blank)
		return;
	presenter->blank = seconds;
	presenter_wake(presenter);
}

bool presenter_asleep(const struct presenter *presenter)
{
	return presenter->asleep || presenter->suppressed;
}

bool presenter_is_seen(const struct presenter *presenter)
{
	struct output_status output;

	output_get_status(presenter->output, &output);
	return presenter->is_drawn && presenter->active && !presenter_asleep(presenter) &&
	       strcmp(output.name, "none") != 0;
}

void presenter_suppress(struct presenter *presenter, bool suppressed)
{
	set_power(presenter, presenter->asleep, suppressed);
}

void presenter_flash(struct presenter *presenter)
{
	if (presenter->settings->flash == FLASH_OFF)
		return;
	timer_start(&presenter->flash, BELL_FLASH_MS);
	presenter_request(presenter, 0);
}

/* For ruling out a fault in the vector code. */
static void choose_kernels(struct frame *frame)
{
	const char *name = getenv("TVCON_KERNELS");
	const struct kernels *named = name ? kernels_named(name) : NULL;

	if (named)
		frame->kernels = named;
	else if (name && *name)
		report("TVCON_KERNELS: this machine has no '%.20s'; use plain or %s", name,
		       frame->kernels->name);
}

struct presenter *presenter_create(struct loop *loop, const struct settings *settings,
				   struct overlay *overlay, const struct presenter_events *events,
				   void *user)
{
	struct presenter *presenter = calloc(1, sizeof(*presenter));

	if (!presenter)
		return NULL;
	presenter->settings = settings;
	presenter->overlay = overlay;
	presenter->events = events;
	presenter->user = user;
	presenter->blank = -1;
	presenter->frame = frame_create();
	if (!presenter->frame) {
		free(presenter);
		return NULL;
	}
	choose_kernels(presenter->frame);
	timer_init(&presenter->draw, loop, draw, presenter);
	timer_init(&presenter->blink, loop, request, presenter);
	timer_init(&presenter->hold, loop, hold_expired, presenter);
	timer_init(&presenter->flash, loop, request, presenter);
	timer_init(&presenter->idle, loop, fall_asleep, presenter);
	return presenter;
}

void presenter_destroy(struct presenter *presenter)
{
	if (!presenter)
		return;
	timer_stop(&presenter->draw);
	timer_stop(&presenter->blink);
	timer_stop(&presenter->hold);
	timer_stop(&presenter->flash);
	timer_stop(&presenter->idle);
	frame_destroy(presenter->frame);
	free(presenter);
}
