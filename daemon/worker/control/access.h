/* Who may use the control socket. The kernel says who a caller is. */
#pragma once

#include "daemon/worker/control/command.h"

/* Fills in who the caller is. Returns whether it has any access at all. */
bool access_identify(struct call *call, int socket);

/* False, with the reason, if it shows what `kernel.dmesg_restrict` keeps from this caller. */
bool access_to_view(struct call *call, struct view *view);

/* False, with the reason, if the console is locked and the caller is not root. */
bool access_past_lock(struct call *call);
