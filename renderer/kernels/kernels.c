#include "renderer/kernels/kernels.h"

#include <string.h>
#include <sys/auxv.h>

#include "renderer/kernels/sets.h"

/* In AT_HWCAP on 32-bit ARM. Each C library has its own name for it. */
enum { HAS_NEON = 1 << 12 };

const struct kernels *kernels_at(int index)
{
	const struct kernels *usable[3];
	int count = 0;

#ifdef __SSE2__
	if (__builtin_cpu_supports("avx2"))
		usable[count++] = &avx2_kernels;
	usable[count++] = &sse2_kernels;
#elif defined(NEON_IS_OPTIONAL)
	if (getauxval(AT_HWCAP) & HAS_NEON)
		usable[count++] = &neon_kernels;
#elif defined(HAVE_NEON_KERNELS)
	usable[count++] = &neon_kernels;
#endif
	usable[count++] = &plain_kernels;
	return index >= 0 && index < count ? usable[index] : NULL;
}

const struct kernels *kernels_named(const char *name)
{
	int index = 0;

	while (kernels_at(index) && strcmp(kernels_at(index)->name, name) != 0)
		index++;
	return kernels_at(index);
}
