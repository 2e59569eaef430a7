/*
 * attach keys|read-only: the screen, live, for another terminal. The caller sends the items
 * "size COLSxROWS" and "more", and as data what its terminal sends for keys. It is given a frame
 * only when it has asked for more, so a slow one skips frames and nothing piles up.
 */
#include <errno.h>
#include <stdlib.h>

#include "daemon/worker/control/access.h"
#include "parser/typing.h"
#include "renderer/export/ansi.h"

/* A frame takes no more than one part in REST_SHARE of the time. */
enum { FRAME_GAP_MS = 33, REST_SHARE = 20 };

struct attachment {
	struct stage_watcher watcher;
	struct call *call;
	struct ansi_window window;
	struct timer timer;
	int64_t earliest;
	bool may_type, is_stale, wants_more;
	struct buffer typed; /* The start of a key. */
};

static int check_access(struct call *call)
{
	if (!call->is_owner && !call->by_session)
		return error_set(
			&call->error, -EPERM,
			"permission denied: only root and the user who is logged in on the "
			"console may attach");
	return access_past_lock(call) ? 0 : -EPERM;
}

static void schedule(struct attachment *attachment)
{
	if (attachment->is_stale && attachment->wants_more && !attachment->timer.running)
		timer_start(&attachment->timer, MAX(attachment->earliest - loop_now(), 0));
}

static void on_changed(struct stage_watcher *watcher)
{
	struct attachment *attachment = CONTAINER_OF(watcher, struct attachment, watcher);

	attachment->is_stale = true;
	schedule(attachment);
}

/* The caller stays attached, and can type the key that leaves that view. */
static int add_refusal(struct attachment *attachment, const struct view *view, struct buffer *out)
{
	struct screen *screen = screen_create(mode_size(MODE_TERMINAL), 0, view->theme);

	if (!screen)
		return -ENOMEM;
	grid_print(screen->grid, 0, 0, "The TV shows kernel messages, which only root may read.",
		   screen_plain_pen(screen));
	ansi_window_update(&attachment->window, screen, out);
	screen_destroy(screen);
	return 0;
}

static int add_frame(struct attachment *attachment, struct buffer *out)
{
	struct call *call = attachment->call;
	struct view *view = stage_current_view(call->stage);
	struct screen shown;

	if (!access_to_view(call, view)) {
		*call->error.text = '\0';
		return add_refusal(attachment, view, out);
	}

	int result = stage_compose(call->stage, OVERLAY_WATCHER, &shown);

	if (result == 0)
		ansi_window_update(&attachment->window, &shown, out);
	return result;
}

static void send_frame(void *user)
{
	struct attachment *attachment = user;
	struct call *call = attachment->call;
	struct buffer frame = { 0 };
	int64_t start = loop_now();
	int result = check_access(call);

	if (result == 0 && call_is_behind(call)) {
		timer_start(&attachment->timer, FRAME_GAP_MS);
		return;
	}
	if (result == 0)
		result = add_frame(attachment, &frame);
	attachment->is_stale = false;
	attachment->earliest = start + MAX(FRAME_GAP_MS, (loop_now() - start) * REST_SHARE);
	if (result < 0 || frame.failed) {
		call_fail(call, result < 0 ? result : -ENOMEM);
	} else if (frame.size) {
		attachment->wants_more = false;
		call_send(call, frame.data, frame.size);
	}
	buffer_free(&frame);
}

static int attach_start(struct call *call)
{
	bool may_type = strcmp(call->words[0], "keys") == 0;

	if (!may_type && strcmp(call->words[0], "read-only") != 0)
		return error_set(&call->error, -EINVAL, "attach takes keys or read-only");
	if (check_access(call) < 0)
		return -EPERM;

	struct attachment *attachment = malloc(sizeof(*attachment));

	if (!attachment)
		return -ENOMEM;
	*attachment = (struct attachment){ .watcher.changed = on_changed,
					   .call = call,
					   .may_type = may_type };
	timer_init(&attachment->timer, stage_current_view(call->stage)->loop, send_frame,
		   attachment);
	stage_add_watcher(call->stage, &attachment->watcher);
	call->state = attachment;
	return 0;
}

static int attach_item(struct call *call, const char *name)
{
	struct attachment *attachment = call->state;
	struct grid_size size;

	if (strncmp(name, "size ", strlen("size ")) == 0) {
		int result = mode_parse(name + strlen("size "), &size, &call->error);

		if (result < 0 || (result = ansi_window_resize(&attachment->window, size)) < 0)
			return result;
		attachment->is_stale = true;
	} else if (strcmp(name, "more") != 0 || !attachment->window.rows) {
		return error_set(&call->error, -EBADMSG, "expected a size, and then \"more\"");
	}
	attachment->wants_more = true;
	schedule(attachment);
	return 0;
}

/* The system's questions are not the session's to answer from afar. */
static int attach_data(struct call *call, const void *bytes, size_t size)
{
	struct attachment *attachment = call->state;
	struct buffer *typed = &attachment->typed;
	size_t used = 0, taken;
	struct key key;

	if (!attachment->may_type)
		return error_set(&call->error, -EPERM, "this attachment is read-only");
	if (check_access(call) < 0)
		return -EPERM;
	buffer_add(typed, bytes, size);
	if (typed->failed)
		return -ENOMEM;
	for (; (taken = typing_decode(buffer_text(typed) + used, typed->size - used, &key));
	     used += taken)
		if (call->is_owner || !stage_current_view(call->stage)->type->modal)
			stage_type(call->stage, &key);
	buffer_consume(typed, used);
	return 0;
}

static void attach_release(struct call *call)
{
	struct attachment *attachment = call->state;

	stage_remove_watcher(call->stage, &attachment->watcher);
	timer_stop(&attachment->timer);
	ansi_window_release(&attachment->window);
	buffer_free(&attachment->typed);
	free(attachment);
}

const struct command attach_command = {
	.name = "attach",
	.min_words = 1,
	.max_words = 1,
	.start = attach_start,
	.item = attach_item,
	.data = attach_data,
	.end = call_just_end,
	.release = attach_release,
};
