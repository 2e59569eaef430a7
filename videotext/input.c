/* Reading the terminal: its answers, and keys and the mouse as events. */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "videotext/private.h"

enum {
	QUEUE_SIZE = 8192,
	HELD_MAX = 16,
	ESCAPE_MS = 50,	       /* After this, an ESC was a key and not the start of a sequence. */
	GUESSED_HOLD_MS = 120, /* Where releases are not told: longer than the gap in a repeat. */
	FIELDS = 5,
	ESC = 0x1B,
};
enum { FRAME_ANSWER = 6401, MODE_REMOTE = 6400, KITTY_EVENT_TYPES = 2 };

static struct {
	char bytes[1024];
	size_t size;
	int64_t arrival;
	struct sys_videotext_event queue[QUEUE_SIZE];
	unsigned first, count;
	struct held_key {
		int key, modifiers;
		int64_t until;
	} held[HELD_MAX];
} input;

/* Each field may have a second number, after a colon. */
struct sequence {
	char marker, final;
	int values[FIELDS], seconds[FIELDS];
};

/* A program that never reads events loses the oldest. */
static void push(struct sys_videotext_event event)
{
	struct sys_videotext_event *last =
		&input.queue[(input.first + input.count - 1) % QUEUE_SIZE];

	if (input.count && event.type == SYS_VIDEOTEXT_MOUSE_MOVE && last->type == event.type) {
		*last = event;
		return;
	}
	if (!input.count)
		input.first = 0;
	input.queue[(input.first + input.count) % QUEUE_SIZE] = event;
	if (input.count < QUEUE_SIZE)
		input.count++;
	else
		input.first++;
}

/* Returns whether it was held. */
static bool hold(int key, int modifiers, int64_t until)
{
	struct held_key *slot = input.held;

	for (int i = 1; i < HELD_MAX && slot->key != key; i++)
		if (input.held[i].key == key || input.held[i].until < slot->until)
			slot = &input.held[i];

	bool was_held = slot->key == key && slot->until;

	if (until || was_held)
		*slot = (struct held_key){ key, modifiers, until };
	return was_held;
}

static void push_key(int type, int key, int text, int modifiers)
{
	bool is_up = type == SYS_VIDEOTEXT_KEY_UP;

	/* The release of the Enter that started the program is none of its business. */
	if (key && (hold(key, modifiers, is_up ? 0 : INT64_MAX) || !is_up))
		push((struct sys_videotext_event){
			.type = type, .key = key, .text = text, .modifiers = modifiers });
}

/* For a key whose release will not be told. */
static void tap(int key, int text, int modifiers)
{
	push_key(SYS_VIDEOTEXT_KEY_DOWN, key, text, modifiers);
	push_key(SYS_VIDEOTEXT_KEY_UP, key, 0, modifiers);
	hold(key, modifiers, input.arrival + GUESSED_HOLD_MS);
}

static void release_all(void)
{
	for (int i = 0; i < HELD_MAX; i++)
		if (input.held[i].until == INT64_MAX)
			push_key(SYS_VIDEOTEXT_KEY_UP, input.held[i].key, 0,
				 input.held[i].modifiers & SYS_VIDEOTEXT_REMOTE);
}

static void take_character(int character, int modifiers)
{
	if (character == '\b' || character == SYS_VIDEOTEXT_BACKSPACE)
		tap(SYS_VIDEOTEXT_BACKSPACE, 0, modifiers);
	else if (character == '\r' || character == '\n')
		tap(SYS_VIDEOTEXT_ENTER, 0, modifiers);
	else if (character == '\t' || character == ESC)
		tap(character, 0, modifiers);
	else if (character < ' ')
		tap(" abcdefghijklmnopqrstuvwxyz[\\]^_"[character], 0,
		    modifiers | SYS_VIDEOTEXT_CTRL);
	else if (character >= 'A' && character <= 'Z')
		tap(character - 'A' + 'a', modifiers ? 0 : character,
		    modifiers | SYS_VIDEOTEXT_SHIFT);
	else
		tap(character, modifiers ? 0 : character, modifiers);
}

/* Kitty's protocol numbers other keys in Unicode's private area. The keypad's are as any other. */
static int kitty_key(int code)
{
	enum { FIRST = 57344, KEYPAD = 57399, KEYPAD_LEFT = 57417, SHIFT = 57441, LAST = 63743 };
	static const char keypad[] = "0123456789./*-+\r=,";
	static const int keypad_moves[] = { SYS_VIDEOTEXT_LEFT,	   SYS_VIDEOTEXT_RIGHT,
					    SYS_VIDEOTEXT_UP,	   SYS_VIDEOTEXT_DOWN,
					    SYS_VIDEOTEXT_PAGE_UP, SYS_VIDEOTEXT_PAGE_DOWN,
					    SYS_VIDEOTEXT_HOME,	   SYS_VIDEOTEXT_END,
					    SYS_VIDEOTEXT_INSERT,  SYS_VIDEOTEXT_DELETE };

	if (code >= KEYPAD && code < KEYPAD_LEFT)
		return keypad[code - KEYPAD];
	if (code >= KEYPAD_LEFT && code < KEYPAD_LEFT + (int)ARRAY_LEN(keypad_moves))
		return keypad_moves[code - KEYPAD_LEFT];
	/* Six on the left, of which we name three, and then the same on the right. */
	if (code >= SHIFT && code < SHIFT + 12 && (code - SHIFT) % 6 < 3)
		return SYS_VIDEOTEXT_SHIFT_KEY + (code - SHIFT) % 6;
	return (code >= FIRST && code <= LAST) || code >= SYS_VIDEOTEXT_UP ? 0 : code;
}

static int sequence_key(const struct sequence *sequence)
{
	static const char letters[] = "ABCDHF", f_letters[] = "PQRS";
	static const char f_numbers[] = { 11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24 };
	static const int numbered[] = { 0,
					SYS_VIDEOTEXT_HOME,
					SYS_VIDEOTEXT_INSERT,
					SYS_VIDEOTEXT_DELETE,
					SYS_VIDEOTEXT_END,
					SYS_VIDEOTEXT_PAGE_UP,
					SYS_VIDEOTEXT_PAGE_DOWN,
					SYS_VIDEOTEXT_HOME,
					SYS_VIDEOTEXT_END };
	int number = sequence->values[0];
	const char *found;

	if (sequence->final == 'u')
		return kitty_key(number);
	if ((found = strchr(letters, sequence->final)))
		return SYS_VIDEOTEXT_UP + (found - letters);
	if ((found = strchr(f_letters, sequence->final)))
		return SYS_VIDEOTEXT_F1 + (found - f_letters);
	if (sequence->final != '~' || number > INT8_MAX)
		return 0;
	if ((found = memchr(f_numbers, number, sizeof(f_numbers))))
		return SYS_VIDEOTEXT_F1 + (found - f_numbers);
	return number < (int)ARRAY_LEN(numbered) ? numbered[number] : 0;
}

/* Under kitty's protocol the kernel does not know Ctrl+C, Ctrl+Z and Ctrl+\ when it sees them. */
static bool make_signal(int key, int modifiers)
{
	static const int signals[][2] = { { VINTR, SIGINT },
					  { VSUSP, SIGTSTP },
					  { VQUIT, SIGQUIT } };
	struct termios modes;

	if (modifiers != SYS_VIDEOTEXT_CTRL || key < '@' || key > '~' ||
	    tcgetattr(terminal.fd, &modes) < 0 || !(modes.c_lflag & ISIG))
		return false;
	for (size_t i = 0; i < ARRAY_LEN(signals); i++)
		if (modes.c_cc[signals[i][0]] == (key & 0x1F))
			return kill(tcgetpgrp(terminal.fd) == getpgrp() ? 0 : getpid(),
				    signals[i][1]) == 0;
	return false;
}

static void take_key(const struct sequence *sequence)
{
	int key = sequence_key(sequence), text = sequence->values[2];
	int modifiers = MAX(sequence->values[1] - 1, 0) & 0xF, type = MAX(sequence->seconds[1], 1);

	if (sequence->final == 'Z')
		tap(SYS_VIDEOTEXT_TAB, 0, SYS_VIDEOTEXT_SHIFT);
	else if (!key && text) /* Composed. */
		tap(text, text, 0);
	else if (type > SYS_VIDEOTEXT_KEY_UP ||
		 (type == SYS_VIDEOTEXT_KEY_DOWN && make_signal(key, modifiers)))
		return;
	else if (terminal.features & SYS_VIDEOTEXT_HAS_KEY_UP)
		push_key(type, key, text, modifiers);
	else
		tap(key, text, modifiers);
}

static void take_remote(int button, int type)
{
	enum { FIRST_MOVE = 200, FIRST_OWN = 301 };

	if (button >= FIRST_OWN)
		button += SYS_VIDEOTEXT_RED - FIRST_OWN;
	else if (button >= FIRST_MOVE)
		button += SYS_VIDEOTEXT_UP - FIRST_MOVE;

	bool types = button >= '0' && button <= '9' && type != SYS_VIDEOTEXT_KEY_UP;

	if (type >= SYS_VIDEOTEXT_KEY_DOWN && type <= SYS_VIDEOTEXT_KEY_UP)
		push_key(type, button, types ? button : 0, SYS_VIDEOTEXT_REMOTE);
}

static void take_mouse(const struct sequence *sequence)
{
	enum { NO_BUTTON = 3, MOTION = 32, WHEEL = 64 };
	int code = sequence->values[0], button = code & NO_BUTTON;
	struct sys_videotext_event event = {
		.type = sequence->final == 'm' ? SYS_VIDEOTEXT_MOUSE_UP : SYS_VIDEOTEXT_MOUSE_DOWN,
		.modifiers = code >> 2 & 7,
		.col = sequence->values[1] - 1,
		.row = sequence->values[2] - 1,
	};

	if (code >= 2 * WHEEL || (code & WHEEL && button > 1))
		return;
	if (code & MOTION)
		event.type = SYS_VIDEOTEXT_MOUSE_MOVE;
	if (button != NO_BUTTON)
		event.key = button +
			    (code & WHEEL ? SYS_VIDEOTEXT_WHEEL_UP : SYS_VIDEOTEXT_BUTTON_LEFT);
	push(event);
}

/* Other terminals are believed only for want of better: tmux 3.3 exchanges the two. */
static void take_size(int rows, int cols)
{
	if (terminal.kernel_knows_size && !(terminal.features & SYS_VIDEOTEXT_HAS_GLYPHS))
		return;
	if (rows && cols && (rows != terminal.size.rows || cols != terminal.size.cols)) {
		terminal.size = (struct size){ cols, rows };
		terminal.is_stale = true;
	}
}

static void take_answer(const struct sequence *sequence)
{
	const int *values = sequence->values;

	if (sequence->final == 'c') {
		terminal.questions -= terminal.questions > 0;
		terminal.has_answered = true;
		terminal.is_silent = false;
	} else if (sequence->final == 'n' && values[0] == FRAME_ANSWER) {
		terminal.awaits_frame = false;
		/* A serial line has no other way to tell of a new size. */
		if (!terminal.questions)
			take_size(values[2], values[3]);
	} else if (sequence->final == 'u' && values[0] & KITTY_EVENT_TYPES) {
		terminal.features |= SYS_VIDEOTEXT_HAS_KEY_UP;
	} else if (sequence->final == 'y' && values[0] == MODE_REMOTE && values[1] &&
		   terminal.features & SYS_VIDEOTEXT_HAS_GLYPHS) {
		terminal.features |= SYS_VIDEOTEXT_HAS_FRAMES; /* They came in one release. */
	}
}

static void take_sequence(const struct sequence *sequence)
{
	char final = sequence->final;

	if (sequence->marker == '?') {
		take_answer(sequence);
	} else if (sequence->marker == '<' && (final == 'M' || final == 'm')) {
		take_mouse(sequence);
	} else if (sequence->marker == '=' && final == '~') {
		take_remote(sequence->values[0], sequence->values[1]);
	} else if (final == 't' && sequence->values[0] == 8) {
		take_size(sequence->values[1], sequence->values[2]);
	} else if (final == 'I' || final == 'O') {
		if (final == 'O')
			release_all();
		push((struct sys_videotext_event){
			.type = final == 'I' ? SYS_VIDEOTEXT_FOCUS_IN : SYS_VIDEOTEXT_FOCUS_OUT });
	} else if (!sequence->marker) {
		take_key(sequence);
	}
}

/* Each of these returns how many bytes it has used, or 0 if it needs more. */

static size_t read_sequence(const char *bytes, size_t size)
{
	struct sequence sequence = { 0 };
	int field = 0, colons = 0;

	for (size_t at = 2; at < size; at++) {
		char byte = bytes[at];

		if (byte < ' ' || byte > '~')
			return at;
		if (byte == '[' && at == 2) { /* The kernel console's F1 to F5. */
			if (size > 3 && bytes[3] >= 'A' && bytes[3] <= 'E')
				tap(SYS_VIDEOTEXT_F1 + bytes[3] - 'A', 0, 0);
			return size > 3 ? 4 : 0;
		}
		if (byte >= '@') {
			sequence.final = byte;
			take_sequence(&sequence);
			return at + 1;
		}
		if (byte >= '<') {
			sequence.marker = byte;
		} else if (byte == ';' || byte == ':') {
			field += byte == ';';
			colons = byte == ':' ? colons + 1 : 0;
		} else if (byte >= '0' && field < FIELDS && colons < 2) {
			int *value = colons ? &sequence.seconds[field] : &sequence.values[field];

			*value = MIN(*value * 10 + byte - '0', SYS_VIDEOTEXT_UP);
		}
	}
	return 0;
}

/* The terminal's name, or a colour. */
static size_t read_string(const char *bytes, size_t size)
{
	size_t end = 2;
	char text[64] = "", channels[3][5];

	while (end < size && bytes[end] != '\a' && bytes[end] != ESC)
		end++;
	if (end == size || (bytes[end] == ESC && end + 1 == size))
		return 0;
	memcpy(text, bytes + 1, MIN(end - 1, sizeof(text) - 1));
	if (strncmp(text, "P>|tvcon(", strlen("P>|tvcon(")) == 0) {
		terminal.features |= SYS_VIDEOTEXT_HAS_GLYPHS;
		terminal.is_stale = true;
	} else if (sscanf(text, "]4;%*[0-9];rgb:%4[0-9a-fA-F]/%4[0-9a-fA-F]/%4[0-9a-fA-F]",
			  channels[0], channels[1], channels[2]) == 3) {
		terminal.colour = 0;
		for (int i = 0; i < 3; i++)
			terminal.colour =
				terminal.colour << 8 | (int)(strtol(channels[i], NULL, 16) * 0xFF /
							     ((1 << 4 * strlen(channels[i])) - 1));
	}
	return end + (bytes[end] == ESC ? 2 : 1);
}

/* With `is_all`, no more is coming, so what looked like the start of a sequence was typed. */
static size_t read_one(const char *bytes, size_t size, bool is_all)
{
	bool has_escape = bytes[0] == ESC && size > 1 && bytes[1] != ESC;
	uint32_t character;
	size_t used = 0;

	if (bytes[0] == ESC && size == 1 && !is_all)
		return 0;
	if (has_escape && (bytes[1] == '[' || bytes[1] == 'O')) {
		used = read_sequence(bytes, size);
		if (used || !is_all || size > 2)
			return used || !is_all ? used : size;
	} else if (has_escape && terminal.questions && (bytes[1] == 'P' || bytes[1] == ']')) {
		used = read_string(bytes, size);
		if (used || !is_all)
			return used;
	}
	used = utf8_read(bytes + has_escape, size - has_escape, &character);
	if (!used)
		return is_all ? size : 0;
	take_character((int)character, has_escape ? SYS_VIDEOTEXT_ALT : 0);
	return has_escape + used;
}

/* When an unfinished sequence is given up. Only a short one can have been typed. */
static int64_t deadline(void)
{
	bool may_be_key = input.size <= 2 && (!terminal.questions || terminal.is_silent) &&
			  !terminal.awaits_frame && !(terminal.features & SYS_VIDEOTEXT_HAS_KEY_UP);

	return input.arrival + (may_be_key ? ESCAPE_MS : PATIENCE_MS / 2);
}

/* SIGWINCH is let in only while waiting, so that it cannot come just before and be missed. */
static int wait_for_bytes(int timeout_ms)
{
	struct pollfd from = { terminal.fd, POLLIN, 0 };
	struct timespec time = { timeout_ms / 1000, timeout_ms % 1000 * 1000000L };
	sigset_t resize, before;

	if (timeout_ms == 0)
		return poll(&from, 1, 0);
	sigemptyset(&resize);
	sigaddset(&resize, SIGWINCH);
	sigprocmask(SIG_BLOCK, &resize, &before);

	int ready =
		terminal.was_resized ? 0 : ppoll(&from, 1, timeout_ms < 0 ? NULL : &time, &before);

	sigprocmask(SIG_SETMASK, &before, NULL);
	return ready;
}

int input_read(int timeout_ms)
{
	if (input.size) {
		int left = (int)MAX(deadline() - now_ms(), 0);

		timeout_ms = timeout_ms < 0 ? left : MIN(timeout_ms, left);
	}

	int ready = wait_for_bytes(timeout_ms);
	size_t done = 0, used = 1;

	terminal_measure();
	if (terminal.was_stopped) {
		terminal.was_stopped = false;
		input.size = 0;
		release_all();
	}
	if (ready > 0) {
		ssize_t got = read(terminal.fd, input.bytes + input.size,
				   sizeof(input.bytes) - input.size);

		if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR))
			return -EIO;
		input.size += MAX(got, 0);
		input.arrival = now_ms();
	}

	bool is_late = input.size && ready == 0 && now_ms() >= deadline();

	for (; done < input.size && used; done += used)
		used = read_one(input.bytes + done, input.size - done,
				is_late || input.size - done == sizeof(input.bytes));
	input.size -= done;
	memmove(input.bytes, input.bytes + done, input.size);
	return ready < 0 ? -EINTR : 0;
}

void input_forget(void)
{
	input.size = input.count = 0;
	memset(input.held, 0, sizeof(input.held));
}

int sys_videotext_next_event(struct sys_videotext_event *event, int timeout_ms)
{
	int64_t until = timeout_ms > 0 ? now_ms() + timeout_ms : 0;
	bool is_over = false;

	if (!event)
		return -EINVAL;
	if (!terminal.is_open)
		return -EBADF;
	for (;;) {
		if (grid_fit()) {
			*event = (struct sys_videotext_event){ .type = SYS_VIDEOTEXT_RESIZE,
							       .col = grid.size.cols,
							       .row = grid.size.rows };
			return 1;
		}
		if (input.count) {
			*event = input.queue[input.first++ % QUEUE_SIZE];
			input.count--;
			return 1;
		}
		if (is_over)
			return 0;

		int result =
			input_read(timeout_ms > 0 ? (int)MAX(until - now_ms(), 0) : timeout_ms);

		if (result == -EIO)
			return result;
		is_over = result == -EINTR || (timeout_ms >= 0 && now_ms() >= until);
	}
}

int sys_videotext_key_held(int key)
{
	for (int i = 0; i < HELD_MAX; i++)
		if (input.held[i].key == key && input.held[i].until > now_ms())
			return 1;
	return 0;
}
