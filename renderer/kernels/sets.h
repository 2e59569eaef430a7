/* Which sets of kernels this build has, and the plain ones that the others fall back on. */
#pragma once

#include "renderer/kernels/kernels.h"

#ifdef __SSE2__
extern const struct kernels sse2_kernels, avx2_kernels;

void sse2_expand(uint8_t *out, size_t pitch, const struct tile *tiles, int count);
void sse2_expand_narrow(uint8_t *out, size_t pitch, const struct tile *tiles, int count);
void sse2_repeat(uint8_t *out, const uint32_t *pixels, int count, int factor);
#endif

/*
 * Debian's armhf does not assume NEON, and Raspberry Pi OS not even ARMv7. But GCC can build one
 * file for both, to choose at run time.
 */
#if defined(__arm__) && defined(__ARM_FP) && !defined(__ARM_NEON) && !defined(__clang__)
#define NEON_IS_OPTIONAL
#endif
#if defined(__ARM_NEON) || defined(NEON_IS_OPTIONAL)
#define HAVE_NEON_KERNELS
extern const struct kernels neon_kernels;
#endif

/* For a function that is called with the usual constants, so that its inner loop disappears. */
#define SPECIALISED static inline __attribute__((always_inline))

/* Calls `loop` with `taps` as a constant, if it is as few as enlarging takes. Else gives 0. */
#define WITH_FEW_TAPS(loop, out, lines, count, weights, taps) \
	((taps) == 2   ? loop(out, lines, count, weights, 2)  \
	 : (taps) == 3 ? loop(out, lines, count, weights, 3)  \
	 : (taps) == 4 ? loop(out, lines, count, weights, 4)  \
		       : 0)

enum { FEW_TAPS = 4 };

extern const struct kernels plain_kernels;

void plain_expand(uint8_t *out, size_t pitch, const struct tile *tiles, int count);
void plain_expand_narrow(uint8_t *out, size_t pitch, const struct tile *tiles, int count);
void plain_colour(uint32_t *out, const uint8_t *indices, int count, const uint32_t *colours);
void plain_repeat(uint8_t *out, const uint32_t *pixels, int count, int factor);
/* Pixels `from` up to `count`. */
void plain_blend_rest(uint32_t *out, const uint32_t *const *lines, int from, int count,
		      const uint16_t *weights, int taps);
void plain_smooth(uint32_t *out, const uint32_t *above, const uint32_t *line, const uint32_t *below,
		  int count);
