/* The time stamps that the kernel, dmesg, journalctl and syslog start their lines with. */
#pragma once

#include "parser/log/line.h"

/* With any fraction or time zone; 0 if there is none. */
int log_stamp_length(const struct log_line *line);

/* On a narrow grid, leaves only the time of day, or the seconds since the boot to a tenth. */
void log_stamp_shorten(struct log_line *line, int cols);
