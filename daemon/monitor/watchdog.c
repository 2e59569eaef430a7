#include "daemon/monitor/watchdog.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/process.h"
#include "daemon/common/report.h"

enum {
	START_MS = 60000,
	ANSWER_MS = 8000,
	/* Then one more wait, in case the delay was ours, or several if the worker is only slow. */
	GRACE_MS = 2000,
	GRACES_WHILE_BUSY = 11,
	REST_MS = 250, /* Between questions, however busy the worker is. */
	WORK_BATCH = 16,
};

void watchdog_check(struct watchdog *watchdog)
{
	if (watchdog->deadline.running)
		return;
	watchdog_stop(watchdog);
	timer_start(&watchdog->deadline, ANSWER_MS);
	watchdog->events->ask(watchdog->user);
}

static void on_work(void *user, UNUSED uint32_t events)
{
	struct watchdog *watchdog = user;
	struct epoll_event work[WORK_BATCH];

	if (epoll_wait(watchdog->work.fd, work, WORK_BATCH, 0) > 0)
		watchdog_check(watchdog);
}

/* Running or waiting for the disk, as on a board that is swapping; not asleep or stopped. */
static bool is_busy(pid_t pid)
{
	char state = process_inspect(pid).state;

	return state == 'R' || state == 'D';
}

static void on_deadline(void *user)
{
	struct watchdog *watchdog = user;

	if (watchdog->graces == 0 ||
	    (watchdog->graces < GRACES_WHILE_BUSY && is_busy(watchdog->worker))) {
		watchdog->graces++;
		timer_start(&watchdog->deadline, GRACE_MS);
	} else {
		watchdog->events->hung(watchdog->user);
	}
}

static void on_regular(void *user)
{
	watchdog_check(user);
}

static void on_rested(void *user)
{
	struct watchdog *watchdog = user;

	watch_set_events(&watchdog->work, EPOLLIN);
}

int watchdog_init(struct watchdog *watchdog, struct loop *loop, int64_t interval,
		  const struct watchdog_events *events, void *user)
{
	*watchdog = (struct watchdog){ .events = events, .user = user, .interval = interval };
	timer_init(&watchdog->deadline, loop, on_deadline, watchdog);
	timer_init(&watchdog->rest, loop, on_rested, watchdog);
	timer_init(&watchdog->regular, loop, on_regular, watchdog);

	int fd = epoll_create1(EPOLL_CLOEXEC);

	if (fd < 0)
		return -errno;

	int result = watch_add(&watchdog->work, loop, fd, 0, on_work, watchdog);

	if (result < 0)
		close(fd);
	return result;
}

void watchdog_finish(struct watchdog *watchdog)
{
	watchdog_stop(watchdog);
	watch_close(&watchdog->work);
}

void watchdog_add_work(struct watchdog *watchdog, int fd)
{
	/* By edges, so that input which the worker leaves for later is asked about only once. */
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };

	if (epoll_ctl(watchdog->work.fd, EPOLL_CTL_ADD, fd, &event) < 0 && errno != EEXIST)
		report("cannot watch the worker's input: %s", strerror(errno));
}

void watchdog_start(struct watchdog *watchdog, pid_t worker)
{
	watchdog->worker = worker;
	watchdog_stop(watchdog);
	timer_start(&watchdog->deadline, START_MS);
}

void watchdog_stop(struct watchdog *watchdog)
{
	watchdog->graces = 0;
	watch_set_events(&watchdog->work, 0);
	timer_stop(&watchdog->deadline);
	timer_stop(&watchdog->rest);
	timer_stop(&watchdog->regular);
}

void watchdog_answer(struct watchdog *watchdog)
{
	timer_stop(&watchdog->deadline);
	timer_start(&watchdog->rest, REST_MS);
	if (watchdog->interval)
		timer_start(&watchdog->regular, watchdog->interval);
}
