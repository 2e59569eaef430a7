/* The kernel's settings for a serial line: raw bytes, at any rate, framing and flow control. */
#pragma once

#include <stdbool.h>

#include "settings/settings.h"

/*
 * Takes the framing and flow control from the settings. While `searching` for the rate, damaged
 * bytes come through as they are. -ERANGE if the port would not take the rate, -ENOTSUP the
 * framing, and -ENOLINK the flow control.
 */
int tty_configure(int fd, const struct settings *settings, int rate, bool searching);

/* Call before closing, which otherwise waits for a sender that flow control has stopped. */
void tty_discard_output(int fd);

bool tty_is_pty(int fd);
