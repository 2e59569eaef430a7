#include "daemon/worker/view/channel.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "daemon/common/report.h"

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
	struct buffer outgoing;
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

static void flush(struct channel *channel)
{
	struct buffer *outgoing = &channel->outgoing;

	if (channel->watch.loop && outgoing->size) {
		ssize_t written = write(channel->watch.fd, outgoing->data, outgoing->size);

		if (written > 0)
			buffer_consume(outgoing, (size_t)written);
		else if (errno != EAGAIN && errno != EINTR)
			buffer_free(outgoing);
	}
	update_watch(channel);
}

static void queue(struct channel *channel, const void *bytes, size_t size, size_t backlog)
{
	if (channel->watch.loop && channel->outgoing.size + size <= backlog)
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

static void host_resized(void *view, struct grid_size size)
{
	const struct watch *watch = &channel_of(view)->watch;
	int cell_width = screen_cell_width(terminal_screen(channel_of(view)->terminal));
	struct winsize window = { .ws_row = size.rows,
				  .ws_col = size.cols,
				  .ws_xpixel = size.cols * cell_width,
				  .ws_ypixel = size.rows * CELL_HEIGHT };

	if (watch->loop && ioctl(watch->fd, TIOCSWINSZ, &window) < 0)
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
				      .port = channel->hooks.port };
	struct terminal *terminal = terminal_create(plan->dialect, plan->size, channel->view->theme,
						    &plan->options, &host);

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
	buffer_free(&channel->outgoing);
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

bool channel_key(struct view *view, const struct key *key)
{
	const struct channel_hooks *hooks = &view->channel->hooks;

	if (key->remote)
		return false;
	if (hooks->is_secret && hooks->is_secret(view))
		terminal_key_unseen(view->channel->terminal, key);
	else
		terminal_key(view->channel->terminal, key);
	flush(view->channel);
	refresh(view->channel, false);
	return true;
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
