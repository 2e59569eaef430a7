#include "daemon/common/loop.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/macros.h"
#include "daemon/common/report.h"

enum { BATCH = 32 };

struct loop {
	int epoll;
	bool quitting;
	struct timer *timers; /* Soonest first. */
	struct epoll_event batch[BATCH];
	int batch_size;
};

struct loop *loop_create(void)
{
	struct loop *loop = calloc(1, sizeof(*loop));

	if (!loop)
		return NULL;
	loop->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (loop->epoll < 0) {
		free(loop);
		return NULL;
	}
	return loop;
}

void loop_destroy(struct loop *loop)
{
	if (!loop)
		return;
	close(loop->epoll);
	free(loop);
}

int64_t loop_now(void)
{
	return clock_now();
}

static int time_to_wait(const struct loop *loop)
{
	if (!loop->timers)
		return -1;

	int64_t left = loop->timers->deadline - loop_now();

	return (int)CLAMP(left, 0, INT_MAX);
}

static void run_timers(struct loop *loop)
{
	int64_t now = loop_now();
	int due = 0;

	/* Counted first, so that a timer that restarts itself cannot starve the descriptors. */
	for (struct timer *timer = loop->timers; timer && timer->deadline <= now;
	     timer = timer->next)
		due++;
	while (due-- > 0 && loop->timers && loop->timers->deadline <= now) {
		struct timer *timer = loop->timers;

		timer_stop(timer);
		timer->expired(timer->user);
	}
}

int loop_run(struct loop *loop)
{
	while (!loop->quitting) {
		loop->batch_size = epoll_wait(loop->epoll, loop->batch, BATCH, time_to_wait(loop));
		if (loop->batch_size < 0 && errno != EINTR)
			return -errno;
		for (int i = 0; i < loop->batch_size; i++) {
			struct watch *watch = loop->batch[i].data.ptr;

			if (watch)
				watch->ready(watch->user, loop->batch[i].events);
		}
		loop->batch_size = 0;
		if (loop->timers)
			run_timers(loop);
	}
	loop->quitting = false;
	return 0;
}

void loop_quit(struct loop *loop)
{
	loop->quitting = true;
}

int watch_add(struct watch *watch, struct loop *loop, int fd, uint32_t events, watch_fn *ready,
	      void *user)
{
	struct epoll_event event = { .events = events, .data.ptr = watch };

	if (epoll_ctl(loop->epoll, EPOLL_CTL_ADD, fd, &event) < 0)
		return -errno;
	*watch = (struct watch){ loop, fd, events, ready, user };
	return 0;
}

void watch_set_events(struct watch *watch, uint32_t events)
{
	struct epoll_event event = { .events = events, .data.ptr = watch };

	if (!watch->loop || watch->events == events)
		return;
	if (epoll_ctl(watch->loop->epoll, EPOLL_CTL_MOD, watch->fd, &event) < 0)
		report("cannot change the watch on descriptor %d: %s", watch->fd, strerror(errno));
	else
		watch->events = events;
}

void watch_remove(struct watch *watch)
{
	struct loop *loop = watch->loop;

	if (!loop)
		return;
	if (epoll_ctl(loop->epoll, EPOLL_CTL_DEL, watch->fd, NULL) < 0)
		report("cannot stop watching descriptor %d: %s", watch->fd, strerror(errno));
	for (int i = 0; i < loop->batch_size; i++)
		if (loop->batch[i].data.ptr == watch)
			loop->batch[i].data.ptr = NULL;
	watch->loop = NULL;
}

void watch_close(struct watch *watch)
{
	if (!watch->loop)
		return;
	watch_remove(watch);
	close(watch->fd);
}

void timer_init(struct timer *timer, struct loop *loop, timer_fn *expired, void *user)
{
	*timer = (struct timer){ .loop = loop, .expired = expired, .user = user };
}

void timer_start(struct timer *timer, int64_t milliseconds)
{
	struct timer **place = &timer->loop->timers;

	timer_stop(timer);
	timer->deadline = loop_now() + milliseconds;
	while (*place && (*place)->deadline <= timer->deadline)
		place = &(*place)->next;
	timer->next = *place;
	timer->running = true;
	*place = timer;
}

void timer_stop(struct timer *timer)
{
	if (!timer->running)
		return;

	struct timer **place = &timer->loop->timers;

	while (*place != timer)
		place = &(*place)->next;
	*place = timer->next;
	timer->running = false;
}

static void on_file_events(void *user, UNUSED uint32_t events)
{
	struct file_watch *files = user;
	char unread[4096];

	if (read(files->watch.fd, unread, sizeof(unread)) > 0)
		files->changed(files->user);
}

int file_watch_add(struct file_watch *files, struct loop *loop, const char *path, uint32_t events,
		   timer_fn *changed, void *user)
{
	bool is_new = !files->watch.loop;
	int fd = is_new ? inotify_init1(IN_NONBLOCK | IN_CLOEXEC) : files->watch.fd;
	int result = fd < 0 || inotify_add_watch(fd, path, events) < 0 ? -errno : 0;

	files->changed = changed;
	files->user = user;
	if (is_new && result == 0)
		result = watch_add(&files->watch, loop, fd, EPOLLIN, on_file_events, files);
	if (is_new && result < 0 && fd >= 0)
		close(fd);
	return result;
}
