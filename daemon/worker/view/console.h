/* The console view: a terminal on the pty of login, or of the daemon's command. */
#pragma once

#include "daemon/worker/view/view.h"

/* Takes `pty`. `resumed` means that its programs drew on the screen of a worker that has died. */
void console_attach(struct view *console, int pty, bool is_login, bool resumed);

/* Whether the program in the foreground is vlock, which locks only its terminal. */
bool console_runs_locker(struct view *console);
bool console_is_terminal_of(struct view *console, pid_t session);

/* Puts the terminal aside, with its text and history, and makes the pty a Viewdata terminal's. */
int console_start_viewdata(struct view *console, struct error *error);
void console_end_viewdata(struct view *console);
