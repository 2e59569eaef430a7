#include "daemon/worker/stage/locker.h"

#include "daemon/worker/view/console.h"
#include "daemon/worker/view/lock.h"

void locker_restart_idle(struct locker *locker)
{
	int seconds = locker->views->settings->lock_after;

	timer_stop(&locker->idle);
	if (seconds > 0 && !locker_is_locked(locker))
		timer_start(&locker->idle, seconds * INT64_C(1000));
}

void locker_follow(struct locker *locker)
{
	struct lock_state state;

	link_get_lock(locker->link, &state);
	lock_set_state(locker->views->all[VIEW_LOCK], &state);
	locker_restart_idle(locker);
}

int locker_lock(struct locker *locker, struct error *error)
{
	int result = link_lock(locker->link, error);

	locker_follow(locker);
	return result;
}

/* If it cannot lock now, as while the display is lent, the time starts again. */
static void on_idle(void *locker)
{
	locker_lock(locker, NULL);
}

void locker_init(struct locker *locker, struct loop *loop, struct link *link, struct views *views)
{
	*locker = (struct locker){ .link = link, .views = views };
	timer_init(&locker->idle, loop, on_idle, locker);
}

void locker_release(struct locker *locker)
{
	timer_stop(&locker->idle);
}

bool locker_is_locked(const struct locker *locker)
{
	return views_find(locker->views, VIEW_LOCK, NULL);
}

bool locker_hides_session(const struct locker *locker)
{
	return locker_is_locked(locker) || console_runs_locker(locker->views->all[VIEW_CONSOLE]);
}
