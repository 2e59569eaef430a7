/*
 * A terminal on a descriptor: bounded reads into the dialect, and a bounded queue of keys and
 * replies going back. The console and the serial view are each built on one.
 */
#pragma once

#include "daemon/worker/view/view.h"
#include "parser/terminal.h"

/* All optional. Each gets the view, as do the functions of `port`. */
struct channel_hooks {
	/*
	 * The descriptor gave an error or its end, and has been closed. Without this hook it stays
	 * open, and is read again when it has more.
	 */
	void (*hung_up)(struct view *view);
	/* Sees what was read, and returns how many bytes at its start to leave out. */
	size_t (*filter)(struct view *view, const uint8_t *bytes, size_t size);
	const struct terminal_port *port;
	/* Whether the next key must not be shown, whatever the options. */
	bool (*is_secret)(struct view *view);
};

struct channel;

/* Sets view->channel, and keeps view->screen up to date. NULL if memory runs out. */
struct channel *channel_create(struct view *view, const struct terminal_plan *plan,
			       const struct channel_hooks *hooks);
void channel_destroy(struct channel *channel);

/* Takes `fd`, closing any earlier one, and tells it the window size. -1 only closes. */
int channel_attach(struct channel *channel, int fd);

/* Shows plain words of the daemon's own, on fresh lines. */
void channel_notice(struct channel *channel, const char *text);

/* Whether the program on a pty has asked for a line without echo, as for a password. */
bool channel_hides_typing(const struct channel *channel);
/* Whether it has turned echo off in any way, for a reason other than that we are to echo. */
bool channel_may_take_secret(const struct channel *channel, bool is_login);

/* These can stand in a `struct view_type` as they are. The first also takes KEYSYM_OTHER. */
bool channel_key(struct view *view, const struct key *key);
bool channel_mouse(struct view *view, const struct mouse *mouse);
int channel_paste(struct view *view, const char *text, size_t size);
void channel_focus(struct view *view, bool focused);
int channel_resize(struct view *view, struct grid_size size, bool clear);
void channel_apply_theme(struct view *view);
void channel_snapshot(struct view *view, struct snapshot *snapshot);

/* Follows what differs from the last plan. Another dialect starts with a blank screen. */
int channel_configure(struct channel *channel, const struct terminal_plan *plan);

/* Starts again from the last plan, with nothing left of the text or of what a stream changed. */
void channel_reset(struct channel *channel);
