/*
 * A view is one screen and whatever writes to it. This header is all that a view knows of the rest
 * of the worker. To add one, write a `struct view_type` and give it a line in settings/views.h.
 */
#pragma once

#include <string.h>

#include "daemon/common/loop.h"
#include "daemon/common/wire.h"
#include "parser/dialect.h"
#include "parser/mouse.h"

enum { CLIPBOARD_MAX = 16 << 20 };

struct output;

/* The first member of each view's own struct. */
struct view {
	enum view_id id;
	const struct view_type *type;
	struct stage *stage;
	struct loop *loop;
	const struct settings *settings; /* Those in force. */
	const struct theme *theme;

	/* The view sets these. */
	struct screen *screen;	 /* It may point elsewhere at any time. */
	struct channel *channel; /* For a view that is a terminal: see channel.h. */
};

/* Only the size and the first two functions are required. Results are 0 or -ENOMEM. */
struct view_type {
	size_t size;	   /* Of its own struct, which starts zeroed. */
	bool scrolls;	   /* It gets the scrollback keys. */
	bool takes_text;   /* The on-screen keyboard can type into it. */
	bool takes_remote; /* It gets even the keys of a remote control that choose a view. */
	bool modal; /* While it is available, any other view that is shown waits behind it. */

	/* If `init` fails, `finish` is not called. */
	int (*init)(struct view *view);
	void (*finish)(struct view *view);

	/* False, with the reason, while it cannot be shown. */
	bool (*available)(struct view *view, struct error *error);
	void (*shown)(struct view *view, bool shown);
	/* It is on show, and is about to be drawn or read. */
	void (*prepare)(struct view *view);
	/*
	 * Returns whether it used the key. A remote's Back, OK, Left and Right, if unused, move
	 * between the views.
	 */
	bool (*key)(struct view *view, const struct key *key);
	/* Whether its program has asked for the mouse, which is then told. */
	bool (*mouse)(struct view *view, const struct mouse *mouse);
	/* A click that selected nothing. Returns whether it used it. The right button is Esc. */
	bool (*click)(struct view *view, int y, int x);
	/* Types UTF-8 text. A negative errno if it will not. */
	int (*paste)(struct view *view, const char *text, size_t size);
	/* Whether it is on show and the keyboard is ours. */
	void (*focus)(struct view *view, bool focused);
	/* The settings are no longer `before`. If it fails, the change is taken back. */
	int (*configure)(struct view *view, const struct settings *before);
	/* The theme has changed. */
	void (*apply_theme)(struct view *view);
	/* For `tvcon mode`. Keeps the text unless `clear`. */
	int (*resize)(struct view *view, struct grid_size size, bool clear);
	/*
	 * Saves what should outlive a crash, within a second of view_redraw(); or loads it, just
	 * after `init`. If loading fails, it starts afresh. A logout starts a new worker and drops
	 * all of this, so nothing else need be cleared up after a session.
	 */
	void (*snapshot)(struct view *view, struct snapshot *snapshot);
	/*
	 * Likewise, but this outlives a logout too, so it must hold nothing that the session typed
	 * or chose. It is loaded first.
	 */
	void (*lasting)(struct view *view, struct snapshot *snapshot);
	/* Both have been loaded, with all their changes. */
	void (*restored)(struct view *view);
	/* True while a password may be being typed. Then only root and keys can change the view. */
	bool (*takes_secret)(struct view *view);
	/* True while it shows what `kernel.dmesg_restrict` keeps from ordinary users. */
	bool (*shows_kernel_log)(struct view *view);
};

#define VIEW_TYPE(id, name, label, help) extern const struct view_type name##_view_type;
ALL_VIEWS(VIEW_TYPE)

static inline const char *view_name(enum view_id id)
{
	return (const char *[]){ ALL_VIEWS(VIEW_NAME) }[id];
}

/* VIEW_COUNT if there is none. */
static inline enum view_id view_named(const char *name)
{
	int id = 0;

	while (id < VIEW_COUNT && strcmp(name, view_name(id)) != 0)
		id++;
	return id;
}

static inline bool view_is_menu(const struct view *view)
{
	return view->id >= VIEW_FIRST_MENU;
}

/* What a view may ask for. stage/host.c answers. */

/* Its screen has changed. Cheap: drawing happens later, at most once a frame. */
void view_redraw(struct view *view);
/* Likewise, because it has parsed so many bytes. */
void view_redraw_after(struct view *view, size_t bytes);
/* Saves it against a crash now, as before telling a caller that all is done. */
void view_make_safe(struct view *view);
/* Calls `shown` once the display has its screen as it now is. False if it is not being drawn. */
bool view_await_frame(struct view *view, timer_fn *shown, void *user);
void view_bell(struct view *view);
/* Shows a banner. */
void view_notify(struct view *view, const char *text, int milliseconds);

/* Takes `text` for the clipboard, if it is on show. */
void view_copy(struct view *view, struct buffer *text);
/* Stands in for the `blank` setting until logout. */
void view_blank_after(struct view *view, int seconds);

bool view_is_shown(const struct view *view);
/* Whether it has also reached a display, where a person could read it. */
bool view_is_seen(const struct view *view);
void view_show(struct view *view);
/* Returns to the view that was showing before. */
void view_leave(struct view *view);
/* Another view, or NULL if that is not available. */
struct view *view_find(const struct view *view, enum view_id id);

/* Changes a setting that needs no root, at once. On failure nothing changes. */
int view_set(struct view *view, const char *key, const char *value, struct error *error);
/* Likewise, but only until a reload or the worker's end, and never saved. NULL ends it sooner. */
int view_override(struct view *view, const char *key, const char *value, struct error *error);
/* Writes the changed settings to the file. */
int view_save(struct view *view, struct error *error);

/* Locks the console, or says why not. */
int view_lock(struct view *view, struct error *error);
/* As link_try_unlock(). */
int view_try_unlock(struct view *view);
/* Takes away a selection, copy mode and the on-screen keyboard. */
void view_clear_overlay(struct view *view);

/* Whether anybody is logged in on the console. */
bool view_has_user(const struct view *view);

/* Returns a descriptor for the view to close, or a negative errno. */
int view_open_device(struct view *view, enum device_kind kind, const char *path);

/* For display/output.h's questions. */
const struct output *view_output(const struct view *view);
/* Turns the video signal off, until it is turned on again or another view is shown. */
void view_suppress_output(struct view *view, bool suppressed);
