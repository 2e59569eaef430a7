/*
 * Which console a command is for, when the user has not said. The daemons let root into all of
 * them, so only this keeps root's text off another person's screen and clipboard.
 */
#pragma once

#include <stdbool.h>

#include "client/client.h"

/*
 * Takes the first of these:
 *  - $TVCON_SOCKET, unless tmux or screen has only kept it from the session that started them;
 *  - the console that this process descends from, since sudo drops that variable;
 *  - the first console, if there is no other;
 *  - the same for a service, cron or SSH, unless the command is personal, as the clipboard is;
 *  - the console that the same person is logged in on, and of several the one in front;
 *  - the first console, if nobody is logged in there.
 * If none holds, the client has a doubt.
 */
struct client locate_console(bool is_personal);
