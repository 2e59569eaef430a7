/*
 * Our own sequences for games and other programs that fill the screen: waiting for the display's
 * next frame, and the remote control's buttons. libvideotext is built on them.
 */
#include <stdio.h>
#include <string.h>

#include "parser/vt100/vt100.h"

enum { ANSWER_NEXT_FRAME = 6401 };
enum { ACTION_PRESS = 1, ACTION_REPEAT, ACTION_RELEASE };

/* Questions that come while one is waiting share its answer. */
void vt100_await_frame(struct vt100 *vt)
{
	const struct terminal_host *host = &vt->context->host;

	if (vt->awaits_frame)
		return;
	vt->awaits_frame = true;
	if (host->await_frame)
		host->await_frame(host->user);
	else
		vt100_frame_over(vt, false);
}

void vt100_frame_over(void *state, bool shown)
{
	struct vt100 *vt = state;

	if (vt->awaits_frame)
		vt100_reply(vt, REPLY_CSI "?%d;%d;%d;%dn", ANSWER_NEXT_FRAME, shown, vt->size.rows,
			    vt->size.cols);
	vt->awaits_frame = false;
}

/* A digit is its character. Menu and Text have no number: they are the way out of any program. */
static const uint16_t buttons[KEYSYM_OTHER + 1] = {
	[KEYSYM_ENTER] = 13, [KEYSYM_ESCAPE] = 27,	[KEYSYM_BACKSPACE] = 127,
	[KEYSYM_UP] = 200,   [KEYSYM_DOWN] = 201,	[KEYSYM_RIGHT] = 202,
	[KEYSYM_LEFT] = 203, [KEYSYM_PAGE_UP] = 208,	[KEYSYM_PAGE_DOWN] = 209,
	[KEYSYM_RED] = 301,  [KEYSYM_GREEN] = 302,	[KEYSYM_YELLOW] = 303,
	[KEYSYM_BLUE] = 304, [KEYSYM_CHANNEL_UP] = 305, [KEYSYM_CHANNEL_DOWN] = 306,
	[KEYSYM_INFO] = 307, [KEYSYM_INDEX] = 308,	[KEYSYM_HOLD] = 309,
	[KEYSYM_ZOOM] = 310,
};

static void send_button(struct vt100 *vt, int action)
{
	char text[32];
	int size = snprintf(text, sizeof(text), "\033[=%u;%d~", vt->keys.button, action);

	if (vt->keys.button)
		dialect_send(vt->context, text, (size_t)size);
	if (action == ACTION_RELEASE)
		vt->keys.button = 0;
}

/* One button is down at a time, and its release may come after the next one's press. */
bool vt100_remote(void *state, const struct key *key)
{
	struct vt100 *vt = state;
	struct keys *keys = &vt->keys;
	uint16_t button = key->sym == KEYSYM_TEXT ? (uint16_t)key->text : buttons[key->sym];

	if (!keys->has_remote || vt->page != PAGE_ALTERNATE)
		return false;
	if (key->release && key->code == keys->button_code) {
		send_button(vt, ACTION_RELEASE);
	} else if (button && key->repeat && button == keys->button) {
		send_button(vt, ACTION_REPEAT);
	} else if (button) {
		send_button(vt, ACTION_RELEASE);
		keys->button = button;
		keys->button_code = key->code;
		send_button(vt, ACTION_PRESS);
	}
	return button;
}

/*
 * The kernel makes signals only of plain bytes. Without this, a program that had asked for key
 * releases could not be interrupted once it hung.
 */
bool vt100_is_signal_key(const struct vt100 *vt, const struct key *key)
{
	return vt->keys.has_signal_keys && vt->page == PAGE_ALTERNATE && key->sym == KEYSYM_TEXT &&
	       key->modifiers == MODIFIER_CTRL && key->text && key->text <= 'z' &&
	       strchr("cCzZ\\", (int)key->text);
}

void vt100_change_remote(struct vt100 *vt, bool on)
{
	vt->keys.has_remote = on;
}

bool vt100_has_remote(const struct vt100 *vt)
{
	return vt->keys.has_remote;
}

void vt100_change_signal_keys(struct vt100 *vt, bool on)
{
	vt->keys.has_signal_keys = on;
}

bool vt100_has_signal_keys(const struct vt100 *vt)
{
	return vt->keys.has_signal_keys;
}
