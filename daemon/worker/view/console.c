#include "daemon/worker/view/console.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"
#include "daemon/worker/display/output.h"
#include "daemon/worker/view/channel.h"
#include "parser/viewdata/viewdata.h"

/* After a key at a login prompt, a password is likely to follow within this time. */
enum { LOGGING_IN_MS = 10000 };

struct console {
	struct view view;
	bool is_login;
	bool is_used; /* A line has been typed, or a worker has died: the first screen is over. */
	bool is_restored; /* It has what the last worker showed. */
	int64_t typing_until;
	int pty;	       /* The channel owns it. */
	struct channel *aside; /* The usual terminal, during a Viewdata call. */
};

static struct console *console_of(struct view *view)
{
	return CONTAINER_OF(view, struct console, view);
}

static bool is_secret(struct view *view)
{
	return channel_may_take_secret(view->channel, console_of(view)->is_login);
}

/*
 * A newcomer does not know that the size can be chosen. And a set may hide the prompt's first
 * letters without saying so, which the test card shows.
 */
static void update_hint(struct view *view)
{
	static const char *const size[] = { "Text too small, or too large? Alt+F1, Text size",
					    "Text size: Alt+F1", NULL };
	static const char *const both[] = { "Alt+F1: Text size. Edges cut off? TV, Test card",
					    "Size, test card: Alt+F1", NULL };
	const struct console *console = console_of(view);
	const struct settings *settings = view->settings;
	struct output_status output;

	output_get_status(view_output(view), &output);

	bool wanted = console->is_login && !console->is_used && !*settings->autologin &&
		      settings->setup == SETUP_OPEN && output.raster.width;
	bool may_crop = settings->overscan == OVERSCAN_AUTO && output.cropping == CROPPING_UNKNOWN;

	view->screen->hints = NULL;
	if (wanted && (may_crop || strcmp(settings->size, "auto") == 0))
		view->screen->hints = may_crop ? both : size;
	view_redraw(view);
}

static int console_init(struct view *view)
{
	struct terminal_plan plan = settings_plan_console(view->settings);

	console_of(view)->pty = -1;
	return channel_create(view, &plan, &(struct channel_hooks){ .is_secret = is_secret })
		       ? 0
		       : -ENOMEM;
}

static void console_finish(struct view *view)
{
	console_end_viewdata(view);
	channel_destroy(view->channel);
}

static int keep_size(struct view *view, struct grid_size size)
{
	return grid_size_equal(size, grid_size(view->screen->grid))
		       ? 0
		       : channel_resize(view, size, false);
}

/* Keeps the size that the programs know, and sees that they get a SIGWINCH and draw again. */
static void resume(struct view *view, int pty)
{
	struct winsize window;

	if (ioctl(pty, TIOCGWINSZ, &window) == 0) {
		struct grid_size size = { CLAMP(window.ws_col, GRID_MIN_COLS, GRID_MAX_COLS),
					  CLAMP(window.ws_row, GRID_MIN_ROWS, GRID_MAX_ROWS) };

		window.ws_xpixel = 0;
		if (keep_size(view, size) < 0 || ioctl(pty, TIOCSWINSZ, &window) < 0)
			report("cannot keep the console's size");
	}
	if (!console_of(view)->is_restored)
		channel_notice(view->channel,
			       "tvcon has restarted. Your programs are still running.");
}

void console_attach(struct view *console, int pty, bool is_login, bool resumed)
{
	console_end_viewdata(console);
	console_of(console)->is_login = is_login;
	console_of(console)->is_used |= resumed;
	if (resumed)
		resume(console, pty);

	int result = channel_attach(console->channel, pty);

	console_of(console)->pty = result < 0 ? -1 : pty;
	if (result < 0)
		report("cannot read the console's pty: %s", strerror(-result));
	update_hint(console);
}

bool console_runs_locker(struct view *console)
{
	pid_t foreground = tcgetpgrp(console_of(console)->pty);
	struct buffer name = { 0 };
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/comm", (int)foreground);

	bool found = foreground > 0 && file_read(path, sizeof(path), &name, NULL) == 0 &&
		     (!strcmp(buffer_text(&name), "vlock\n") ||
		      !strcmp(buffer_text(&name), "vlock-main\n"));

	buffer_free(&name);
	return found;
}

bool console_is_terminal_of(struct view *console, pid_t session)
{
	return tcgetsid(console_of(console)->pty) == session;
}

static struct terminal_plan plan_viewdata(void)
{
	struct terminal_plan plan = { .options = terminal_options_default() };

	while (dialects[plan.dialect] != &viewdata_dialect)
		plan.dialect++;
	plan.size = dialect_size(plan.dialect);
	return plan;
}

/* Moves the pty from another channel to the view's, which closes its own copy when it is done. */
static void move_pty(struct view *view, struct channel *from)
{
	struct console *console = console_of(view);
	int pty = fcntl(console->pty, F_DUPFD_CLOEXEC, 0);

	channel_attach(from, -1);
	console->pty = channel_attach(view->channel, pty) < 0 ? -1 : pty;
}

int console_start_viewdata(struct view *console, struct error *error)
{
	enum { HINT_MS = 3000 };
	struct terminal_plan plan = plan_viewdata();
	struct channel *usual = console->channel;

	if (console_of(console)->aside || console_of(console)->pty < 0)
		return error_set(error, -EBUSY,
				 "the console is in a call already, or has no program");
	if (!channel_create(console, &plan, &(struct channel_hooks){ 0 })) {
		console->channel = usual;
		return -ENOMEM;
	}
	console_of(console)->aside = usual;
	move_pty(console, usual);
	view_notify(console, "Ctrl+C hangs up", HINT_MS);
	return 0;
}

void console_end_viewdata(struct view *console)
{
	enum { UNREAD_MAX = 64 }; /* Reads, which is more than a pty holds. */
	struct terminal_plan plan = settings_plan_console(console->settings);
	struct channel *viewdata = console->channel;
	char unread[4096];

	if (!console_of(console)->aside)
		return;
	/* What is left of the service's text would be escape sequences to the usual terminal. */
	for (int i = 0;
	     i < UNREAD_MAX && read(console_of(console)->pty, unread, sizeof(unread)) > 0;)
		i++;
	console->channel = console_of(console)->aside;
	console_of(console)->aside = NULL;
	move_pty(console, viewdata);
	channel_destroy(viewdata);
	channel_apply_theme(console);
	if (channel_configure(console->channel, &plan) < 0 || keep_size(console, plan.size) < 0)
		report("no memory to give the console its size back");
	view_notify(console, "", 0);
}

static int console_configure(struct view *view, UNUSED const struct settings *before)
{
	struct terminal_plan plan =
		console_of(view)->aside ? plan_viewdata() : settings_plan_console(view->settings);
	int result = channel_configure(view->channel, &plan);

	update_hint(view);
	return result;
}

static void console_apply_theme(struct view *view)
{
	channel_apply_theme(view);
	update_hint(view);
}

static bool console_key(struct view *view, const struct key *key)
{
	if (!key->remote)
		console_of(view)->typing_until = loop_now() + LOGGING_IN_MS;
	if (!key->remote && key->sym == KEYSYM_ENTER) {
		console_of(view)->is_used = true;
		update_hint(view);
	}
	return channel_key(view, key);
}

static int console_paste(struct view *view, const char *text, size_t size)
{
	return view_has_user(view) ? channel_paste(view, text, size) : -EPERM;
}

static bool console_takes_secret(struct view *view)
{
	struct console *console = console_of(view);

	return channel_hides_typing(view->channel) ||
	       (console->is_login && loop_now() < console->typing_until && !view_has_user(view));
}

static void console_snapshot(struct view *view, struct snapshot *snapshot)
{
	struct channel *in_use = view->channel;

	if (console_of(view)->aside)
		view->channel = console_of(view)->aside;
	channel_snapshot(view, snapshot);
	view->channel = in_use;
	if (snapshot->loading)
		console_of(view)->is_restored = !snapshot->failed;
}

const struct view_type console_view_type = {
	.size = sizeof(struct console),
	.scrolls = true,
	.takes_text = true,
	.init = console_init,
	.finish = console_finish,
	.key = console_key,
	.mouse = channel_mouse,
	.paste = console_paste,
	.focus = channel_focus,
	.configure = console_configure,
	.apply_theme = console_apply_theme,
	.resize = channel_resize,
	.snapshot = console_snapshot,
	.takes_secret = console_takes_secret,
};
