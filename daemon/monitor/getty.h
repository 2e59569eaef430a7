/*
 * The autologin of the getty whose place we take, such as raspi-config sets up. It is followed only
 * if systemd would run a plain agetty that gives that user a shell with no password. So everything
 * in the unit must be on a list of what is known to be harmless, and all else means a login prompt.
 */
#pragma once

#include "daemon/common/wire.h"

/* `root` goes before every path: it is "" but in tests. */
void getty_find_autologin(const char *root, int vt, struct autologin *autologin);
