/*
 * The entry that looks most like a 24-bit colour, by its distance in Oklab. An error of hue costs
 * the most, since a gradient that strays into other hues breaks into bands.
 */
#include <float.h>

#include "base/rgb.h"
#include "renderer/colour/palette.h"
#include "renderer/colour/palette_cube.h"

static const float chroma_weight = 2, hue_weight = 14;

/* A colour with less chroma than this has hardly a hue to keep. */
static const float faint_chroma = 0.04F;

/* An entry that is further than this in any channel is not worth weighing. */
enum { TOO_FAR = 80 };

typedef float floats __attribute__((vector_size(16)));
typedef int32_t ints __attribute__((vector_size(16)));

struct search {
	const struct palette *palette;
	uint32_t rgb;
	floats wanted;
	float chroma; /* Squared. */
	uint8_t entry;
	float cost;
};

/* A third of the exponent is a good guess, which one of Newton's steps makes good enough. */
static inline floats cube_roots(floats values)
{
	enum { TWO_THIRDS_OF_BIAS = 0x2A514067 };
	floats thirds = __builtin_convertvector((ints)values, floats) * (1.0F / 3);
	floats guess = (floats)(__builtin_convertvector(thirds, ints) + TWO_THIRDS_OF_BIAS);

	return (guess + guess + values / (guess * guess)) * (1.0F / 3);
}

/* Lightness, green to red, and blue to yellow. */
static inline floats oklab(uint32_t rgb)
{
	floats light =
		(floats){ 0.41222F, 0.21190F, 0.08830F } * (float)rgb_linear[rgb_red(rgb)] +
		(floats){ 0.53633F, 0.68070F, 0.28172F } * (float)rgb_linear[rgb_green(rgb)] +
		(floats){ 0.05145F, 0.10740F, 0.62998F } * (float)rgb_linear[rgb_blue(rgb)];
	floats cones = cube_roots((light + 1) * (1.0F / UINT16_MAX));

	return (floats){ 0.21045F, 1.97800F, 0.02590F } * cones[0] +
	       (floats){ 0.79362F, -2.42859F, 0.78277F } * cones[1] +
	       (floats){ -0.00407F, 0.45059F, -0.80867F } * cones[2];
}

static inline void weigh(struct search *search, int entry)
{
	floats other = oklab(search->palette->rgb[entry]), wanted = search->wanted;
	floats squares = (other - wanted) * (other - wanted);
	float across = other[1] * wanted[2] - other[2] * wanted[1];
	float chroma = MIN(search->chroma, other[1] * other[1] + other[2] * other[2]);
	float cost = squares[0] + chroma_weight * (squares[1] + squares[2]) +
		     hue_weight * across * across / (chroma + faint_chroma * faint_chroma);

	if (cost < search->cost) {
		search->cost = cost;
		search->entry = (uint8_t)entry;
	}
}

static inline bool is_near(uint32_t a, uint32_t b)
{
	return (unsigned)(rgb_green(a) - rgb_green(b) + TOO_FAR) <= 2 * TOO_FAR &&
	       (unsigned)(rgb_red(a) - rgb_red(b) + TOO_FAR) <= 2 * TOO_FAR &&
	       (unsigned)(rgb_blue(a) - rgb_blue(b) + TOO_FAR) <= 2 * TOO_FAR;
}

/*
 * The nearest grey, and the corners of the cube around the colour. The strongest channel may go one
 * step further, which is often the only way to keep the hue of a dark colour.
 */
static void weigh_cube(struct search *search)
{
	const int levels[] = { rgb_red(search->rgb), rgb_green(search->rgb),
			       rgb_blue(search->rgb) };
	int grey = (rgb_luma(search->rgb) - GREY_BASE + GREY_STEP / 2) / GREY_STEP;
	int strongest = MAX(levels[0], MAX(levels[1], levels[2])), low[3], high[3];

	for (int i = 0; i < 3; i++) {
		low[i] = CLAMP((levels[i] - CUBE_BASE) / CUBE_STEP, 0, CUBE_SIDE - 2);
		high[i] = MIN(low[i] + 1 + (levels[i] == strongest), CUBE_SIDE - 1);
	}
	for (int r = low[0]; r <= high[0]; r++)
		for (int g = low[1]; g <= high[1]; g++)
			for (int b = low[2]; b <= high[2]; b++)
				weigh(search, CUBE_FIRST + (r * CUBE_SIDE + g) * CUBE_SIDE + b);
	weigh(search, GREY_FIRST + MIN(grey, GREY_COUNT - 1));
}

uint8_t palette_match(const struct palette *palette, uint32_t rgb)
{
	if (palette->phosphor)
		return palette_nearest(palette, rgb);

	floats wanted = oklab(rgb), squares = wanted * wanted;
	struct search search = { palette, rgb, wanted, squares[1] + squares[2], .cost = FLT_MAX };

	if (palette->has_cube)
		weigh_cube(&search);
	for (int entry = 0; entry < (palette->has_cube ? PALETTE_ANSI : PALETTE_SIZE); entry++)
		if (is_near(palette->rgb[entry], rgb))
			weigh(&search, entry);
	return search.cost < FLT_MAX ? search.entry : palette_nearest(palette, rgb);
}
