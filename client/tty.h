/* The caller's own terminal, for a command that takes it over. */
#pragma once

#include <stdbool.h>
#include <termios.h>

#include "base/buffer.h"
#include "client/client.h"
#include "renderer/screen/grid.h"

enum { TTY_LEAVE_KEY = ']' & 0x1F, TTY_INTERRUPT_KEY = 'C' & 0x1F };

struct tty {
	struct termios before;
	bool has_page; /* It is on the alternate screen. */
	int signals;   /* Readable when the window has changed, or the command is to end. */
	int guard;
};

/* False, having complained, unless standard input and output are both a terminal. */
bool tty_check(const char *command);

/* Whether it is the console itself, with no SSH, tmux or sudo between. */
bool tty_is_console(const struct client *client);

/*
 * Makes it raw, and with `own_page` turns to the alternate screen. Even if the client is killed,
 * a child of its own then puts it back. Returns an exit status.
 */
int tty_take(struct tty *tty, bool own_page);
void tty_give_back(struct tty *tty);

struct grid_size tty_size(void);

/* Call when `signals` is readable. Returns 0 for a new size, and otherwise the signal. */
int tty_take_signal(const struct tty *tty);

/* Adds what has been typed, and waits a moment for what may follow an ESC. False at the end. */
bool tty_read(struct buffer *typed);
