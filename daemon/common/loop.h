/*
 * The event loop of one process: descriptors and timers over epoll. Watches and timers live in
 * their owners' structs, start zeroed, and may be removed from inside any callback.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/epoll.h>
#include <sys/inotify.h>

struct loop;

typedef void watch_fn(void *user, uint32_t events);
typedef void timer_fn(void *user);

struct watch {
	struct loop *loop; /* NULL while not watching. */
	int fd;
	uint32_t events;
	watch_fn *ready;
	void *user;
};

struct timer {
	struct loop *loop;
	timer_fn *expired;
	void *user;
	bool running;
	int64_t deadline;
	struct timer *next;
};

struct loop *loop_create(void);
void loop_destroy(struct loop *loop);

/* Runs until loop_quit(). Returns 0 or a negative errno. */
int loop_run(struct loop *loop);
void loop_quit(struct loop *loop);

/* Monotonic milliseconds. */
int64_t loop_now(void);

/* Level-triggered. The caller keeps `fd`, and removes the watch before closing it. */
int watch_add(struct watch *watch, struct loop *loop, int fd, uint32_t events, watch_fn *ready,
	      void *user);
void watch_set_events(struct watch *watch, uint32_t events);
/* Both are safe on a watch that is not watching. The second also closes the descriptor. */
void watch_remove(struct watch *watch);
void watch_close(struct watch *watch);

void timer_init(struct timer *timer, struct loop *loop, timer_fn *expired, void *user);
/* Fires once, replacing any earlier start. With 0, after the events now being handled. */
void timer_start(struct timer *timer, int64_t milliseconds);
void timer_stop(struct timer *timer);

/* Says that something has happened to any of some files or folders. Start from `{ 0 }`. */
struct file_watch {
	struct watch watch; /* End with watch_close() of this. */
	timer_fn *changed;
	void *user;
};

/* Adds one path, with inotify's `events`. Returns 0 or a negative errno. */
int file_watch_add(struct file_watch *files, struct loop *loop, const char *path, uint32_t events,
		   timer_fn *changed, void *user);
