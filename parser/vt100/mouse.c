/* What a program asks to be told of: the mouse, the focus, and where a paste begins and ends. */

#include <stdio.h>
#include <string.h>

#include "parser/vt100/vt100.h"

/* The parts of xterm's button code. */
enum { CODE_SHIFT = 4, CODE_META = 8, CODE_CTRL = 16, CODE_MOVE = 32, CODE_WHEEL = 64 };

/* Without mode 1006 each number is one byte, this much more. */
enum { BYTE_OFFSET = 32, REPORT_MAX = 32 };

static bool is_wanted(const struct vt100 *vt, const struct mouse *mouse)
{
	if (vt->modes & MODE_MOUSE_X10)
		return mouse->action == MOUSE_PRESS && mouse->button < BUTTON_NONE;
	return mouse->action != MOUSE_MOVE || vt->modes & MODE_MOUSE_ANY ||
	       (vt->modes & MODE_MOUSE_DRAG && mouse->button != BUTTON_NONE);
}

static int button_code(const struct vt100 *vt, const struct mouse *mouse)
{
	unsigned modifiers = vt->modes & MODE_MOUSE_X10 ? 0 : mouse->modifiers;
	int code = (int)mouse->button;

	if (mouse->button > BUTTON_NONE)
		code += CODE_WHEEL - BUTTON_WHEEL_UP;
	else if (mouse->action == MOUSE_RELEASE && !(vt->modes & MODE_MOUSE_SGR))
		code = BUTTON_NONE;
	return code + (mouse->action == MOUSE_MOVE ? CODE_MOVE : 0) +
	       (modifiers & MODIFIER_SHIFT ? CODE_SHIFT : 0) +
	       (modifiers & MODIFIER_ALT ? CODE_META : 0) +
	       (modifiers & MODIFIER_CTRL ? CODE_CTRL : 0);
}

static void report(const struct vt100 *vt, const struct mouse *mouse)
{
	int code = button_code(vt, mouse), size;
	char bytes[REPORT_MAX];

	if (vt->modes & MODE_MOUSE_SGR)
		size = snprintf(bytes, sizeof(bytes), "\033[<%d;%d;%d%c", code, mouse->x + 1,
				mouse->y + 1, mouse->action == MOUSE_RELEASE ? 'm' : 'M');
	else
		size = snprintf(bytes, sizeof(bytes), "\033[M%c%c%c", BYTE_OFFSET + code,
				MIN(BYTE_OFFSET + mouse->x + 1, UINT8_MAX),
				MIN(BYTE_OFFSET + mouse->y + 1, UINT8_MAX));
	dialect_send(vt->context, bytes, (size_t)size);
}

/* The alternate screen has no history, so there the wheel is the arrow keys. */
static bool scroll_by_keys(struct vt100 *vt, const struct mouse *mouse)
{
	struct key arrow = { .sym = mouse->button == BUTTON_WHEEL_UP ? KEYSYM_UP : KEYSYM_DOWN };

	if (mouse->button <= BUTTON_NONE || vt->page != PAGE_ALTERNATE ||
	    !(vt->modes & MODE_WHEEL_KEYS))
		return false;
	for (int i = 0; i < WHEEL_LINES; i++) {
		struct typed typed = vt100_key(vt, &arrow);

		dialect_send(vt->context, typed.bytes, typed.size);
	}
	return true;
}

bool vt100_mouse(void *state, const struct mouse *mouse)
{
	struct vt100 *vt = state;

	if (!(vt->modes & MODES_MOUSE))
		return scroll_by_keys(vt, mouse);
	if (is_wanted(vt, mouse))
		report(vt, mouse);
	return true;
}

void vt100_signal(void *state, enum terminal_signal signal)
{
	static const struct {
		uint32_t mode;
		const char *bytes;
	} signals[] = {
		[SIGNAL_FOCUS_IN] = { MODE_FOCUS, "\033[I" },
		[SIGNAL_FOCUS_OUT] = { MODE_FOCUS, "\033[O" },
		[SIGNAL_PASTE_START] = { MODE_BRACKETED_PASTE, "\033[200~" },
		[SIGNAL_PASTE_END] = { MODE_BRACKETED_PASTE, "\033[201~" },
	};
	struct vt100 *vt = state;

	if (signal == SIGNAL_FOCUS_OUT)
		vt100_release_keys(vt);
	if (vt->modes & signals[signal].mode)
		dialect_send(vt->context, signals[signal].bytes, strlen(signals[signal].bytes));
}
