/* Arithmetic on colours of the form 0xRRGGBB. */
#pragma once

#include <stdint.h>

#include "base/macros.h"

static inline int rgb_red(uint32_t rgb)
{
	return (int)(rgb >> 16 & 0xFF);
}

static inline int rgb_green(uint32_t rgb)
{
	return (int)(rgb >> 8 & 0xFF);
}

static inline int rgb_blue(uint32_t rgb)
{
	return (int)(rgb & 0xFF);
}

static inline uint32_t rgb_make(int r, int g, int b)
{
	return (uint32_t)(CLAMP(r, 0, 255) << 16 | CLAMP(g, 0, 255) << 8 | CLAMP(b, 0, 255));
}

/* The brightness of a TV signal, from 0 to 255, by BT.601's weights. */
static inline int rgb_luma(uint32_t rgb)
{
	return (77 * rgb_red(rgb) + 150 * rgb_green(rgb) + 29 * rgb_blue(rgb)) >> 8;
}

/* The colour with this luma, on the way from black through `tint` to white. */
uint32_t rgb_tint(uint32_t tint, int luma);

/* The light of each value of an sRGB channel, in parts of UINT16_MAX. */
extern const uint16_t rgb_linear[256];

/* The light that leaves the screen, with a room's glare. WCAG's contrast is the ratio of two. */
int rgb_light(uint32_t rgb);

/* In hundredths, rounded down: from 100 for equal lights to 2100 for black and white. */
static inline int light_contrast(int a, int b)
{
	return 100 * MAX(a, b) / MIN(a, b);
}

static inline int rgb_contrast(uint32_t a, uint32_t b)
{
	return light_contrast(rgb_light(a), rgb_light(b));
}

/* WCAG's least contrast for large text, its least for any text, its enhanced one, and the most. */
enum { CONTRAST_READABLE = 300, CONTRAST_GOOD = 450, CONTRAST_HIGH = 700, CONTRAST_FULL = 2100 };
