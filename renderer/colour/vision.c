#include "renderer/colour/vision.h"

#include "base/rgb.h"

enum { STOPS = 12, STOPS_PER_SECTOR = STOPS / 6 };

/*
 * What the pure hues become, at every 30 degrees from red. They were chosen for their distances in
 * Oklab, under the simulations by Machado, Oliveira and Fernandes (2009) of all three dichromacies.
 */
static const uint32_t wheel[STOPS] = { 0xD72500, 0xFDBE00, 0xFFDC5A, 0x80C5FF, 0x3CBEE1, 0x1DBAFF,
				       0x6EE6FF, 0x1C50E6, 0x0A32D5, 0x7850FC, 0xAA65AE, 0xD81E00 };

static int blend(int (*channel)(uint32_t), int stop, int past, int chroma)
{
	return (channel(wheel[stop]) * (chroma - past) + channel(wheel[(stop + 1) % STOPS]) * past +
		UINT8_MAX / 2) /
	       UINT8_MAX;
}

/* A colour is some white and some pure hue, and only the hue is replaced. */
uint32_t vision_separate_hue(uint32_t rgb)
{
	int r = rgb_red(rgb), g = rgb_green(rgb), b = rgb_blue(rgb);
	int most = MAX(r, MAX(g, b)), white = MIN(r, MIN(g, b)), chroma = most - white;

	if (!chroma)
		return rgb;

	int sectors = most == r	  ? 6 * chroma + g - b
		      : most == g ? 2 * chroma + b - r
				  : 4 * chroma + r - g;
	int stop = STOPS_PER_SECTOR * sectors / chroma % STOPS;
	int past = STOPS_PER_SECTOR * sectors % chroma;

	return rgb_make(white + blend(rgb_red, stop, past, chroma),
			white + blend(rgb_green, stop, past, chroma),
			white + blend(rgb_blue, stop, past, chroma));
}
