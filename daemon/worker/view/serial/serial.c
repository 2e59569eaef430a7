/* The serial view: a terminal on the port that the settings name, and what it tells the user. */
#include <errno.h>
#include <string.h>

#include "daemon/common/report.h"
#include "daemon/worker/view/channel.h"
#include "daemon/worker/view/serial/pins.h"
#include "daemon/worker/view/serial/uart.h"
#include "daemon/worker/view/serial/video.h"

struct serial {
	struct view view;
	struct uart uart;
	struct video video;
	struct pins pins;
	struct error pin_trouble; /* Empty while all is well. */
	bool received;		  /* The screen has something from the device. */
};

static struct serial *serial_of(void *view)
{
	return view;
}

static void notice(struct serial *serial, const char *text)
{
	if (*text)
		channel_notice(serial->view.channel, text);
}

/* The device's first byte clears it, so there is none where that would clear typed text too. */
static const char *opening_of(const struct settings *settings)
{
	const char *opening = dialects[settings->dialect]->opening;

	if (!opening || !*settings->serial || settings->terminal.echo ||
	    settings->terminal.hex_debug)
		return "";
	return opening;
}

/*
 * Until the device has written to it, the screen says only what holds now. After that it is the
 * device's, and news is added to it.
 */
static void show_state(struct serial *serial)
{
	if (!serial->received) {
		channel_resize(&serial->view, grid_size(serial->view.screen->grid), true);
		notice(serial, opening_of(serial->view.settings));
		notice(serial, serial->pin_trouble.text);
	}
	notice(serial, serial->uart.trouble.text);
	if (uart_is_searching(&serial->uart))
		notice(serial, "Send a run of U to set the speed.");
}

static void on_port_changed(struct view *view)
{
	struct serial *serial = serial_of(view);
	const char *path = view->settings->serial;
	struct error news = serial->uart.trouble;

	if (*news.text)
		video_suppress(&serial->video, false);
	else if (uart_is_searching(&serial->uart))
		error_format(&news, "%s is open", path);
	else
		error_format(&news, "%s is open at %d baud", path, uart_rate(&serial->uart));
	report("%s", news.text);
	if (serial->received && !*serial->uart.trouble.text && !serial->uart.autobaud.found)
		notice(serial, news.text);
	show_state(serial);
}

static void on_hung_up(struct view *view)
{
	uart_hung_up(&serial_of(view)->uart);
}

static size_t filter(struct view *view, const uint8_t *bytes, size_t size)
{
	struct serial *serial = serial_of(view);
	size_t skipped = uart_filter(&serial->uart, bytes, size);

	if (!serial->received && skipped < size && *opening_of(view->settings))
		channel_resize(view, grid_size(view->screen->grid), true);
	serial->received |= skipped < size;
	return skipped;
}

static void set_pal(void *view, bool pal)
{
	video_wish(&serial_of(view)->video, pal ? VIDEO_PAL : VIDEO_NTSC);
}

static bool is_pal(void *view)
{
	return video_is_pal(&serial_of(view)->video);
}

static void suppress_output(void *view, bool suppressed)
{
	video_suppress(&serial_of(view)->video, suppressed);
}

static void set_pins(void *view, unsigned outputs, unsigned levels)
{
	pins_set(&serial_of(view)->pins, outputs, levels);
}

static unsigned read_pins(void *view)
{
	return pins_read(&serial_of(view)->pins);
}

static void reset(void *view)
{
	video_wish(&serial_of(view)->video, VIDEO_AS_SET);
	uart_search_again(&serial_of(view)->uart);
}

static int baud(void *view)
{
	return uart_rate(&serial_of(view)->uart);
}

static const struct terminal_port terminal_port = {
	.set_pal = set_pal,
	.is_pal = is_pal,
	.suppress_output = suppress_output,
	.set_pins = set_pins,
	.read_pins = read_pins,
	.reset = reset,
	.baud = baud,
};

static void claim_pins(struct serial *serial)
{
	const struct settings *settings = serial->view.settings;
	const char *list = *settings->serial ? settings->aux_pins : "";

	serial->pin_trouble.text[0] = '\0';
	if (pins_claim(&serial->pins, &serial->view, list, &serial->pin_trouble) < 0) {
		report("%s", serial->pin_trouble.text);
		notice(serial, serial->pin_trouble.text);
	}
}

/* Nothing that the last device or dialect asked for outlasts it. */
static void forget_device(struct serial *serial)
{
	serial->received = false;
	pins_set(&serial->pins, 0, 0);
	video_suppress(&serial->video, false);
	video_wish(&serial->video, VIDEO_AS_SET);
}

/* Without a port, the terminal is the smallest there can be. */
static struct terminal_plan plan_for(const struct settings *settings)
{
	struct terminal_plan plan = settings_plan_serial(settings);

	if (!*settings->serial) {
		plan.size = (struct grid_size){ GRID_MIN_COLS, GRID_MIN_ROWS };
		plan.options.scrollback = 0;
	}
	return plan;
}

static int init(struct view *view)
{
	static const struct channel_hooks hooks = { on_hung_up, filter, &terminal_port, NULL };
	struct terminal_plan plan = plan_for(view->settings);
	struct serial *serial = serial_of(view);

	if (!channel_create(view, &plan, &hooks))
		return -ENOMEM;
	pins_init(&serial->pins);
	video_init(&serial->video, &serial->view);
	uart_init(&serial->uart, &serial->view, on_port_changed);
	claim_pins(serial);
	uart_open(&serial->uart);
	show_state(serial);
	return 0;
}

static void finish(struct view *view)
{
	struct serial *serial = serial_of(view);

	uart_close(&serial->uart);
	video_stop(&serial->video);
	pins_release(&serial->pins);
	channel_destroy(view->channel);
}

static bool available(struct view *view, struct error *error)
{
	if (!*view->settings->serial)
		error_format(error,
			     "the serial view has no port: name one with --serial DEVICE, or "
			     "`tvcon set serial DEVICE`");
	return *view->settings->serial;
}

static void shown(struct view *view, bool is_shown)
{
	if (is_shown)
		view_suppress_output(view, serial_of(view)->video.suppressed);
}

static int configure(struct view *view, const struct settings *before)
{
	struct serial *serial = serial_of(view);
	const struct settings *now = view->settings;
	struct terminal_plan plan = plan_for(now);
	bool new_port = strcmp(now->serial, before->serial) != 0;
	bool new_device = new_port || now->dialect != before->dialect;
	bool new_pins = new_port || strcmp(now->aux_pins, before->aux_pins) != 0;
	bool new_line = now->baud != before->baud || now->flow != before->flow ||
			strcmp(now->framing, before->framing) != 0;
	int result = channel_configure(view->channel, &plan);

	video_configure(&serial->video, before);
	if (new_device)
		forget_device(serial);
	if (new_pins)
		claim_pins(serial);
	if (new_port) {
		channel_reset(view->channel);
		uart_open(&serial->uart);
	} else if (new_line) {
		uart_configure(&serial->uart);
	}
	if (!serial->received &&
	    (new_device || new_pins || new_line || opening_of(now)[0] != opening_of(before)[0] ||
	     now->terminal.hex_debug != before->terminal.hex_debug))
		show_state(serial);
	return result;
}

/* Until the device has written, the screen only says what holds now. */
static void keep_state(struct view *view, struct snapshot *snapshot)
{
	struct serial *serial = serial_of(view);

	snapshot_bool(snapshot, &serial->received);
	if (serial->received)
		channel_snapshot(view, snapshot);
	uart_snapshot(&serial->uart, snapshot);
	video_snapshot(&serial->video, snapshot);
}

const struct view_type serial_view_type = {
	.size = sizeof(struct serial),
	.scrolls = true,
	.takes_text = true,
	.init = init,
	.finish = finish,
	.available = available,
	.shown = shown,
	.key = channel_key,
	.mouse = channel_mouse,
	.paste = channel_paste,
	.focus = channel_focus,
	.configure = configure,
	.apply_theme = channel_apply_theme,
	.resize = channel_resize,
	.lasting = keep_state,
};
