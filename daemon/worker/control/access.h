/* Who may use the control socket. The kernel says who a caller is. */
#pragma once

#include "daemon/worker/control/command.h"

/* Fills in who the caller is. Returns whether it has any access at all. */
bool access_identify(struct call *call, int socket);

/* Whether `kernel.dmesg_restrict` lets this caller read the kernel's messages. */
bool access_to_kernel_log(const struct call *call);
