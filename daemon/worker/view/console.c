#include "daemon/worker/view/console.h"

#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>

#include "daemon/common/report.h"
#include "daemon/worker/view/channel.h"

static int console_init(struct view *view)
{
	struct terminal_plan plan = settings_plan_console(view->settings);

	return channel_create(view, &plan, &(struct channel_hooks){ 0 }) ? 0 : -ENOMEM;
}

static void console_finish(struct view *view)
{
	channel_destroy(view->channel);
}

/* Keeps the size that the programs know, and sees that they get a SIGWINCH and draw again. */
static void resume(struct view *view, int pty)
{
	struct winsize window;

	if (ioctl(pty, TIOCGWINSZ, &window) == 0) {
		struct grid_size size = { CLAMP(window.ws_col, GRID_MIN_COLS, GRID_MAX_COLS),
					  CLAMP(window.ws_row, GRID_MIN_ROWS, GRID_MAX_ROWS) };

		window.ws_xpixel = 0;
		if (channel_resize(view, size, true) < 0 || ioctl(pty, TIOCSWINSZ, &window) < 0)
			report("cannot keep the console's size");
	}
	channel_notice(view->channel, "tvcon has restarted. Your programs are still running.");
}

void console_attach(struct view *console, int pty, bool resumed)
{
	if (resumed)
		resume(console, pty);

	int result = channel_attach(console->channel, pty);

	if (result < 0)
		report("cannot read the console's pty: %s", strerror(-result));
}

void console_end_session(struct view *console)
{
	channel_attach(console->channel, -1);
	channel_reset(console->channel);
}

static int console_configure(struct view *view, UNUSED const struct settings *before)
{
	struct terminal_plan plan = settings_plan_console(view->settings);

	return channel_configure(view->channel, &plan);
}

const struct view_type console_view_type = {
	.size = sizeof(struct view),
	.scrolls = true,
	.init = console_init,
	.finish = console_finish,
	.key = channel_key,
	.configure = console_configure,
	.apply_theme = channel_apply_theme,
	.resize = channel_resize,
};
