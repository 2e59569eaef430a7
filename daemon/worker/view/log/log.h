/* The log view: kernel messages, boot status, and whatever is piped to `tvcon log`. */
#pragma once

#include "daemon/worker/view/log/writers.h"

struct log_writers *log_writers(struct view *log);

/* Drops every finished line. Returns 0 or -ENOMEM. */
int log_clear(struct view *log);

/*
 * One of the last 32 lines that the kernel and systemd wrote, as plain UTF-8, with 0 the newest;
 * NULL if there are not that many. What was piped in is never among them.
 */
const char *log_boot_line(struct view *log, int age);
