/* Giving memory back to the system. */
#pragma once

#include <malloc.h>

/* For after start-up and other rare work. Only glibc keeps free heap until it is asked. */
static inline void memory_trim(void)
{
#ifdef __GLIBC__
	malloc_trim(0);
#endif
}
