#include "daemon/worker/view/frame_wait.h"

#include "daemon/worker/display/output.h"

enum {
	LIMIT_MS = 500, /* For a display that is changing mode, or has gone. */
	/* A vblank this early is the one that was due: a nominal rate is not exact. */
	SLACK_US = 2000,
	USUAL_REFRESH = 60,
};

static int64_t now_us(void)
{
	return loop_now() * 1000;
}

static void finish(void *user)
{
	struct frame_wait *wait = user;
	struct output_status output;

	output_get_status(view_output(wait->view), &output);

	int period = 1000000 / (output.refresh > 0 ? output.refresh : USUAL_REFRESH);
	int64_t now = now_us();

	/* Lateness of less than a frame is the machine's, and must not move the beat. */
	if (now < wait->due_us || now >= wait->due_us + period)
		wait->due_us = now;
	wait->due_us += period;
	wait->over(wait->view, wait->shown);
}

static void finish_when_due(struct frame_wait *wait)
{
	int64_t early = wait->due_us - now_us();

	timer_start(&wait->timer, early > SLACK_US ? (early + 999) / 1000 : 0);
}

static void on_shown(void *user)
{
	struct frame_wait *wait = user;

	if (!wait->timer.running)
		return;
	wait->shown = view_is_shown(wait->view);
	finish_when_due(wait);
}

void frame_wait_init(struct frame_wait *wait, struct view *view,
		     void (*over)(struct view *view, bool shown))
{
	*wait = (struct frame_wait){ .view = view, .over = over };
	timer_init(&wait->timer, view->loop, finish, wait);
}

void frame_wait_start(struct frame_wait *wait)
{
	wait->shown = false;
	if (view_await_frame(wait->view, on_shown, wait))
		timer_start(&wait->timer, LIMIT_MS);
	else
		finish_when_due(wait);
}

void frame_wait_stop(struct frame_wait *wait)
{
	timer_stop(&wait->timer);
}
