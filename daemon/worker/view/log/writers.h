/*
 * The callers who pipe text to the log. Each has its own colours and its own unfinished line. One
 * with a name is saved with the log, so that it can go on exactly where that snapshot stops.
 */
#pragma once

#include "daemon/worker/view/view.h"
#include "parser/log/text.h"

enum { WRITER_NAME_MAX = 32 };

struct log_writers {
	struct view *view;
	struct log_screen *lines;
	void (*added)(struct view *view, size_t bytes);
	struct log_writer *newest;
	struct timer patience; /* For the last worker's callers to come back. */
};

struct log_writer {
	struct log_writers *all;
	struct log_writer *older;
	struct log_text *text; /* NULL once it has finished, and when it has long been away. */
	uid_t uid;
	char name[WRITER_NAME_MAX + 1];
	bool is_away, has_written;
	uint64_t taken, safe; /* Bytes of its stream: in the log, and in the last snapshot. */
};

void log_writers_init(struct log_writers *all, struct view *view, struct log_screen *lines,
		      void (*added)(struct view *view, size_t bytes));
void log_writers_release(struct log_writers *all);
/* Load it after the lines. */
void log_writers_snapshot(struct log_writers *all, struct snapshot *snapshot);
/* Call when all has been loaded. Writers without a name cannot resume, so they leave a gap. */
void log_writers_resume(struct log_writers *all);

/* That user's writer of that name who is away, or else a new one. NULL if memory runs out. */
struct log_writer *log_writer_open(struct log_writers *all, uid_t uid, const char *name);
void log_writer_feed(struct log_writer *writer, const void *bytes, size_t size);
/* Marks a gap, if the stream goes on from beyond what has been taken. */
void log_writer_skip_to(struct log_writer *writer, uint64_t offset);
/* Ends any unfinished line, and makes it all safe. Only closing may follow. */
void log_writer_finish(struct log_writer *writer);
void log_writer_close(struct log_writer *writer);
