/*
 * Waits for a device to appear. A path that does not exist is awaited with inotify, at no cost. One
 * that exists but would not open, or whose folder cannot be watched, is tried again on a timer.
 */
#pragma once

#include "daemon/common/loop.h"

struct path_watch {
	struct loop *loop;
	struct file_watch folder;
	struct timer timer;
	int delay;
};

/* `worth_a_try` is called once for each path_watch_wait(), and may well be a false alarm. */
void path_watch_init(struct path_watch *path_watch, struct loop *loop, timer_fn *worth_a_try,
		     void *user);
void path_watch_wait(struct path_watch *path_watch, const char *path);
void path_watch_stop(struct path_watch *path_watch);
