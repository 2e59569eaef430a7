/* The log view: kernel messages, boot status, and whatever is piped to `tvcon log`. */
#pragma once

#include <stddef.h>

#include "daemon/worker/view/view.h"

/* One source of text, with its own colours and its own unfinished line. */
struct log_writer;

struct log_writer *log_writer_create(struct view *log);
void log_writer_feed(struct log_writer *writer, const void *bytes, size_t size);
/* Shows any unfinished line. */
void log_writer_destroy(struct log_writer *writer);

/*
 * One of the last 32 lines that the kernel and systemd wrote, as plain UTF-8, with 0 the newest;
 * NULL if there are not that many. What was piped in is never among them.
 */
const char *log_boot_line(struct view *log, int age);
