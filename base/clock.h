/* The time, in the three ways that a broadcast needs it. */
#pragma once

#include <stdint.h>
#include <time.h>

struct moment {
	int64_t now; /* Monotonic milliseconds. */
	time_t utc;
	struct tm local;
	int milliseconds; /* Into the second. */
};

int64_t clock_now(void);
struct moment clock_moment(void);
