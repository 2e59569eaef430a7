/* What the stage does for a view: the second half of view/view.h. */
#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/parts.h"

/* Also keeps a stream of bells under the three flashes a second that can cause seizures. */
enum { BELL_REST_MS = 500 };

void view_bell(struct view *view)
{
	struct stage *stage = view->stage;
	enum bell_setting bell = stage->config.settings.bell;
	int64_t now = loop_now();

	if (bell == BELL_OFF || now < stage->quiet_until)
		return;
	stage->quiet_until = now + BELL_REST_MS;

	if ((bell == BELL_AUTO || bell == BELL_PLAYER) && *stage->config.settings.bell_player) {
		link_play_bell(stage->link);
		return;
	}
	if ((bell == BELL_AUTO || bell == BELL_BEEPER) && input_beep(stage->input))
		return;
	if ((bell == BELL_AUTO || bell == BELL_VISUAL) && view_is_shown(view))
		presenter_flash(stage->presenter);
}

void view_redraw(struct view *view)
{
	view_redraw_after(view, 0);
}

void view_redraw_after(struct view *view, size_t bytes)
{
	const struct view *shown = views_current(&view->stage->views);

	if (view->type->snapshot)
		recovery_note_change(&view->stage->recovery, view->id);
	if (view->type->lasting)
		recovery_note_change(&view->stage->recovery, SNAPSHOT_LASTING + view->id);
	/* The lock may be showing its screen. */
	if (view_is_shown(view) || (shown && shown->screen == view->screen))
		presenter_request(view->stage->presenter, bytes);
}

void view_make_safe(struct view *view)
{
	recovery_save(&view->stage->recovery, SNAPSHOT_STAGE);
	recovery_save(&view->stage->recovery, SNAPSHOT_LASTING + view->id);
	recovery_save(&view->stage->recovery, view->id);
}

bool view_await_frame(struct view *view, timer_fn *shown, void *user)
{
	return view_is_shown(view) && presenter_await(view->stage->presenter, shown, user);
}

void view_notify(struct view *view, const char *text, int milliseconds)
{
	banner_set(&view->stage->overlay.banner, text, milliseconds);
}

void view_copy(struct view *view, struct buffer *text)
{
	if (view_is_shown(view))
		clipboard_set(&view->stage->clipboard, text);
	buffer_free(text);
}

void view_blank_after(struct view *view, int seconds)
{
	presenter_blank_after(view->stage->presenter, seconds);
}

bool view_is_shown(const struct view *view)
{
	return view == views_current(&view->stage->views);
}

bool view_is_seen(const struct view *view)
{
	return view_is_shown(view) &&
	       (view->stage->by_watcher || presenter_is_seen(view->stage->presenter));
}

void view_show(struct view *view)
{
	views_show(&view->stage->views, view);
}

void view_leave(struct view *view)
{
	views_go_back(&view->stage->views);
}

struct view *view_find(const struct view *view, enum view_id id)
{
	return views_find(&view->stage->views, id, NULL);
}

int view_set(struct view *view, const char *key, const char *value, struct error *error)
{
	return config_set(&view->stage->config, key, value, AUTHOR_MENU, -1, error);
}

int view_override(struct view *view, const char *key, const char *value, struct error *error)
{
	return config_override(&view->stage->config, key, value, error);
}

int view_save(struct view *view, struct error *error)
{
	return link_save(view->stage->link, NULL, error);
}

int view_lock(struct view *view, struct error *error)
{
	return locker_lock(&view->stage->locker, error);
}

int view_try_unlock(struct view *view)
{
	return link_try_unlock(view->stage->link);
}

void view_clear_overlay(struct view *view)
{
	overlay_clear(&view->stage->overlay);
}

bool view_has_user(const struct view *view)
{
	uid_t user;

	return link_session_user(view->stage->link, &user) == 0;
}

int view_open_device(struct view *view, enum device_kind kind, const char *path)
{
	return link_open_device(view->stage->link, kind, path);
}

const struct output *view_output(const struct view *view)
{
	return view->stage->output;
}

void view_suppress_output(struct view *view, bool suppressed)
{
	if (view_is_shown(view))
		presenter_suppress(view->stage->presenter, suppressed);
}
