/* The few macros that C lacks. */
#pragma once

#include <errno.h>
#include <stddef.h>

#define ARRAY_LEN(array) (sizeof(array) / sizeof((array)[0]))

#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#define CLAMP(value, low, high) MIN(MAX(value, low), high)

/* The `type` whose `member` is at `pointer`. */
#define CONTAINER_OF(pointer, type, member) \
	((type *)(void *)((char *)(pointer)-offsetof(type, member)))

#define PRINTF_LIKE(format_at, arguments_at) \
	__attribute__((format(printf, format_at, arguments_at)))
#define UNUSED __attribute__((unused))

/* What glibc has and musl lacks. */
#ifndef __GLIBC__
#define TEMP_FAILURE_RETRY(call)                        \
	({                                              \
		long retried_;                          \
		do                                      \
			retried_ = (call);              \
		while (retried_ < 0 && errno == EINTR); \
		retried_;                               \
	})
#define ACCESSPERMS 0777
#define W_EXITCODE(status, signal) ((status) << 8 | (signal))
#endif
