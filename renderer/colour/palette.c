#include "renderer/colour/palette.h"

#include <float.h>
#include <string.h>

#include "base/rgb.h"

/* The colours of xterm from 16 up: a cube, and then greys. */
enum { CUBE_FIRST = 16, CUBE_SIDE = 6, CUBE_BASE = 55, CUBE_STEP = 40 };
enum { GREY_FIRST = 232, GREY_COUNT = 24, GREY_BASE = 8, GREY_STEP = 10 };
enum { ANSI_BLACK = 0, ANSI_WHITE = 7 };
enum { RGB_MASK = 0xFFFFFF, WANTED = 1 << 24 /* Marks a value in `wanted` or `cursor`. */ };

/*
 * Every one has a contrast of 3:1 on black, and white has 4.5:1 on blue, which leaves blue little
 * room. None of the first eight is fully saturated, since such colours bleed on composite video.
 * Black and white are in xterm's cube too, so they stay exact when plain text takes their entries.
 */
static const uint32_t ansi_colours[PALETTE_ANSI] = {
	0x000000, 0xD83030, 0x30B840, 0xD0A420, 0x2A4EDC, 0xC448C8, 0x20ACBC, 0xD7D7D7,
	0x747478, 0xFF6C64, 0x6CF074, 0xFFEC5C, 0x7C9CFF, 0xFF84F8, 0x6CECF4, 0xFFFFFF,
};

static int cube_level(int step)
{
	return step ? CUBE_BASE + step * CUBE_STEP : 0;
}

static uint32_t default_colour(int number)
{
	int cube = number - CUBE_FIRST, grey = GREY_BASE + (number - GREY_FIRST) * GREY_STEP;

	if (number < CUBE_FIRST)
		return ansi_colours[number];
	if (number >= GREY_FIRST)
		return rgb_make(grey, grey, grey);
	return rgb_make(cube_level(cube / CUBE_SIDE / CUBE_SIDE),
			cube_level(cube / CUBE_SIDE % CUBE_SIDE), cube_level(cube % CUBE_SIDE));
}

void palette_init_default(struct palette *palette)
{
	memset(palette, 0, sizeof(*palette));
	for (int number = 0; number < PALETTE_SIZE; number++) {
		palette->rgb[number] = default_colour(number);
		palette->entries[number] = number;
	}
	palette->foreground = ANSI_WHITE;
	palette->background = ANSI_BLACK;
	palette->has_cube = true;
}

/* The best of the entries that have been looked at. */
struct match {
	int entry, distance;
};

#define NO_MATCH ((struct match){ .distance = INT32_MAX })

static int square(int value)
{
	return value * value;
}

/* Most entries are ruled out by their green alone. */
static inline void consider(struct match *best, const struct palette *palette, int entry,
			    uint32_t rgb)
{
	uint32_t other = palette->rgb[entry];
	int distance = square(rgb_green(rgb) - rgb_green(other));

	if (distance >= best->distance)
		return;
	distance += square(rgb_red(rgb) - rgb_red(other)) + square(rgb_blue(rgb) - rgb_blue(other));
	if (distance < best->distance)
		*best = (struct match){ entry, distance };
}

static int cube_step(int level)
{
	if (level < cube_level(1) + CUBE_STEP / 2)
		return level > cube_level(1) / 2;
	return (level - CUBE_BASE + CUBE_STEP / 2) / CUBE_STEP;
}

/*
 * The nearest of xterm's cube and greys can be computed. They go first even where they have been
 * changed, as a good guess, and so win a tie with the ANSI colours, which programs often redefine.
 */
uint8_t palette_nearest(const struct palette *palette, uint32_t rgb)
{
	if (palette->phosphor)
		rgb = rgb_tint(palette->phosphor, rgb_luma(rgb));

	int r = rgb_red(rgb), g = rgb_green(rgb), b = rgb_blue(rgb);
	int cube = (cube_step(r) * CUBE_SIDE + cube_step(g)) * CUBE_SIDE + cube_step(b);
	int grey = ((r + g + b) / 3 - GREY_BASE + GREY_STEP / 2) / GREY_STEP;
	int searched = palette->has_cube ? PALETTE_ANSI : PALETTE_SIZE;
	struct match best = NO_MATCH;

	consider(&best, palette, CUBE_FIRST + cube, rgb);
	consider(&best, palette, GREY_FIRST + MIN(grey, GREY_COUNT - 1), rgb);
	for (int entry = 0; entry < searched; entry++)
		consider(&best, palette, entry, rgb);
	return (uint8_t)best.entry;
}

/* Five eighths of the signal is about half as bright to the eye, and still reads on a TV. */
uint32_t colour_faint(uint32_t ink, uint32_t paper)
{
	return rgb_make((5 * rgb_red(ink) + 3 * rgb_red(paper)) / 8,
			(5 * rgb_green(ink) + 3 * rgb_green(paper)) / 8,
			(5 * rgb_blue(ink) + 3 * rgb_blue(paper)) / 8);
}

uint8_t palette_faint(const struct palette *palette, uint8_t fg, uint8_t bg)
{
	uint32_t paper = palette->rgb[bg];
	uint8_t faint = palette_nearest(palette, colour_faint(palette->rgb[fg], paper));

	return palette->rgb[faint] == paper ? fg : faint;
}

static uint8_t entry_of(const struct palette *palette, int number)
{
	if (number < PALETTE_SIZE)
		return palette->entries[number];
	return number == PALETTE_BACKGROUND ? palette->background : palette->foreground;
}

uint32_t palette_get(const struct palette *palette, int number)
{
	if (number == PALETTE_CURSOR && palette->cursor)
		return palette->cursor & RGB_MASK;
	if (number < PALETTE_SIZE && palette->wanted[number])
		return palette->wanted[number] & RGB_MASK;
	return palette->rgb[entry_of(palette, number)];
}

/* Whether plain text would change against its will if `number` painted this entry. */
static bool is_reserved(const struct palette *palette, int entry, int number)
{
	return (entry == palette->foreground && (palette->plain_set[0] || number != ANSI_WHITE)) ||
	       (entry == palette->background && (palette->plain_set[1] || number != ANSI_BLACK));
}

/* The nearest entry that neither plain text nor an ANSI colour uses. */
static uint8_t nearest_spare(const struct palette *palette, uint32_t rgb)
{
	bool used[PALETTE_SIZE] = { 0 };
	struct match best = NO_MATCH;

	used[palette->foreground] = used[palette->background] = true;
	for (int number = 0; number < PALETTE_ANSI; number++)
		used[palette->entries[number]] = true;
	for (int entry = 0; entry < PALETTE_SIZE; entry++)
		if (!used[entry])
			consider(&best, palette, entry, rgb);
	return (uint8_t)best.entry;
}

/* Gives `owner`'s entry a new colour, and finds other entries for the rest of its users. */
static void paint(struct palette *palette, int owner, uint32_t rgb)
{
	uint8_t entry = entry_of(palette, owner);
	uint32_t old = palette->rgb[entry];

	if (owner < PALETTE_SIZE)
		palette->wanted[owner] = 0;
	if (rgb == old)
		return;
	palette->rgb[entry] = rgb;
	if (entry >= CUBE_FIRST)
		palette->has_cube = false;
	for (int number = 0; number < PALETTE_SIZE; number++) {
		if (number == owner || palette->entries[number] != entry)
			continue;

		uint32_t wanted = palette->wanted[number] ? palette_get(palette, number) : old;

		palette->entries[number] = palette_nearest(palette, wanted);
		palette->wanted[number] =
			palette->rgb[palette->entries[number]] == wanted ? 0 : wanted | WANTED;
	}
}

static void move_and_paint(struct palette *palette, int number, uint32_t rgb)
{
	palette->entries[number] = nearest_spare(palette, rgb);
	paint(palette, number, rgb);
}

void palette_set(struct palette *palette, int number, uint32_t rgb)
{
	rgb &= RGB_MASK;
	if (number == PALETTE_CURSOR) {
		palette->cursor = rgb | WANTED;
		return;
	}
	if (number >= PALETTE_SIZE)
		palette->plain_set[number - PALETTE_FOREGROUND] = true;
	if (number < PALETTE_SIZE && is_reserved(palette, palette->entries[number], number))
		move_and_paint(palette, number, rgb);
	else
		paint(palette, number, rgb);

	/* There are 258 colours for 256 entries. The ANSI ones matter too much to be the losers. */
	for (int ansi = 0; ansi < PALETTE_ANSI; ansi++)
		if (palette->wanted[ansi])
			move_and_paint(palette, ansi, palette_get(palette, ansi));
}

/* Numbers that had to move go back to their first entries, where those are right or are free. */
static void return_home(struct palette *palette, const struct palette *initial)
{
	bool used[PALETTE_SIZE] = { 0 };

	used[palette->foreground] = used[palette->background] = true;
	for (int number = 0; number < PALETTE_SIZE; number++) {
		uint8_t home = initial->entries[number];

		if (palette->rgb[home] == palette_get(palette, number)) {
			palette->entries[number] = home;
			palette->wanted[number] = 0;
		}
		used[palette->entries[number]] |= !palette->wanted[number];
	}
	for (int number = 0; number < PALETTE_SIZE; number++) {
		uint8_t home = initial->entries[number];
		uint32_t rgb = palette_get(palette, number);

		if (!used[home] && rgb == initial->rgb[home]) {
			palette->entries[number] = home;
			paint(palette, number, rgb);
		}
	}
	palette->has_cube = initial->has_cube &&
			    memcmp(&palette->rgb[CUBE_FIRST], &initial->rgb[CUBE_FIRST],
				   (PALETTE_SIZE - CUBE_FIRST) * sizeof(*palette->rgb)) == 0;
}

static void reset_plain(struct palette *palette, const struct palette *initial, int number)
{
	int plain = number - PALETTE_FOREGROUND, entry = entry_of(palette, number);
	int leader = number == PALETTE_FOREGROUND ? ANSI_WHITE : ANSI_BLACK;

	/* A terminal's options may have given plain text another entry than `initial` does. */
	bool follows = !initial->plain_set[plain] && entry == initial->entries[leader];

	palette_set(palette, number, follows ? palette_get(palette, leader) : initial->rgb[entry]);
	palette->plain_set[plain] = initial->plain_set[plain];
}

void palette_reset(struct palette *palette, const struct palette *initial, int number)
{
	if (number < PALETTE_SIZE)
		palette_set(palette, number, palette_get(initial, number));
	else if (number == PALETTE_CURSOR)
		palette->cursor = 0;
	else
		reset_plain(palette, initial, number);
	return_home(palette, initial);
}

void palette_reset_numbers(struct palette *palette, const struct palette *initial)
{
	struct palette old = *palette;

	*palette = *initial;
	palette->foreground = old.foreground;
	palette->background = old.background;
	palette->cursor = old.cursor;
	for (int number = PALETTE_FOREGROUND; number <= PALETTE_BACKGROUND; number++)
		if (old.plain_set[number - PALETTE_FOREGROUND])
			palette_set(palette, number, palette_get(&old, number));
}

bool palette_equal(const struct palette *a, const struct palette *b)
{
	return memcmp(a->rgb, b->rgb, sizeof(a->rgb)) == 0 &&
	       memcmp(a->entries, b->entries, sizeof(a->entries)) == 0 &&
	       a->foreground == b->foreground && a->background == b->background &&
	       a->cursor == b->cursor;
}

/*
 * The entry that looks most like a 24-bit colour, by its distance in Oklab. An error of hue costs
 * the most, since a gradient that strays into other hues breaks into bands.
 */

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
