#include "daemon/worker/view/channel.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/ttydefaults.h>
#include <termios.h>
#include <unistd.h>

#include "daemon/common/report.h"
#include "daemon/worker/view/frame_wait.h"

enum {
	READ_SIZE = 4096, /* All that a tty gives at once. */
	/* How long a flood is read before keys, callers and the display get their turn. */
	READ_TIME_MS = 3,
	/* Bytes waiting for a host that does not read. Keys still fit when replies no longer do. */
	REPLY_BACKLOG = 64 * 1024,
	KEY_BACKLOG = 2 * REPLY_BACKLOG,
};

struct channel {
	struct view *view;
	struct channel_hooks hooks;
	struct terminal_plan plan;
	struct terminal *terminal;
	struct watch watch;
	struct frame_wait frame_wait;
	struct buffer outgoing;
	size_t sent;   /* Of `outgoing`. */
	size_t pasted; /* How much of the rest is a paste, which no backlog counts. */
	bool is_pasting, has_pasted;
	bool hung_up;
};

/* The host's functions get the view, as the port's do, and the view knows its channel. */
static struct channel *channel_of(void *view)
{
	return ((struct view *)view)->channel;
}

static void update_watch(struct channel *channel)
{
	/* A hang-up is reported for as long as it lasts, so then only changes are of interest. */
	watch_set_events(&channel->watch, EPOLLIN | (channel->outgoing.size ? EPOLLOUT : 0) |
						  (channel->hung_up ? EPOLLET : 0));
}

static void drop_outgoing(struct channel *channel)
{
	buffer_free(&channel->outgoing);
	channel->sent = channel->pasted = 0;
}

/* The rest moves down only when it is the smaller part, or a long paste would move all the time. */
static void note_sent(struct channel *channel, size_t size)
{
	channel->sent += size;
	channel->pasted -= MIN(channel->pasted, size);
	if (2 * channel->sent >= channel->outgoing.size) {
		buffer_consume(&channel->outgoing, channel->sent);
		channel->sent = 0;
	}
	if (channel->outgoing.size == 0 && channel->outgoing.capacity > KEY_BACKLOG)
		drop_outgoing(channel);
}

static void flush(struct channel *channel)
{
	struct buffer *outgoing = &channel->outgoing;

	if (channel->watch.loop && outgoing->size) {
		ssize_t written = write(channel->watch.fd, outgoing->data + channel->sent,
					outgoing->size - channel->sent);

		if (written > 0)
			note_sent(channel, (size_t)written);
		else if (errno != EAGAIN && errno != EINTR)
			drop_outgoing(channel);
	}
	update_watch(channel);
}

static void queue(struct channel *channel, const void *bytes, size_t size, size_t backlog)
{
	if (!channel->watch.loop)
		return;
	if (channel->is_pasting)
		channel->pasted += size;
	if (channel->outgoing.size - channel->sent + size <= backlog + channel->pasted)
		buffer_add(&channel->outgoing, bytes, size);
}

static void host_send(void *view, const void *bytes, size_t size)
{
	queue(channel_of(view), bytes, size, KEY_BACKLOG);
}

static void host_reply(void *view, const void *bytes, size_t size)
{
	queue(channel_of(view), bytes, size, REPLY_BACKLOG);
}

static void host_bell(void *view)
{
	view_bell(view);
}

static void host_copy(void *view, struct buffer *text)
{
	view_copy(view, text);
}

/* A serial device is there for everybody, and has no logout to end what it chose. */
static void host_blank_after(void *view, int seconds)
{
	if (!channel_of(view)->hooks.port)
		view_blank_after(view, seconds);
}

static void host_await_frame(void *view)
{
	frame_wait_start(&channel_of(view)->frame_wait);
}

static void frame_over(struct view *view, bool shown)
{
	terminal_frame_over(view->channel->terminal, shown);
	flush(view->channel);
}

static void host_resized(void *view, struct grid_size size)
{
	const struct watch *watch = &channel_of(view)->watch;
	const struct screen *screen = terminal_screen(channel_of(view)->terminal);
	struct winsize window = { .ws_row = size.rows,
				  .ws_col = size.cols,
				  .ws_xpixel = size.cols * screen_cell_width(screen),
				  .ws_ypixel = size.rows * screen_cell_height(screen) };

	if (watch->loop && ioctl(watch->fd, TIOCSWINSZ, &window) < 0 && errno != ENOTTY)
		report("cannot tell programs the size of the screen: %s", strerror(errno));
}

/* Call after anything that may have changed the screen, its size, or which screen it is. */
static void refresh(struct channel *channel, bool resized)
{
	struct view *view = channel->view;

	view->screen = terminal_screen(channel->terminal);
	if (resized)
		host_resized(view, grid_size(view->screen->grid));
	view_redraw(view);
}

static int replace_terminal(struct channel *channel, const struct terminal_plan *plan)
{
	struct terminal_host host = { .user = channel->view,
				      .send = host_send,
				      .reply = host_reply,
				      .bell = host_bell,
				      .resized = host_resized,
				      .copy = host_copy,
				      .blank_after = host_blank_after,
				      .await_frame = host_await_frame,
				      .port = channel->hooks.port };
	struct terminal *terminal = terminal_create(dialects[plan->dialect], plan->size,
						    channel->view->theme, &plan->options, &host);

	if (!terminal)
		return -ENOMEM;
	terminal_destroy(channel->terminal);
	channel->terminal = terminal;
	channel->plan = *plan;
	refresh(channel, true);
	return 0;
}

struct channel *channel_create(struct view *view, const struct terminal_plan *plan,
			       const struct channel_hooks *hooks)
{
	struct channel *channel = calloc(1, sizeof(*channel));

	if (!channel)
		return NULL;
	channel->view = view;
	channel->hooks = *hooks;
	view->channel = channel;
	frame_wait_init(&channel->frame_wait, view, frame_over);
	if (replace_terminal(channel, plan) < 0) {
		view->channel = NULL;
		free(channel);
		return NULL;
	}
	return channel;
}

void channel_destroy(struct channel *channel)
{
	if (!channel)
		return;
	channel_attach(channel, -1);
	frame_wait_stop(&channel->frame_wait);
	terminal_destroy(channel->terminal);
	free(channel);
}

static void hang_up(struct channel *channel)
{
	channel->hung_up = true;
	if (channel->hooks.hung_up) {
		channel_attach(channel, -1);
		channel->hooks.hung_up(channel->view);
	}
}

/* Returns whether there may be more to read. */
static bool read_once(struct channel *channel)
{
	uint8_t bytes[READ_SIZE];
	ssize_t got = read(channel->watch.fd, bytes, sizeof(bytes));

	channel->hung_up = false;
	if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR))
		hang_up(channel);
	if (got <= 0)
		return false;

	size_t skipped = channel->hooks.filter
				 ? channel->hooks.filter(channel->view, bytes, (size_t)got)
				 : 0;

	terminal_feed(channel->terminal, bytes + skipped, (size_t)got - skipped);
	view_redraw_after(channel->view, (size_t)got);
	return channel->watch.loop;
}

static void on_ready(void *user, uint32_t events)
{
	struct channel *channel = user;
	int64_t until = loop_now() + READ_TIME_MS;

	while (events != EPOLLOUT && read_once(channel) && loop_now() < until)
		continue;
	flush(channel);
}

int channel_attach(struct channel *channel, int fd)
{
	watch_close(&channel->watch);
	drop_outgoing(channel);
	channel->hung_up = false;
	if (fd < 0)
		return 0;

	int result =
		watch_add(&channel->watch, channel->view->loop, fd, EPOLLIN, on_ready, channel);

	if (result < 0)
		close(fd);
	refresh(channel, true);
	return result;
}

void channel_notice(struct channel *channel, const char *text)
{
	terminal_notice(channel->terminal, text);
	refresh(channel, false);
}

bool channel_hides_typing(const struct channel *channel)
{
	struct termios modes;

	return channel->watch.loop && tcgetattr(channel->watch.fd, &modes) == 0 &&
	       (modes.c_lflag & (ICANON | ECHO)) == ICANON;
}

/*
 * Behind sudo, ssh or tmux a password looks like any raw input. Only the daemon's own command can
 * be trusted to have turned echo off for our sake, and not a job that it starts as a shell.
 */
bool channel_may_take_secret(const struct channel *channel, bool is_login)
{
	int fd = channel->watch.fd;
	struct termios modes;

	if (!channel->watch.loop || (tcgetattr(fd, &modes) == 0 && modes.c_lflag & ECHO))
		return false;
	return is_login || tcgetpgrp(fd) != tcgetsid(fd);
}

static bool is_secret(struct channel *channel)
{
	return channel->hooks.is_secret && channel->hooks.is_secret(channel->view);
}

/*
 * Ctrl+C would otherwise wait behind a paste, both here and in a pty that is full. Where it makes a
 * signal, the kernel would drop that input too, once it had seen it.
 */
static void abandon_paste(struct channel *channel)
{
	struct termios modes;

	if (channel->pasted) {
		drop_outgoing(channel);
		terminal_signal(channel->terminal, SIGNAL_PASTE_END);
	}
	if (channel->watch.loop && tcgetattr(channel->watch.fd, &modes) == 0 &&
	    (modes.c_lflag & (ISIG | NOFLSH)) == ISIG && modes.c_cc[VINTR] == CINTR) {
		int peer = ioctl(channel->watch.fd, TIOCGPTPEER, O_RDWR | O_NOCTTY | O_CLOEXEC);

		if (peer >= 0) {
			tcflush(peer, TCIFLUSH);
			close(peer);
		}
	}
	channel->has_pasted = false;
}

bool channel_key(struct view *view, const struct key *key)
{
	struct channel *channel = view->channel;

	if (key->remote) {
		bool is_wanted = terminal_remote(channel->terminal, key);

		flush(channel);
		return is_wanted;
	}
	if (key->sym == KEYSYM_OTHER) {
		terminal_key(channel->terminal, key, true);
		if (channel->outgoing.size)
			flush(channel);
		return true;
	}
	if (channel->has_pasted && key->text == 'c' && key->modifiers == MODIFIER_CTRL)
		abandon_paste(channel);
	terminal_key(channel->terminal, key, is_secret(channel));
	flush(channel);
	refresh(channel, false);
	return true;
}

bool channel_mouse(struct view *view, const struct mouse *mouse)
{
	bool is_wanted = terminal_mouse(view->channel->terminal, mouse);

	flush(view->channel);
	return is_wanted;
}

int channel_paste(struct view *view, const char *text, size_t size)
{
	struct channel *channel = view->channel;

	if (channel->pasted > CLIPBOARD_MAX)
		return -EBUSY;
	channel->is_pasting = channel->has_pasted = true;
	terminal_paste(channel->terminal, text, size, is_secret(channel));
	channel->is_pasting = false;

	int result = channel->outgoing.failed ? -ENOMEM : 0;

	if (result < 0)
		drop_outgoing(channel);
	flush(channel);
	refresh(channel, false);
	return result;
}

void channel_focus(struct view *view, bool focused)
{
	terminal_signal(view->channel->terminal, focused ? SIGNAL_FOCUS_IN : SIGNAL_FOCUS_OUT);
	flush(view->channel);
}

int channel_resize(struct view *view, struct grid_size size, bool clear)
{
	int result = terminal_resize(view->channel->terminal, size, clear);

	refresh(view->channel, true);
	return result;
}

void channel_apply_theme(struct view *view)
{
	terminal_apply_theme(view->channel->terminal);
	refresh(view->channel, true); /* The cells may have another width. */
}

int channel_configure(struct channel *channel, const struct terminal_plan *plan)
{
	int result = 0;

	if (plan->dialect != channel->plan.dialect) {
		result = replace_terminal(channel, plan);
	} else {
		result = terminal_set_options(channel->terminal, &plan->options);
		if (result == 0 && !grid_size_equal(plan->size, channel->plan.size))
			result = channel_resize(channel->view, plan->size, false);
		channel->plan = *plan;
		refresh(channel, false);
	}
	return result;
}

void channel_reset(struct channel *channel)
{
	/* Short of memory, at least the next user must not read what the last one left. */
	if (replace_terminal(channel, &channel->plan) < 0) {
		channel_resize(channel->view, grid_size(channel->view->screen->grid), true);
		grid_clear_history(channel->view->screen->grid);
	}
}

void channel_snapshot(struct view *view, struct snapshot *snapshot)
{
	terminal_snapshot(view->channel->terminal, snapshot);
	if (!snapshot->loading)
		return;
	if (snapshot->failed)
		channel_reset(view->channel);
	refresh(view->channel, true);
}
