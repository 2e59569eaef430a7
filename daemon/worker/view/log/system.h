/* What the system itself writes to the log: the kernel's ring, and systemd's status lines. */
#pragma once

#include "daemon/worker/view/view.h"
#include "parser/log/kernel.h"
#include "parser/log/text.h"

enum { RECENT_LINES = 32 };

struct system_source {
	struct watch watch;
	struct log_text *text;
};

/* The log has new text, made from so many bytes. */
typedef void system_text_fn(struct view *view, size_t bytes);

/* Start from `{ 0 }`. */
struct system_log {
	struct view *view;
	system_text_fn *added;
	struct system_source kernel, status;
	struct kernel_log records;
	bool has_kernel_lines; /* The screen or its history may show one. */

	struct log_trust trust;
	struct buffer recent[RECENT_LINES]; /* A ring. */
	int recent_count, recent_next;
};

/* Opens what the settings ask for. What cannot be had is reported, and the rest runs on. */
void system_log_open(struct system_log *log, struct view *view, struct log_screen *target,
		     system_text_fn *added);
void system_log_close(struct system_log *log);

/* A load that has failed, here or before, leaves it to read the kernel's ring from the start. */
void system_log_snapshot(struct system_log *log, struct snapshot *snapshot);

/* As log_boot_line(). */
const char *system_log_recent_line(const struct system_log *log, int age);
