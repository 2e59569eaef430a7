/* The console view: a terminal on the pty of login, or of the daemon's command. */
#pragma once

#include "daemon/worker/view/view.h"

/* Takes `pty`. `resumed` means that its programs drew on the screen of a worker that has died. */
void console_attach(struct view *console, int pty, bool is_login, bool resumed);

/* Leaves nothing of the session: no text, no scrollback, and nothing that it changed. */
void console_end_session(struct view *console);
