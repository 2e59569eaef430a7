/*
 * The serial port that the settings name, kept open and at the right rate: it is awaited while it
 * is missing, and with baud = auto its rate is searched for.
 */
#pragma once

#include <sys/stat.h>

#include "daemon/worker/io/path_watch.h"
#include "daemon/worker/view/serial/autobaud.h"
#include "daemon/worker/view/view.h"

struct uart {
	struct view *view; /* Its channel gets the descriptor. */
	void (*changed)(struct view *view);
	struct error trouble; /* Why nothing can be received; empty while all is well. */

	int fd; /* The channel's, or -1. */
	struct path_watch path_watch;
	bool was_pty;
	struct stat name; /* The path itself, when it was last opened. */

	struct autobaud autobaud;
	struct timer silence;
};

/* `changed` is called when `trouble` has, and when a search for the rate succeeds. */
void uart_init(struct uart *uart, struct view *view, void (*changed)(struct view *view));

/* Closes any port, and opens the one in the settings, if there is one. */
void uart_open(struct uart *uart);
void uart_close(struct uart *uart);

/* Takes the rate, framing and flow control from the settings again. */
void uart_configure(struct uart *uart);

/* If the rate is automatic, forgets it. Safe inside a dialect, since it calls nothing back. */
void uart_search_again(struct uart *uart);
bool uart_is_searching(const struct uart *uart);
int uart_rate(const struct uart *uart);

/* For the channel's hooks of the same names. */
void uart_hung_up(struct uart *uart);
size_t uart_filter(struct uart *uart, const uint8_t *bytes, size_t size);

/* A rate that was found, so that the device need not send its run of U again. */
void uart_snapshot(struct uart *uart, struct snapshot *snapshot);
