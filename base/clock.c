#include "base/clock.h"

static struct timespec read_clock(clockid_t clock)
{
	struct timespec time;

	return clock_gettime(clock, &time) == 0 ? time : (struct timespec){ 0 };
}

int64_t clock_now(void)
{
	struct timespec now = read_clock(CLOCK_MONOTONIC);

	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

struct moment clock_moment(void)
{
	struct timespec time = read_clock(CLOCK_REALTIME);
	struct moment moment = { .now = clock_now(),
				 .utc = time.tv_sec,
				 .milliseconds = (int)(time.tv_nsec / 1000000) };

	localtime_r(&moment.utc, &moment.local);
	return moment;
}
