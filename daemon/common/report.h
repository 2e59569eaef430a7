/* The daemon's own messages: a line each on standard error, which systemd sends to the journal. */
#pragma once

#include "base/macros.h"

void report(const char *format, ...) PRINTF_LIKE(1, 2);
